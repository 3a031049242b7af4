"""Makes ordinary tables of those that name joints, and lays out a table that is only a list of them."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import TypeVar

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.fields import Axis, Choice, Named
from tablegen.catalog.library.choices import fastener_of, joint_of, require_options
from tablegen.catalog.library.entries import FOLDER, Fastener, in_all_languages, library
from tablegen.catalog.library.former import Former
from tablegen.catalog.library.headings import Direction
from tablegen.catalog.library.joints import Stock, Surroundings, joint_node, names_bound
from tablegen.catalog.schema import About, JointNode, Node, SpecOptions, TableDefinition
from tablegen.catalog.specs import Spec, load_spec
from tablegen.errors import InputError, InputWarning, Place, worded_for
from tablegen.formula.syntax import Expression, parse
from tablegen.locale import LANGUAGES, punctuated, translatable, translations

N = TypeVar("N", bound=Node)
_DIRECTIONS: tuple[Direction, ...] = ("row", "column")
K_MOD_COLUMNS = ("k_mod", "k_mod_panel", "k_mod_particleboard")
_ARTICLES = "articles"
_KINDS = {"thread", "fastener"}  # the columns that tell kinds of fastener apart
_COLON = Template(tuple(punctuated(": ", language) for language in LANGUAGES))
_COMMON = ("A", "t_panel", "t_pen")  # these serve most joints of a table, and so stand before their heading
_OF_A_JOINT = ("joint", "results", "washer", "design_value", "value", "design", "symbol", "unit")
_LEADING = ("d", "article", "L", "b")


def has_joints(table: TableDefinition) -> bool:
    return bool(table.joints) or any(node.joint for node in table.descendants())


@cache
def standard_k_mod() -> Spec:
    """Reads EN 1995-1-1 Tab. 3.1, by service class and load duration."""
    return load_spec(FOLDER / "k_mod.csv", SpecOptions.model_construct(key=library().keys["k_mod"]), ())


def with_standard_k_mod(specs: dict[str, Spec], about: About) -> dict[str, Spec]:
    """Adds the standard's k_mod for the materials for which the catalog has none."""
    spec = standard_k_mod()
    taken = {*about.let, *(name for other in specs.values() for name in other.columns)} - set(spec.key)
    return specs | {
        "standard k_mod": replace(spec, headers={n: at for n, at in spec.headers.items() if n not in taken})
    }


def computable(
    table: TableDefinition,
    about: About,
    specs: Mapping[str, Spec],
    imposed: Mapping[str, Choice],
    former: Sequence[Former] = (),
) -> TableDefinition:
    """Gives the table with each joint turned into expressions, limits and sentences."""
    require_options({**about.conventions, **imposed})
    former = [entry for entry in former if entry.serves(table)]
    for entry in former:
        table = table.model_copy(update={"let": entry.let | table.let})
    tabulated = {name for spec in specs.values() for name in spec.headers}
    series = {name for spec in specs.values() for name in spec.key if _may_be_series(name) and spec.name != _ARTICLES}
    given = frozenset({*about.let, *tabulated} - series)
    constants = {name: let for name, let in (about.let | table.let).items() if isinstance(let, Datum)}
    around = Surroundings(specs, given, about.fastener, about.conventions, imposed, constants, former).within(table)
    stock = Stock()
    if table.joints and not any(node.joint for node in table.joints):
        raise InputError(
            "The list names no joint.", 'Write joints = ["shear timber-timber"].', table.id.place if table.id else None
        )
    made = _with_cells_made(table, around, stock)
    blocks = table.block or ([Node.model_construct()] if table.joint else [])
    made.block = [_block_made(block, table, around, stock) for block in blocks] or made.block
    for place, name in stock.replacing.items():
        if name not in about.accept:
            text = f'This column takes the place of the calculated {name}. Rename it, or write accept = ["{name}"].'
            warnings.warn(f"{place}: {text}", InputWarning, stacklevel=2)
    kinds = {around.fastener.text if around.fastener else "screw"}
    made = _with_own_diameters(made, kinds | {n.fastener.text for n in table.descendants() if n.fastener}, specs)
    return made.model_copy(update={"let": stock.defaults | table.let, "joints": [], "screw_names": True})


def _with_own_diameters(node: N, kinds: set[str], specs: Mapping[str, Spec]) -> N:
    """Leaves out of each axis over the diameters of a list those that only other kinds of fastener have."""

    def narrowed(axis: Axis) -> Axis:
        spec = specs.get(axis.spec)
        if not (spec and axis.name == axis.column == "d" and {"fastener", "d"} <= {*spec.key}):
            return axis
        own = {row["d"].key: row["d"] for row in spec.rows.values() if row["fastener"].key.casefold() in kinds}
        return replace(axis, spec="", column="", values=tuple(own.values())) if own else axis

    inner = {
        key: [_with_own_diameters(child, kinds, specs) for child in getattr(node, key)]
        for key in ("block", *_DIRECTIONS)
        if getattr(node, key, None)
    }
    return node.model_copy(update=inner | {"over": [*map(narrowed, node.over)]} if node.over else inner)


def _with_cells_made(table: TableDefinition, around: Surroundings, stock: Stock) -> TableDefinition:
    listed = [_made(node, "column", _beside([*table.row, *table.block], around), stock) for node in table.joints]
    made = _with_children_made(table, table, around, stock)
    return _laid_out(made, listed, around.fastener, around.specs) if listed else made


def _block_made(block: Node, table: TableDefinition, around: Surroundings, stock: Stock) -> Node:
    inside = around.within(block)
    made = _with_children_made(block, table, inside, stock)
    if block.conventions or block.fastener:  # the table's own rows and columns were made without these
        anew = _with_cells_made(table, inside, stock)
        made.row, made.column = made.row or anew.row, made.column or anew.column
    if not (block.joint or table.joint):
        return made
    # Like a `value`, a joint here holds for all the cells below, which keep their own headings.
    taken = {key: getattr(block, key) or getattr(table, key) for key in _OF_A_JOINT}
    beside = _beside([*(block.row or table.row), *(block.column or table.column)], inside)
    leaf = joint_node(Node.model_construct(name=block.name, **taken), "column", beside, stock)
    if not isinstance(leaf, JointNode) or leaf.column or leaf.over:
        remedy = "Choose one with `results`, and give the inputs that it runs over."
        raise InputError("This joint gives several results for each cell.", remedy, taken["joint"].place)
    own = {key: getattr(made, key) for key in made.model_fields_set - {*_OF_A_JOINT, "let"}}
    limits = {"check": [*leaf.check, *block.check], "needs": [*leaf.needs, *block.needs]}
    said = {key: getattr(block, key) for key in ("symbol", "unit") if getattr(table, key)}  # once, in the title
    labels = {"title": [], "aliases": [], "sketch": None, **said}
    return leaf.model_copy(update=labels | own | limits).with_lets(block.let)


def _may_be_series(name: str) -> bool:
    return name in library().inputs and library().inputs[name].may_be_series


def _beside(others: Sequence[Node], around: Surroundings) -> Surroundings:
    """Adds what the rows bind for a column, or the columns for a row."""
    bound = [names_bound(node, around.specs) for other in others for node in other.descendants()]
    return replace(around, given=around.given.union(*bound))


def _with_children_made(node: N, table: TableDefinition, around: Surroundings, stock: Stock) -> N:
    update: dict[str, list[Node]] = {}
    for direction, across in zip(_DIRECTIONS, _DIRECTIONS[::-1], strict=True):
        beside = _beside(
            [*(getattr(node, across) or getattr(table, across)), *(table.block if node is table else [])], around
        )
        update[direction] = [_made(child, direction, beside, stock) for child in getattr(node, direction)]
    return node.model_copy(update=update)


def _made(node: Node, direction: Direction, around: Surroundings, stock: Stock) -> Node:
    if node.joint:
        return joint_node(node, direction, around, stock)
    children = [_made(child, direction, around.within(node), stock) for child in getattr(node, direction)]
    return node.model_copy(update={direction: children})


def _laid_out(
    table: TableDefinition, joints: list[Node], named: Named | None, specs: Mapping[str, Spec]
) -> TableDefinition:
    place = next(node.joint.place for node in table.joints if node.joint)
    read = {name for node in joints for name in _columns_read(node)}
    spec = _spec_of_rows(read, specs, place)
    is_by_article = spec.name == _ARTICLES and bool(read & spec.headers.keys() - {"d"})
    listed = spec.headers.keys() - ({"b"} - read) if is_by_article else set()  # a smooth nail has no b
    leading = [name for name in _LEADING if name == "d" or name in listed]
    columns = [Node.model_construct(name=name, show=parse(name, place), merge=name == "d") for name in leading]
    for column in (column for column in columns if column.name == "article"):
        column.title = [Template(translations(translatable("Article")), place)]
    shown = set(leading)
    for title, group in groupby(joints, key=_group_title):
        members = [each for node in group for each in (*_thickness_columns(node, shown, specs, place), node)]
        columns += [node for node in members if node.name in _COMMON]
        members = [node for node in members if node.name not in _COMMON]
        columns += [Node.model_construct(title=[Template(title, place)], column=members)] if title else members
    by_diameter = Axis(place, "d", spec.name, "d")
    is_by_block = any(
        "d" in specs[axis.spec].key for node in joints for axis in node.over if axis.spec in specs and not axis.name
    )
    _require_kinds(spec, specs)
    rows = [Node.model_construct(over=[Axis(place, spec=spec.name)], where=_of_its_kind(named, specs, place))]
    if not is_by_article and not any(read & set(other.columns) for other in specs.values() if _KINDS & {*other.key}):
        rows = [Node.model_construct(over=[] if is_by_block else [by_diameter])]
    elif is_by_article and not is_by_block:
        rows = [Node.model_construct(over=[by_diameter], row=rows)]
    blocks = [Node.model_construct(over=[by_diameter], title=[Template.of("d = {d} mm")])] if is_by_block else []
    return table.model_copy(
        update={
            "title": table.title or [_title(joints, fastener_of(named), place)],
            "row": table.row or rows,
            "column": [*columns, *table.column],
            "block": table.block or blocks,
        }
    )


def _require_kinds(rows: Spec, specs: Mapping[str, Spec]) -> None:
    for other in specs.values():
        if name := min(_KINDS & {*other.key} - rows.headers.keys(), default=None):
            raise InputError(
                f"The column '{name}' is missing here, but {other.label} tells its rows apart by it.",
                "Add it here too, or remove it there.",
                rows.headers["d"],
            )


def _of_its_kind(named: Named | None, specs: Mapping[str, Spec], place: Place) -> Expression | None:
    """Gives the condition that picks a fastener's rows from lists that hold several kinds."""
    for spec in (spec for spec in specs.values() if "fastener" in spec.key):
        for row in spec.rows.values():
            fastener_of(Named(row["fastener"].key, row["fastener"].place))  # a misspelt one would be in no table
    kinds = {"fastener": named.text if named else "screw", "thread": fastener_of(named).thread}
    listed = {name for spec in specs.values() for name in spec.headers if name == "thread" or name in spec.key}
    conditions = [f"{column} == '{kind}'" for column, kind in kinds.items() if kind and column in listed]
    return parse(" and ".join(conditions), place) if conditions else None


def _columns_read(node: Node) -> Iterator[str]:
    for name in node.inputs if isinstance(node, JointNode) else node.show.names if node.show else ():
        let = node.let.get(name)
        yield from let.expression.names if isinstance(let, Definition) else [] if let else [name]


def _spec_of_rows(read: set[str], specs: Mapping[str, Spec], place: Place) -> Spec:
    """Finds the list that gives the rows: the articles where the joints read them, and else the diameters."""
    by_diameter = [spec for spec in specs.values() if "d" in spec.key and set(spec.key) <= {"d", *_KINDS}]
    articles = specs.get(_ARTICLES)
    if articles and "d" in articles.key and (read & articles.headers.keys() - {"d"} or not by_diameter):
        return articles
    if not by_diameter:
        raise InputError(
            "There is no list of fasteners for the rows.",
            worded_for(
                place, folder="Add articles.csv, with the columns d and L.", workbook="Show the sheet of articles."
            ),
            place,
        )
    return by_diameter[0]


def _group_title(node: Node) -> tuple[str, ...]:
    return joint_of(node.joint)[1].title.texts if node.joint else ()


def _thickness_columns(node: Node, shown: set[str], specs: Mapping[str, Spec], place: Place) -> Iterator[Node]:
    """Yields a column for each tabulated thickness that the joint reads and the table does not show yet."""
    tabulated = {name for spec in specs.values() for name in spec.headers} - names_bound(node, specs)
    for name in node.inputs if isinstance(node, JointNode) else ():
        entry, let = library().inputs.get(name), node.let.get(name)
        source = let.expression.text if isinstance(let, Definition) else name
        if entry and entry.shown and source in tabulated - shown:
            shown.add(source)
            is_by_article = _ARTICLES in specs and source in specs[_ARTICLES].headers
            yield Node.model_construct(
                name=source, show=parse(source, place), symbol=entry.symbol or name, merge=not is_by_article
            )


def _title(joints: list[Node], fastener: Fastener, place: Place) -> Template:
    groups = [Template(title) for title in dict.fromkeys(map(_group_title, joints)) if title]
    return replace(
        in_all_languages(*[part for group in groups for part in (" · ", group)][1:], _COLON, fastener.title),
        place=place,
    )

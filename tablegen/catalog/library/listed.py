"""Lays out a table that is only a list of joints: its rows, its leading columns and its title."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from tablegen.catalog.bindings import Definition, Template
from tablegen.catalog.fields import Axis, Named
from tablegen.catalog.library.choices import fastener_of, joint_of
from tablegen.catalog.library.entries import Fastener, in_all_languages, joined, library
from tablegen.catalog.library.joints import names_bound
from tablegen.catalog.schema import JointNode, Node, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.errors import InputError, Place, worded_for
from tablegen.formula.syntax import Expression, parse
from tablegen.locale import LANGUAGES, punctuated, translatable, translations

ARTICLES = "articles"
_KINDS = {"thread", "fastener"}  # the columns that tell kinds of fastener apart
_COMMON = ("A", "t_panel", "t_pen")  # these serve most joints of a table, and so stand before their heading
_LEADING = ("d", "article", "L", "b")


def laid_out(
    table: TableDefinition, joints: list[Node], named: Named | None, specs: Mapping[str, Spec]
) -> TableDefinition:
    place = next(node.joint.place for node in table.joints if node.joint)
    read = {name for node in joints for name in _columns_read(node)}
    spec = _spec_of_rows(read, specs, place)
    is_by_article = spec.name == ARTICLES and bool(read & spec.headers.keys() - {"d"})
    listed = spec.headers.keys() - ({"b"} - read) if is_by_article else set()  # a smooth nail has no b
    leading = [name for name in _LEADING if name == "d" or name in listed]
    columns = [Node.of(name=name, show=parse(name, place), merge=name == "d") for name in leading]
    for column in (column for column in columns if column.name == "article"):
        column.title = [Template(translations(translatable("Article")), place)]
    shown = set(leading)
    for title, group in groupby(joints, key=_group_title):
        members = [each for node in group for each in (*_thickness_columns(node, shown, specs, place), node)]
        columns += [node for node in members if node.name in _COMMON]
        members = [node for node in members if node.name not in _COMMON]
        columns += [Node.of(title=[Template(title, place)], column=members)] if title else members
    by_diameter = Axis(place, "d", spec.name, "d")
    is_by_block = any(
        "d" in specs[axis.spec].key for node in joints for axis in node.over if axis.spec in specs and not axis.name
    )
    _require_kinds(spec, specs)
    rows = [Node.of(over=[Axis(place, spec=spec.name)], where=_of_its_kind(named, specs, place))]
    if not is_by_article and not any(read & set(other.columns) for other in specs.values() if _KINDS & {*other.key}):
        rows = [Node.of(over=[] if is_by_block else [by_diameter])]
    elif is_by_article and not is_by_block:
        rows = [Node.of(over=[by_diameter], row=rows)]
    blocks = [Node.of(over=[by_diameter], title=[Template.of("d = {d} mm")])] if is_by_block else []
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
    articles = specs.get(ARTICLES)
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
            is_by_article = ARTICLES in specs and source in specs[ARTICLES].headers
            yield Node.of(name=source, show=parse(source, place), symbol=entry.symbol or name, merge=not is_by_article)


def _title(joints: list[Node], fastener: Fastener, place: Place) -> Template:
    groups = [Template(title) for title in dict.fromkeys(map(_group_title, joints)) if title]
    colon = Template(tuple(punctuated(": ", language) for language in LANGUAGES))
    return replace(in_all_languages(joined(" · ", groups), colon, fastener.title), place=place)

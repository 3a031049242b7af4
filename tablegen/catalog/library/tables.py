"""Makes ordinary tables of those that name joints."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeVar

from tablegen.catalog.bindings import Datum
from tablegen.catalog.fields import Axis, Choice
from tablegen.catalog.library.choices import require_options
from tablegen.catalog.library.entries import FOLDER, library
from tablegen.catalog.library.former import Former
from tablegen.catalog.library.headings import Direction
from tablegen.catalog.library.joints import Stock, Surroundings, joint_node, names_bound
from tablegen.catalog.library.listed import ARTICLES, laid_out
from tablegen.catalog.schema import About, JointNode, Node, SpecOptions, TableDefinition
from tablegen.catalog.specs import Spec, load_spec
from tablegen.errors import InputError, InputWarning

N = TypeVar("N", bound=Node)
_DIRECTIONS: tuple[Direction, ...] = ("row", "column")
K_MOD_COLUMNS = ("k_mod", "k_mod_panel", "k_mod_particleboard")
_OF_A_JOINT = ("joint", "results", "washer", "design_value", "value", "design", "symbol", "unit")


def has_joints(table: TableDefinition) -> bool:
    return bool(table.joints) or any(node.joint for node in table.descendants())


@cache
def standard_k_mod() -> Spec:
    """Reads EN 1995-1-1 Tab. 3.1, by service class and load duration."""
    return load_spec(FOLDER / "k_mod.csv", SpecOptions.of(key=library().keys["k_mod"]), ())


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
    series = {name for spec in specs.values() for name in spec.key if _may_be_series(name) and spec.name != ARTICLES}
    given = frozenset({*about.let, *tabulated} - series)
    constants = {name: let for name, let in (about.let | table.let).items() if isinstance(let, Datum)}
    around = Surroundings(specs, given, about.fastener, about.conventions, imposed, constants, former).within(table)
    stock = Stock()
    if table.joints and not any(node.joint for node in table.joints):
        raise InputError(
            "The list names no joint.", 'Write joints = ["shear timber-timber"].', table.id.place if table.id else None
        )
    made = _with_cells_made(table, around, stock)
    blocks = table.block or ([Node.of()] if table.joint else [])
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
    return laid_out(made, listed, around.fastener, around.specs) if listed else made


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
    leaf = joint_node(Node.of(name=block.name, **taken), "column", beside, stock)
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

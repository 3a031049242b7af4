"""Checks a catalog's names before anything is computed: each is defined, none is circular, none is unread."""

import ast
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import chain

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.schema import JointNode, Node, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.errors import InputError, Place, suggest, worded_for
from tablegen.formula.recording import CONSTANTS
from tablegen.formula.syntax import Expression

LetBindings = Mapping[str, Datum | Definition]
# Bound for each cell, or by a design build.
IMPLICIT = frozenset({"block", "row", "column", "value", "service_class", "duration", *CONSTANTS})
_CALLS_AT = re.compile(r"\bat\b")
_NEAR_MISS = 0.85  # the likeness of l_eff and l_ef; l_ef_1 and l_ef_2 stay below it


def readers_of(node: Node) -> Iterator[Expression | Template]:
    """Gives the expressions and texts of a node, and the expressions under its [let]."""
    parts = [*node.title, node.heading, node.note, node.where, node.value, node.show, node.text, node.when, node.design]
    parts += [part for check in node.check for part in (check.holds, check.warning)]
    parts += [part for need in node.needs for part in (need.holds, need.reason)]
    if isinstance(node, JointNode):
        parts += [part for sentence in node.sentences for part in (sentence.text, sentence.when)]
    if isinstance(node, TableDefinition):
        parts += [node.id, node.superseded, *node.notes]
        parts += [part for rule in node.cell for part in (rule.where, rule.note)]
    return filter(None, [*parts, *expressions(node.let)])


def names_in(reader: Expression | Template) -> Collection[str]:
    return reader.names if isinstance(reader, Expression) else [each.partition(":")[0] for each in reader.placeholders]


def expressions(lets: LetBindings) -> list[Expression]:
    return [let.expression for let in lets.values() if isinstance(let, Definition)]


def mentioned(lets: LetBindings, tables: Iterable[TableDefinition]) -> set[str]:
    """Collects every name that the definitions read, which is how the specs' headers should be spelt."""
    nodes = [node for table in tables for node in table.descendants()]
    return _names_read(lets, nodes) | {axis.column for node in nodes for axis in node.over if axis.column}


def _names_read(lets: LetBindings, nodes: list[Node]) -> set[str]:
    return {name for part in chain(expressions(lets), *map(readers_of, nodes)) for name in names_in(part)}


def unbound(lets: LetBindings, specs: Mapping[str, Spec], tables: list[TableDefinition]) -> set[str]:
    """Finds the names that the definitions read, and that nothing defines."""
    return mentioned(lets, tables) - _bound(lets, specs, [node for table in tables for node in table.descendants()])


def undefined(name: str, known: Iterable[str], specs: Mapping[str, Spec], place: Place | None) -> InputError:
    files = ", ".join(spec.label for spec in specs.values()) or "a spec"
    remedy = worded_for(
        place or next((spec.place for spec in specs.values()), None),
        folder=f"Define it under [let], or add the missing column to its spec ({files}).",
        workbook="Add a column of that name to the parameters or to the articles.",
    )
    hint = suggest(name, known)
    return InputError(f"The name '{name}' is not defined.", f"{hint} {remedy}" if "?" in hint else remedy, place)


def refuse_circles(lets: LetBindings) -> None:
    cleared: set[str] = set()

    def visit(name: str, trail: list[str]) -> None:
        let = lets.get(name)
        if name in cleared or not isinstance(let, Definition):
            return
        if name in trail:
            raise circular([*trail[trail.index(name) :], name], let.expression.place)
        for other in sorted(let.expression.names):
            visit(other, [*trail, name])
        cleared.add(name)

    for name in lets:
        visit(name, [])


def circular(trail: list[str], place: Place | None) -> InputError:
    return InputError(f"The definition is circular: {' -> '.join(trail)}.", "Define one without the others.", place)


def check_shared_names(lets: LetBindings, specs: Mapping[str, Spec], tables: Iterable[TableDefinition]) -> None:
    """Refuses circles and unknown names under the catalog's [let]. These may read what any table binds."""
    refuse_circles(lets)
    tables = list(tables)
    known = _bound(lets, specs, [node for table in tables for node in table.descendants()])
    _require_known(expressions(lets), known, specs)
    _refuse_near_misses(lets, specs, tables)
    for spec in specs.values():
        if name := min(set(spec.columns) & set(lets), default=None):
            where = worded_for(
                spec.place, folder="under [let] in catalog.toml", workbook="on the sheet about the catalog"
            )
            raise InputError(
                f"'{name}' is also defined {where}, so this column would never be read.",
                "Remove or rename one of them.",
                spec.headers[name],
            )


def _refuse_near_misses(lets: LetBindings, specs: Mapping[str, Spec], tables: list[TableDefinition]) -> None:
    """Refuses a misspelling of a standard table's name, which would quietly change nothing."""
    read = mentioned(lets, tables) | {name for spec in specs.values() for name in spec.key}
    defined = {name.casefold(): name for table in tables for name in table.let}
    for name, let in lets.items():
        if name not in read and (meant := get_close_matches(name.casefold(), defined, 1, _NEAR_MISS)):
            raise _unread(let, f"Did you mean '{defined[meant[0]]}'? If not, remove it.")


def _unread(let: Datum | Definition, remedy: str) -> InputError:
    place = let.place if isinstance(let, Datum) else let.expression.place
    return InputError(f"Nothing reads '{let.name}'.", remedy, place)


def check_table_names(
    table: TableDefinition, shared: LetBindings, specs: Mapping[str, Spec], written: Collection[str]
) -> None:
    """Refuses unknown names, and any of `written`, the names under [let] in the table's file, that nothing reads."""
    nodes = table.descendants()
    refuse_circles({**shared, **table.let})
    _require_known(chain(*map(readers_of, nodes)), _bound(shared, specs, nodes), specs)
    read = _names_read(shared, nodes) | {name for spec in specs.values() for name in spec.key}
    for node in nodes:
        for axis in node.over:
            _require_column(axis.spec, axis.column, specs, axis.place)
        for name, let in node.let.items():
            if name not in read and name in written:
                raise _unread(let, f"Remove it, or correct it. {suggest(name, read)}")


def _bound(lets: LetBindings, specs: Mapping[str, Spec], nodes: list[Node]) -> set[str]:
    known = {*IMPLICIT, *lets, *(name for spec in specs.values() for name in spec.headers)}
    known |= {name for node in nodes for name in (*node.let, *(axis.name for axis in node.over)) if name}
    parts = chain(expressions(lets), *map(readers_of, nodes))
    return known | {name for part in parts if isinstance(part, Expression) for name in _rebound(part)}


def _rebound(expression: Expression) -> Iterator[str]:
    for call in ast.walk(expression.tree) if _CALLS_AT.search(expression.text) else ():
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and call.func.id == "at":
            yield from (keyword.arg or "" for keyword in call.keywords)


def _require_known(parts: Iterable[Expression | Template], known: set[str], specs: Mapping[str, Spec]) -> None:
    for part in parts:
        if not known.issuperset(names_in(part)):
            raise undefined(min(set(names_in(part)) - known), sorted(known), specs, part.place)


def _require_column(spec: str, column: str, specs: Mapping[str, Spec], place: Place) -> None:
    if spec and spec not in specs:
        remedy = worded_for(place, folder=f"Add {spec}.csv.", workbook="Give the name in the mark of a sheet.")
        raise InputError(f"There is no spec '{spec}'.", f"{remedy} {suggest(spec, specs)}", place)
    if column and column not in specs[spec].headers:
        raise InputError(f"{specs[spec].label} has no column '{column}'.", suggest(column, specs[spec].headers), place)

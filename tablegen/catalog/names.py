"""Checks a catalog's names before anything is computed: each is defined, none is circular, none is idle."""

import ast
from collections.abc import Collection, Iterable, Iterator, Mapping
from difflib import get_close_matches

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.schema import Node, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.errors import InputError, Place, suggest
from tablegen.formula.recording import CONSTANTS
from tablegen.formula.syntax import Expression

LetBindings = Mapping[str, Datum | Definition]
# Bound for each cell, or by a design build.
IMPLICIT = frozenset({"block", "row", "column", "value", "service_class", "duration", *CONSTANTS})
_NEAR_MISS = 0.85  # the likeness of l_eff and l_ef; l_ef_1 and l_ef_2 stay below it


def readers(node: Node) -> Iterator[Expression | Template]:
    """Gives the expressions and texts of a node, apart from its lets."""
    parts = [*node.title, node.heading, node.note, node.where, node.value, node.show, node.text, node.when, node.design]
    parts += [part for check in node.check for part in (check.holds, check.warning)]
    if isinstance(node, TableDefinition):
        parts += [
            node.id,
            node.superseded,
            *node.notes,
            *(part for rule in node.cell for part in (rule.where, rule.note)),
        ]
    return filter(None, parts)


def names_in(reader: Expression | Template) -> Collection[str]:
    return reader.names if isinstance(reader, Expression) else [name for name, _ in reader.placeholders]


def expressions(lets: LetBindings) -> list[Expression]:
    return [let.expression for let in lets.values() if isinstance(let, Definition)]


def mentioned(lets: LetBindings, tables: Iterable[TableDefinition]) -> set[str]:
    """Collects every name that the definitions read, which is how the specs' headers should be spelt."""
    nodes = [node for table in tables for node in table.descendants()]
    found = [*expressions(lets), *(part for node in nodes for part in (*readers(node), *expressions(node.let)))]
    return {name for part in found for name in names_in(part)} | {a.column for n in nodes for a in n.over if a.column}


def undefined(name: str, known: Iterable[str], specs: Mapping[str, Spec], place: Place | None) -> InputError:
    files = ", ".join(spec.path.name for spec in specs.values()) or "a spec"
    remedy = f"Define it under [let], or add the missing column to its spec ({files})."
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
            raise InputError(
                f"'{name}' is also defined under [let] in catalog.toml, so this column would never be read.",
                "Remove or rename one of them.",
                spec.headers[name],
            )


def _refuse_near_misses(lets: LetBindings, specs: Mapping[str, Spec], tables: list[TableDefinition]) -> None:
    """Refuses a misspelling of a standard table's name, which would quietly change nothing."""
    read = mentioned(lets, tables) | {name for spec in specs.values() for name in spec.key}
    defined = {name.casefold(): name for table in tables for name in table.let}
    for name, let in lets.items():
        if name not in read and (meant := get_close_matches(name.casefold(), defined, 1, _NEAR_MISS)):
            place = let.place if isinstance(let, Datum) else let.expression.place
            raise InputError(
                f"Nothing reads '{name}'.", f"Did you mean '{defined[meant[0]]}'? If not, remove it.", place
            )


def check_table_names(
    table: TableDefinition, shared: LetBindings, specs: Mapping[str, Spec], written: Collection[str]
) -> None:
    """Refuses unknown names, and any of `written`, the names under [let] in the table's file, that nothing reads."""
    nodes = list(table.descendants())
    refuse_circles({**shared, **table.let})
    direct = [part for node in nodes for part in readers(node)]
    defined = [expression for node in nodes for expression in expressions(node.let)]
    _require_known([*direct, *defined], _bound(shared, specs, nodes), specs)
    read = {name for part in [*direct, *defined, *expressions(shared)] for name in names_in(part)}
    read |= {name for spec in specs.values() for name in spec.key}
    for node in nodes:
        for axis in node.over:
            _require_column(axis.spec, axis.column, specs, axis.place)
        for name, let in node.let.items():
            if name not in read and name in written:
                place = let.place if isinstance(let, Datum) else let.expression.place
                raise InputError(f"Nothing reads '{name}'.", f"Remove it, or correct it. {suggest(name, read)}", place)


def _bound(lets: LetBindings, specs: Mapping[str, Spec], nodes: list[Node]) -> set[str]:
    known = {*IMPLICIT, *lets, *(name for spec in specs.values() for name in spec.headers)}
    known |= {name for node in nodes for name in (*node.let, *(axis.name for axis in node.over)) if name}
    parts = [*expressions(lets), *(part for node in nodes for part in (*readers(node), *expressions(node.let)))]
    return known | {name for part in parts if isinstance(part, Expression) for name in _rebound(part)}


def _rebound(expression: Expression) -> Iterator[str]:
    for call in ast.walk(expression.tree) if "at" in expression.text else ():
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) and call.func.id == "at":
            yield from (keyword.arg or "" for keyword in call.keywords)


def _require_known(parts: Iterable[Expression | Template], known: set[str], specs: Mapping[str, Spec]) -> None:
    for part in parts:
        if name := min(set(names_in(part)) - known, default=None):
            raise undefined(name, sorted(known), specs, part.place)


def _require_column(spec: str, column: str, specs: Mapping[str, Spec], place: Place) -> None:
    if spec and spec not in specs:
        raise InputError(f"There is no spec '{spec}'.", f"Add {spec}.csv. {suggest(spec, specs)}", place)
    if column and column not in specs[spec].headers:
        raise InputError(
            f"{specs[spec].path.name} has no column '{column}'.", suggest(column, specs[spec].headers), place
        )

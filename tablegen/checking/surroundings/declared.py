"""What a table's definition says although no cell shows it: its partial factors, and the limits that all cells keep."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from tablegen.catalog.bindings import Datum, Definition
from tablegen.table.model import Table
from tablegen.text import Phrase, literal

UNKNOWN = "0"  # stands for a limit that differs from cell to cell


def numbers_behind(table: Table, names: Iterable[str]) -> list[Datum]:
    """Finds the given numbers that these names stand for, or are worked out from."""
    lets = [table.catalog.about.let, *(node.let for node in table.definition.descendants())]
    meanings: dict[str, list[Datum | Definition]] = defaultdict(list)
    for meaning in (*(each for let in lets for each in let.values()), *table.data_read):
        meanings[meaning.name].append(meaning)
    meanings |= {name: list(data) for name, data in table.catalog.settings.items()}
    reached = list(names)
    for name in reached:  # it grows on the way
        definitions = (each for each in meanings[name] if isinstance(each, Definition))
        reached += sorted({other for each in definitions for other in each.expression.names}.difference(reached))
    data = (each for name in reached for each in meanings[name] if isinstance(each, Datum))
    return [datum for datum in dict.fromkeys(data) if isinstance(datum.value, float)]


def possible_warnings(table: Table) -> Iterator[Phrase]:
    """Yields the warning of each check, whether or not a cell breaks it."""
    for warning in dict.fromkeys(check.warning for node in table.definition.descendants() for check in node.check):
        values = [{d.written for d in numbers_behind(table, re.split(":", name)[:1])} for name in warning.placeholders]
        yield warning.filled([each.pop() if len(each) == 1 else literal(UNKNOWN) for each in values])

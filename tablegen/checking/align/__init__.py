"""Lays printed tables over computed ones, by their titles, headers and row keys and never by their results."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from tablegen.checking.align import remarks
from tablegen.checking.align.expected import ExpectedTable
from tablegen.checking.align.options import IGNORE, Hints, Override
from tablegen.checking.align.pairing import pair_cells
from tablegen.checking.align.search import Parts, Search
from tablegen.checking.model import Comparison
from tablegen.errors import InputError, Place
from tablegen.read import Notation, detect_notation
from tablegen.read.printed import Entries, PrintedTable
from tablegen.read.tables import PrintedFile, read_tables
from tablegen.table.model import Table

_MOST_TABLES_IN_FULL = 3  # with more, the remarks list only the headers that differ from the catalog's


@dataclass(eq=False)
class AlignedPrint:
    """One print of one table, with the printed tables that make it up."""

    comparison: Comparison
    parts: Parts
    notation: Notation  # of its results


@dataclass(eq=False)
class AlignedFile:
    file: PrintedFile
    search: Search
    prints: list[AlignedPrint]


class OtherTables(Protocol):
    """Printed tables that are checked in another way, and so must not be taken for one of the catalog's."""

    def set_aside(self, tables: Sequence[PrintedTable], known: Sequence[ExpectedTable]) -> Collection[PrintedTable]: ...
    def takes(self, override: Override) -> bool: ...


def align_file(
    path: Path,
    tables: Sequence[Table],
    hints: Hints,
    *,
    among: Sequence[Table] = (),
    quietly: bool = False,
    others: OtherTables | None = None,
) -> AlignedFile:
    """Finds each print of `tables` in the file, and pairs its entries. `among` are tables it may hold besides.

    `quietly` leaves out the remark on the columns of a print whose headers are the columns' ids.
    """
    wanted, ids = list(map(ExpectedTable, tables)), {table.id for table in tables}
    known = [*wanted, *(ExpectedTable(table) for table in among if table.id not in ids)]
    column_ids = dict.fromkeys(name for table in wanted for name in table.columns)
    overrides = [Override.parse(text, column_ids) for text in hints.columns]
    file = read_tables(path, known, hints.page, hints.decimal)
    search = Search(known, wanted, overrides, path.stem.partition("@")[0])
    aside = others.set_aside(file.tables, known) if others else ()
    search.run([table for table in file.tables if table not in aside])
    found = [parts for table in wanted for parts in search.prints if parts[0].expected is table]
    _refuse_unused([each for each in overrides if not (others and others.takes(each))], found, file.tables, path)
    if not found:
        raise remarks.nothing_found(search, file.tables, path)
    prints = []
    copies: Counter[Table] = Counter()
    for parts in found:
        _refuse_unclear(parts)
        notation = parts[0].printed.notation if hints.decimal else _notation(parts, search.prints)
        pairings = [pairing for part in parts for pairing in pair_cells(part, notation)]
        said = list(remarks.how_aligned(parts, briefly=len(found) > _MOST_TABLES_IN_FULL))
        said = said[1:] if quietly and all(part.columns.are_ids for part in parts) else said
        table = parts[0].expected.table
        copies[table] += 1
        copy = str(copies[table]) if copies[table] > 1 else ""
        comparison = Comparison(table, path, pairings, said, copy, parts[0].is_named)
        comparison.cautions += remarks.cautions(parts)
        prints.append(AlignedPrint(comparison, parts, notation))
    return AlignedFile(file, search, prints)


def _entries(parts: Parts, *, headers: bool) -> Entries:
    """The entries that can show the notation. An article number such as 12.345 is not among them."""
    return [
        row[index]
        for part in parts
        for row in (part.printed.header if headers else []) + part.printed.rows
        for index in (*part.columns.expected, *part.columns.strangers)
    ]


def _notation(parts: Parts, prints: Sequence[Parts]) -> Notation:
    """The notation of the results: by the print's rows, or if those show none, by all prints with their headers."""
    entries = _entries(parts, headers=False)
    try:
        return detect_notation(entries)
    except InputError:
        if any(len(entry.readings) == 1 for entry in entries):
            raise
    # This is the form in which tablegen writes its own files.
    is_ours = all(part.printed.grid.delimiter == "," and part.columns.are_ids for part in parts)
    if is_ours and not any("," in entry.text for entry in entries):
        return Notation.POINT
    return detect_notation(entries + [entry for other in prints for entry in _entries(other, headers=True)])


def _refuse_unused(overrides: list[Override], prints: list[Parts], printed: list[PrintedTable], path: Path) -> None:
    used = {override for parts in prints for part in parts for override in part.columns.by_user.values()}
    # A column of a table that is not the catalog's can be ignored too.
    used |= {each for each in overrides if (each.id == IGNORE or not prints) and any(map(each.find, printed))}
    if unused := [each for each in overrides if each not in used]:
        raise InputError(
            f"The table has no column '{unused[0].column}' for --column.",
            "Give its header, number or letter; `tablegen extract` shows them.",
            Place(path),
        )


def _refuse_unclear(parts: Parts) -> None:
    """Refuses numbers that may stand in another row or column than they seem to."""
    for part in parts:
        if part.obstacle:
            raise part.obstacle
        if entry := part.printed.overflow():
            raise InputError(
                "This row has more cells than the header, so its numbers may have slipped.",
                f"If a number holds a '{part.printed.grid.delimiter}', put it in quotation marks.",
                entry.place,
            )

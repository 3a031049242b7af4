"""From a file to the matchings of the tables that it prints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from tablegen.audit.align import remarks
from tablegen.audit.align.expected import ExpectedTable
from tablegen.audit.align.frames import without_frame
from tablegen.audit.align.options import Hints, Override
from tablegen.audit.align.pairing import Reader
from tablegen.audit.align.premises import contradictions
from tablegen.audit.align.search import Print, Search
from tablegen.audit.align.sections import Section, cut
from tablegen.audit.align.titles import is_contents
from tablegen.audit.align.words import POINT
from tablegen.audit.model import Matching
from tablegen.errors import InputError, Place
from tablegen.read import Entry, Notation, detect_notation, read_grids
from tablegen.read.grid import Grid
from tablegen.read.notation import commoner_notation
from tablegen.table.model import Table

_MOST_TABLES_IN_FULL = 3
_WORKING_SHEETS = (["Calculation", "Inputs"], ["Berechnung", "Eingaben"])


def align_file(
    path: Path, tables: Sequence[Table], hints: Hints, *, among: Sequence[Table] = (), quietly: bool = False
) -> list[Matching]:
    """Each print of `tables` in the file. `among` are tables that it may hold besides.

    `quietly` leaves out the remarks on a print whose headers are the columns' ids.
    """
    wanted = [ExpectedTable(table) for table in tables]
    ids = {table.id for table in tables}
    outlines = [*wanted, *(ExpectedTable(table) for table in among if table.id not in ids)]
    columns = dict.fromkeys(name for outline in wanted for name in outline.slots)
    overrides = [Override.parse(text, columns) for text in hints.columns]
    grids = list(map(without_frame, _without_working(read_grids(path, hints.page), outlines)))
    notation = (
        Notation.named(hints.decimal)
        if hints.decimal
        else commoner_notation([e for grid in grids for e in grid.entries()])
    )
    sections = cut([grid for grid in grids if not is_contents(grid, outlines)], outlines, notation)
    search = Search(outlines, wanted, notation, overrides, path.stem.partition("@")[0])
    search.run(sections)
    prints = sorted((own for own in search.prints if own.outline in wanted), key=lambda own: wanted.index(own.outline))
    _refuse_unused(overrides, prints, sections, path)
    if not prints:
        raise remarks.nothing_found(search, sections, path)
    matchings = []
    copies: Counter[ExpectedTable] = Counter()
    for found in prints:
        _refuse_unclear(found, grids[0])
        own = notation if hints.decimal else _notation(found, search.prints, grids[0].delimiter)
        readers = [Reader(fit, own) for fit in found.fits]
        matching = Matching(found.outline.table, path, [reading for reader in readers for reading in reader.readings()])
        conversions = [conversion for reader in readers for conversion in reader.conversions]
        told = list(remarks.how_matched(found, conversions, briefly=len(prints) > _MOST_TABLES_IN_FULL))
        matching.remarks = told[quietly and all(fit.columns.are_ids for fit in found.fits) :]
        matching.remarks += contradictions(found)
        matching.is_named = found.is_named
        copies[found.outline] += 1
        matching.copy = str(copies[found.outline]) if copies[found.outline] > 1 else ""
        matchings.append(matching)
    matchings[-1].remarks += remarks.passed_over(search)
    return matchings


def _without_working(grids: list[Grid], outlines: Sequence[ExpectedTable]) -> list[Grid]:
    """A live workbook has a sheet for each table, and behind them two that repeat its keys with every step."""
    names = [grid.rows[0][0].sheet for grid in grids]
    is_ours = names[-2:] in _WORKING_SHEETS and any(outline.table.id[:31] in names for outline in outlines)
    return grids[:-2] if is_ours else grids


def _entries(prints: Iterable[Print], *, headers: bool) -> list[Entry]:
    """The numbers of the tables themselves. An article number such as 12.345 says nothing."""
    return [
        row[index]
        for found in prints
        for fit in found.fits
        for row in (*fit.section.header * headers, *fit.section.data)
        for index in (*fit.columns.slots, *fit.columns.strangers)
    ]


def _notation(found: Print, prints: Sequence[Print], delimiter: str | None) -> Notation:
    """By the table's own rows, or else by all tables of the file with their headers."""
    own = _entries([found], headers=False)
    try:
        return detect_notation(own)
    except InputError:
        if any(len(entry.readings) == 1 for entry in own):
            raise
        # This is the form in which tablegen writes its own files.
        if delimiter == "," and all(fit.columns.are_ids for fit in found.fits) and not any("," in e.text for e in own):
            return POINT
        return detect_notation([*own, *_entries(prints, headers=True)])


def _refuse_unused(
    overrides: Sequence[Override], prints: Sequence[Print], sections: Sequence[Section], path: Path
) -> None:
    used = {override for found in prints for fit in found.fits for override in fit.columns.by_user.values()}
    for override in (own for own in overrides if own not in used):
        if prints or not any(override.find(section.headers(), section.addresses()) for section in sections):
            raise InputError(
                f"The table has no column '{override.column}' for --column.",
                "Give its header, number or letter; `tablegen extract` shows them.",
                Place(path),
            )


def _refuse_unclear(found: Print, grid: Grid) -> None:
    """Numbers that may stand in another row or column than they seem to."""
    for fit in found.fits:
        if fit.obstacle:
            raise fit.obstacle
        section = fit.section
        if not grid.delimiter or not section.header or section.is_transposed:
            continue
        width = max(grid.cell_counts[row[0].place.row or 0] for row in section.header)
        for row in section.data:
            if surplus := [entry for entry in row[width:] if entry.is_number]:
                raise InputError(
                    "This row has more cells than the header, so its numbers may have slipped.",
                    f"If a number holds a '{grid.delimiter}', put it in quotation marks.",
                    surplus[0].place,
                )

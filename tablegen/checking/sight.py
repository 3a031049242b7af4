"""Objects wherever a reader sees something else than the text that the file holds."""

import re
from collections.abc import Iterable, Iterator

from tablegen.checking.align import AlignedPrint
from tablegen.checking.align.alignment import Alignment
from tablegen.checking.align.pairing import printed_row_id
from tablegen.checking.model import UNCERTAIN, Judgement, Objection
from tablegen.read import Entry
from tablegen.read.grid import Obstruction
from tablegen.read.printed import Entries, filled, is_heading
from tablegen.read.words import split_units
from tablegen.text import phrase

_CAUSES = {
    Obstruction.COVERED: phrase("Something covers this text or is drawn against it, so a reader sees something else."),
    Obstruction.CLIPPED: phrase("Part of this text is cut off."),
    Obstruction.STRUCK_OUT: phrase("This text is struck out."),
    Obstruction.INVISIBLE: phrase("This text is invisible, so a reader sees something else or nothing."),
    Obstruction.HIDDEN: phrase("This is in a hidden row or column, so a reader takes the numbers for something else."),
    Obstruction.FORMATTED: phrase("The cell's format shows another number than the cell holds."),
}
_BEGINS_WITH_FIGURE = re.compile(r"\W{0,2}\d")
_OVERFLOW = Objection(phrase("The column is too narrow for this number."), verdict="unreadable")


def is_out_of_sight(entry: Entry) -> bool:
    """Tells whether a reader sees nothing of an entry."""
    return entry.obstruction in (Obstruction.HIDDEN, Obstruction.INVISIBLE)


def numbers_among(entries: Iterable[Entry]) -> Entries:
    """Picks the distinct entries in sight that begin with a figure."""
    return [e for e in dict.fromkeys(entries) if _BEGINS_WITH_FIGURE.match(e.text) and not is_out_of_sight(e)]


def objection_to(entry: Entry) -> Objection | None:
    """Gives the reason why an entry cannot pass, whatever it says."""
    if entry.obstruction:
        return Objection(_CAUSES[entry.obstruction])
    return Objection(UNCERTAIN, verdict="unreadable") if entry.is_uncertain else None


def check_sight(aligned: AlignedPrint) -> Iterator[Judgement]:
    """Checks the keys, headers, titles and notes of a print. Its results are checked as they are judged."""
    table, seen = aligned.comparison.table, set()
    for part in aligned.parts:
        for entry, name in (*_keys(part), *_texts(part)):
            if entry not in seen and (objection := objection_to(entry)):
                seen.add(entry)
                yield objection.to(entry, table, name)
        results = part.columns.results
        others = [index for index in part.printed.columns if index not in results]
        entries = dict.fromkeys(row[index] for row in part.printed.rows for index in others)
        yield from (_OVERFLOW.to(entry, table) for entry in entries if entry.text.startswith("##"))


def _shows_results(part: Alignment, row: Entries) -> bool:
    return any(row[i].text and row[i].obstruction is not Obstruction.HIDDEN for i in part.columns.results)


def _keys(part: Alignment) -> Iterator[tuple[Entry, str]]:
    """Yields the doubtful keys of visible rows. One out of sight does no harm if it repeats the last in sight."""
    in_sight: dict[int, str] = {}
    keys, expected = part.columns.keys, part.columns.expected
    for row in part.rows:
        for index, entry in row.naming.items():
            if not is_out_of_sight(entry):
                in_sight[index] = entry.text
            is_doubtful = entry.obstruction or (entry.is_uncertain and entry.is_figure)
            if not is_doubtful or (index in expected and index not in keys and expected[index].role == "input"):
                continue  # an input that is no key is judged like a result
            is_needed = index in keys or not keys
            is_harmless = is_out_of_sight(entry) and (in_sight.get(index) == entry.text or not is_needed)
            if _shows_results(part, row.entries) and not is_harmless:
                yield entry, f"{printed_row_id(part, row)} label"


def _texts(part: Alignment) -> Iterator[tuple[Entry, str]]:
    printed = part.printed
    for index in (*part.columns.results, *part.columns.keys):
        entries = part.columns.headers[index].entries
        is_shown = any(row[index].text and not is_out_of_sight(row[index]) for row in printed.rows)
        column = part.columns.expected[index]
        for entry in entries if is_shown else ():
            # A row of ids may be hidden, as long as another line names the column.
            is_spare = split_units(entry.text)[0] == column.id and not all(map(is_out_of_sight, entries))
            if entry.obstruction and not (is_spare and is_out_of_sight(entry)):
                yield entry, f"header of {column.id}"
    for heading, below in zip(printed.body, printed.body[1:], strict=False):
        if is_heading(heading) and filled(heading)[0].obstruction and _shows_results(part, below):
            yield filled(heading)[0], ""
    yield from (
        (line, "") for line in (*printed.title, *printed.notes) if line.obstruction and not is_out_of_sight(line)
    )

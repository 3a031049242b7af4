"""Says where a judged number or text stands, as a reader finds it."""

from tablegen.checking.model import Judgement
from tablegen.read import Entry
from tablegen.table.names import cell_name
from tablegen.text import NO_TEXT, Phrase, join, phrase


def whereabouts(judgement: Judgement) -> Phrase:
    """Names the cell, without its table, and gives its page or sheet. In a text file its name is enough to find it."""
    table, cell, entry = judgement.table, judgement.cell, judgement.entry
    is_placed = entry and (entry.page or entry.sheet or judgement.is_objection or cell is None)
    place = place_in_file(entry) if entry and is_placed else NO_TEXT
    name = cell_name(table, cell) if table and cell else judgement.printed_name
    return join("", [name, " (", place, ")"]) if name and place else join("", [name, place])


def place_in_file(entry: Entry, *, exactly: bool = True) -> Phrase:
    """Gives the page, or the sheet and `exactly` the cell."""
    row, column = (entry.place.row, entry.place.column) if exactly else (None, None)
    if entry.page:
        return phrase("page {n}", n=entry.page)
    sheet = phrase("sheet '{x}'", x=entry.sheet) if entry.sheet else ""
    if sheet and row and column:
        return join(", ", [sheet, phrase("cell {x}", x=entry.coordinate)])
    return join(
        ", ", [sheet, phrase("row {n}", n=row) if row else "", phrase("column {x}", x=column) if column else ""]
    )

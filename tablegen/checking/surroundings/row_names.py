"""Holds the article codes, strength classes and sizes beside a row against the row that its keys select."""

import re
from collections.abc import Iterator
from itertools import product

from tablegen.checking.align.alignment import Alignment
from tablegen.checking.align.expected import ExpectedRow
from tablegen.checking.align.pairing import printed_row_id
from tablegen.checking.model import Judgement, Objection
from tablegen.checking.plain_text import plain
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.directions import direction_between
from tablegen.checking.surroundings.passages import PrintTexts
from tablegen.checking.vocabulary import STRENGTH_CLASS
from tablegen.classes import cached_property
from tablegen.read import Entry
from tablegen.read.words import number_token, words_of
from tablegen.text import Phrase, join, phrase

_SHORTEST_NUMBER = 6  # digits of an article number; fewer are a size or a pack


def _codes(text: str) -> list[str]:
    """Finds the codes in a text, without their spaces: `C24, GL 24c`, `HBS 8x160`."""
    pieces = re.split(r"[,;/] |[,;/](?=[A-Za-z])", plain(text))
    codes = [re.sub(r"[\W_]|(?<=\d) ?[x×] ?(?=\d)", "", piece).upper() for piece in pieces if len(piece.split()) <= 3]
    return [code for code in codes if re.search(r"\d", code) and (not code.isdigit() or len(code) >= _SHORTEST_NUMBER)]


def _shape(code: str) -> str:
    return re.sub(r"\d+", "#", code) if not code.isdigit() else "#" * len(code)


class RowNames:
    """Checks the names beside the rows of one print."""

    def __init__(self, texts: PrintTexts) -> None:
        self.texts, self.table = texts, texts.known.table

    @cached_property
    def _names(self) -> dict[ExpectedRow, dict[str, Phrase]]:
        """The codes of each row: in its own cells, and in the spec rows that its keys select."""
        names = {}
        for row in self.texts.print.parts[0].expected.rows:
            data = self.texts.known.spec_data(row.row.cells[0])
            texts = [*(cell.text for cell in (*row.leading, *row.row.cells)), *(datum.value for datum in data)]
            phrases = [text for text in texts if text and isinstance(text, Phrase)]
            names[row] = {code: text for text in phrases for spelt in spellings([text]) for code in _codes(spelt)}
        return names

    def objections(self) -> Iterator[Judgement]:
        for part in self.texts.print.parts if not self.table.is_example else ():
            columns = part.columns
            taken_out = columns.by_user.keys() - columns.expected.keys()
            indices = sorted({*columns.labels, *columns.others, *columns.ignored} - taken_out)
            coded = {index for index in indices if self._holds_known_codes(part, index)}
            for row, index in product(part.rows, indices):
                entry = row.naming.get(index, row.entries[index])
                if row.expected and entry is not row.entries[index] and not self._names[row.expected]:
                    continue  # it is the name of the rows above
                objection = self._check(part, row.expected, index, entry, index in coded) if row.expected else None
                if row.expected and row.is_misnamed and index in row.naming and re.search(r"\d", entry.text):
                    objection = self._objection(row.expected, [row.expected.row.label.title], [])
                if objection:
                    yield objection.to(entry, self.table, f"{printed_row_id(part, row)} label")

    def _holds_known_codes(self, part: Alignment, index: int) -> bool:
        """Tells whether most codes in a column are the catalog's, so that the others should be too."""
        codes = [(code, row.expected) for row in part.rows for code in _codes(row.entries[index].text)]
        return sum(code in self._names[row] for code, row in codes if row) > len(codes) / 2

    def _check(self, part: Alignment, row: ExpectedRow, index: int, entry: Entry, is_coded: bool) -> Objection | None:
        if not re.search(r"\d", entry.text):
            return None
        column = part.columns.expected.get(index)
        shown = row.cells.get(column.id) if column else None
        if shown and plain(entry.text) in spellings([shown.text]):
            return None
        codes, known = _codes(entry.text), self._names[row]
        if codes and all(code in known for code in codes):
            return None
        for code in (code for code in codes if code not in known):
            rivals = [other for other, names in self._names.items() if code in names]
            alike = [text for name, text in known.items() if _shape(name) == _shape(code)]
            # A strength class that the table does not list is judged by its density.
            if (rivals or alike or is_coded) and (rivals or not STRENGTH_CLASS.search(entry.text)):
                return self._objection(row, alike or list(known.values()), rivals)
        if index not in part.columns.labels or STRENGTH_CLASS.search(entry.text):
            return None
        numbers = words_of((entry.text,), part.printed.notation).numbers
        values = {number_token(c.rounded) for c in row.cells.values() if c.rounded is not None and c.role == "input"}
        is_size = shown is not None or not re.search(r"[^\W\dx_]{2}", entry.text.replace("mm", ""))
        if is_size and not numbers <= row.all_names.numbers | values:
            return self._objection(row, [shown.text] if shown and shown.text else [], [])
        return None

    def _objection(self, row: ExpectedRow, names: list[Phrase], rivals: list[ExpectedRow]) -> Objection:
        pairs = [
            (cell, rival.cells[name].value)
            for rival in rivals[:1]
            for name, cell in row.cells.items()
            if cell.role == "result" and name in rival.cells
        ]
        name = join("; ", dict.fromkeys(names)) or " × ".join(row.row.keys.values())
        return Objection(phrase("The numbers of this row are those of {x}.", x=name), direction_between(pairs))

"""What the user says about a file where it does not speak for itself."""

from __future__ import annotations

import re
from collections.abc import Collection

from tablegen.classes import frozen
from tablegen.errors import InputError, suggest
from tablegen.read.printed import PrintedTable
from tablegen.read.words import squashed

IGNORE = "ignore"
_MOST_IDS_LISTED = 40  # all of a wide table


@frozen
class Hints:
    columns: tuple[str, ...] = ()  # each HEADER=ID
    decimal: str | None = None
    page: int | None = None


@frozen
class Override:
    column: str  # a header, a number or a letter
    id: str

    @classmethod
    def parse(cls, text: str, ids: Collection[str]) -> Override:
        """Reads HEADER=ID. Both may hold an equals sign, so the longest id that ends the text counts."""
        for sign in re.finditer("=", text):
            column, name = text[: sign.start()].strip(), text[sign.end() :].strip()
            if column and (name in ids or name == IGNORE):
                return cls(column, name)
        raise InputError(
            f"--column '{text}' does not end in the id of a column.",
            f"Write HEADER=ID or HEADER={IGNORE}. {suggest(text.partition('=')[2], ids, _MOST_IDS_LISTED)}",
        )

    def find(self, printed: PrintedTable) -> list[int]:
        """The columns that it means. A header goes before a number or letter; `#4` and `#B` are never headers."""
        address, name = self.column.removeprefix("#"), squashed(self.column)
        if address == self.column:
            texts = {index: (*header.texts, " ".join(header.texts)) for index, header in printed.headers.items()}
            exact = [i for i in texts if any(text.partition(" [")[0] == self.column for text in texts[i])]
            alike = [i for i in texts if name and name in map(squashed, texts[i])]
            if exact or (alike and not re.fullmatch("[A-Z]", address)):
                return exact or alike
        columns = [] if printed.is_transposed else printed.columns
        places = {index: entry.place for index in columns for entry in printed.unmerged(index)[:1]}
        return [index for index, place in places.items() if _number(place.column) == _number(address) != 0]


def _number(address: str | int | None) -> int:
    text = str(address or "").upper()
    if re.fullmatch("[A-Z]{1,2}", text):
        return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(text)))
    return int(text) if text.isdecimal() else 0

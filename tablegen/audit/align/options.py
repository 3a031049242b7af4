"""What the user says about a file where it does not speak for itself."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from tablegen.audit.align.words import squashed
from tablegen.errors import InputError, suggest

IGNORE = "ignore"


@dataclass(frozen=True)
class Hints:
    columns: tuple[str, ...] = ()  # each HEADER=ID
    decimal: str | None = None
    page: int | None = None

    @classmethod
    def of(cls, columns: Mapping[str | int, str] | None, decimal: str | None, page: int | None) -> Hints:
        pairs = (columns or {}).items()
        return cls(tuple(f"{'#' * isinstance(column, int)}{column}={name}" for column, name in pairs), decimal, page)


@dataclass(frozen=True)
class Override:
    column: str  # a header, a number or a letter
    id: str

    @classmethod
    def parse(cls, text: str, ids: Collection[str]) -> Override:
        """Headers and ids may both hold an equals sign, so the longest id that ends the text counts."""
        for sign in re.finditer("=", text):
            column, name = text[: sign.start()].strip(), text[sign.end() :].strip()
            if column and (name in ids or name == IGNORE):
                return cls(column, name)
        raise InputError(
            f"--column '{text}' does not end in the id of a column.",
            f"Write HEADER=ID or HEADER={IGNORE}. {suggest(text.partition('=')[2], ids, 40)}",
        )

    def find(self, headers: dict[int, tuple[str, ...]], addresses: dict[int, str | int | None]) -> list[int]:
        """A header goes before a number or letter; `#4` and `#B` are never headers."""
        address, name = self.column.removeprefix("#"), squashed(self.column)
        if address == self.column:
            texts = {index: (*stack, " ".join(stack)) for index, stack in headers.items()}
            exact = [i for i, own in texts.items() if any(t.partition(" [")[0] == self.column for t in own)]
            alike = [i for i, own in texts.items() if name and name in map(squashed, own)]
            if exact or (alike and not re.fullmatch("[A-Z]", address)):
                return exact or alike
        return [index for index, own in addresses.items() if _number(own) == _number(address) != 0]


def _number(address: str | int | None) -> int:
    text = str(address or "").upper()
    if re.fullmatch("[A-Z]{1,2}", text):
        return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(text)))
    return int(text) if text.isdecimal() else 0

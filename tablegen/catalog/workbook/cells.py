"""What a cell of a catalog workbook says, as people type it in English or German."""

import re
from collections.abc import Collection, Sequence

from tablegen.catalog.axes import numbers_in, split_values
from tablegen.classes import frozen
from tablegen.errors import InputError, Place, suggest
from tablegen.read.grid import Entry
from tablegen.read.notation import detect_notation
from tablegen.read.notes import ERROR_VALUE
from tablegen.read.numbers import DASHES
from tablegen.read.records import RETYPE_NUMBER, number_in
from tablegen.text import LANGUAGES, phrase

YES, NO = phrase("yes"), phrase("no")
_TRUTHS = {
    **dict.fromkeys([*map(YES.plain, LANGUAGES), "true", "wahr", "vrai", "vero", "si", "x", "1", "y", "j"], True),
    **dict.fromkeys([*map(NO.plain, LANGUAGES), "false", "falsch", "faux", "falso", "0", "n"], False),
}
_SEVERAL = re.compile(r"[;:]|\d,?\s+\d|,.*,")
_ONE_OR_TWO = re.compile(r"(\d+),(\d{2,})")  # 30,45 is more often two angles than one


def is_switched_off(row: Sequence[Entry]) -> bool:
    """Tells whether a row begins with #, where no name can. Excel's errors begin so too, and must be refused."""
    return row[0].text.startswith("#") and not ERROR_VALUE.fullmatch(row[0].text)


@frozen
class TypedCell:
    entry: Entry
    name: str  # of its column, or of its row where a sheet lists settings

    def __bool__(self) -> bool:
        return bool(self.entry.text.strip(DASHES))

    @property
    def place(self) -> Place:
        return self.entry.place

    def text(self) -> str:
        if ERROR_VALUE.fullmatch(self.entry.text):
            problem = f"The cell holds Excel's error '{self.entry.text}'."
            raise InputError(problem, "Correct it in Excel and save again.", self.place)
        return " ".join(self.entry.text.split())

    def words(self) -> list[str]:
        return [word.strip() for word in re.split("[;,]", self.text()) if word.strip()]

    def choice(self, choices: Collection[str], kind: str) -> str:
        """Reads an item of a drop-down list. Only its name counts, and not the title in brackets after it."""
        name = self.text().partition("(")[0].strip()
        for choice in choices:
            if choice.casefold() == name.casefold():
                return choice
        raise InputError(f"'{self.text()}' is no {kind}.", suggest(name, choices, most=len(choices)), self.place)

    def truth(self) -> bool:
        if (truth := _TRUTHS.get(self.text().casefold())) is None:
            raise InputError(f"'{self.text()}' is neither yes nor no.", "Choose one from the list.", self.place)
        return truth

    def number(self) -> float:
        number = number_in(self.entry, self.name, detect_notation([self.entry], RETYPE_NUMBER))
        if number is None:
            raise InputError(f"{self.name} has no value.", "Give a number.", self.place)
        return number

    def numbers(self) -> list[float]:
        """Reads one number, a list such as 3; 5; 8, or a range such as 0:90:15."""
        text = self.text() if self.entry.stored is None else ""
        if found := _ONE_OR_TWO.fullmatch(text):
            remedy = f"Write {found[1]}; {found[2]} for two, or {found[1]}.{found[2]} for one."
            raise InputError(f"'{text}' could be one number or two.", remedy, self.place)
        if not _SEVERAL.search(text):
            return [self.number()]
        listed = text if ";" in text else re.sub(r",?\s+", ";", text) if " " in text else text
        remedy = "Write numbers with semicolons between them, as in 3; 5; 8."
        if not split_values(listed):
            raise InputError(f"'{text}' is no number.", remedy, self.place)
        return numbers_in(listed, self.place, remedy).tolist()

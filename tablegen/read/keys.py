"""Row keys and column headers that hold numbers: `8x100`, `0 ÷ 60`, `45°`, `d = 10 mm`."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from tablegen.classes import frozen
from tablegen.read.numbers import Notation, PrintedNumber, read_text

_FIGURE = r"[0-9]+(?:(?:[.,]|['’\u00a0\u2009\u202f](?=[0-9]{3}))[0-9]+)*"
_UNIT = r"°|º|%|\[[^\[\]]+\]|(?!x\b|bis\b|to\b|à)[^\W\d_]+[23]?(?:/[^\W\d_]+[23]?)?"
_JOINS = r"(?P<product>[x×*·])|(?P<range>÷|[-–—−]|\.{2,3}|…|bis|to|à|a(?=\s))"
_JOINS += r"|(?P<list>[/;+]|,(?=\s)|und|and|oder|or|et|ou|[eo](?=\s))"
# Most keys are plain numbers, so these three are compiled only when one is not.
_START = (
    rf"(?:(?P<name>[^=≤≥<>]*?)\s*(?P<relation>[<>]=?|[=≤≥])|(?P<prefix>[^\d=≤≥<>+−-]*?))\s*(?P<first>[-−+]?{_FIGURE})"
)
_NEXT = rf"(?i)\s*(?:°|º|%|mm|cm)?\s*(?:{_JOINS})\s*(?P<figure>{_FIGURE})"
_END = rf"\s*(?P<unit>{_UNIT})??\s*(?P<mark>[*?]+|[⁽(]?[¹²³⁴-⁹]?[⁾]|\(?(?<=[\s(])\w\)|[¹⁴-⁹])?"
_RELATIONS = {"<=": "≤", ">=": "≥"}
_LONGEST_KEY = 200


@frozen
class Key:
    """The parts of a label. `name` is what stands before the numbers: `d` in `d = 10 mm`, `Ø` in `Ø8`."""

    numbers: tuple[PrintedNumber, ...]
    kind: Literal["single", "product", "range", "list"] = "single"
    name: str = ""
    relation: str = ""  # one of = < > ≤ ≥
    unit: str = ""

    @property
    def values(self) -> tuple[Decimal, ...]:
        return tuple(number.value for number in self.numbers)


@lru_cache(maxsize=8192)
def split_key(text: str, notation: Notation) -> Key | None:
    """The numbers of a label, with their name and unit; None if the label is anything else."""
    plain = read_text(text, notation)
    if plain.kind == "number":
        return Key((plain,))
    text = re.sub("[ \t\n\u00a0]+", " ", text.strip())
    start = re.match(_START, text) if len(text) <= _LONGEST_KEY else None
    if not start:
        return None
    figures, position = [start["first"]], start.end()
    kinds: set[Literal["product", "range", "list"]] = set()
    while following := re.compile(_NEXT).match(text, position):
        figures.append(following["figure"])
        kinds.add("product" if following["product"] else "range" if following["range"] else "list")
        position = following.end()
    end = re.compile(_END).fullmatch(text, position)
    numbers = tuple(read_text(figure, notation) for figure in figures)
    if not end or len(kinds) > 1 or any(number.kind != "number" for number in numbers):
        return None
    if "range" in kinds and len(numbers) > 2:
        return None
    relation = start["relation"] or ""
    return Key(
        numbers,
        kinds.pop() if kinds else "single",
        (start["name"] or start["prefix"] or "").strip(),
        _RELATIONS.get(relation, relation),
        (end["unit"] or "").strip("[]").replace("º", "°"),
    )

"""What a name in a catalog can stand for, and where that comes from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from functools import lru_cache
from typing import Literal

from tablegen.classes import cached_property, frozen
from tablegen.errors import Place
from tablegen.formula.syntax import Expression
from tablegen.locale.fallback import Untranslated
from tablegen.text import LANGUAGES, MARKUP, NO_TEXT, Filling, Phrase, format_number, marked_up
from tablegen.units import Unit

# "set" is a value from the command line, which replaces the catalog's own.
Basis = Literal["stated", "standard", "inferred", "set"]
Keys = dict[str, str]


@frozen(eq=False)
class Datum:
    """One given number or text: a cell of a spec, a constant or a value of an axis."""

    name: str
    value: float | Phrase | None  # a number is in the kernel's unit
    unit: Unit | None  # as it was written; None for text, and for a number written without one
    place: Place
    basis: Basis = "stated"
    source: Phrase = NO_TEXT
    keys: Keys = field(default_factory=dict)  # of its spec row
    unit_place: Place | None = None
    is_accepted: bool = False  # meant, however implausible
    symbol: str = ""

    @property
    def shown_as(self) -> str:
        return self.symbol or self.name

    @property
    def written(self) -> float:
        """The number in its own unit."""
        assert isinstance(self.value, float)
        return self.value / (self.unit.factor if self.unit else 1)

    @cached_property
    def key(self) -> str:
        """How it names a row or column: `4.5`, `carbon`."""
        return format_number(self.written) if isinstance(self.value, float) else str(self.value or "")


@frozen(eq=False)
class Definition:
    """A name for an expression. It is worked out anew for each cell, under that cell's bindings."""

    name: str
    expression: Expression
    unit: Unit | None = None  # to show it in
    symbol: str = ""
    basis: Basis = "stated"
    source: Phrase = NO_TEXT


@frozen(eq=False)
class Template:
    """Text from a TOML file, whose {placeholders} are still to be filled."""

    texts: tuple[str, ...]  # one for each language
    place: Place | None = None
    untranslated: tuple[Untranslated, ...] = ()

    @classmethod
    def of(cls, text: str) -> Template:
        return cls((text,) * len(LANGUAGES))

    def filled(self, values: Sequence[Filling]) -> Phrase:
        """Fills the placeholders with the values, in their order."""
        if not self.placeholders:
            return self._as_it_stands
        return marked_up(self.texts, dict(zip(self.placeholders, values, strict=True)), self.untranslated)

    @cached_property
    def _as_it_stands(self) -> Phrase:
        return marked_up(self.texts, {}, self.untranslated)

    @cached_property
    def placeholders(self) -> tuple[str, ...]:
        """What stands between each pair of braces: a name, or `name:digits`."""
        return _placeholders(self.texts)


@lru_cache(maxsize=4096)
def _placeholders(texts: tuple[str, ...]) -> tuple[str, ...]:
    found = [match for text in texts if "{" in text for match in MARKUP.findall(text)]
    return tuple(dict.fromkeys(f"{name}:{digits}" if digits else name for _, _, name, digits, _ in found if name))


def join_keys(keys: Keys) -> str:
    """Writes keys as a cell's id, which also selects it on the command line: `d=8 L=100 column=head`."""
    return " ".join(map("=".join, keys.items()))

"""Text in both languages, with subscripts, that no renderer has to parse again."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal, NamedTuple

Language = Literal["en", "de"]
LANGUAGES: tuple[Language, ...] = ("en", "de")
DASH = "–"

# _{sub}, ^{sup}, {name}, {name:digits} and doubled braces. Anything else, stray braces included, is plain text.
MARKUP = re.compile(r"([_^])\{([^{}]+)\}|\{([A-Za-z_]\w*)(?::(\d))?\}|(\{\{|\}\})")
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "eta": "η", "kappa": "κ",
    "lambda": "λ", "mu": "μ", "phi": "φ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ",
}  # fmt: skip
_GERMAN_MARKS = str.maketrans(".,", ",.")


class Run(NamedTuple):
    """A stretch of text in one position: on the line, lowered or raised."""

    text: str
    position: Literal["", "sub", "sup"] = ""


@dataclass(frozen=True)
class Phrase:
    """Finished text in English and German."""

    en: tuple[Run, ...] = ()
    de: tuple[Run, ...] = ()
    quotes_inputs: bool = field(default=False, compare=False)  # so that it holds only as long as they do

    def runs(self, language: Language) -> tuple[Run, ...]:
        return self.de if language == "de" else self.en

    def plain(self, language: Language = "en") -> str:
        """The text for a terminal or a CSV file, where a subscript follows an underscore."""
        lead = {"": "", "sub": "_", "sup": "^"}
        return "".join(lead[run.position] + run.text for run in self.runs(language))

    def __str__(self) -> str:
        return self.plain()

    def __bool__(self) -> bool:
        return bool(self.en or self.de)

    def __add__(self, other: Phrase | str) -> Phrase:
        return join("", [self, other])


NO_TEXT = Phrase()


def literal(en: str, de: str | None = None) -> Phrase:
    """Text exactly as given. Whatever comes from a user's data goes through here."""
    german = en if de is None else de
    return Phrase((Run(en),) if en else (), (Run(german),) if german else ())


def phrase(en: str, de: str | None = None, /, **values: Phrase | str | Decimal | float) -> Phrase:
    """Text with markup. Values fill its {placeholders}, and are not searched for markup themselves."""
    if not values:
        return _fixed(en, en if de is None else de)
    return Phrase(_fill(en, values, "en"), _fill(en if de is None else de, values, "de"))


@lru_cache(maxsize=4096)
def _fixed(en: str, de: str) -> Phrase:
    return Phrase(_fill(en, {}, "en"), _fill(de, {}, "de"))


def join(separator: str, parts: Iterable[Phrase | str]) -> Phrase:
    """The parts that are not empty, one after another."""
    kept = [_as_phrase(part) for part in parts if part]
    if len(kept) < 2:
        return kept[0] if kept else NO_TEXT
    between = Run(separator)
    en = _merged([run for part in kept for run in (between, *part.en)][1:])
    same = all(part.de == part.en for part in kept)
    de = en if same else _merged([run for part in kept for run in (between, *part.de)][1:])
    return Phrase(en, de, any(part.quotes_inputs for part in kept))


@cache
def symbol(name: str) -> Phrase:
    """`rho_k` as ρ with a lowered k."""
    base, subscript = split_symbol(name)
    runs = (Run(base), Run(subscript, "sub")) if subscript else (Run(base),)
    return Phrase(runs, runs)


@cache
def split_symbol(name: str) -> tuple[str, str]:
    """The letter and the subscript of a name: `f_h_1` and `f_h,1` both give ("f", "h,1")."""
    base, *subscripts = name.replace("{", "").replace("}", "").split("_")
    return _GREEK.get(base, base), ",".join(_GREEK.get(part, part) for part in subscripts if part)


def format_number(number: Decimal | float, language: Language = "en", *, grouped: bool = False) -> str:
    """A Decimal with the digits it has, a float with as few as it needs."""
    exact = number if isinstance(number, Decimal) else Decimal(f"{number + 0.0:.10g}")
    text = format(exact, ",f" if grouped else "f")
    return text.translate(_GERMAN_MARKS) if language == "de" else text


def _as_phrase(value: Phrase | str | Decimal | float) -> Phrase:
    if isinstance(value, Phrase):
        return value
    if isinstance(value, str):
        return literal(value)
    return literal(format_number(value, "en"), format_number(value, "de"))


def _fill(template: str, values: dict[str, Phrase | str | Decimal | float], language: Language) -> tuple[Run, ...]:
    pieces = _pieces(template)
    return _merged(
        run
        for piece in pieces
        for run in ((piece,) if isinstance(piece, Run) else _as_phrase(values[piece]).runs(language))
    )


@lru_cache(maxsize=4096)
def _pieces(template: str) -> list[Run | str]:
    """Its runs, and between them the names of its placeholders."""
    pieces: list[Run | str] = []
    end = 0
    for found in MARKUP.finditer(template):
        pieces.append(Run(template[end : found.start()]))
        shift, shifted, name, digits, brace = found.groups()
        if shift:
            pieces.append(Run(shifted, "sub" if shift == "_" else "sup"))
        else:
            pieces.append(Run(brace[0]) if brace else f"{name}:{digits}" if digits else name)
        end = found.end()
    return [*pieces, Run(template[end:])]


def _merged(runs: Iterable[Run]) -> tuple[Run, ...]:
    merged: list[Run] = []
    for run in runs:
        if merged and merged[-1].position == run.position:
            merged[-1] = Run(merged[-1].text + run.text, run.position)
        elif run.text:
            merged.append(run)
    return tuple(merged)

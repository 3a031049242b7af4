"""Text in every language, with subscripts, that no renderer has to parse again."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from tablegen.locale import LANGUAGES, Language, number_marks, translations

DASH = "–"

# _{sub}, ^{sup}, {name}, {name:digits} and doubled braces. Anything else, stray braces included, is plain text.
MARKUP = re.compile(r"([_^])\{([^{}]+)\}|\{([A-Za-z_]\w*)(?::(\d))?\}|(\{\{|\}\})")
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "eta": "η", "kappa": "κ",
    "lambda": "λ", "mu": "μ", "phi": "φ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "theta": "θ",
}  # fmt: skip


class Run(NamedTuple):
    """A stretch of text in one position: on the line, lowered or raised."""

    text: str
    position: Literal["", "sub", "sup"] = ""


Runs = tuple[Run, ...]


@dataclass(frozen=True)
class Phrase:
    """Finished text: one version for each of LANGUAGES, or a single one if all are alike."""

    versions: tuple[Runs, ...] = ((),)
    quotes_inputs: bool = field(default=False, compare=False)  # so that it holds only as long as they do

    @classmethod
    def of(cls, *versions: Runs, quotes_inputs: bool = False) -> Phrase:
        return cls(versions[:1] if versions.count(versions[0]) == len(versions) else versions, quotes_inputs)

    def runs(self, language: Language) -> Runs:
        return self.versions[LANGUAGES.index(language) if len(self.versions) > 1 else 0]

    def plain(self, language: Language = "en") -> str:
        """Gives the text for a terminal or a CSV file, where a subscript follows an underscore."""
        lead = {"": "", "sub": "_", "sup": "^"}
        return "".join(lead[run.position] + run.text for run in self.runs(language))

    def __str__(self) -> str:
        return self.plain()

    def __bool__(self) -> bool:
        return any(self.versions)

    def __add__(self, other: Phrase | str) -> Phrase:
        return join("", [self, other])


NO_TEXT = Phrase()


Filling = Phrase | str | Decimal | float


def literal(*texts: str) -> Phrase:
    """Takes a text, or one for each language, exactly as given. Whatever comes from a user's data goes through here."""
    return Phrase.of(*((Run(text),) if text else () for text in texts))


def phrase(message: str, /, **values: Filling) -> Phrase:
    """Translates one of the product's messages, and fills in its {placeholders}."""
    return marked_up(translations(message), values) if values else _fixed(message)


@lru_cache(maxsize=4096)
def _fixed(message: str) -> Phrase:
    return marked_up(translations(message), {})


def marked_up(texts: Sequence[str], values: Mapping[str, Filling]) -> Phrase:
    """Reads the markup of a text in each language. The values fill its placeholders, and stay plain text."""
    filled = {name: as_phrase(value) for name, value in values.items()}
    return Phrase.of(*(_fill(text, filled, language) for text, language in zip(texts, LANGUAGES, strict=True)))


def in_each_language(texts: Mapping[Language, str]) -> tuple[str, ...]:
    """Orders a user's translations as LANGUAGES. For one that is missing, the English stands in, or else the first."""
    return tuple(texts.get(language, texts.get("en", next(iter(texts.values())))) for language in LANGUAGES)


def join(separator: str, parts: Iterable[Phrase | str]) -> Phrase:
    """Joins the parts that are not empty."""
    kept = [as_phrase(part) for part in parts if part]
    if len(kept) < 2:
        return kept[0] if kept else NO_TEXT
    between, languages = Run(separator), LANGUAGES[: max(len(part.versions) for part in kept)]
    versions = (_merged([run for part in kept for run in (between, *part.runs(each))][1:]) for each in languages)
    return Phrase.of(*versions, quotes_inputs=any(part.quotes_inputs for part in kept))


@cache
def symbol(name: str) -> Phrase:
    """Sets a name as a symbol: `rho_k` as ρ with a lowered k."""
    base, subscript = split_symbol(name)
    return Phrase.of((Run(base), Run(subscript, "sub")) if subscript else (Run(base),))


@cache
def split_symbol(name: str) -> tuple[str, str]:
    """Splits a name into letter and subscript: `f_h_1` and `f_h,1` both give ("f", "h,1")."""
    base, *subscripts = name.replace("{", "").replace("}", "").split("_")
    return _GREEK.get(base, base), ",".join(_GREEK.get(part, part) for part in subscripts if part)


def design_symbol(characteristic: str) -> str:
    """Turns R_v,k into R_v,d."""
    return characteristic[:-1] + "d" if characteristic.endswith("k") and "_" in characteristic else characteristic


def format_number(number: Decimal | float, language: Language = "en", *, grouped: bool = False) -> str:
    """Writes a Decimal with the digits it has, and a float with as few as it needs."""
    exact = number if isinstance(number, Decimal) else Decimal(f"{number + 0.0:.10g}")
    text = format(exact, ",f" if grouped else "f")
    return text if language == "en" else text.translate(dict(zip(b",.", number_marks(language), strict=True)))


def as_phrase(value: Filling) -> Phrase:
    if isinstance(value, Phrase):
        return value
    if isinstance(value, str):
        return literal(value)
    return literal(*(format_number(value, language) for language in LANGUAGES))


def _fill(template: str, values: Mapping[str, Phrase], language: Language) -> Runs:
    filled = ((piece,) if isinstance(piece, Run) else values[piece].runs(language) for piece in _pieces(template))
    return _merged(run for runs in filled for run in runs)


@lru_cache(maxsize=4096)
def _pieces(template: str) -> list[Run | str]:
    """Splits a template into its runs, and between them the names of its placeholders."""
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


def _merged(runs: Iterable[Run]) -> Runs:
    merged: list[Run] = []
    for run in runs:
        if merged and merged[-1].position == run.position:
            merged[-1] = Run(merged[-1].text + run.text, run.position)
        elif run.text:
            merged.append(run)
    return tuple(merged)

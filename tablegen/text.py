"""Text in every language, with subscripts, that no renderer has to parse again."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from tablegen.classes import cached_property, frozen
from tablegen.locale import DOUBLE_SIGNS, LANGUAGES, Language, number_marks, punctuated, translation
from tablegen.locale.fallback import Untranslated, note_shown

DASH = "–"

# _{sub}, ^{sup}, {name}, {name:digits} and doubled braces. Anything else, stray braces included, is plain text.
MARKUP = re.compile(r"([_^])\{([^{}]+)\}|\{([A-Za-z_]\w*)(?::(\d))?\}|(\{\{|\}\})")
_PLAIN_LEADS = {"": "", "sub": "_", "sup": "^"}
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "eta": "η", "kappa": "κ",
    "lambda": "λ", "mu": "μ", "phi": "φ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "theta": "θ",
}  # fmt: skip


class Run(NamedTuple):
    """A stretch of text in one position: on the line, lowered or raised."""

    text: str
    position: Literal["", "sub", "sup"] = ""


Runs = tuple[Run, ...]


@frozen(eq=False)
class Phrase:
    """Finished text. Its English is at hand, and another language is made when it is first asked for."""

    english: Runs = ()
    recipe: _Recipe | None = None  # None if all languages are alike
    quotes_inputs: bool = False  # so that it holds only as long as they do
    untranslated: tuple[Untranslated, ...] = ()  # the texts of a catalog in it that lack some language

    @classmethod
    def of(cls, *versions: Runs, quotes_inputs: bool = False) -> Phrase:
        """Takes one version, or one for each of LANGUAGES."""
        are_alike = versions.count(versions[0]) == len(versions)
        return cls(versions[0], None if are_alike else _Given(versions), quotes_inputs)

    @property
    def versions(self) -> tuple[Runs, ...]:
        """One version for each of LANGUAGES, or a single one if all are alike."""
        versions = tuple(map(self._version, LANGUAGES))
        return versions[:1] if versions.count(self.english) == len(versions) else versions

    def runs(self, language: Language) -> Runs:
        if self.untranslated:
            note_shown(self.untranslated, language)
        return self._version(language)

    def _version(self, language: Language) -> Runs:
        if self.recipe is None or language == "en":
            return self.english
        if language not in self._made:
            self._made[language] = self.recipe.runs(language)
        return self._made[language]

    @cached_property
    def _made(self) -> dict[Language, Runs]:
        return {}

    def quoting_inputs(self) -> Phrase:
        return Phrase(self.english, self.recipe, True, self.untranslated)

    def plain(self, language: Language = "en") -> str:
        """Gives the text for a terminal or a CSV file, where a subscript follows an underscore."""
        return "".join([_PLAIN_LEADS[position] + text for text, position in self.runs(language)])

    def __str__(self) -> str:
        return self.plain()

    def __bool__(self) -> bool:
        return bool(self.english or (self.recipe and any(self.versions)))

    def __eq__(self, other: object) -> bool:
        """Phrases are equal if they read alike in every language, however they were put together."""
        if not isinstance(other, Phrase):
            return NotImplemented
        return self.english == other.english and (self.recipe == other.recipe or self.versions == other.versions)

    def __hash__(self) -> int:
        return hash(self.english)

    def __add__(self, other: Phrase | str) -> Phrase:
        return join("", [self, other])


class _Given(NamedTuple):
    versions: tuple[Runs, ...]

    def runs(self, language: Language) -> Runs:
        return self.versions[LANGUAGES.index(language)]


class _Number(NamedTuple):
    english: str

    def runs(self, language: Language) -> Runs:
        return (Run(_with_marks(self.english, language)),)


class _Filled(NamedTuple):
    template: str | tuple[str, ...]  # a message of the product, or a text for each of LANGUAGES
    values: Mapping[str, Phrase]

    def runs(self, language: Language) -> Runs:
        texts, values = self
        text = translation(texts, language) if isinstance(texts, str) else texts[LANGUAGES.index(language)]
        runs: list[Run] = []
        for piece in _pieces(text):
            runs += (piece,) if isinstance(piece, Run) else values[piece]._version(language)
        return _merged(runs)


class _Joined(NamedTuple):
    separator: str
    parts: list[Phrase]

    def runs(self, language: Language) -> Runs:
        between = Run(punctuated(self.separator, language))
        return _merged([run for part in self.parts for run in (between, *part._version(language))][1:])


# Recipes are plain data, so that they can be compared and sent to another process.
_Recipe = _Given | _Number | _Filled | _Joined

NO_TEXT = Phrase()

Filling = Phrase | str | Decimal | float


@lru_cache(maxsize=4096)
def literal(*texts: str) -> Phrase:
    """Takes a text, or one for each language, exactly as given. Whatever comes from a user's data goes through here."""
    return Phrase.of(*((Run(text),) if text else () for text in texts))


def phrase(message: str, /, **values: Filling) -> Phrase:
    """Translates one of the product's messages, and fills in its {placeholders}."""
    return _filled(message, values) if values else _fixed(message)


@lru_cache(maxsize=4096)
def _fixed(message: str) -> Phrase:
    return _filled(message, {})


def marked_up(texts: Sequence[str], values: Mapping[str, Filling], untranslated: Iterable[Untranslated] = ()) -> Phrase:
    """Reads the markup of a text in each language. The values fill its placeholders, and stay plain text."""
    return _filled(tuple(texts), values, untranslated)


def _filled(
    template: str | tuple[str, ...], values: Mapping[str, Filling], untranslated: Iterable[Untranslated] = ()
) -> Phrase:
    filled = {name: as_phrase(value) for name, value in values.items()}
    recipe = _Filled(template, filled)
    varies, lacking = isinstance(template, str) or len(set(template)) > 1, tuple(untranslated)
    for value in filled.values():
        varies |= value.recipe is not None
        lacking += value.untranslated
    return Phrase(recipe.runs("en"), recipe if varies else None, False, lacking)


def in_each_language(texts: Mapping[Language, str]) -> tuple[str, ...]:
    """Orders a user's translations as LANGUAGES. For one that is missing, the English stands in, or else the first."""
    stand_in = texts.get("en", next(iter(texts.values())))
    return tuple([texts.get(language, stand_in) for language in LANGUAGES])


def join(separator: str, parts: Iterable[Phrase | str]) -> Phrase:
    """Joins the parts that are not empty."""
    kept = [as_phrase(part) for part in parts if part]
    if len(kept) < 2:
        return kept[0] if kept else NO_TEXT
    recipe = _Joined(separator, kept)
    varies, quotes_inputs, lacking = separator in DOUBLE_SIGNS, False, NO_TEXT.untranslated
    for part in kept:
        varies |= part.recipe is not None
        quotes_inputs |= part.quotes_inputs
        lacking += part.untranslated
    return Phrase(recipe.runs("en"), recipe if varies else None, quotes_inputs, lacking)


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


def is_wordy(name: str) -> bool:
    """Tells a name such as `util_ratio` from one that reads as a symbol, such as `eta_1` or `WLL_max`."""
    letter, subscript = split_symbol(name)
    return bool(subscript) and len(letter) > 2 and letter.islower()


def design_symbol(characteristic: str) -> str:
    """Turns R_v,k into R_v,d."""
    return characteristic[:-1] + "d" if characteristic.endswith("k") and "_" in characteristic else characteristic


def format_number(number: Decimal | float, language: Language = "en", *, grouped: bool = False) -> str:
    """Writes a Decimal with the digits it has, and a float with as few as it needs."""
    exact = number if isinstance(number, Decimal) else Decimal(f"{number + 0.0:.10g}")
    return _with_marks(format(exact, ",f" if grouped else "f"), language)


def _with_marks(text: str, language: Language) -> str:
    return text if language == "en" else text.translate(dict(zip(b",.", number_marks(language), strict=True)))


def as_phrase(value: Filling) -> Phrase:
    if isinstance(value, Phrase):
        return value
    if isinstance(value, str):
        return literal(value)
    text = format_number(value)
    return Phrase((Run(text),), _Number(text) if "." in text else None)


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
        if not run.text:
            continue
        if merged and merged[-1].position == run.position:
            merged[-1] = Run(merged[-1].text + run.text, run.position)
        else:
            merged.append(run)
    return tuple(merged)

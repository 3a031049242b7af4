"""Looks up the words and symbols of makers' sheets."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from tablegen.checking.plain_text import plain
from tablegen.read.words import split_units, squashed

_JOINED = r"(?:\s*[-–—/]\s*(?:to-)?|\s+(?:to|on|an|auf|sur|su)\s+)"


@cache
def _data() -> dict[str, dict[str, str | dict[str, str]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _regex(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})", re.IGNORECASE)


def bare(text: str) -> str:
    """Gives a label without its unit, footnote marks and underscores."""
    return plain(split_units(text)[0]).replace("_", " ").strip(" :,")


def has(word: str, text: str) -> bool:
    return bool(_regex(str(_data()["word"][word])).search(bare(text)))


@lru_cache(maxsize=4096)
def first_of(group: str, text: str) -> str:
    """Gives the first entry of a group whose words a text has, or nothing."""
    return next((name for name, pattern in _data()[group].items() if _regex(str(pattern)).search(bare(text))), "")


@lru_cache(maxsize=4096)
def only_of(group: str, text: str) -> str:
    """Gives the entry of a group whose words a text has, if it has those of no other."""
    found = [name for name, pattern in _data()[group].items() if _regex(str(pattern)).search(bare(text))]
    return found[0] if len(found) == 1 else ""


def symbols_in(text: str) -> list[str]:
    """Lists what may be symbols in a label: the whole of it, and each of its words."""
    label = plain(split_units(text)[0])
    parts = [label, label.partition("=")[0], *label.split()]
    return [part if len(part := each.strip(" :")) == 1 and part.isascii() else squashed(part) for each in parts]


@lru_cache(maxsize=4096)
def load_symbol(text: str) -> tuple[str, str]:
    """Finds the symbol of a result, such as R_ax,k. Gives its kind, and the symbol without its commas."""
    found = (
        (kind, symbol)
        for symbol in symbols_in(text)
        for kind, pattern in _data()["symbol"].items()
        if re.fullmatch(str(pattern), symbol)
    )
    return next(found, ("", ""))


@lru_cache(maxsize=4096)
def input_named(texts: tuple[str, ...]) -> str:
    """Tells which input these labels name. The nearest label comes first."""
    entries = {name: entry for name, entry in _data()["input"].items() if isinstance(entry, dict)}
    worded = {name: _regex(entry["words"]) for name, entry in entries.items() if "words" in entry}
    by_words = [name for text in texts for name, words in worded.items() if words.search(bare(text))]
    by_symbol = [
        name
        for text in texts
        for symbol in symbols_in(text)
        if "/" not in bare(text) or symbol.startswith("lef")
        for name, entry in entries.items()
        if re.fullmatch(entry["symbols"], symbol)
    ]
    # Words overrule a symbol only where makers disagree on it, since a word may stand over several columns.
    symbol = next(iter(by_symbol), "")
    if symbol in ("d", "d_core"):
        return next((name for name in by_words if name.partition("_")[0] in ("d", "other")), symbol)
    exact = [name for name in by_words if name != "thickness"]
    return symbol if symbol not in ("", "thickness") else next(iter(exact or by_symbol or by_words), "")


@cache
def _material_pattern() -> str:
    return "|".join(f"(?:{pattern})" for pattern in _data()["material"].values())


@lru_cache(maxsize=4096)
def materials_in(text: str) -> tuple[str, ...]:
    """Lists the materials that a text names, in its order."""
    found = _regex(rf"(?:{_material_pattern()})(?![^\W\d_])").finditer(bare(text))
    patterns = _data()["material"].items()
    return tuple(
        next(name for name, pattern in patterns if re.fullmatch(str(pattern), each[0], re.IGNORECASE)) for each in found
    )


@lru_cache(maxsize=4096)
def members_in(text: str) -> tuple[str, ...]:
    """Finds the members of a joint that is written as a chain: `OSB - timber`, `Holz-BSP-Schmalfläche`."""
    member = rf"(?:{_material_pattern()})"
    face = rf"(?: (?!{_data()['material']['steel']}){member})?"  # in `steel-timber thin plate` there is one plate
    chain = _regex(rf"{member}(?: {member})?(?:{_JOINED}{member}{face})+(?![^\W\d_])").search(bare(text))
    return materials_in(chain[0]) if chain else ()

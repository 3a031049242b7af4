"""Characters that come along when text is pasted from Word, a PDF or a web page, and look like those of a keyboard."""

import re
import unicodedata
from collections.abc import Container

from tablegen.errors import InputError, Place

TYPOGRAPHIC_QUOTES = "“”„‟‘’‚‛«»‹›″′´"
DASHES = "−–—‑‐"
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_TO_TYPE = {
    **dict.fromkeys(TYPOGRAPHIC_QUOTES, "a straight quote"),
    **dict.fromkeys(DASHES, "-"),
    **dict.fromkeys("×·⋅∙", "*"),
    **{"÷": "/", "≤": "<=", "≥": ">=", "≠": "!=", "²": "**2", "³": "**3"},
}


def with_plain_spaces(text: str, quoted: re.Pattern[str]) -> str:
    """Makes every kind of space a plain one and drops what has no width, except within the matches of `quoted`."""

    def plain(found: re.Match[str]) -> str:
        if not _NOT_ASCII.match(found[0]):
            return found[0]
        return " " if found[0].isspace() else "" if unicodedata.category(found[0]) == "Cf" else found[0]

    return text if text.isascii() else re.sub(f"{quoted.pattern}|{_NOT_ASCII.pattern}", plain, text)


def first_lookalike(text: str, among: Container[str] = _TO_TYPE) -> str | None:
    return next((character for character in text if character in among), None)


def lookalike_error(problem: str, lookalike: str, place: Place | None = None) -> InputError:
    """Puts `− (minus sign, U+2212)` for the {} in the problem, because the character alone would look right."""
    described = f"{lookalike} ({unicodedata.name(lookalike).lower()}, U+{ord(lookalike):04X})"
    return InputError(problem.format(described), f"Type {_TO_TYPE[lookalike]} in its place.", place)

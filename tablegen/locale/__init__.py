"""The product's own words in other languages: one gettext file for each, read as it stands and never compiled."""

import json
import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent

Language = str
LANGUAGES = ("en", *sorted(path.stem for path in _FOLDER.glob("*.po")))
DOUBLE_SIGNS = (": ", "; ")

# An entry of a gettext file. This reads one in a twentieth of the time that polib takes, which every command would pay.
_ENTRY = re.compile(r'^(#,.*fuzzy.*\n(?:#.*\n)*)?msgid "(.*)"\s*msgstr "(.*)"', re.MULTILINE)
_CONTINUATION = re.compile(r'"[ \t]*\n\s*"')


@cache
def _messages(language: Language) -> dict[str, str]:
    entries = _ENTRY.findall(_CONTINUATION.sub("", (_FOLDER / f"{language}.po").read_text(encoding="utf-8")))
    messages = {_unescaped(message): _unescaped(text) for is_fuzzy, message, text in entries if not is_fuzzy}
    return messages | {"": ""}  # in the file, the empty message has the header


def _unescaped(text: str) -> str:
    return json.loads(f'"{text}"', strict=False) if "\\" in text else text


def translation(message: str, language: Language) -> str:
    """Translates a message. Where the translation is missing, the English stands in."""
    return message if language == "en" else _messages(language).get(message) or message


@cache
def translations(message: str) -> tuple[str, ...]:
    """Gives the message in each of LANGUAGES."""
    return tuple(translation(message, language) for language in LANGUAGES)


def translatable(message: str) -> str:
    """Marks a text that is translated later, so that the test for missing messages finds it."""
    return message


@cache
def punctuated(separator: str, language: Language) -> str:
    """Sets a colon or semicolon as the language does. French has a no-break space before them."""
    before = translation(translatable("a: b"), language)[1:].partition(":")[0]
    return before + separator if separator in DOUBLE_SIGNS else separator


@cache
def number_marks(language: Language) -> tuple[str, str]:
    """Gives the marks for thousands and for decimals."""
    sample = translation(translatable("1,234.5"), language)
    return sample[1:-5], sample[-2]

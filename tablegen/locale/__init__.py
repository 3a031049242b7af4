"""The product's own words in other languages: one gettext file for each, read as it stands and never compiled."""

from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent

Language = str
LANGUAGES = ("en", *sorted(path.stem for path in _FOLDER.glob("*.po")))


@cache
def _messages(language: Language) -> dict[str, str]:
    import polib

    return {entry.msgid: entry.msgstr for entry in polib.pofile(str(_FOLDER / f"{language}.po")).translated_entries()}


@cache
def translations(message: str) -> tuple[str, ...]:
    """Gives the message in each of LANGUAGES. Where a translation is missing, the English stands in."""
    return message, *(_messages(language).get(message, message) for language in LANGUAGES[1:])


def translatable(message: str) -> str:
    """Marks a text that is translated later, so that the test for missing messages finds it."""
    return message


@cache
def number_marks(language: Language) -> tuple[str, str]:
    """Gives the marks for thousands and for decimals."""
    sample = translations(translatable("1,234.5"))[LANGUAGES.index(language)]
    return sample[1:-5], sample[-2]

"""Options that several commands share."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from weakref import WeakSet

from tablegen.api import File, Names, choose
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.settings import Setting, given_settings
from tablegen.catalog.targets import TargetName
from tablegen.errors import CellPlace, InputError, InputWarning, Place, suggest
from tablegen.locale import LANGUAGES, Language
from tablegen.locale.fallback import gathering_fallbacks
from tablegen.render.theme import Style, Theme, load_theme
from tablegen.table.book import compute_books
from tablegen.table.model import Book, Table
from tablegen.tomlfile import TomlFile, inside

# A command loads its catalog once, and so warns once, however many outputs it makes of it.
_warned_of: WeakSet[Catalog] = WeakSet()


def silently(task: str, done: int, total: int) -> None:
    pass


def language_for(lang: str | None, catalog: Catalog | None = None) -> Language:
    if lang is None:
        return catalog.about.languages[0] if catalog else "en"
    return choose(lang, LANGUAGES, "--lang")


@contextmanager
def warning_of_fallbacks(catalog: Catalog, language: Language) -> Iterator[None]:
    """Gives one warning for all texts of the catalog that the block shows in another language than this."""
    with gathering_fallbacks(language) as texts:
        yield
    if not texts or catalog in _warned_of:
        return
    _warned_of.add(catalog)
    first = min((text.place for text in texts), key=lambda place: (str(place.file), place.row or 0, str(place)))
    subject = "This text is" if len(texts) == 1 else f"{len(texts)} texts, of which this is the first, are"
    is_in_sheet = first.column or isinstance(first, CellPlace)
    remedy = f"Add it in a column whose name ends in .{language}" if is_in_sheet else f'Add {language} = "..."'
    problem = f"{subject} not given in '{language}', so another language stands in."
    warnings.warn(f"{first}: {problem} {remedy}.", InputWarning, stacklevel=3)


def style_for(catalog: Catalog | None, lang: str | None, theme: File | None) -> Style:
    """Chooses language and theme: what the user asks for, else what the catalog names, else the default."""
    look = load_theme(TomlFile(Path(theme))) if theme else _own_theme(catalog) if catalog else Theme()
    style = Style(language_for(lang, catalog), look)
    if style.theme.logo:
        from tablegen.render.typesetting import require_readable_logo

        require_readable_logo(style.theme)
    return style


def _own_theme(catalog: Catalog) -> Theme:
    if catalog.about.theme:
        place = Place(catalog.path / "catalog.toml", part="key 'theme'")
        return load_theme(TomlFile(inside(catalog.path, catalog.path / catalog.about.theme, place)))
    return load_theme(catalog.source.theme, catalog.source.logo) if catalog.source.theme else Theme()


def one_table(target: TargetName, settings: Mapping[str, Setting] | None, accept: Names) -> tuple[Book, Table]:
    (book,) = compute_books([target], given_settings(settings, accept))
    if len(book.contents) != 1:
        remedy = suggest("", [table.name for table in book.contents], 40)
        raise InputError(f"Name one table or chart of {book.catalog.name}.", remedy)
    return book, book.contents[0]

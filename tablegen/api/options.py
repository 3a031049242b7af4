"""Options that several commands share."""

from collections.abc import Mapping
from pathlib import Path

from tablegen.api import File, Names, choose
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.settings import Setting, given_settings
from tablegen.catalog.targets import TargetName
from tablegen.errors import InputError, Place, suggest
from tablegen.locale import LANGUAGES, Language
from tablegen.render.theme import Style, Theme, load_theme
from tablegen.table.book import compute_books
from tablegen.table.model import Book, Table
from tablegen.tomlfile import TomlFile, inside


def silently(task: str, done: int, total: int) -> None:
    pass


def language_for(lang: str | None, catalog: Catalog | None = None) -> Language:
    if lang is None:
        return catalog.about.languages[0] if catalog else "en"
    return choose(lang, LANGUAGES, "--lang")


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

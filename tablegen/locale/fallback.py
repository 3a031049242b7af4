"""Notices where a catalog's text is shown in another language than the one that was asked for."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, NamedTuple

from tablegen.locale import LANGUAGES, Language

if TYPE_CHECKING:
    from tablegen.errors import Place


class Untranslated(NamedTuple):
    """A text that is given by language, but not in all."""

    place: Place
    text: str  # tells apart the texts of one line
    lacking: frozenset[Language]


_shown: ContextVar[tuple[Language, set[Untranslated]] | None] = ContextVar("shown", default=None)


def untranslated(given: Collection[Language], text: str, place: Place) -> tuple[Untranslated, ...]:
    lacking = frozenset(LANGUAGES).difference(given)
    return (Untranslated(place, text, lacking),) if lacking else ()


def note_shown(texts: tuple[Untranslated, ...], language: Language) -> None:
    shown = _shown.get()
    if shown and shown[0] == language:
        shown[1].update(text for text in texts if language in text.lacking)


@contextmanager
def gathering_fallbacks(language: Language) -> Iterator[set[Untranslated]]:
    """Gathers the texts that are read in this language within the block, and lack it."""
    texts: set[Untranslated] = set()
    token = _shown.set((language, texts))
    try:
        yield texts
    finally:
        _shown.reset(token)

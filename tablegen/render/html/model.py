"""What a web page has beyond a document: links, filters, and panels that open from a cell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.classes import frozen
from tablegen.formula.maths import Maths
from tablegen.render.document import Document, Part
from tablegen.render.layout import Box, Tone
from tablegen.text import NO_TEXT, Phrase

Tags = frozenset[str]  # of the filters under which something shows


@dataclass(eq=False)
class Varying:
    """A place in a panel that each case fills in its own way."""

    values: Sequence[Content]


@frozen
class Highlight:
    text: Phrase
    tone: Tone


@frozen
class Paragraphs:
    texts: tuple[Phrase, ...]


# A str is plain text in the page's language. The items of a tuple follow each other.
Content = Phrase | str | Varying | Highlight | Paragraphs | tuple["Content", ...]


@dataclass(eq=False)
class PanelTable:
    headers: Sequence[Phrase]  # may be none
    rows: Sequence[tuple[Content, ...]]  # the first item names the row


@dataclass(eq=False)
class Chain:
    """Sides that are equal. A number in them may have a Varying as its third item, which then gives its digits."""

    sides: Sequence[Maths]
    source: Phrase


@dataclass(eq=False)
class Panel:
    """What opens from a cell. It is stored once, for all the cases that differ only in what is Varying."""

    title: Content
    blocks: Sequence[PanelTable | Chain | Content]


@dataclass
class ActiveBox(Box):
    anchor: str = ""
    target: str = ""  # the anchor that it links to
    tags: Tags = frozenset()
    hint: Phrase = NO_TEXT  # says its sign and tone in words
    panels: Sequence[tuple[Panel, int]] = ()  # each with the case to show


class Link(NamedTuple):
    """A line that begins with a link, if there is a target."""

    text: Phrase
    target: str
    rest: Phrase = NO_TEXT


@dataclass
class PagePart(Part):
    anchor: str = ""
    tags: Tags = frozenset()
    tone: Tone = ""  # with one, it is set as a card; else it is listed in its division's contents, if it has an anchor
    badge: Phrase = NO_TEXT  # a few characters after its title
    links: list[Link] = field(default_factory=list)


class Filter(NamedTuple):
    tag: str
    label: Phrase
    matches: int


@dataclass
class WebPage:
    opening: PagePart  # above the filters, which leave it alone
    document: Document  # of PageParts
    filters: list[Filter]
    instructions: Phrase  # for the cells, shown only where scripts run

"""A web page as one file, which asks nothing of the network and can be read without scripts."""

import re
from base64 import b64encode
from collections.abc import Iterable
from functools import partial
from hashlib import sha256
from html import escape
from math import ceil
from pathlib import Path

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Division, numbered_title
from tablegen.render.html.inline import text_html
from tablegen.render.html.model import ActiveBox, Link, PagePart, Tags, WebPage
from tablegen.render.html.panels import Pieces
from tablegen.render.html.rows import figure_paddings, in_each_row
from tablegen.render.html.table import box_html, table_html
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.render.measure import column_extents
from tablegen.render.sketches import sketch_svg
from tablegen.render.theme import Style
from tablegen.text import Phrase, format_number, join, phrase

_MEDIA = {".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg"}
_MOST_LINKS = 6  # of a part; the others are folded away
_MOST_ROWS_UNBROKEN = 24  # a printed table of up to this many rows stays on one page
_PADDING_EMS = 0.8  # of a printed column
_FONT_BREADTH = 1.3  # the reader's font is unknown; DejaVu Sans, the widest usual one, is this much wider than ours


def page_bytes(page: WebPage, style: Style) -> bytes:
    return _PageSetter(page, style).html().encode()


def _asset(name: str) -> str:
    return (Path(__file__).parent / name).read_text(encoding="utf-8")


def _data_url(content: bytes, suffix: str) -> str:
    return f"data:{_MEDIA[suffix]};base64,{b64encode(content).decode()}"


def _policy(css: str, script: str) -> str:
    """Lets the browser load nothing, and run only this style sheet and this script."""
    style_hash, script_hash = (b64encode(sha256(text.encode()).digest()).decode() for text in (css, script))
    allowed = f"img-src data:; style-src 'sha256-{style_hash}'; script-src 'sha256-{script_hash}'"
    return f"default-src 'none'; {allowed}; base-uri 'none'; form-action 'none'"


def _attribute(name: str, value: str) -> str:
    return f' {name}="{escape(value)}"' if value else ""


def _shown_under(tags: Iterable[str]) -> str:
    return f' data-tags="{" ".join(sorted(tags))}"'


def _tags_of(boxes: Iterable[Box]) -> Tags:
    return frozenset(tag for box in boxes if isinstance(box, ActiveBox) for tag in box.tags)


class _PageSetter:
    def __init__(self, page: WebPage, style: Style) -> None:
        self._page = page
        self._style = style
        self._pieces = Pieces(style.language)
        self._sketches: dict[Sketch, int] = {}
        self._widths: set[int] = set()

    def html(self) -> str:
        document, theme = self._page.document, self._style.theme
        divisions = "".join(map(self._division, document.divisions))
        main = f"<main>{self._part(self._page.opening, is_opening=True)}<div id=filtered>{self._filters()}{divisions}"
        css, script = self._rules() + _asset("page.css"), _asset("page.js")
        title = join(" – ", [document.title, document.subtitle]).runs(self._style.language)
        lines = [
            f'<!doctype html><html lang="{self._style.language}"><head><meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_policy(css, script)}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<title>{escape("".join(run.text for run in title))}</title><link rel="icon" href="data:,">',
            f"<style>{css}</style></head><body>",
            self._header(),
            f"{main}</div></main>",
            f"<footer>{self._paragraphs([document.notice, theme.footer])}</footer>",
            f'<dialog aria-labelledby="panel-title"><button type="button">{self._text(phrase("Close"))}</button>',
            "<div></div></dialog>",
            f'<script type="application/json" id="pieces">{self._pieces.json()}</script>',
            f"<script>{script}</script></body></html>",
        ]
        return "\n".join(lines) + "\n"

    def _rules(self) -> str:
        """Gives the part of the style sheet that depends on the theme and the content."""
        theme, colours = self._style.theme, self._style.theme.colours
        named = {name: getattr(colours, name) for name in ("accent", "ink", "muted", "tint")} | TONE_FILLS
        family = re.sub(r"[^\w -]", "", theme.family)
        rules = [f':root{{{"".join(f"--{name}:{value};" for name, value in named.items())}--family:"{family}"}}']
        rules += [f".ems-{width}{{--ems:{width}}}" for width in sorted(self._widths)]
        for sketch, number in self._sketches.items():
            svg = sketch_svg(sketch, colours.ink, colours.accent)
            rules.append(f".sketch-{number}{{content:url({_data_url(svg.encode(), '.svg')})}}")
        for tag, *_ in self._page.filters:
            chosen = f"#filtered:has(#only-{tag}:checked)"
            rules.append(f"{chosen} [data-tags]:not([data-tags~={tag}]){{display:none}}")
            rules.append(f"{chosen} [data-stress~={tag}]{{box-shadow:inset 0 0 0 2px var(--ink)}}")
        return "\n".join(rules) + "\n"

    def _text(self, text: Phrase) -> str:
        return text_html(text, self._style.language)

    def _paragraphs(self, texts: Iterable[Phrase], kind: str = "") -> str:
        return "".join(f"<p{_attribute('class', kind)}>{self._text(text)}</p>" for text in texts if text)

    def _header(self) -> str:
        document, logo = self._page.document, self._style.theme.logo
        picture = f'<img alt="" src="{_data_url(logo.content, logo.suffix)}">' if logo else ""
        facts = self._paragraphs((join(": ", fact) for fact in document.facts), "small")
        title = f"<h1>{self._text(document.title)}</h1>{self._paragraphs([document.subtitle], 'subtitle')}"
        return f"<header><div>{title}{facts}</div>{picture}</header>"

    def _filters(self) -> str:
        """Gives radio buttons, on which the style sheet acts without a script."""
        everything = self._text(phrase("Everything"))
        choices = [f'<label><input type="radio" name="only" id="all" checked>{everything}</label>']
        for tag, label, matches in self._page.filters:
            button = f'<input type="radio" name="only" id="only-{tag}"{"" if matches else " disabled"}>'
            count = format_number(matches, self._style.language, grouped=True)
            choices.append(f"<label>{button}{self._text(label)} <b>{count}</b></label>")
        return f"<fieldset><legend>{self._text(phrase('Show'))}</legend>{''.join(choices)}</fieldset>"

    def _division(self, division: Division) -> str:
        parts = [part for part in division.parts if isinstance(part, PagePart)]
        entries = [
            f'<li{_shown_under(part.tags)}><a href="#{part.anchor}">{self._title(part)}</a></li>'
            for part in parts
            if part.anchor and not part.tone
        ]
        heading = f"<h2>{self._text(division.title)}</h2>"
        if len(entries) > 1:
            summary = f"<summary>{self._text(phrase('Contents'))}</summary>"
            heading += f"<nav><details>{summary}<ul>{''.join(entries)}</ul></details></nav>"
        if entries:
            heading += self._paragraphs(self._page.document.introduction, "small")
            heading += self._paragraphs([self._page.instructions], "small scripted")
        tags = {tag for part in parts for tag in part.tags}
        return f"<section{_shown_under(tags)}>{heading}{''.join(map(self._part, parts))}</section>"

    def _title(self, part: PagePart) -> str:
        badge = f' <span class="badge">{self._text(part.badge)}</span>' if part.badge else ""
        return self._text(numbered_title(part)) + badge

    def _part(self, part: PagePart, *, is_opening: bool = False) -> str:
        kinds = ["opening"] * is_opening + ["card"] * (is_opening or bool(part.tone)) + [part.tone]
        attributes = _attribute("id", part.anchor) + _attribute("class", " ".join(kinds).strip())
        heading = "h2" if is_opening else "h3"
        return "".join(
            [
                f"\n<section{attributes}{'' if is_opening else _shown_under(part.tags)}>",
                f"<{heading}>{self._title(part)}</{heading}>" if part.title else "",
                self._paragraphs([part.subtitle], "subtitle"),
                self._paragraphs(part.banners, "banner"),
                self._paragraphs(part.lead),
                self._links(part.links),
                *(self._table(in_each_row(layout), part) for layout in part.layouts),
                self._paragraphs(part.footnotes, "small"),
                self._paragraphs(part.notes),
                self._paragraphs(part.closing, "small"),
                "</section>",
            ]
        )

    def _links(self, links: list[Link]) -> str:
        items = []
        for text, target, rest in links:
            name = f'<a href="#{target}">{self._text(text)}</a>' if target else self._text(text)
            items.append(f"<li>{name}{': ' if text and rest else ''}{self._text(rest)}</li>")
        if len(items) <= _MOST_LINKS + 1:
            return f"<ul>{''.join(items)}</ul>" if items else ""
        first, others = "".join(items[:_MOST_LINKS]), "".join(items[_MOST_LINKS:])
        more = self._text(phrase("and {n} more", n=len(items) - _MOST_LINKS))
        return f"<ul>{first}</ul><details><summary>{more}</summary><ul>{others}</ul></details>"

    def _table(self, layout: Layout, part: PagePart) -> str:
        language, is_filtered = self._style.language, bool(_tags_of(layout.boxes))

        def body(boxes: list[Box]) -> str:
            return _shown_under(_tags_of(boxes)) if is_filtered and boxes[0].kind != "heading" else ""

        width = ceil(_FONT_BREADTH * sum(column_extents(layout, language)[0]) + _PADDING_EMS * layout.columns)
        self._widths.add(width)
        name = self._style.plain(join(", ", [numbered_title(part), layout.title]))
        attributes = f' class="ems-{width}" data-leading="{layout.leading}"{_attribute("aria-label", name)}'
        shown = _shown_under(_tags_of(layout.boxes)) if part is not self._page.opening else ""
        kinds = "scroll short" if layout.rows <= _MOST_ROWS_UNBROKEN else "scroll"
        dress = partial(self._dress, figure_paddings(layout))
        return f'<div class="{kinds}"{shown}>{table_html(layout, language, dress, attributes, body)}</div>'

    def _dress(self, paddings: dict[int, tuple[str, str]], box: Box) -> tuple[str, str]:
        kinds = "heading" if box.kind == "heading" else "left" if box.left else ""
        attributes = _attribute("class", f"{kinds} {box.tone}".strip()) if kinds or box.tone else ""
        before, after = paddings.get(id(box), ("", ""))
        content = before + box_html(box, self._style.language) + after
        if box.sketch:
            number = self._sketches.setdefault(box.sketch, len(self._sketches))
            content += f'<span class="sketch sketch-{number}" aria-hidden="true"></span>'
        if not isinstance(box, ActiveBox):
            return attributes, content
        if box.panels:
            panels = " ".join([f"{self._pieces.number(panel)}:{case}" for panel, case in box.panels])
            attributes += f' data-panels="{panels}"'
        if box.anchor:  # only a marked cell has these
            attributes += _attribute("id", box.anchor) + _attribute("data-stress", " ".join(sorted(box.tags)))
            attributes += _attribute("title", self._style.plain(box.hint))
        return attributes, f'<a href="#{box.target}">{content}</a>' if box.target else content

"""A document as a Word file: its front matter, parts and sections."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Document, Equation, Part, numbered_title, sketch_width
from tablegen.render.layout import Layout
from tablegen.render.pdf.document import sketch_data
from tablegen.render.pdf.part import Charts
from tablegen.render.stacking import in_pieces
from tablegen.render.theme import HOUSE_FONT, PAPER_MM, Style
from tablegen.render.word import markup
from tablegen.render.word.footnotes import SEPARATORS, WordFootnotes
from tablegen.render.word.markup import TWIPS_PER_MM, field, paragraph, run, tag
from tablegen.render.word.package import WordPackage
from tablegen.render.word.styles import StyleSheet
from tablegen.render.word.tables import MOST_ROWS_OF_SHORT, WordTable, fitting_size, is_readable
from tablegen.text import Phrase, join, phrase

_MARGINS_MM = {"top": 26, "right": 17, "bottom": 27, "left": 17, "header": 9, "footer": 9, "gutter": 0}
_NEW_PAGE = tag("pageBreakBefore")
_WORD_2013 = 15  # an older mode shows "Compatibility Mode", and moves tables into the margin


def word_bytes(document: Document, style: Style, charts: Charts | None = None) -> bytes:
    return _WordWriter(document, style, charts or {}).file()


class _WordWriter:
    def __init__(self, document: Document, style: Style, charts: Charts) -> None:
        self._document, self._style, self._charts = document, style, charts
        self._package, self._sheet = WordPackage(style.theme), StyleSheet(style)
        self._footnotes = WordFootnotes(style.language)
        self._headings: list[tuple[int, Phrase]] = []
        margins = _MARGINS_MM["left"] + _MARGINS_MM["right"]
        self._upright, self._sideways = (side - margins for side in PAPER_MM[style.theme.paper])

    def file(self) -> bytes:
        document, package = self._document, self._package
        running = [
            f'<w:{kind}Reference w:type="default" r:id="{package.add(kind, xml)}"/>'
            for kind, xml in {"header": self._running_head(), "footer": self._running_foot()}.items()
        ]
        sections = list(self._sections())
        if document.has_cover or not sections or sections[0][0]:
            sections.insert(0, (False, ""))
        sections[0] = False, self._front() + sections[0][1]
        *earlier, (is_sideways, last) = sections
        body = "".join(xml + paragraph("Table End", breaks=self._section(turned, running)) for turned, xml in earlier)
        package.add("styles", self._sheet.xml())
        package.add("footnotes", self._footnotes.xml())
        package.add("settings", self._settings())
        if self._style.theme.family == HOUSE_FONT:
            package.add_house_font()
        body += last + self._section(is_sideways, running)
        return package.saved(body, self._style.plain(document.title), self._style.language)

    def _text(self, text: Phrase) -> str:
        return markup.runs(text.runs(self._style.language))

    def _paragraphs(self, name: str, *texts: Phrase) -> str:
        return "".join(paragraph(name, self._text(text)) for text in texts if text)

    def _running_head(self) -> str:
        logo = (
            paragraph("Logo", self._package.logo(self._style.plain(phrase("Logo")))) if self._style.theme.logo else ""
        )
        return logo + paragraph("header", self._text(self._document.title))

    def _running_foot(self) -> str:
        document = self._document
        banner = [document.banner] if document.banner_holds_throughout else []
        lines = self._paragraphs("footer", self._style.theme.footer, *banner, document.notice)
        return lines + paragraph("Page Count", field("PAGE", "1"), run(" / "), field("NUMPAGES", "1"))

    def _front(self) -> str:
        document = self._document
        facts = [
            paragraph("Body Text", run(f"{self._style.plain(name)}\u2003", "Muted"), self._text(value))
            for name, value in document.facts
        ]
        title = self._paragraphs("Title", document.title) + self._paragraphs("Subtitle", document.subtitle)
        words = self._paragraphs("Banner", document.banner) + self._paragraphs("Body Text", *document.introduction)
        return "".join([title, *facts, words, self._contents() if document.has_cover else ""])

    def _contents(self) -> str:
        """Lists the headings as links. Only Word knows their pages, so it has no numbers that could be wrong."""
        lines = []
        for index, (level, title) in enumerate(self._headings):
            start = markup.field_start(r'TOC \o "1-2" \n \h') if index == 0 else ""
            end = markup.field_end() if index == len(self._headings) - 1 else ""
            link = tag("hyperlink", self._text(title), anchor=_heading_bookmark(index))
            lines.append(paragraph(f"toc {level}", start, link, end))
        return self._paragraphs("TOC Heading", phrase("Contents")) + "".join(lines)

    def _heading(self, level: int, title: Phrase, after: str = "", breaks: str = "") -> str:
        index = len(self._headings)
        self._headings.append((level, title))
        marked = markup.bookmark(2 * index + 1, _heading_bookmark(index), self._text(title))
        return paragraph(f"heading {level}", marked, after, breaks=breaks)

    def _sections(self) -> Iterator[tuple[bool, str]]:
        """Yields each stretch of pages that are turned the same way."""
        parts = [(division, part) for division in self._document.divisions for part in division.parts]
        for is_sideways, members in groupby(parts, key=lambda pair: self._is_sideways(pair[1])):
            xml, has_footnotes = [], False
            for division, part in members:
                # Each table letters its notes from a), so the foot of a page can serve only one. A short table
                # has them right under itself then, and a long one begins a page.
                is_marked = any(any(_marks(layout, layout.rows)) for layout in part.layouts)
                is_at_foot = not has_footnotes or sum(layout.rows for layout in part.layouts) > MOST_ROWS_OF_SHORT
                breaks = _NEW_PAGE if is_marked and has_footnotes and is_at_foot else ""
                has_footnotes = has_footnotes or is_marked
                if division.title and part is division.parts[0]:
                    xml.append(self._heading(1, division.title, breaks=breaks))
                    breaks = ""
                width = self._sideways if is_sideways else self._upright
                xml += self._part(part, 2 if division.title else 1, width, breaks, is_at_foot=is_at_foot)
            yield is_sideways, "".join(xml)

    def _fits(self, width: float, layout: Layout) -> bool:
        return is_readable(fitting_size([layout], self._style, width))

    def _pieces(self, part: Part) -> list[Layout]:
        return in_pieces(part.layouts, partial(self._fits, self._upright), partial(self._fits, self._sideways))

    def _is_sideways(self, part: Part) -> bool:
        return not all(self._fits(self._upright, piece) for piece in self._pieces(part))

    def _part(self, part: Part, level: int, width: float, breaks: str, *, is_at_foot: bool) -> Iterator[str]:
        style, footnotes, part = self._style, self._footnotes, replace(part, layouts=self._pieces(part))
        marks = [mark for layout in part.layouts for mark in _marks(layout, layout.rows)]
        unlettered = footnotes.begin_part(part.footnotes, marks if is_at_foot else [])
        untitled = [mark for each in part.layouts if not each.title for mark in _marks(each, each.header_rows)]
        yield self._heading(level, numbered_title(part), footnotes.held_above(untitled), breaks)
        yield self._paragraphs("Table Subtitle", part.subtitle)
        yield "" if part.layouts else self._paragraphs("Banner", *part.banners)
        yield self._paragraphs("Table Lead", *part.lead)
        if part.drawing:
            yield self._picture(part.drawing.svg(style), min(part.drawing.width, width), part.drawing.description)
        if part.plot:
            svg, chart_width = self._charts[part.plot]
            yield self._picture(svg, min(chart_width, width), part.plot.description)
        if part.sketch:
            yield paragraph("Picture", self._sketch(part.sketch, sketch_width(part.sketch)))
        size = fitting_size(part.layouts, style, width)
        for layout in part.layouts:
            if layout.title:
                held = footnotes.held_above(_marks(layout, layout.header_rows))
                yield paragraph("Table Title", self._text(layout.title), held)
            table = WordTable(layout, style, width, size, self._sheet, footnotes, self._sketch)
            yield table.xml(join(": ", [numbered_title(part), layout.title]), part.banners)
            yield paragraph("Table End")  # or Word would join it to the next table
        yield self._paragraphs("Table Note", *unlettered, *part.notes)
        yield from self._equations(part.equations)
        yield self._paragraphs("Conclusion", *part.conclusion)
        yield self._paragraphs("Table Source", *part.closing[:-1])
        yield from (
            paragraph("Table Source", self._text(last), self._see(part.refers_to)) for last in part.closing[-1:]
        )

    def _see(self, part: Part | None) -> str:
        words = part and phrase("See “{title}”.", title=numbered_title(part))
        return run(" ") + self._text(words) if words else ""

    def _equations(self, equations: list[Equation]) -> Iterator[str]:
        """Sets them as text on a line, since a layout program places none of Word's maths."""
        for (caption, source), group in groupby(equations, key=lambda each: (each.applies_to, each.source)):
            lines = [self._text(join("\n", equation.lines)) for equation in group]
            aside = run(f"\u2003{self._style.plain(source)}", "Muted") if source else ""
            if caption:
                yield paragraph("Equation Caption", self._text(caption), aside)
            else:
                lines[0] += aside
            yield from (paragraph("Equation", line) for line in lines)

    def _picture(self, svg: str, width: float, description: Phrase) -> str:
        return paragraph("Picture", self._package.picture(svg, width, self._style.plain(description)))

    def _sketch(self, sketch: Sketch, width: float) -> str:
        drawn = sketch_data(sketch, self._style)
        return self._package.picture(drawn["svg"], width, drawn["alt"])

    def _section(self, is_sideways: bool, running: list[str]) -> str:
        short, long = (side * TWIPS_PER_MM for side in PAPER_MM[self._style.theme.paper])
        size = tag("pgSz", w=long, h=short, orient="landscape") if is_sideways else tag("pgSz", w=short, h=long)
        margins = tag("pgMar", **{side: mm * TWIPS_PER_MM for side, mm in _MARGINS_MM.items()})
        return tag("sectPr", *running, size, margins)

    def _settings(self) -> str:
        separators = tag("footnotePr", *(tag("footnote", id=number) for number in SEPARATORS.values()))
        mode = tag(
            "compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=_WORD_2013
        )
        return tag("embedTrueTypeFonts") + separators + tag("compat", mode)


def _heading_bookmark(index: int) -> str:
    return f"_Toc{index + 1:09}"


def _marks(layout: Layout, rows: int) -> list[str]:
    """Lists the footnote marks of a layout's title and of its first rows."""
    return [layout.title_marks, *(box.marks for box in layout.boxes if box.row < rows)]

"""A document as a workbook: the contents, a sheet for each part, and behind them what keeps the numbers live."""

from dataclasses import replace
from itertools import pairwise, zip_longest

from tablegen.progress import report_progress
from tablegen.render.document import Document, Part, numbered_title, sketch_width
from tablegen.render.excel.calculation import CalculationSheet
from tablegen.render.excel.grids import GridWriter
from tablegen.render.excel.limits import MAX_ROW_HEIGHT
from tablegen.render.excel.native_charts import CHART_COLUMNS, CHART_ROWS, write_chart
from tablegen.render.excel.printing import ROW_POINTS, Pages, narrowed
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.staleness import write_alarm
from tablegen.render.excel.writer import CHARACTERS_PER_EM, Writer, lines_needed, quoted
from tablegen.render.layout import BANNER_FILL, Layout
from tablegen.render.measure import column_extents
from tablegen.render.theme import Style
from tablegen.text import Phrase, join, literal, phrase

_NOTE_WIDTH = 95  # characters
_WIDEST_COLUMN = 85


def workbook_bytes(document: Document, style: Style, *, live: bool = False) -> bytes:
    return _Workbook(document, style, live).write()


class _Workbook:
    def __init__(self, document: Document, style: Style, live: bool) -> None:
        self.document = document
        self.style = style
        self.writer = Writer(document, style)
        self._parts = sorted(document.parts, key=lambda part: part.plot is not None)
        writer, plain = self.writer, style.plain
        # The working sheets have the first claim to their names, and the last place.
        working = [writer.sheet_name(plain(name)) for name in (phrase("Calculation"), phrase("Inputs")) if live]
        self._contents = writer.add_sheet(writer.sheet_name(plain(phrase("Contents")))) if document.has_cover else None
        self._sheets = {id(p): writer.add_sheet(writer.sheet_name(p.id or plain(p.title))) for p in self._parts}
        tables = [part.table for part in document.parts if part.table]
        self.live = CalculationSheet(writer, tables, *working) if live else None
        self.grids = GridWriter(self.writer, self.live)

    def write(self) -> bytes:
        if self._contents:
            self._write_contents(self._contents, {part: sheet.name for part, sheet in self._sheets.items()})
        for done, part in enumerate(self._parts):
            self._report(done, 3 * len(self._parts))  # the calculation and the packing take as long again each
            self._write_part(self._sheets[id(part)], part, opens=not self._contents and part is self._parts[0])
        if self.live:
            self._report(1, 3)
            self.live.write()
        self._report(2, 3)
        content = self.writer.finish()
        self._report(3, 3)
        return content

    def _report(self, done: int, total: int) -> None:
        if self.live:  # any other is written too quickly for a bar
            report_progress("Writing the workbook", done, total)

    def _paragraphs(
        self, sheet: Worksheet, row: int, texts: list[Phrase], widths: list[float], **look: str | float
    ) -> int:
        """Writes each text across the width of the table, and gives the next free row."""
        scale = float(look.get("font_size", 11)) / 11
        look.update(text_wrap=True, valign="top")
        for text in filter(None, texts):
            if len(widths) > 1:
                sheet.merge_range(row, 0, row, len(widths) - 1, "", self.writer.format(**look))
            self.writer.text(sheet, row, 0, text, **look)
            height = lines_needed([text], self.writer, sum(widths) / scale) * ROW_POINTS * scale + 3
            sheet.set_row(row, min(height, MAX_ROW_HEIGHT))
            row += 1
        return row

    def _write_opening(self, sheet: Worksheet, widths: list[float]) -> int:
        document, colours, row = self.document, self.writer.colours, 0
        if self.style.theme.logo:
            sheet.set_row(0, 42)
            self.writer.picture(sheet, 0, 0, "logo")
            row = 1
        row = self._paragraphs(sheet, row, [document.title], widths, bold=True, font_size=18, font_color=colours.accent)
        row = self._paragraphs(sheet, row, [document.subtitle], widths, font_size=12)
        facts = [join(": ", fact) for fact in document.facts]
        row = self._paragraphs(sheet, row, [*facts, document.notice], widths, font_color=colours.muted)
        return self._paragraphs(sheet, row, [document.banner], widths, bold=True, bg_color=BANNER_FILL) + 1

    def _write_contents(self, sheet: Worksheet, names: dict[int, str]) -> None:
        writer = self.writer
        widths = [max(14, *(len(name) + 3 for name in names.values())), 90.0]
        _set_widths(sheet, widths)
        row = self._write_opening(sheet, widths)
        entries = [(d.title, [(names[id(part)], part.title) for part in d.parts]) for d in self.document.divisions]
        if self.live:
            steps = phrase("Every step of every cell")
            inputs = phrase("The inputs, which may be changed")
            entries.append((phrase("Working"), [(self.live.name, steps), (self.live.inputs.name, inputs)]))
        link = writer.format(font_color=writer.colours.accent, underline=1, valign="top")
        for title, sheets in entries:
            row = self._paragraphs(sheet, row, [title], widths, bold=True, bg_color=writer.colours.tint)
            for name, description in sheets:
                sheet.write_url(row, 0, f"internal:{quoted(name)}!A1", link, name)
                writer.text(sheet, row, 1, description, text_wrap=True, valign="top")
                row += 1
        self._paragraphs(sheet, row + 1, self.document.introduction, widths)

    def _column_widths(self, part: Part) -> list[float]:
        extents = [column_extents(layout, self.style.language) for layout in part.layouts]
        least, widths = (
            [
                min(max(wanted) * CHARACTERS_PER_EM + 3.5, _WIDEST_COLUMN)
                for wanted in zip_longest(*(each[side] for each in extents), fillvalue=0)
            ]
            for side in (0, 1)
        )
        widths = narrowed(widths, least)
        if not widths:
            return [12.0] * CHART_COLUMNS if part.plot else [_NOTE_WIDTH + 30.0]
        spare = max(0, _NOTE_WIDTH - sum(widths))
        widened = [width + min(spare / len(widths), 4) for width in widths]
        return [*widened, _NOTE_WIDTH - sum(widened)] if sum(widened) < _NOTE_WIDTH - 15 else widened

    def _write_part(self, sheet: Worksheet, part: Part, *, opens: bool) -> None:
        colours, widths = self.writer.colours, self._column_widths(part)
        _set_widths(sheet, widths)
        pages = Pages(sheet, self.style.theme.paper, widths)
        row = self._write_opening(sheet, widths) if opens else 0
        row = self._paragraphs(
            sheet, row, [numbered_title(part)], widths, bold=True, font_size=13, font_color=colours.accent
        )
        row = self._paragraphs(sheet, row, [part.subtitle, *part.lead], widths)
        row = self._paragraphs(sheet, row, part.banners, widths, bold=True, bg_color=BANNER_FILL)
        alarm_row, top = row, row + 1
        row = top + CHART_ROWS if part.plot else self._write_layouts(sheet, top, part, widths, pages, freeze=not opens)
        row = self._write_notes(sheet, row, part, widths)
        if part.plot and part.table:
            row = self._paragraphs(sheet, row, _perishable(part.plot.footnotes), widths, bold=True)
            write_chart(self.writer, sheet, top, row + 1, part.table, part.plot, self.live, pages)
        if part.sketch:
            self.writer.picture(sheet, row + 1, 0, (part.sketch, sketch_width(part.sketch)))
        if self.live and part.table:
            write_alarm(self.writer, sheet, alarm_row, len(widths), self.live.inputs.changes_to(part.table))

    def _write_layouts(
        self, sheet: Worksheet, row: int, part: Part, widths: list[float], pages: Pages, *, freeze: bool
    ) -> int:
        top, alone = row, len(part.layouts) == 1
        for layout in part.layouts:
            first = row
            row = self._paragraphs(sheet, row, [layout.title], widths, bold=True, font_color=self.writer.colours.accent)
            if freeze and layout is part.layouts[0]:
                # Several blocks have a header each, so only the title and what warns under it stay in view.
                leading = layout.leading if sum(widths[: layout.leading]) < 50 else 0
                sheet.freeze_panes(row + layout.header_rows if alone else top, leading)
            self.grids.write(sheet, row, layout, widths)
            if layout is part.layouts[0]:
                pages.repeat(top - 1, row + layout.header_rows if alone else top)
            # A label that stands for several rows is printed only beside the first of them.
            starts = [row + start for start in _unspanned_rows(layout)] if alone else [first]
            for start, end in pairwise([*starts, row + layout.rows]):
                pages.keep_together(start, end)
            row += layout.rows + 1
        return row

    def _write_notes(self, sheet: Worksheet, row: int, part: Part, widths: list[float]) -> int:
        equations = [
            join("    ", [join(": ", [item.applies_to, *item.lines]), item.source and literal("— ") + item.source])
            for item in part.equations
        ]
        row = self._paragraphs(
            sheet, row, [*_perishable(part.footnotes), *part.notes, *equations], widths, font_size=10
        )
        return self._paragraphs(sheet, row, part.closing, widths, font_size=10, font_color=self.writer.colours.muted)


def _unspanned_rows(layout: Layout) -> list[int]:
    """Gives the rows of the body before which a page may end."""
    spanned = {row for box in layout.boxes if not box.column for row in range(box.row + 1, box.row + box.height)}
    spanned |= {box.row + 1 for box in layout.boxes if box.kind == "heading"}
    return [row for row in range(layout.header_rows, layout.rows) if row not in spanned]


def _perishable(footnotes: list[Phrase]) -> list[Phrase]:
    """Marks footnotes as depending on the inputs: which cells they concern does, even where their words do not."""
    return [replace(text, quotes_inputs=True) for text in footnotes]


def _set_widths(sheet: Worksheet, widths: list[float]) -> None:
    for column, width in enumerate(widths):
        sheet.set_column(column, column, round(width, 1))

"""A document as a workbook: the contents, a sheet for each part, and behind them what keeps the numbers live."""

from dataclasses import replace
from itertools import zip_longest

from tablegen.render.document import Document, Part, numbered_title, sketch_width
from tablegen.render.excel.calculation import CalculationSheet
from tablegen.render.excel.grids import CHARACTERS_PER_EM, LINE_POINTS, GridWriter, lines_needed
from tablegen.render.excel.limits import MAX_ROW_HEIGHT
from tablegen.render.excel.native_charts import CHART_ROWS, write_chart
from tablegen.render.excel.staleness import write_alarm
from tablegen.render.excel.writer import Worksheet, Writer, quoted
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
        tables = [part.table for part in document.parts if part.table]
        self.live = CalculationSheet(self.writer, tables) if live else None
        self.grids = GridWriter(self.writer, self.live)

    def write(self) -> bytes:
        writer, parts = self.writer, sorted(self.document.parts, key=lambda part: part.plot is not None)
        contents = writer.sheet_name(self.style.plain(phrase("Contents"))) if self.document.has_cover else ""
        names = {id(part): writer.sheet_name(part.id or self.style.plain(part.title)) for part in parts}
        if contents:
            self._write_contents(writer.add_sheet(contents), names)
        for part in parts:
            self._write_part(writer.add_sheet(names[id(part)]), part, opens=not contents and part is parts[0])
        if self.live:
            self.live.write()
        return writer.finish()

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
            height = lines_needed([text], self.writer, sum(widths) / scale) * LINE_POINTS * scale + 3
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
        return self._paragraphs(sheet, row, [document.banner], widths, bold=True, bg_color="#fbf1d5") + 1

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
        extents = [column_extents(layout, self.style.language)[1] for layout in part.layouts]
        widths = [
            min(max(wanted) * CHARACTERS_PER_EM + 3.5, _WIDEST_COLUMN) for wanted in zip_longest(*extents, fillvalue=0)
        ]
        if not widths:
            return [13.0] * max(8, 3 * len(part.plot.curves)) if part.plot else [_NOTE_WIDTH + 30.0]
        spare = max(0, _NOTE_WIDTH - sum(widths))
        widened = [width + min(spare / len(widths), 4) for width in widths]
        return [*widened, _NOTE_WIDTH - sum(widened)] if sum(widened) < _NOTE_WIDTH - 15 else widened

    def _write_part(self, sheet: Worksheet, part: Part, *, opens: bool) -> None:
        colours, widths = self.writer.colours, self._column_widths(part)
        _set_widths(sheet, widths)
        prose = widths[:8] if part.plot else widths
        if sum(widths) > 125 and not any(layout.rows > 40 for layout in part.layouts):
            sheet.set_landscape()
        row = self._write_opening(sheet, prose) if opens else 0
        row = self._paragraphs(
            sheet, row, [numbered_title(part)], prose, bold=True, font_size=13, font_color=colours.accent
        )
        row = self._paragraphs(sheet, row, [part.subtitle, *part.lead], prose)
        row = self._paragraphs(sheet, row, part.banners, prose, bold=True, bg_color="#fbf1d5")
        alarm_row, top = row, row + 1
        row = top + CHART_ROWS if part.plot else self._write_layouts(sheet, top, part, widths, freeze=not opens)
        row = self._write_notes(sheet, row, part, prose)
        if part.plot and part.table:
            row = self._paragraphs(sheet, row, _perishable(part.plot.footnotes), prose, bold=True)
            write_chart(self.writer, sheet, top, row + 1, part.table, part.plot, self.live)
        if part.sketch:
            self.writer.picture(sheet, row + 1, 0, (part.sketch, sketch_width(part.sketch)))
        if self.live and part.table:
            write_alarm(self.writer, sheet, alarm_row, len(prose), self.live.inputs.changes_to(part.table))

    def _write_layouts(self, sheet: Worksheet, row: int, part: Part, widths: list[float], *, freeze: bool) -> int:
        top = row
        for layout in part.layouts:
            row = self._paragraphs(sheet, row, [layout.title], widths, bold=True, font_color=self.writer.colours.accent)
            if freeze and layout is part.layouts[0]:
                # Several blocks have a header each, so only the title and what warns under it stay in view.
                alone = len(part.layouts) == 1
                leading = layout.leading if sum(widths[: layout.leading]) < 50 else 0
                sheet.freeze_panes(row + layout.header_rows if alone else top, leading)
                sheet.repeat_rows(top - 1, row + layout.header_rows - 1 if alone else top - 1)
            self.grids.write(sheet, row, layout, widths)
            row += layout.rows + 1
        return row

    def _write_notes(self, sheet: Worksheet, row: int, part: Part, widths: list[float]) -> int:
        equations = [
            join("    ", [join(": ", [item.applies_to, *item.lines]), item.source and literal("— ") + item.source])
            for item in part.equations
        ]
        row = self._paragraphs(sheet, row, [*_perishable(part.footnotes), *part.notes, *equations], widths, font_size=9)
        return self._paragraphs(sheet, row, part.closing, widths, font_size=9, font_color=self.writer.colours.muted)


def _perishable(footnotes: list[Phrase]) -> list[Phrase]:
    """Marks footnotes as depending on the inputs: which cells they concern does, even where their words do not."""
    return [replace(text, quotes_inputs=True) for text in footnotes]


def _set_widths(sheet: Worksheet, widths: list[float]) -> None:
    for column, width in enumerate(widths):
        sheet.set_column(column, column, round(width, 1))

"""The files that a build makes of one book, but for CSV files, which need none of these writers."""

from collections.abc import Callable, Iterator

from tablegen.api.audit_files import Made
from tablegen.api.formats import Wanted
from tablegen.errors import InputError
from tablegen.render.charts.drawing import chart_files, draw
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.pdf.document import pdf_job
from tablegen.render.single_table import PICTURE_KINDS, least_width, table_height, table_picture, usual_width
from tablegen.render.theme import Style
from tablegen.report.booklet import booklet
from tablegen.report.plots import plot_of
from tablegen.report.sheets import sheets
from tablegen.report.single_table import single_table
from tablegen.table.model import Book

_TALLEST_MM = 4500  # with its notes, within the 200 inches to which viewers limit a page


def book_files(book: Book, style: Style, wanted: Wanted, *, live: bool) -> Iterator[tuple[str, Made]]:
    name, formats, charts = book.catalog.name, wanted.formats, {}
    document = booklet(book, style.language) if formats & {"pdf", "docx"} else None
    plots = {part.id: part.plot for part in document.parts if part.plot} if document else {}
    for chart in book.charts if formats & {"svg", "pdf", "png", "docx"} else ():
        plot = plots.get(chart.id) or plot_of(chart)
        drawn = chart_files(draw(plot, style), style, formats)
        charts[plot] = drawn["svg"].decode(), (plot.size or style.theme.chart.size)[0]
        for kind in filter(formats.__contains__, drawn):
            yield f"charts/{chart.id}.{kind}", in_theme_inks(drawn[kind], kind, style)
    if document and "pdf" in formats:
        yield f"{name}.pdf", _for_press(pdf_job(document, style, charts), style)
    if "xlsx" in formats:
        yield f"{name}.xlsx", workbook_bytes(sheets(book, style.language, document), style, live=live)
    if document and "docx" in formats:
        from tablegen.render.word.document import word_bytes

        yield f"{name}.docx", word_bytes(document, style, charts)


def table_files(book: Book, style: Style, wanted: Wanted) -> Iterator[tuple[str, Made]]:
    """Yields each table alone, once it is sure that all of them can be read at the width."""
    # Who asks only for pictures of what has no chart means its tables.
    is_meant = not book.charts and wanted.formats <= {"svg", "png"}
    kinds, width = wanted.table_kinds or (wanted.formats if is_meant else ()), wanted.table_width
    if not kinds:
        return
    if not book.tables and (width or wanted.formats == {"tables"}):
        remedy = "Ask for a chart with --format svg,png,pdf. Its `size`, or the theme's, gives its width."
        raise InputError(f"What is named of {book.catalog.name} holds only charts.", remedy)
    parts = {table.name: single_table(book, table, style.language) for table in book.tables}
    if width:
        _require_readable({name: least_width(part, style) for name, part in parts.items()}, width)
    for name, part in parts.items():
        own_width = width or usual_width(part, style)
        if (height := table_height(part, style, own_width)) > _TALLEST_MM:
            remedy = "Split it into several tables, or ask for --format docx, which runs over pages."
            raise InputError(f"As one picture, {name} would be {height / 1000:.1f} m high.", remedy)
        for kind in filter(kinds.__contains__, PICTURE_KINDS):
            picture = table_picture(part, style, own_width, kind)
            yield f"tables/{part.id}.{kind}", in_theme_inks(picture, kind, style)


def _require_readable(least_widths: dict[str, int], width: float) -> None:
    wider = {name: least for name, least in least_widths.items() if least > width}
    if wider:
        needs = ", ".join(f"{name} needs {least} mm" for name, least in wider.items())
        others = ", or name only the tables that fit" if len(wider) < len(least_widths) else ""
        remedy = f"Give --table-width {max(wider.values())} or more{others}."
        raise InputError(f"At {width:g} mm the type would be too small to read: {needs}.", remedy)


def in_theme_inks(picture: bytes, kind: str, style: Style) -> bytes:
    """Turns the PDF of a chart or a single table into CMYK, if the theme asks for that."""
    if not (kind == "pdf" and style.theme.press.cmyk):
        return picture
    from tablegen.render.pdf.press import pressed

    return pressed(picture, style.theme, is_trimmed=False)


def _for_press(typeset: Callable[[], bytes], style: Style) -> Callable[[], bytes]:
    if not style.theme.press:
        return typeset
    from tablegen.render.pdf.press import pressed

    return lambda: pressed(typeset(), style.theme, is_trimmed=True)

"""The files that a build makes of one book, but for CSV files, which need none of these writers."""

import gc
from collections.abc import Callable, Iterator, Set
from concurrent.futures import Future, ThreadPoolExecutor

from tablegen.api.audit_files import Made, audit_files
from tablegen.api.formats import Wanted
from tablegen.checking.model import Report
from tablegen.errors import InputError
from tablegen.progress import progress_stage, report_progress
from tablegen.render.charts.drawing import chart_files, draw
from tablegen.render.charts.svg import scene_svg
from tablegen.render.document import Document
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.pdf.document import is_long, pdf_job
from tablegen.render.pdf.part import Charts
from tablegen.render.single_table import PICTURE_KINDS, least_width, table_height, table_picture, usual_width
from tablegen.render.theme import Style
from tablegen.report.booklet import booklet
from tablegen.report.sheets import sheets
from tablegen.report.single_table import single_chart, single_table
from tablegen.report.wordy_symbols import warn_of_wordy_symbols
from tablegen.table.model import Book

_TALLEST_MM = 4500  # with its notes, within the 200 inches to which viewers limit a page


def rendered_files(
    book: Book, style: Style, report: Report | None, wanted: Wanted, *, live: bool, only_audit: bool
) -> dict[str, bytes]:
    """Makes the files. Typst sets a document on another core meanwhile."""
    files: dict[str, bytes | Future[bytes]] = {}
    with ThreadPoolExecutor(1) as typesetter:

        def take(made_files: Iterator[tuple[str, Made]]) -> None:
            for path, made in made_files:
                files[path] = made if isinstance(made, bytes) else typesetter.submit(made)

        if not only_audit:
            with progress_stage("single tables" if wanted.table_kinds else "preparing", 25, 30):
                take(table_files(book, style, wanted))  # first, as it may refuse the width
        if report:
            with progress_stage("audit files", 30, 40):
                take(audit_files(report, style, wanted.formats))
        if not only_audit:
            take(book_files(book, style, wanted, live=live))
    return {path: made if isinstance(made, bytes) else made.result() for path, made in files.items()}


def book_files(book: Book, style: Style, wanted: Wanted, *, live: bool) -> Iterator[tuple[str, Made]]:
    name, formats = book.catalog.name, wanted.formats
    with progress_stage("charts", 40, 45):
        document = booklet(book, style.language) if formats & {"pdf", "docx"} else None
        if document:
            warn_of_wordy_symbols(document, style.language)
        files, charts = _chart_files(book, style, formats), _charts_in(document, style) if document else {}
    yield from files.items()
    printed = document if "pdf" in formats else None
    # A long booklet and its workbook would not fit into memory side by side.
    if printed and not is_long(printed):
        yield f"{name}.pdf", _pdf_job(printed, style, charts)
    if "xlsx" in formats:
        with progress_stage("workbook", 45, 65):
            workbook = workbook_bytes(sheets(book, style.language, document), style, live=live)
        yield f"{name}.xlsx", workbook
    if printed and is_long(printed):
        gc.collect()  # the command line does not look for garbage, and the workbook has left much
        with progress_stage("booklet", 65, 92):
            pdf = _pdf_job(printed, style, charts)()
        yield f"{name}.pdf", pdf
    if document and "docx" in formats:
        from tablegen.render.word.document import word_bytes

        with progress_stage("Word file", 92, 97):
            word = word_bytes(document, style, charts)
        yield f"{name}.docx", word


def _chart_files(book: Book, style: Style, formats: Set[str]) -> dict[str, bytes]:
    files = {}
    kinds = formats & {"svg", "pdf", "png"}
    for done, chart in enumerate(book.charts if kinds else ()):
        report_progress(chart.id, done, len(book.charts))
        drawn = chart_files(draw(single_chart(book, chart, style.language), style), style, kinds)
        for kind in filter(kinds.__contains__, drawn):
            files[f"charts/{chart.id}.{kind}"] = in_theme_inks(drawn[kind], kind, style)
    return files


def _charts_in(document: Document, style: Style) -> Charts:
    plots = (part.plot for part in document.parts if part.plot)
    return {
        plot: (scene_svg(draw(plot, style), style.theme), (plot.size or style.theme.chart.size)[0]) for plot in plots
    }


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
    for done, (name, part) in enumerate(parts.items()):
        report_progress(name, done, len(parts))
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


def _pdf_job(document: Document, style: Style, charts: Charts) -> Callable[[], bytes]:
    typeset = pdf_job(document, style, charts)
    if not style.theme.press:
        return typeset
    from tablegen.render.pdf.press import pressed

    return lambda: pressed(typeset(), style.theme, is_trimmed=True)

"""The files of an audit, which `build` and `audit` both write."""

from collections.abc import Callable, Collection, Iterator

from tablegen.catalog.catalog import Catalog
from tablegen.checking.model import Report
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.html.page import page_bytes
from tablegen.render.pdf.document import pdf_job
from tablegen.render.theme import Style
from tablegen.report.audit_page import audit_page
from tablegen.report.audit_report import audit_document
from tablegen.report.audit_workbook import audit_workbook

Made = bytes | Callable[[], bytes]  # what is left to call runs outside Python, on another core


def audit_name(catalog: Catalog) -> str:
    return f"{catalog.name}-audit"


def audit_files(report: Report, style: Style, formats: Collection[str] = ("pdf", "xlsx")) -> Iterator[tuple[str, Made]]:
    name = audit_name(report.catalog)
    if "pdf" in formats:
        yield f"{name}.pdf", pdf_job(audit_document(report, style.language), style)
    if "xlsx" in formats:
        yield f"{name}.xlsx", workbook_bytes(audit_workbook(report, style.language), style)
    if "pdf" in formats or "xlsx" in formats:
        yield f"{name}.html", page_bytes(audit_page(report, style.language), style)

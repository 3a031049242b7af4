"""What has to go along with a table that leaves its booklet."""

from dataclasses import replace

from tablegen.render.document import Part
from tablegen.report.parts import noted_part
from tablegen.report.products import tabulated
from tablegen.report.shared_notes import SharedNotes
from tablegen.table.model import Book, Table
from tablegen.text import Language


def single_table(book: Book, table: Table, language: Language) -> Part:
    """Keeps all of its notes, since its numbers hold only under them. The product and the method stay behind."""
    part = noted_part(table, language, SharedNotes({table: []}, tabulated(book), language).of(table))
    return replace(part, closing=[*part.closing, table.catalog.about.notice])

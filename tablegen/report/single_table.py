"""What has to go along with a table that leaves its booklet."""

from dataclasses import replace

from tablegen.render.document import Part
from tablegen.report.parts import bare_part
from tablegen.report.products import tabulated
from tablegen.report.shared_notes import SharedNotes
from tablegen.table.model import Book, Table
from tablegen.text import Language


def single_table(book: Book, table: Table, language: Language) -> Part:
    """Keeps all of its notes, since its numbers hold only under them. The product and the method stay behind."""
    own = SharedNotes([table], tabulated(book), language).of(table)
    return replace(
        bare_part(table, language),
        lead=[*own.paragraphs, own.inputs] if table.is_example else [],
        notes=[] if table.is_example else [*own.paragraphs, own.inputs],
        closing=[own.inferred, table.catalog.about.notice],
        sketch=table.label.sketch,
    )

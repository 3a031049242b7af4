"""The regenerated catalog as it is printed: products, shared notes, the tables, and the method."""

from dataclasses import replace

from tablegen.render.document import Division, Document, Part
from tablegen.report.method import method_parts
from tablegen.report.own_formulas import example_equations
from tablegen.report.parts import about_book, bare_part
from tablegen.report.plots import plot_of
from tablegen.report.products import product_parts, tabulated
from tablegen.report.shared_notes import SharedNotes
from tablegen.table.model import Book, Table
from tablegen.text import NO_TEXT, Language, join, phrase


def booklet(book: Book, language: Language) -> Document:
    notes = SharedNotes(book.contents, tabulated(book), language)
    shared = Part(phrase("Notes on the tables"), footnotes=notes.numbered())
    chapters = [Division(c.title, [_part(table, notes, shared, language) for table in c.tables]) for c in book.chapters]
    products = Division(phrase("Products"), product_parts(book, language))
    method = Division(phrase("Method"), method_parts(book.contents, language))
    return about_book(book, [products, Division(NO_TEXT, [shared] * bool(shared.footnotes)), *chapters, method])


def _part(table: Table, notes: SharedNotes, shared: Part, language: Language) -> Part:
    own = notes.of(table)
    # A worked example is read from its premises on; a table is looked up first.
    is_example = table.is_example
    closing = join(" ", [NO_TEXT if is_example else own.inputs, own.inferred, own.reference])
    return replace(
        bare_part(table, language),
        lead=[*own.paragraphs, own.inputs] if is_example else [],
        notes=[] if is_example else own.paragraphs,
        equations=example_equations(table, language),
        closing=[closing] if closing else [],
        refers_to=shared if own.reference else None,
        sketch=table.label.sketch,
        table=table,
        plot=plot_of(table) if table.is_chart else None,
    )

"""The regenerated catalog as it is printed: products, shared notes, the tables, and the method."""

from dataclasses import replace

from tablegen.render.document import Division, Document, Part
from tablegen.report.method import method_parts
from tablegen.report.own_formulas import own_formulas
from tablegen.report.parts import about_book, noted_part
from tablegen.report.plots import plot_of
from tablegen.report.products import product_parts, tabulated
from tablegen.report.shared_notes import SharedNotes
from tablegen.table.model import Book, Table
from tablegen.text import NO_TEXT, Language, phrase


def booklet(book: Book, language: Language) -> Document:
    own = {table: own_formulas(table, language) for table in book.contents}
    notes = SharedNotes(own, tabulated(book), language)
    shared = Part(phrase("Notes on the tables"), footnotes=notes.numbered())

    def part(table: Table) -> Part:
        its_notes = notes.of(table)
        return replace(
            noted_part(table, language, its_notes),
            equations=own[table] if table.is_example else [],
            refers_to=shared if its_notes.reference else None,
            table=table,
            plot=plot_of(table) if table.is_chart else None,
        )

    chapters = [Division(chapter.title, list(map(part, chapter.tables))) for chapter in book.chapters]
    products = Division(phrase("Products"), product_parts(book, language))
    method = Division(phrase("Method"), method_parts(own, language))
    return about_book(book, [products, Division(NO_TEXT, [shared] * bool(shared.footnotes)), *chapters, method])

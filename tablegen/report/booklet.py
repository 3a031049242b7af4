"""The regenerated catalog, as a document."""

from dataclasses import replace

from tablegen.render.document import Division, Document, Part
from tablegen.report.assumptions import changes_note
from tablegen.report.equations import formula_equations, long_formulas
from tablegen.report.parts import about, table_part
from tablegen.table.model import Book
from tablegen.text import Language, phrase


def booklet(book: Book, language: Language) -> Document:
    chapters = [Division(c.title, [table_part(table, language) for table in c.tables]) for c in book.chapters]
    formulas = dict.fromkeys(formula for table in book.contents for formula in long_formulas(table))
    equations = [equation for formula in formulas for equation in formula_equations(formula, language)]
    units = phrase("In N, mm, kg/m³ and degrees.")
    appendix = [Part(phrase("Formulas"), lead=[units], equations=equations)] if equations else []
    document = about(book.catalog, book.catalog.about.subtitle, [*chapters, Division(phrase("Appendix"), appendix)])
    return replace(
        document,
        introduction=book.catalog.about.introduction,
        banner=changes_note(book.catalog, book.settings),
        banner_holds_throughout=all(table.settings == book.settings for table in book.contents),
        has_cover=True,
    )

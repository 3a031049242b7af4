"""The regenerated catalog as a workbook has it: each sheet with all of its notes, equations and inputs."""

from tablegen.render.document import Division, Document, Part
from tablegen.report.equations import formula_equations, long_formulas
from tablegen.report.parts import about_book, table_part
from tablegen.table.model import Book
from tablegen.text import Language, phrase


def sheets(book: Book, language: Language, booklet: Document | None = None) -> Document:
    """The tables are not laid out again if the `booklet` of this book is at hand."""
    laid_out = {part.table: part for part in booklet.parts} if booklet else {}
    chapters = [
        Division(chapter.title, [table_part(table, language, laid_out.get(table)) for table in chapter.tables])
        for chapter in book.chapters
    ]
    formulas = dict.fromkeys(formula for table in book.contents for formula in long_formulas(table))
    equations = [equation for formula in formulas for equation in formula_equations(formula, language)]
    units = phrase("In N, mm, kg/m³ and degrees.")
    appendix = [Part(phrase("Formulas"), lead=[units], equations=equations)] if equations else []
    return about_book(book, [*chapters, Division(phrase("Appendix"), appendix)])

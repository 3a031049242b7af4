"""What has to go along with a table or chart that leaves its booklet."""

from dataclasses import replace

from tablegen.render.document import Part
from tablegen.render.plot import Plot
from tablegen.report.assumptions import inferred_names, inferred_reasons
from tablegen.report.own_formulas import inputs_to_name
from tablegen.report.parts import noted_part
from tablegen.report.plots import plot_of
from tablegen.report.products import tabulated
from tablegen.report.shared_notes import SharedNotes, computed_with, input_texts
from tablegen.table.model import Book, Table
from tablegen.text import Language, join


def single_table(book: Book, table: Table, language: Language) -> Part:
    """Keeps all of its notes, since its numbers hold only under them. The product and the method stay behind."""
    part = noted_part(table, language, SharedNotes({table: []}, tabulated(book), language).of(table))
    return replace(part, closing=[*part.closing, table.catalog.about.notice])


def single_chart(book: Book, chart: Table, language: Language) -> Plot:
    """A chart has room for one more line only: its inputs, what is inferred, and the catalog's notice."""
    named = inputs_to_name(chart, [], language)
    inputs = input_texts(chart, named, tabulated(book))
    inferred = inferred_names(name for symbols in inferred_reasons(chart).values() for name in symbols)
    plot = plot_of(chart)
    line = join(" ", [computed_with(list(inputs.values())), inferred, chart.catalog.about.notice])
    return replace(plot, footnotes=[*plot.footnotes, line] if line else plot.footnotes)

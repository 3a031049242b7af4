"""What all documents share: their front matter, and the part that shows a table."""

from dataclasses import replace

from tablegen.catalog.catalog import Catalog
from tablegen.render.document import Division, Document, Part
from tablegen.report.assumptions import banners, changes_note, given_values, inferred_note, subtitle
from tablegen.report.equations import formula_equations, long_formulas, table_equations
from tablegen.report.plots import plot_of
from tablegen.report.shared_notes import TableNotes
from tablegen.report.table_layout import Overlay, lay_out
from tablegen.table.model import Book, Table
from tablegen.table.names import title_of
from tablegen.text import NO_TEXT, Language, Phrase, join, phrase

_MOST_EQUATIONS = 12  # under a table; with more, the long formulas stand only in the appendix


def about(catalog: Catalog, subtitle: Phrase, divisions: list[Division]) -> Document:
    kept = [division for division in divisions if division.parts]
    front = catalog.about
    facts = {phrase("Publication"): front.publication, phrase("Approval"): front.approval, phrase("Code"): front.code}
    return Document(front.title, subtitle, kept, [fact for fact in facts.items() if fact[1]], notice=front.notice)


def about_book(book: Book, divisions: list[Division]) -> Document:
    return replace(
        about(book.catalog, book.catalog.about.subtitle, divisions),
        introduction=book.catalog.about.introduction,
        banner=changes_note(book.catalog, book.settings),
        banner_holds_throughout=all(table.settings == book.settings for table in book.contents),
        has_cover=True,
    )


def bare_part(table: Table, language: Language, overlay: Overlay | None = None, *, with_notes: bool = True) -> Part:
    """Shows a table with its title, banners and footnotes. `overlay` shows some of its cells in another way."""
    layouts, footnotes = ([], []) if table.is_chart else lay_out(table, language, overlay, with_notes=with_notes)
    return Part(title_of(table), table.id, subtitle(table.label), banners(table), [], layouts, footnotes)


def noted_part(table: Table, language: Language, notes: TableNotes) -> Part:
    """Adds a table's sketch and notes. A worked example is read from its premises on; a table is looked up first."""
    closing = join(" ", [NO_TEXT if table.is_example else notes.inputs, notes.inferred, notes.reference])
    return replace(
        bare_part(table, language),
        lead=[*notes.paragraphs, notes.inputs] if table.is_example else [],
        notes=[] if table.is_example else notes.paragraphs,
        closing=[closing] if closing else [],
        sketch=table.label.sketch,
    )


def table_part(table: Table, language: Language, laid_out: Part | None = None) -> Part:
    """Shows a table or chart on its own, with all of its notes, equations and inputs. `laid_out` lends its layouts."""
    equations = table_equations(table, language) if table.definition.formulas else []
    spelt_out = [
        equation for formula in long_formulas(table) if equations for equation in formula_equations(formula, language)
    ]
    # A worked example is read from its premises on; a table is looked up first.
    lead = [*table.notes, given_values(table)] if table.is_example else []
    closing = [inferred_note(table)] if lead else [given_values(table), inferred_note(table)]
    if len(equations) + len(spelt_out) <= _MOST_EQUATIONS:
        equations += spelt_out
    elif spelt_out:
        closing.insert(0, phrase("The appendix spells out the longer formulas."))
    return replace(
        laid_out or bare_part(table, language),
        lead=lead,
        notes=[*([] if lead else table.notes), *([] if table.is_chart else table.caveats)],
        equations=equations,
        closing=[text for text in closing if text],
        refers_to=None,
        sketch=table.label.sketch,
        table=table,
        plot=laid_out.plot if laid_out else plot_of(table) if table.is_chart else None,
    )

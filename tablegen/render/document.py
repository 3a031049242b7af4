"""A document as a list of parts. The booklet, the audit, the revision note and an explanation are each one."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from tablegen.catalog.catalog import Catalog
from tablegen.catalog.schema import Sketch
from tablegen.render.assumptions import banners, given_values, inferred_note, provenance, subtitle
from tablegen.render.equations import Equation, formula_equations, long_formulas, table_equations
from tablegen.render.layout import Layout, lay_out
from tablegen.table.model import Table
from tablegen.text import NO_TEXT, Language, Phrase, join, phrase

_MOST_EQUATIONS = 12  # under a table; with more, the long formulas stand only in the appendix


@dataclass
class Part:
    """A titled stretch of a PDF, and a sheet of a workbook."""

    title: Phrase
    id: str = ""
    subtitle: Phrase = NO_TEXT
    banners: list[Phrase] = field(default_factory=list)
    lead: list[Phrase] = field(default_factory=list)
    layouts: list[Layout] = field(default_factory=list)
    footnotes: list[Phrase] = field(default_factory=list)
    notes: list[Phrase] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    conclusion: list[Phrase] = field(default_factory=list)
    closing: list[Phrase] = field(default_factory=list)
    sketch: Sketch | None = None
    table: Table | None = None

    @property
    def is_numbered(self) -> bool:
        """Whether its id is a number such as 7.3a, and not a name."""
        return bool(re.fullmatch(r"\d[\d.-]*[a-z]?", self.id))

    @property
    def chart(self) -> Table | None:
        return self.table if self.table and self.table.is_chart else None


@dataclass
class Division:
    title: Phrase
    parts: list[Part]


@dataclass
class Document:
    title: Phrase
    subtitle: Phrase
    divisions: list[Division]
    facts: list[tuple[Phrase, Phrase]] = field(default_factory=list)
    introduction: list[Phrase] = field(default_factory=list)
    banner: Phrase = NO_TEXT
    banner_holds_throughout: bool = True  # else only some parts have it, and it stays out of the footer
    notice: Phrase = NO_TEXT
    has_cover: bool = False  # a title page and contents; without, the first part begins on page 1

    @property
    def parts(self) -> list[Part]:
        return [part for division in self.divisions for part in division.parts]


def about(catalog: Catalog, subtitle: Phrase, divisions: list[Division]) -> Document:
    kept = [division for division in divisions if division.parts]
    return Document(catalog.about.title, subtitle, kept, provenance(catalog), notice=catalog.about.notice)


def table_part(table: Table, language: Language) -> Part:
    layouts, footnotes = ([], []) if table.is_chart else lay_out(table, language)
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
        closing.insert(0, phrase("The appendix spells out the longer formulas.", "Längere Formeln stehen im Anhang."))
    return Part(
        table.label.title,
        table.id,
        subtitle(table.label),
        banners(table),
        layouts=layouts,
        footnotes=footnotes,
        lead=lead,
        notes=[*([] if lead else table.notes), *([] if table.is_chart else table.caveats)],
        equations=equations,
        closing=[text for text in closing if text],
        sketch=table.label.sketch,
        table=table,
    )


def numbered_title(part: Part) -> Phrase:
    return join(" ", [part.id if part.is_numbered else "", part.title])


def sketch_width(sketch: Sketch) -> float:
    """In mm, beside a table's notes."""
    return 50 if sketch.kind.startswith("lift") else 26

"""A computed table. It knows nothing of how it is rendered, and nothing of the print."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from tablegen.catalog.bindings import Datum, Definition, Keys, join_keys
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.schema import ChartDefinition, Node, Sentence, Sketch, TableDefinition
from tablegen.classes import cached_property, frozen
from tablegen.errors import Place
from tablegen.formula.definition import calls
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.plausibility import UsualRange
from tablegen.formula.terms import Numbers, Term, Truths
from tablegen.rounding import SHORTEST, Precision
from tablegen.text import NO_TEXT, Filling, Phrase, join
from tablegen.units import NO_UNIT, Unit

# A result is computed and audited. An input is a number that the table only shows.
Role = Literal["result", "input", "text"]


@dataclass(eq=False, repr=False)
class Batch:
    """The cells that share one record. Case i of the evaluation is cell i."""

    evaluation: Evaluation
    cells: list[Cell] = field(default_factory=list)

    def caveats(self, cells: Sequence[Cell]) -> Iterator[Phrase]:
        """Yields the conditions of use that always go with the formulas behind these cells."""
        for step, formula, _ in calls(self.evaluation.steps):
            caveat = formula.caveat
            if caveat and not caveat.unless and any(c.has_value and self.evaluation.uses(step, c.case) for c in cells):
                yield caveat.text


@dataclass(eq=False, slots=True)
class Cell:
    role: Role
    keys: Keys
    text: Phrase = NO_TEXT
    value: float = math.nan  # in `unit`, unrounded; NaN shows as a dash
    unit: Unit = NO_UNIT
    precision: Precision = SHORTEST
    symbol: str = ""
    unsafe: Literal["higher", "lower"] = "higher"
    batch: Batch | None = None
    case: int = 0
    mode: str = ""
    inferred: list[Datum | Definition] = field(default_factory=list)
    gap: Phrase = NO_TEXT  # why it has no value, unless the layout just has none here
    warnings: list[Phrase] = field(default_factory=list)
    notes: list[Phrase] = field(default_factory=list)
    width: int = 1
    height: int = 1
    merged: list[Cell] = field(default_factory=list)  # the cells that this one stands for as well
    covered: bool = False
    _rounded: Decimal | None = field(default=None, init=False, repr=False)

    @property
    def id(self) -> str:
        return join_keys(self.keys)

    @property
    def has_value(self) -> bool:
        return not math.isnan(self.value)

    @property
    def rounded(self) -> Decimal | None:
        if self._rounded is None and self.has_value:
            self._rounded = self.precision.round(self.value)
        return self._rounded

    @property
    def basis(self) -> str:
        return "inferred" if self.inferred else "stated"

    @property
    def evaluation(self) -> Evaluation:
        assert self.batch is not None
        return self.batch.evaluation

    def warn(self, warning: Phrase) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)


@dataclass(eq=False)
class Label:
    """What a node shows of itself: over a column, before a row, or across a group of either."""

    title: Phrase = NO_TEXT
    symbol: str = ""
    unit: Unit | None = None
    note: Phrase = NO_TEXT
    sketch: Sketch | None = None
    aliases: Sequence[str] = ()  # what other prints call it
    datum: Datum | None = None  # if the title is nothing but this number


@dataclass(eq=False)
class Column:
    keys: Keys
    role: Role
    label: Label
    spanners: tuple[Label, ...] = ()  # outermost first; columns that share one have the same object

    @property
    def id(self) -> str:
        """`timber_timber`, `d=8`, `F d=8`: its header in a CSV file."""
        swept = {name: value for name, value in self.keys.items() if name != "column"}
        return f"{self.keys.get('column', '')} {join_keys(swept)}".strip() or "value"


@dataclass(eq=False)
class Row:
    keys: Keys  # those of its block included
    cells: list[Cell]  # one for each column
    label: Label = field(default_factory=Label)
    spanners: tuple[Label, ...] = ()


@dataclass(eq=False, repr=False)
class Block:
    keys: Keys
    label: Label
    columns: list[Column]
    rows: list[Row]
    definition: Node

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)


@dataclass(eq=False, repr=False)
class Inspection:
    """One term, checked against one usual range."""

    term: Term
    name: str  # under which the range knows it
    usual: UsualRange
    partner: Term | None  # the other side of a relation
    beside: Numbers | float  # the partner's values
    excluded: Truths

    def __post_init__(self) -> None:
        self.fails = bool(self.excluded.any() if self.excluded.ndim else self.excluded)

    @property
    def terms(self) -> list[Term]:
        return [self.term, self.partner] if self.partner is not None else [self.term]


@dataclass(eq=False, repr=False)
class Saying:
    """A sentence of the library, with the cells that rest on it and their values of its placeholders."""

    sentence: Sentence
    cells: set[Cell] = field(default_factory=set)
    values: dict[tuple[Filling, ...], None] = field(default_factory=dict)


@frozen
class FixedFactor:
    """A k_mod that does not depend on a service class or load duration that was set."""

    name: str
    setting: str
    place: Place | None


@dataclass(eq=False, repr=False)
class Table:
    catalog: Catalog
    id: str
    label: Label
    definition: TableDefinition
    blocks: list[Block]
    paragraphs: list[list[Phrase]]  # its notes, each in the pieces that other tables may share
    superseded: Phrase
    settings: list[str]  # the names of those that it reads
    lookup_keys: set[Datum]  # numbers by which it found other numbers in a spec
    data_read: set[Datum]  # for its values, titles, notes and checks
    inspections: list[Inspection]
    doubts: list[str]  # its implausible or missing inputs, each with its place and remedy
    has_design_values: bool
    fixed_factors: list[FixedFactor]
    family_keys: list[Datum]  # that tell it from the other tables of its definition

    @property
    def name(self) -> str:
        return f"{self.catalog.name}/{self.id}"

    @cached_property
    def notes(self) -> list[Phrase]:
        return [join(" ", pieces) for pieces in self.paragraphs]

    @property
    def is_example(self) -> bool:
        return bool(self.definition.step)

    @property
    def is_chart(self) -> bool:
        return isinstance(self.definition, ChartDefinition)

    def cells(self) -> Iterator[Cell]:
        return (cell for block in self.blocks for row in block.rows for cell in row.cells)

    @cached_property
    def results(self) -> list[Cell]:
        """Its result cells. A merged range counts once."""
        return [cell for cell in self.cells() if cell.role == "result" and not cell.covered]

    @cached_property
    def caveats(self) -> list[Phrase]:
        """The conditions of use of the formulas behind its values."""
        return list(dict.fromkeys(text for batch in self.batches("result") for text in batch.caveats(batch.cells)))

    def batches(self, *roles: Role) -> list[Batch]:
        return list(dict.fromkeys(cell.batch for cell in self.cells() if cell.batch and cell.role in roles))


@dataclass(eq=False)
class Chapter:
    title: Phrase
    tables: list[Table]  # charts among them


@dataclass(eq=False, repr=False)
class Book:
    """The computed tables and charts of one catalog, in the order of its booklet."""

    catalog: Catalog
    chapters: list[Chapter]

    @property
    def contents(self) -> list[Table]:
        return [table for chapter in self.chapters for table in chapter.tables]

    @property
    def tables(self) -> list[Table]:
        return [table for table in self.contents if not table.is_chart]

    @property
    def charts(self) -> list[Table]:
        return [table for table in self.contents if table.is_chart]

    @property
    def settings(self) -> list[str]:
        return [name for name in self.catalog.settings if any(name in table.settings for table in self.contents)]

    @property
    def fixed_factors(self) -> list[FixedFactor]:
        return list(dict.fromkeys(factor for table in self.contents for factor in table.fixed_factors))

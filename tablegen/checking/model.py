"""What an audit finds."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from enum import IntEnum
from itertools import chain
from math import isfinite
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from tablegen.catalog.catalog import Catalog
from tablegen.catalog.schema import KnownDeviation
from tablegen.classes import cached_property, frozen
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Term
from tablegen.read import Entry, PrintedNumber
from tablegen.rounding import round_to
from tablegen.table.model import Cell, Table
from tablegen.text import NO_TEXT, Phrase, join, phrase
from tablegen.units import Unit

Verdict = Literal["match", "rounding", "deviates", "unreadable", "unmatched", "unprinted", "contradicts", "unchecked"]
NumberKind = Literal["result", "input", "no result", "other table", "unchecked"]
NUMBER_KINDS: tuple[NumberKind, ...] = get_args(NumberKind)
CauseKind = Literal[
    "input", "mode", "factor", "copy", "decimal", "digits", "carried", "rounding", "coarse", "no value", "objection",
    "unexplained",
]  # fmt: skip
VERDICTS: dict[Verdict, Phrase] = {
    "match": phrase("match"),
    "rounding": phrase("rounding"),
    "deviates": phrase("deviates"),
    "unreadable": phrase("unreadable"),
    "unmatched": phrase("unmatched"),
    "unprinted": phrase("unprinted"),
    "contradicts": phrase("contradicts"),
    "unchecked": phrase("unchecked"),
}
_OCR = phrase("Possibly OCR damage.")
UNCERTAIN = phrase("Read from a picture, and some character is in doubt.")
FAILURES = ("contradicts", "deviates", "unreadable", "unmatched", "unchecked")
DIRECTIONS = {"unsafe": phrase("unsafe"), "conservative": phrase("conservative")}


class Gravity(IntEnum):
    """How much a differing entry matters, the worst first. What is doubtful is wrong, but has no known side."""

    UNSAFE, DOUBTFUL, CONSERVATIVE, UNJUDGED, ROUNDING = range(5)


_GRAVITIES = {
    "unreadable": Gravity.UNJUDGED,
    "unchecked": Gravity.UNJUDGED,
    "rounding": Gravity.ROUNDING,
    "unsafe": Gravity.UNSAFE,
    "conservative": Gravity.CONSERVATIVE,
}


class StatedUnit(NamedTuple):
    name: str
    entry: Entry  # that states it


@dataclass(eq=False)
class Pairing:
    """An entry of a print, and the cell that belongs there, if any does."""

    cell: Cell | None
    entry: Entry
    number: PrintedNumber  # in the cell's unit, once the units are settled
    label: str = ""  # names the place where there is no cell
    stated_unit: StatedUnit | None = None
    unit: Unit | None = None  # in which it was taken to be printed, if that is not the cell's
    is_foreign: bool = False  # that unit is no power of ten of the cell's, so the number stays in it
    obstacle: Phrase = NO_TEXT  # why it cannot be judged


@dataclass(eq=False)
class Comparison:
    """One print of one table. Aligning gives its pairings, and judging its judgements."""

    table: Table
    source: Path | None  # None for a table that was never printed
    pairings: list[Pairing] = field(default_factory=list)
    remarks: list[Phrase] = field(default_factory=list)  # how columns and rows were aligned
    copy: str = ""  # tells a repeated print of the table from the first
    is_named: bool = True  # by its title or id, and not only by its rows and columns
    cautions: list[Phrase] = field(default_factory=list)  # what the reader of a report has to know of the aligning
    objections: list[Judgement] = field(default_factory=list)  # to what stands around the numbers
    lost_warnings: list[Phrase] = field(default_factory=list)  # of printed cells, which no footnote gives
    judgements: list[Judgement] = field(default_factory=list)


@dataclass(eq=False)
class Cause:
    """Why a cell differs. The cells of one finding share the object."""

    kind: CauseKind
    text: Phrase
    evidence: Phrase = NO_TEXT
    first_error: Judgement | None = None  # of an error that is only carried on

    @property
    def phrase(self) -> Phrase:
        return join(" ", [self.text, self.evidence])


@dataclass(eq=False)
class Judgement:
    """The verdict on one printed number, on a text beside the numbers, or on a cell that is not printed."""

    table: Table | None  # None for what belongs to no table
    id: str
    cell: Cell | None
    verdict: Verdict
    printed: Decimal | None = None
    decimals: int = 0  # the place of the last printed digit that counts
    entry: Entry | None = None
    doubtful: bool = False  # the print may be OCR damage
    direction: str = ""
    cause: Cause | None = None
    known: KnownDeviation | None = None
    operands: dict[Term, float] = field(default_factory=dict)  # of a worked example's step, as printed
    words: str = ""  # those at fault, if not all of the entry
    printed_name: Phrase | str = ""  # its row and column in the print's own words, where it has no cell
    right: Phrase = NO_TEXT  # what should be printed, of a value that is no cell

    @property
    def printed_text(self) -> str:
        if self.printed is not None:
            return format(self.printed, "f")
        return self.words or (self.entry.text if self.entry else "")

    @property
    def table_id(self) -> str:
        return self.table.id if self.table else ""

    @property
    def table_name(self) -> str:
        return self.table.name if self.table else ""

    @property
    def is_compared(self) -> bool:
        """Whether it has both a printed and a computed number."""
        return self.printed is not None and self.cell is not None and self.cell.has_value

    @property
    def is_objection(self) -> bool:
        """Whether it rests on something else than a comparison of two numbers."""
        return self.cause is not None and self.cause.kind == "objection"

    @property
    def is_new_failure(self) -> bool:
        return self.verdict in FAILURES and self.known is None

    @property
    def gravity(self) -> Gravity:
        return _GRAVITIES.get(self.verdict, _GRAVITIES.get(self.direction, Gravity.DOUBTFUL))

    @property
    def urgency(self) -> tuple[int, bool, bool, float]:
        """A key that sorts the worst first. Wrong words come before a wrong number, as they mislead about many."""
        return self.gravity, self.direction != "unsafe", self.verdict != "contradicts", -abs(excess(self) or 0)

    @property
    def first_error(self) -> Judgement | None:
        """The misprint that this cell only carries on."""
        return self.cause.first_error if self.cause else None

    @property
    def may_be_ocr(self) -> bool:
        return self.doubtful or (self.known is not None and self.known.ocr)

    @property
    def note(self) -> Phrase:
        return join(" ", [self.known.note if self.known else "", _OCR if self.may_be_ocr else ""])

    @property
    def computed(self) -> Cell:
        """The cell of a verdict that has one."""
        assert self.cell is not None
        return self.cell

    @property
    def band(self) -> tuple[float, float]:
        """The values, in the kernel's unit, that round to the printed one."""
        printed, half, factor = float(self.printed or 0), 0.5 * 10.0**-self.decimals, self.computed.unit.factor
        return (printed - half) * factor, (printed + half) * factor

    @property
    def computed_in_kernel_unit(self) -> float:
        return self.computed.value * self.computed.unit.factor

    @property
    def printed_in_kernel_unit(self) -> float:
        return float(self.printed or 0) * self.computed.unit.factor

    def follows_from(self, value: float, mode: str = ROUND_HALF_UP) -> bool:
        """Whether a value, in the cell's unit, gives the printed digits."""
        return isfinite(value) and round_to(value, self.decimals, mode) == self.printed


@frozen
class Objection:
    """What is wrong with a text, or why its numbers cannot be judged."""

    cause: Phrase
    direction: str = ""
    verdict: Verdict = "contradicts"
    subject: Phrase = NO_TEXT  # names a wrong value that is no cell, such as a product's parameter
    right: Phrase = NO_TEXT

    def to(self, entry: Entry, table: Table | None, name: str = "", words: str = "") -> Judgement:
        """Makes it the verdict on an entry, which goes by `name` or else by its place in the file."""
        verdict, direction, cause = self.verdict, self.direction, self.cause
        if entry.is_uncertain and verdict == "contradicts":
            verdict, direction, cause = "unreadable", "", join(" ", [UNCERTAIN, cause])
        name, why = name or location(entry), Cause("objection", cause)
        judgement = Judgement(table, name, None, verdict, entry=entry, direction=direction, cause=why, words=words)
        if self.subject and verdict == self.verdict:
            judgement.printed_name, judgement.right = self.subject, self.right
        return judgement


def location(entry: Entry) -> str:
    """Says where an entry stands in its file: `sheet 'A', row 3, column C`."""
    return str(replace(entry.place, file=""))


def direction_of(is_unsafe: bool) -> str:
    return "unsafe" if is_unsafe else "conservative"


@dataclass(eq=False)
class Finding:
    """The cells that one mistake accounts for, the first error first."""

    judgements: list[Judgement]

    @property
    def first(self) -> Judgement:
        return self.judgements[0]

    @property
    def direction(self) -> str:
        return max((judgement.direction for judgement in self.judgements), key=["", *reversed(DIRECTIONS)].index)

    @property
    def notes(self) -> list[Phrase]:
        notes = list(dict.fromkeys(j.known.note for j in self.judgements if j.known and j.known.note))
        doubtful = sum(judgement.may_be_ocr for judgement in self.judgements)
        some = phrase("Possibly OCR damage in {n} of them.", n=doubtful)
        return [*notes, _OCR if doubtful == len(self.judgements) else some] if doubtful else notes

    @property
    def is_new(self) -> bool:
        return any(judgement.is_new_failure for judgement in self.judgements)

    @cached_property
    def worst(self) -> Judgement:
        return min(self.judgements, key=lambda judgement: judgement.urgency)

    @property
    def gravity(self) -> Gravity:
        return self.worst.gravity

    def leading(self, count: int) -> list[Judgement]:
        """The first of its cells, with the worst among them."""
        first = self.judgements[:count]
        return first if self.worst in first else [*first[:-1], self.worst]


def excess(judgement: Judgement) -> float | None:
    """By what share the print is above the computed value."""
    value = judgement.computed.value if judgement.is_compared else 0
    return float(judgement.printed or 0) / value - 1 if value else None


@dataclass
class Remainder:
    """What a file holds besides the audited tables, and the count of all its numbers."""

    objections: list[Judgement] = field(default_factory=list)
    remarks: list[Phrase] = field(default_factory=list)
    numbers: Counter[NumberKind] = field(default_factory=Counter)

    def __add__(self, other: Remainder) -> Remainder:
        return Remainder(self.objections + other.objections, self.remarks + other.remarks, self.numbers + other.numbers)


@dataclass(eq=False)
class Report:
    """The audit of one catalog."""

    catalog: Catalog
    comparisons: list[Comparison]
    not_found: list[Table] = field(default_factory=list)  # tables without a print
    remainder: Remainder = field(default_factory=Remainder)
    omissions: list[Phrase] = field(default_factory=list)  # what the prints lack, if that was asked
    must_be_complete: bool = False
    method: list[Phrase] = field(default_factory=list)  # that was found for a sheet without a catalog
    method_warnings: list[Phrase] = field(default_factory=list)  # what of that belongs beside the verdict

    def passes(self, *, strict: bool = False) -> bool:
        """Tells whether nothing fails. Unless `strict`, what findings.toml records does not count."""
        if self.must_be_complete and (self.omissions or self.not_found):
            return False
        return not any(j.verdict in FAILURES if strict else j.is_new_failure for j in self.judgements)

    @property
    def judgements(self) -> list[Judgement]:
        return list(chain(*(comparison.judgements for comparison in self.comparisons), self.remainder.objections))

    def findings(self) -> list[Finding]:
        grouped: dict[object, list[Judgement]] = defaultdict(list)
        for judgement in self.judgements:
            if judgement.verdict not in ("match", "unprinted"):
                grouped[_mistake(judgement)].append(judgement)
        findings = [Finding(sorted(cells, key=lambda j: bool(j.first_error))) for cells in grouped.values()]
        return sorted(findings, key=lambda finding: finding.worst.urgency)

    def breaches(self) -> list[tuple[Table, Phrase, list[Cell]]]:
        """Each warning of each table, with its cells. Of a table that was printed, only the printed cells count."""
        cells: dict[tuple[Table, Phrase], list[Cell]] = defaultdict(list)
        printed = {(j.table, j.cell.id) for j in self.judgements if j.cell and j.cell.warnings and j.entry}
        for table in dict.fromkeys(comparison.table for comparison in self.comparisons):
            for cell in (cell for cell in table.results if cell.warnings):
                is_shown = table in self.not_found or any((table, each.id) in printed for each in (cell, *cell.merged))
                for warning in cell.warnings if is_shown else ():
                    cells[table, warning].append(cell)
        return [(table, warning, breaching) for (table, warning), breaching in cells.items()]


def name_as_printed(judgements: Iterable[Judgement], names: Mapping[Entry, Phrase | str]) -> None:
    """Gives each judgement without a cell the words of its row and column."""
    for judgement in judgements:
        if judgement.entry and judgement.cell is None:
            judgement.printed_name = names.get(judgement.entry, "")


def tally(judgements: Iterable[Judgement]) -> Counter[Verdict]:
    return Counter(judgement.verdict for judgement in judgements)


def by_batch(judgements: Iterable[Judgement]) -> dict[Evaluation, list[Judgement]]:
    batches = defaultdict(list)
    for judgement in judgements:
        batches[judgement.computed.evaluation].append(judgement)
    return batches


def _mistake(judgement: Judgement) -> object:
    """A value that is equal for all cells of one finding."""
    seen = set()
    while judgement.first_error and judgement not in seen:
        seen.add(judgement)
        judgement = judgement.first_error
    if judgement.verdict == "rounding":
        return judgement.table, judgement.verdict
    if judgement.cause and judgement.cause.kind in ("input", "mode", "factor", "objection"):
        return judgement.table, judgement.verdict, judgement.cause.text
    if judgement.cause and judgement.cause.kind != "unexplained":
        return judgement.cause
    return judgement.table, judgement.verdict, id(judgement.known)

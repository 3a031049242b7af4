"""Plants seeded errors of each kind in the bundled prints, and counts what the audit makes of them.

It also moves cells by random factors, and counts how many of those get a cause, though they have none.

python -m tools.planted_errors [TRIALS_PER_KIND [SEED]]
"""

from __future__ import annotations

import random
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import product
from math import ceil, isfinite, pi
from pathlib import Path
from typing import NamedTuple

import tablegen
from tablegen.checking.causes import diagnose
from tablegen.checking.model import Comparison, Judgement, Pairing
from tablegen.checking.published import audit_published
from tablegen.checking.verdicts import judge
from tablegen.errors import Place
from tablegen.formula.terms import Constant, Input, Operation, Step, Term, failure_modes
from tablegen.read import Entry, PrintedNumber
from tablegen.rounding import Precision, round_to
from tablegen.table.book import compute_books
from tablegen.table.model import Cell
from tablegen.text import format_number, symbol

SEED = 1995
_FACTORS = 0.85, 1.15
_STARTERS = Path(tablegen.__file__).parent / "standard" / "starters"
_FEWEST_CELLS = 14  # in a smaller table, hardly a cause can earn its cost


class CleanPrint(NamedTuple):
    """The cells of a bundled print that match, so that any finding is a planted one."""

    comparison: Comparison
    cells: dict[Cell, Judgement]


class Planted(NamedTuple):
    values: dict[Cell, float]  # in each cell's unit
    words: str  # which the cause has to hold
    first: Cell | None = None  # an error that the others only carry on


@dataclass
class Score:
    trials: int = 0
    named: int = 0
    unexplained: int = 0
    cells: int = 0
    missed_cells: int = 0
    false_alarms: int = 0
    misnamed: list[str] = field(default_factory=list)


@dataclass
class ChanceScore:
    cells: int = 0
    with_cause: list[Judgement] = field(default_factory=list)
    trials_with_cause: int = 0


def bundled_prints() -> list[CleanPrint]:
    return _clean(each for book in compute_books([]) for each in audit_published(book).comparisons)


def starter_prints(*names: str) -> list[CleanPrint]:
    """The tables of joints in these starters, printed as they are computed."""
    tables = [table for book in compute_books([str(_STARTERS / name) for name in names]) for table in book.tables]
    return _clean(
        judge(Comparison(table, None, [_pairing(c, c.rounded) for c in table.results if c.rounded])) for table in tables
    )


def _pairing(cell: Cell, printed: Decimal) -> Pairing:
    digits = format(printed, "f")
    return Pairing(cell, Entry(digits, Place("print")), PrintedNumber("number", digits, len(digits.partition(".")[2])))


def _clean(comparisons: Iterable[Comparison]) -> list[CleanPrint]:
    prints = []
    for comparison in comparisons:
        cells = {j.computed: j for j in comparison.judgements if j.verdict == "match"}
        if len(cells) >= _FEWEST_CELLS and not comparison.copy and not comparison.table.is_example:
            prints.append(CleanPrint(comparison, cells))
    return prints


def _group(print_: CleanPrint, cell: Cell, rng: random.Random) -> list[Cell]:
    """The whole table, or the cells that share one or two keys with this one: a row, a column, a diameter."""
    shared = rng.sample(sorted(cell.keys.items()), rng.randint(0, min(2, max(len(cell.keys) - 1, 0))))
    return [other for other in print_.cells if all(other.keys.get(name) == value for name, value in shared)]


def _used(cell: Cell) -> list[Term]:
    return [term for term in cell.evaluation.terms if cell.evaluation.uses(term, cell.case)]


def _recomputed(cells: list[Cell], is_wrong: Callable[[Term, Cell], bool], value: float) -> dict[Cell, float]:
    values = {}
    for cell in cells:
        wrong = next((term for term in _used(cell) if is_wrong(term, cell)), None)
        if wrong is not None:
            values[cell] = cell.evaluation.changed({wrong: lambda _: value}, [cell.case]).item() / cell.unit.factor
    return values


def other_value(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    """An input, or a coefficient with a fraction, is off by up to a third and has two digits."""
    terms = [
        t
        for t in _used(cell)
        if isinstance(t, Input) or (isinstance(t, Constant) and t.value % 1 > 0.01 and t.value != pi)
    ]
    term = rng.choice(terms)
    old = cell.evaluation.value(term, cell.case)
    new = float(Precision(significant=2).round(old * rng.uniform(0.67, 1.33))) if old > 0 else old
    if new == 1:
        return None  # that is a factor not applied
    if isinstance(term, Constant):
        return Planted(
            _recomputed(_group(print_, cell, rng), lambda t, _: t is term, new), f"instead of {format_number(old)}"
        )
    assert isinstance(term, Input)

    def is_same(other: Term, at: Cell) -> bool:
        return isinstance(other, Input) and other.name == term.name and at.evaluation.value(other, at.case) == old

    return Planted(_recomputed(_group(print_, cell, rng), is_same, new), f"with {symbol(term.name)} = ")


def mode_left_out(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    steps = {step for term in _used(cell) for label, step in failure_modes(term).items() if label == cell.mode}
    if not steps:
        return None
    name = next(iter(steps)).symbol
    values = _recomputed(_group(print_, cell, rng), lambda t, _: isinstance(t, Step) and t.symbol == name, 1e30)
    return Planted(values, f"mode {cell.mode} ")


def factor_not_applied(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    products = [term for term in _used(cell) if isinstance(term, Operation) and term.operator in "*/"]
    factors = [t for p in products for t in p.operands if isinstance(t, Input | Step) and t.unit == "-"]
    if not factors:
        return None
    name = rng.choice(factors).symbol
    values = _recomputed(_group(print_, cell, rng), lambda t, _: isinstance(t, Input | Step) and t.symbol == name, 1)
    return Planted(values, f"factor {symbol(name)} ")


def copied_neighbour(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    block = next(b for b in print_.comparison.table.blocks if any(cell in row.cells for row in b.rows))
    rows = [
        [c for c, column in zip(row.cells, block.columns, strict=True) if column.role == "result"] for row in block.rows
    ]
    lines = rows if rng.random() < 0.5 else [list(column) for column in zip(*rows, strict=True)]
    index = next(index for index, line in enumerate(lines) if cell in line)
    source = index + rng.choice((-1, 1))
    pairs = zip(lines[index], lines[source], strict=True) if 0 <= source < len(lines) else ()
    return Planted(
        {a: float(b.rounded) for a, b in pairs if b.rounded is not None and a.precision == b.precision}, "copy"
    )


def wrong_digits(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    text = list(print_.cells[cell].printed_text)
    places = [index for index, char in enumerate(text) if char.isdigit()][: cell.precision.significant]
    place = rng.randrange(len(places))
    if rng.random() < 0.5 and place + 1 < len(places):
        first, second = places[place : place + 2]
        text[first], text[second] = text[second], text[first]
    else:
        text[places[place]] = rng.choice("0123456789")
    return None if text[0] == "0" and text[1:2] != ["."] else Planted({cell: float("".join(text))}, "digit")


def decimal_slip(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    factor = 10.0 ** rng.choice((-1, 1, 2, 3))
    cells = _group(print_, cell, rng) if rng.random() < 0.5 else [cell]
    return Planted({each: float(print_.cells[each].printed or 0) * factor for each in cells}, "decimal slip")


def carried_error(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    """A cell is misprinted, and the cells of its row that use it are worked out from the misprint."""
    row = next(row for block in print_.comparison.table.blocks for row in block.rows if cell in row.cells)
    right = cell.value * cell.unit.factor
    wrong = float(cell.precision.round(cell.value * rng.choice((rng.uniform(0.7, 0.97), rng.uniform(1.03, 1.3)))))

    def is_it(term: Term, other: Cell) -> bool:
        return isinstance(term, Step) and abs(other.evaluation.value(term, other.case) - right) < 1e-12 * abs(right)

    later = [other for other in row.cells if other in print_.cells and other.value * other.unit.factor != right]
    values = _recomputed(later, is_it, wrong * cell.unit.factor)
    return Planted(values | {cell: wrong}, "carried on", first=cell) if values else None


KINDS = {
    "another value of an input or coefficient": other_value,
    "a failure mode left out": mode_left_out,
    "a factor not applied": factor_not_applied,
    "a copy of a neighbouring row or column": copied_neighbour,
    "swapped or mistyped digits": wrong_digits,
    "a unit or decimal slip": decimal_slip,
    "an error carried on": carried_error,
}


def _column(print_: CleanPrint, rng: random.Random) -> list[Cell]:
    columns = defaultdict(list)
    for block in print_.comparison.table.blocks:
        for column, cell in (pair for row in block.rows for pair in zip(block.columns, row.cells, strict=True)):
            if cell in print_.cells:
                columns[column.id].append(cell)
    return rng.choice(list(columns.values()))


# Each gives groups of cells, and each group is multiplied by a random factor of its own.
NOISES: dict[str, Callable[[CleanPrint, random.Random], list[list[Cell]]]] = {
    "one cell": lambda print_, rng: [[rng.choice(list(print_.cells))]],
    "two to eight cells": lambda print_, rng: [[cell] for cell in rng.sample(list(print_.cells), rng.randint(2, 8))],
    "one to three columns, one factor for each": lambda print_, rng: [
        _column(print_, rng) for _ in range(rng.randint(1, 3))
    ],
    "each cell of a column": lambda print_, rng: [[cell] for cell in _column(print_, rng)],
    "each cell of a table": lambda print_, _: [[cell] for cell in print_.cells],
}
_SHARE_OF_TRIALS = dict(zip(NOISES, (3, 1, 0.5, 0.2, 0.1), strict=True))  # a trial with more cells says more


def _misprints(print_: CleanPrint, planted: Planted) -> dict[Cell, Decimal]:
    """Those planted values that change the print."""
    values = {cell: value for cell, value in planted.values.items() if cell in print_.cells and isfinite(value)}
    printed = {cell: round_to(value, print_.cells[cell].decimals) for cell, value in values.items() if 0 < value < 1e9}
    return {cell: value for cell, value in printed.items() if value != print_.cells[cell].printed}


def _audit(print_: CleanPrint, misprints: dict[Cell, Decimal]) -> list[Judgement]:
    printed = {cell: clean.printed or Decimal(0) for cell, clean in print_.cells.items()} | misprints
    comparison = judge(replace(print_.comparison, pairings=[_pairing(*pair) for pair in printed.items()]))
    diagnose([comparison])
    return comparison.judgements


def _any_print(prints: list[CleanPrint], rng: random.Random) -> CleanPrint:
    catalog = rng.choice(sorted({clean.comparison.table.catalog.name for clean in prints}))
    return rng.choice([clean for clean in prints if clean.comparison.table.catalog.name == catalog])


def _trials(
    prints: list[CleanPrint], kind: str, seed: int
) -> Iterator[tuple[CleanPrint, Planted, dict[Cell, Decimal], set[Cell]]]:
    """Errors that take some cell a whole unit of its last digit, or more, from its true value."""
    rng = random.Random(f"{seed} {kind}")
    while True:
        print_ = _any_print(prints, rng)
        if planted := KINDS[kind](print_, rng.choice(list(print_.cells)), rng):
            misprints = _misprints(print_, planted)
            beyond = {
                c for c, value in misprints.items() if abs(float(value) - c.value) >= 10.0 ** -print_.cells[c].decimals
            }
            if beyond - {planted.first} and (planted.first is None or planted.first in beyond):
                yield print_, planted, misprints, beyond


def measure(prints: list[CleanPrint], kind: str, trials: int, seed: int = SEED) -> Score:
    """A cause counts as named if more than half of the error's cells have it, alone or as an alternative."""
    score = Score()
    for (print_, planted, misprints, beyond), _ in zip(_trials(prints, kind, seed), range(trials), strict=False):
        judgements = _audit(print_, misprints)
        causes = [j.cause for j in judgements if j.cell in beyond and j.cell is not planted.first and j.cause]
        right = [cause for cause in causes if planted.words in cause.phrase.plain()]
        score.trials += 1
        score.cells += len(beyond)
        score.missed_cells += sum(j.verdict != "deviates" for j in judgements if j.cell in beyond)
        score.false_alarms += sum(
            j.verdict not in ("match", "unprinted") for j in judgements if j.cell not in misprints
        )
        if 2 * len(right) > len(causes):
            score.named += 1
        else:
            score.unexplained += 2 * sum(cause.kind == "unexplained" for cause in causes) >= len(causes)
            score.misnamed.append(f"{print_.comparison.table.name} {planted.words} ({len(beyond)}): {causes[0].phrase}")
    return score


def measure_chance(prints: list[CleanPrint], noise: str, trials: int, seed: int = SEED) -> ChanceScore:
    """Counts the cells that deviate by a random factor, and those of them that get a cause."""
    score, rng = ChanceScore(), random.Random(f"{seed} {noise}")
    for _ in range(trials):
        print_, values = _any_print(prints, rng), {}
        for group in NOISES[noise](print_, rng):
            factor = rng.uniform(*_FACTORS)
            values |= {cell: cell.value * factor for cell in group}
        deviating = [j for j in _audit(print_, _misprints(print_, Planted(values, ""))) if j.verdict == "deviates"]
        with_cause = [j for j in deviating if j.cause and j.cause.kind != "unexplained"]
        score.cells += len(deviating)
        score.with_cause += with_cause
        score.trials_with_cause += bool(with_cause)
    return score


def _print_row(*entries: object) -> None:
    print(f"| {' | '.join(map(str, entries))} |", flush=True)


def main(trials: int = 100, seed: int = SEED) -> None:
    bundled, starters = bundled_prints(), starter_prints("screws", "nails", "dowels")
    _print_row("Random factors on", "Tables", "Trials", "Deviating cells", "With a cause", "Trials with a cause")
    print("|---|---|--:|--:|--:|--:|")
    for noise, (name, prints) in product(NOISES, {"bundled": bundled, "starters": starters}.items()):
        count = ceil(trials * _SHARE_OF_TRIALS[noise])
        chance = measure_chance(prints, noise, count, seed)
        share = f"{100 * len(chance.with_cause) / max(chance.cells, 1):.1f} %"
        _print_row(noise, name, count, chance.cells, share, chance.trials_with_cause)
    print()
    _print_row("Planted error", "Trials", "Cause named", "Unknown", "Other cause", "Cells missed", "False alarms")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for kind in KINDS:
        score = measure(bundled, kind, trials, seed)
        other, missed = score.trials - score.named - score.unexplained, f"{score.missed_cells} of {score.cells}"
        _print_row(kind, score.trials, score.named, score.unexplained, other, missed, score.false_alarms)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

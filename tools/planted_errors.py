"""Plants seeded errors of each kind in the bundled prints, and counts what the audit makes of them.

python -m tools.planted_errors [TRIALS_PER_KIND]
"""

from __future__ import annotations

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from math import isfinite, pi
from typing import NamedTuple

from tablegen.checking.causes import diagnose
from tablegen.checking.model import Comparison, Judgement, Pairing
from tablegen.checking.published import audit_published
from tablegen.checking.verdicts import judge
from tablegen.formula.terms import Constant, Input, Operation, Step, Term, failure_modes
from tablegen.read import PrintedNumber
from tablegen.rounding import Precision, round_to
from tablegen.table.book import compute_books
from tablegen.table.model import Cell
from tablegen.text import format_number, symbol

SEED = 1995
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


def clean_prints() -> list[CleanPrint]:
    prints = []
    for comparison in (each for book in compute_books([]) for each in audit_published(book).comparisons):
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


def _misprints(print_: CleanPrint, planted: Planted) -> dict[Cell, Decimal]:
    """Those planted values that change the print."""
    values = {cell: value for cell, value in planted.values.items() if cell in print_.cells and isfinite(value)}
    printed = {cell: round_to(value, print_.cells[cell].decimals) for cell, value in values.items() if 0 < value < 1e9}
    return {cell: value for cell, value in printed.items() if value != print_.cells[cell].printed}


def _audit(print_: CleanPrint, misprints: dict[Cell, Decimal]) -> list[Judgement]:
    def pairing(cell: Cell, clean: Judgement) -> Pairing:
        digits = format(misprints.get(cell, clean.printed), "f")
        assert clean.entry is not None
        return Pairing(cell, clean.entry, PrintedNumber("number", digits, len(digits.partition(".")[2])))

    comparison = judge(replace(print_.comparison, pairings=[pairing(*pair) for pair in print_.cells.items()]))
    diagnose([comparison])
    return comparison.judgements


def _trials(
    prints: list[CleanPrint], kind: str, seed: int
) -> Iterator[tuple[CleanPrint, Planted, dict[Cell, Decimal], set[Cell]]]:
    """Errors that take some cell a whole unit of its last digit, or more, from its true value."""
    rng = random.Random(f"{seed} {kind}")
    catalogs = sorted({clean.comparison.table.catalog.name for clean in prints})
    while True:
        catalog = rng.choice(catalogs)
        print_ = rng.choice([clean for clean in prints if clean.comparison.table.catalog.name == catalog])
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


def main(trials: int) -> None:
    prints = clean_prints()
    scores = {kind: measure(prints, kind, trials) for kind in KINDS}
    print("| Planted error | Trials | Cause named | Unexplained | Other cause | Cells missed | False alarms |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for kind, score in scores.items():
        other = score.trials - score.named - score.unexplained
        counts = [
            score.trials,
            score.named,
            score.unexplained,
            other,
            f"{score.missed_cells} of {score.cells}",
            score.false_alarms,
        ]
        print(f"| {kind} | {' | '.join(map(str, counts))} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)

"""Plants seeded errors of each kind in the bundled prints, and counts what the audit makes of them.

It also moves cells by random factors, and counts how many of those get a cause, though they have none.

python -m tools.planted_errors [TRIALS_PER_KIND [SEED]]
"""

from __future__ import annotations

import random
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import product
from math import ceil, isfinite
from pathlib import Path

import tablegen
from tablegen.checking.causes import diagnose
from tablegen.checking.model import Comparison, Judgement, Pairing
from tablegen.checking.published import audit_published
from tablegen.checking.verdicts import judge
from tablegen.errors import Place
from tablegen.read import Entry, PrintedNumber
from tablegen.rounding import round_to
from tablegen.table.book import compute_books
from tablegen.table.model import Cell
from tools.error_kinds import KINDS, NOISES, CleanPrint, Planted, other_convention

SEED = 1995
_SHARE_OF_TRIALS = dict(zip(NOISES, (3, 1, 0.5, 0.2, 0.1), strict=True))  # a trial with more cells says more
_FACTORS = 0.85, 1.15
_STARTERS = Path(tablegen.__file__).parent / "standard" / "starters"
_FEWEST_CELLS = 14  # in a smaller table, hardly a cause can earn its cost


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
        score = measure(bundled + starters if KINDS[kind] is other_convention else bundled, kind, trials, seed)
        other, missed = score.trials - score.named - score.unexplained, f"{score.missed_cells} of {score.cells}"
        _print_row(kind, score.trials, score.named, score.unexplained, other, missed, score.false_alarms)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

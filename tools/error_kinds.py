"""The errors and the random deviations that `planted_errors` puts into a print."""

from __future__ import annotations

import random
import warnings
from collections import defaultdict
from collections.abc import Callable
from math import pi
from typing import NamedTuple

from tablegen.catalog.library import library
from tablegen.catalog.schema import JointNode
from tablegen.checking.causes.miscalculations import symbols_in_headers
from tablegen.checking.model import Comparison, Judgement
from tablegen.errors import InputError, InputWarning
from tablegen.formula.terms import Constant, Input, Operation, Step, Term, failure_modes
from tablegen.rounding import Precision
from tablegen.table.book import compute_book
from tablegen.table.model import Cell
from tablegen.text import format_number, symbol


class CleanPrint(NamedTuple):
    """The cells of a bundled print that match, so that any finding is a planted one."""

    comparison: Comparison
    cells: dict[Cell, Judgement]


class Planted(NamedTuple):
    values: dict[Cell, float]  # in each cell's unit
    words: str  # which the cause has to hold
    first: Cell | None = None  # an error that the others only carry on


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

    name = symbols_in_headers(print_.comparison.table).get(term.name, term.name)
    return Planted(_recomputed(_group(print_, cell, rng), is_same, new), f"with {symbol(name)} = ")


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


def other_convention(print_: CleanPrint, cell: Cell, rng: random.Random) -> Planted | None:
    """A table of joints is computed with another option of one of the conventions that it follows."""
    table = print_.comparison.table
    followed = {
        name for node in table.definition.descendants() if isinstance(node, JointNode) for name in node.followed
    }
    if not followed:
        return None
    name = rng.choice(sorted(followed))
    option = rng.choice(list(library().conventions[name].options))
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            (other,) = compute_book(table.catalog.with_settings({name: option}), [table.id], numbers_only=True).tables
    except InputError:
        return None
    values = {each.id: each.value * each.unit.factor for each in other.results}
    return Planted({c: values[c.id] / c.unit.factor for c in print_.cells if c.id in values}, f"{name} = {option}")


KINDS = {
    "another value of an input or coefficient": other_value,
    "a failure mode left out": mode_left_out,
    "a factor not applied": factor_not_applied,
    "a copy of a neighbouring row or column": copied_neighbour,
    "swapped or mistyped digits": wrong_digits,
    "a unit or decimal slip": decimal_slip,
    "an error carried on": carried_error,
    "another option of a convention": other_convention,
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

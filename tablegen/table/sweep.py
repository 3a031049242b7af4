"""One kernel formula over many cases, a block at a time."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen import kernel  # noqa: F401 (registers the formulas)
from tablegen.catalog.axes import numbers_in
from tablegen.catalog.plausibility import how_to_insist
from tablegen.catalog.settings import Setting, accepted_names, setting_as_text
from tablegen.errors import InputError, InputWarning, Place, suggest, within
from tablegen.formula import FORMULAS, Formula
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.plausibility import Implausible
from tablegen.formula.terms import Input, Numbers, Truths, failure_modes, walk
from tablegen.read import read_records
from tablegen.text import Phrase
from tablegen.units import UNITS, parse_unit, units_like

MAX_CASES = 100_000_000
MAX_AXIS = 10_000_000
_BLOCK = 32_768

CaseColumns = dict[str, NDArray[Any]]


@dataclass
class Sweep:
    """Every combination of the axes; the last runs fastest. The rows of a case file are one axis."""

    formula: Formula
    axes: list[CaseColumns]
    said: dict[str, Phrase] = field(default_factory=dict)  # one warning for each kind of reason so far

    @property
    def shape(self) -> list[int]:
        return [len(next(iter(axis.values()))) for axis in self.axes]

    @property
    def size(self) -> int:
        return prod(self.shape)

    def blocks(self) -> Iterator[CaseColumns]:
        """Yields the cases a block at a time: the inputs, then value, mode and reason."""
        if self.formula.caveat and not self.formula.caveat.unless:
            self.said[""] = self.formula.caveat.text
        inputs = {name: Input(name) for name in self.formula.parameters}
        root = self.formula.record(list(inputs.values()))
        has_modes = any(map(failure_modes, walk(root)))
        for start in range(0, self.size, _BLOCK):
            cases = np.arange(start, min(start + _BLOCK, self.size))
            indices = np.unravel_index(cases, self.shape)
            block = {
                name: column[at] for axis, at in zip(self.axes, indices, strict=True) for name, column in axis.items()
            }
            evaluation = Evaluation(root, len(cases), known={term: block[name] for name, term in inputs.items()})
            modes = {"mode": np.array(evaluation.governing_modes(), dtype=object)} if has_modes else {}
            values = np.where(np.isfinite(evaluation.results), evaluation.results, np.nan)
            reasons = _reasons(evaluation, self.formula, inputs, np.isnan(values))
            for text, example, concerned in _warnings(evaluation, self.formula, block):
                unsaid = concerned & (reasons == "")
                reasons[unsaid] = text
                if unsaid.any():
                    self.said.setdefault(text, example)
            yield block | {"value": values} | modes | {"reason": reasons}
        for warning in self.said.values():
            warnings.warn(warning.plain(), InputWarning, stacklevel=2)

    def along(self, name: str) -> tuple[Numbers, CaseColumns, Numbers]:
        """Gives the values of one axis, the other inputs, and the results with that axis across."""
        swept = [next(iter(axis)) for axis in self.axes if len(axis) == 1]
        if name not in swept:
            raise InputError(f"'{name}' is not swept on the command line.", suggest(name, swept))
        index = next(index for index, axis in enumerate(self.axes) if name in axis)
        across = self.axes[index][name]
        blocks = list(replace(self, axes=[*self.axes[:index], *self.axes[index + 1 :], self.axes[index]]).blocks())
        whole = {key: np.concatenate([block[key] for block in blocks]) for key in blocks[0]}
        others = {key: whole[key][:: len(across)] for axis in self.axes for key in axis if key != name}
        reasons = ["; ".join(dict.fromkeys(filter(None, row))) for row in whole["reason"].reshape(-1, len(across))]
        return across, others | {"reason": np.array(reasons, dtype=object)}, whole["value"].reshape(-1, len(across))


def _reasons(
    evaluation: Evaluation, formula: Formula, inputs: Mapping[str, Input], missing: Truths
) -> NDArray[np.object_]:
    reasons = np.full(evaluation.size, "", dtype=object)
    if missing.any():
        reasons[missing] = "the formula has no result here"
        # The formula's own limits come last, and so are the ones that stay.
        breaches = sorted(
            evaluation.breaches(), key=lambda found: (found[0].formula == formula.name, found[0].physical)
        )
        for limit, beyond in breaches:
            valid = limit.range.describe(limit.label).plain().replace("≤", "<=").replace("≥", ">=")
            reasons[beyond & missing] = f"out of range: holds for {valid}"
        for name, term in inputs.items():
            reasons[np.isnan(evaluation.values[term])] = f"{name} is not given"
    return reasons


def _warnings(evaluation: Evaluation, formula: Formula, block: CaseColumns) -> Iterator[tuple[str, Phrase, Truths]]:
    """Yields the warnings on cases that have a value: in short, and in full for the first of them."""
    for name, usual in formula.usual_ranges:
        besides = evaluation.spread(block.get(usual.beside, 1.0))
        if (excluded := usual.excludes(block[name], besides) & ~np.isnan(evaluation.results)).any():
            first = Implausible(usual, float(block[name][excluded][0]), UNITS[usual.unit], float(besides[excluded][0]))
            where = f" for this {usual.beside}" if usual.beside else f", usual are {usual.low:g} to {usual.high:g}"
            yield f"{name} is implausible{where}", first.describe(name), excluded
    yield from ((text.plain(), text, concerned) for text, concerned in evaluation.broken_caveats())


def _question(formula: Formula, typed: CaseColumns, listed: CaseColumns, accepted: Sequence[str]) -> None:
    """Refuses an input whose typed values all lie beyond one end of their usual range, as after a slip of unit.

    A wide sweep is no slip, and only has its odd cases marked. Nor does a value for which the formula does not hold
    need a refusal: its cases have a reason instead of a value.
    """
    for name, usual in formula.usual_ranges:
        if name not in typed or name in accepted or usual.beside in accepted:
            continue
        values = typed[name][formula.parameters[name].range.holds(typed[name])]
        values = values[formula.valid[name].holds(values)] if name in formula.valid else values
        besides = (listed | typed).get(usual.beside, np.ones(1))
        besides = besides[besides > 0]
        if values.size and besides.size:
            is_high = values.min() > usual.bounds(besides.max())[1]
            value, beside = (values.min(), besides.max()) if is_high else (values.max(), besides.min())
            if (is_high or value < usual.bounds(beside)[0]) and usual.excludes(value, beside):
                found = Implausible(usual, float(value), UNITS[usual.unit], float(beside))
                raise InputError(found.describe(name).plain(), f"{found.likely_slip()} {how_to_insist(name)}")


def plan_sweep(
    name: str,
    values: Mapping[str, Setting],
    cases: Path | None,
    decimal: str | None = None,
    accept: str | Sequence[str] | None = None,
) -> Sweep:
    if name not in FORMULAS:
        raise InputError(f"There is no formula '{name}'.", f"{suggest(name, FORMULAS)} See `tablegen list --formulas`.")
    formula = FORMULAS[name]
    listed = _read_cases(formula, cases, decimal) if cases else {}
    if twice := min(listed.keys() & values.keys(), default=None):
        raise InputError(f"'{twice}' is given here and in {cases}.", "Leave one of them out.")
    with within(Place(cases) if cases else None):
        given = dict.fromkeys([*values, *(listed.keys() & formula.parameters.keys())])
        formula.bind((), given, hint=" Give each input as NAME=VALUES, or as a column.")
    typed = {key: _axis(key, value) for key, value in values.items()}
    _question(formula, typed, listed, accepted_names(accept, typed))
    sweep = Sweep(formula, [*filter(None, [listed]), *({key: axis} for key, axis in typed.items())])
    refuse_more(sweep.size, MAX_CASES, "A sweep")
    return sweep


def refuse_more(size: int, limit: int, subject: str) -> None:
    if size > limit:
        raise InputError(f"{subject} takes at most {limit:,} cases, and this has {size:,}.", "Take wider steps.")


def _axis(name: str, given: Setting) -> NDArray[np.float64]:
    place = Place(f"{name}={given}" if isinstance(given, str) else name)
    examples = "Write 8, a list 6,8,10 or a range 310:480:10."
    values = numbers_in(setting_as_text(name, given), place, examples, MAX_AXIS)
    if not values.size:
        raise InputError("The values are missing.", examples, place)
    return values


def _read_cases(formula: Formula, path: Path, decimal: str | None) -> CaseColumns:
    """Reads a file of cases. Columns that the formula does not take, such as a name, are passed through."""
    records = read_records(path, decimal=decimal, numeric=formula.parameters)
    if not records.rows:
        raise InputError("The file has no cases.", "Add a row under the header.", Place(path))
    columns: CaseColumns = {}
    for column in records.columns:
        values = [record.values[column.name] for record in records.rows]
        if column.name not in formula.parameters:
            name = f"{column.name} (given)" if column.name in ("value", "mode", "reason") else column.name
            columns[name] = np.array(["" if value is None else value for value in values], dtype=object)
            continue
        wanted = formula.parameters[column.name].unit
        unit = parse_unit(wanted if column.unit is None else column.unit, column.place)
        if unit.kernel != wanted:
            raise InputError(
                f"{column.name} cannot be in [{unit.label}].", f"Units that fit: {units_like(wanted)}.", column.place
            )
        columns[column.name] = np.array([unit.to_kernel(v) if isinstance(v, float) else np.nan for v in values])
    return columns

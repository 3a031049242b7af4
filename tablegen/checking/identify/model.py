"""One column under one reading and one set of conventions, as a record that takes many trial values at once."""

from __future__ import annotations

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tablegen.catalog.bindings import Datum, Definition
from tablegen.catalog.fields import Choice, Named
from tablegen.catalog.library import library
from tablegen.catalog.library.calculation import Calculation, Uncovered
from tablegen.catalog.library.entries import PLACE
from tablegen.catalog.library.folding import Lacking
from tablegen.catalog.library.situation import Situation
from tablegen.checking.identify.sheet import JointReading, LoadColumn
from tablegen.checking.intervals import FLOAT_NOISE, Floats, Mask
from tablegen.errors import Place
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.recording import Recorded, number, record
from tablegen.formula.terms import NO_VALUE, Input, Numbers, Term, as_term, operation
from tablegen.read import PrintedNumber
from tablegen.text import Phrase, phrase, symbol

_MAGNITUDE_BITS, _MOST_BITS = 3, 14  # to say how large a misprint is; to write a number down afresh
_THREE_DIGITS = 3
_MOST_DECIMALS = 3  # more are those of a number that nobody rounded


def _decimals_of(printed: PrintedNumber) -> int:
    if printed.decimals is not None:
        return printed.decimals
    return max(0, -int(printed.value.normalize().as_tuple().exponent)) if printed.digits else 0


@dataclass(eq=False)
class Print:
    """The numbers of a column as arrays in the kernel's unit."""

    column: LoadColumn
    overruled: str = ""  # an input that is not taken from its loads

    @cached_property
    def decimals(self) -> list[int]:
        """The place of each last digit. A number that is shorter than the others has lost its zeros."""
        own = [_decimals_of(load.number) for load in self.column.loads]
        return own if self.has_three_digits else [min(max(own), _MOST_DECIMALS)] * len(own)

    @cached_property
    def has_three_digits(self) -> bool:
        numbers = [load.number for load in self.column.loads if load.number.digits]
        return len({each.decimals for each in numbers}) > 1 and all(
            len(each.value.as_tuple().digits) == _THREE_DIGITS for each in numbers
        )

    @cached_property
    def values(self) -> Floats:
        return np.array([float(load.number.value) for load in self.column.loads]) * self.column.unit.factor

    @cached_property
    def step(self) -> Floats:
        return 10.0 ** -np.array(self.decimals) * self.column.unit.factor

    @cached_property
    def diameters(self) -> Floats:
        return np.array([load.inputs["d"] for load in self.column.loads])

    def band(self, *, is_cut_off: bool) -> tuple[Floats, Floats]:
        """Gives the values that round to each printed one, or from which it is cut off. A tie may go either way."""
        low = self.values - (0 if is_cut_off else self.step / 2)
        return low * (1 - FLOAT_NOISE), (low + self.step) * (1 + FLOAT_NOISE)

    def matches(self, computed: Floats, *, is_cut_off: bool) -> Mask:
        low, high = self.band(is_cut_off=is_cut_off)
        return (low <= computed) & (computed < high)

    def bits(self, computed: Floats, *, is_cut_off: bool) -> Floats:
        """Gives what it takes to state each printed number that the computed one does not give."""
        units_off = np.maximum(np.abs(self.values - computed) / self.step, 1)
        bits = np.fmin(np.log2(2 * units_off) + _MAGNITUDE_BITS, _MOST_BITS) + np.isnan(computed)
        return np.where(self.matches(computed, is_cut_off=is_cut_off), 0, bits)

    def shares(self, computed: Floats) -> Floats:
        """Gives by how much each printed number lies above the computed one, where both exist."""
        shares = self.values / np.where(computed > 0, computed, np.nan) - 1
        return shares[~np.isnan(shares)]

    def inputs(self, reading: JointReading, fastener: str) -> dict[str, Floats]:
        """Gives the inputs of each load under the library's names. One that only some loads have gets its default."""
        rows = [inputs_under(reading, load.inputs) for load in self.column.loads]
        arrays = {}
        for name in dict.fromkeys(name for row in rows for name in row if name != self.overruled):
            entry = library().inputs.get("alpha" if name.startswith("alpha") else name)
            default = entry.default if entry and entry.default is not None else np.nan
            arrays[name] = np.array([row.get(name, default) for row in rows])
        return (usual_sizes(fastener, arrays) if "L" in arrays else {}) | arrays


def inputs_under(reading: JointReading, inputs: Mapping[str, float]) -> dict[str, float]:
    renamed = {name: value for name, value in inputs.items() if name != "angle"}
    if "angle" in inputs and reading.angle:
        names = ("alpha_1", "alpha_2") if reading.angle == "alpha" else (reading.angle,)
        renamed = dict.fromkeys(names, inputs["angle"]) | renamed
    if reading.load_angle is not None:
        renamed |= dict.fromkeys(("alpha_1", "alpha_2"), reading.load_angle)
    if reading.angle == "theta" and "epsilon" in renamed:
        renamed["theta"] = renamed.pop("epsilon")
    if reading.joint.startswith("spacing") and "alpha_2" in renamed:
        renamed["alpha"] = renamed["alpha_2"]
    return _with_implied_sizes(reading, renamed)


def _with_implied_sizes(reading: JointReading, inputs: dict[str, float]) -> dict[str, float]:
    """Works out the sizes that the library reads from those that a sheet prints instead."""
    if "l_ef" in inputs:
        thread = inputs.pop("l_ef") * (2 if ("full_thread", "half") in reading.conventions else 1)
        inputs.setdefault("b", thread if thread <= inputs.get("L", np.inf) else np.nan)
    if "B" in inputs and reading.joint.split()[-1].count("-") == 2:
        inputs.setdefault("t_middle", inputs["B"])
    return inputs


def usual_sizes(fastener: str, inputs: Mapping[str, Floats]) -> dict[str, Floats]:
    """Gives the thickness under the head, or the thread, that makers take where they print none."""
    if fastener == "full-thread-screw":
        return {"A": inputs["L"] / 2}
    if "b" in inputs:
        return {"A": inputs["L"] - inputs["b"]}
    return {"b": inputs["L"] - inputs["A"]} if "A" in inputs and fastener == "screw" else {}


@dataclass(eq=False)
class Model:
    print: Print
    followed: dict[str, str]  # the options that it rests on
    said: frozenset[str] = field(default=frozenset(), init=False)  # those of them that enter its numbers
    of_the_loads: dict[str, Floats] = field(default_factory=dict)
    root: Term = NO_VALUE
    inputs: dict[str, Input] = field(default_factory=dict)
    obstacle: Phrase = field(default_factory=Phrase)

    @cached_property
    def parameters(self) -> frozenset[str]:
        """The inputs that it reads, and that not all of its loads bring along."""
        return frozenset(
            name for name in self.inputs if name not in self.of_the_loads or np.isnan(self.of_the_loads[name]).any()
        )

    def compute(self, parameters: Mapping[str, Numbers]) -> Floats:
        """Computes all loads. They run along the last axis, so a parameter may add axes in front."""
        known: dict[Term, Numbers] = {}
        for name, term in self.inputs.items():
            own = self.of_the_loads.get(name)
            if own is None:
                known[term] = parameters[name]
            else:
                known[term] = np.where(np.isnan(own), parameters[name], own) if name in self.parameters else own
        size = len(self.print.values)
        return Evaluation(self.root, size, known=known).values[self.root] + np.zeros(size)


class _Steps:
    """Resolves the steps of a calculation. All else is an input, whose values come later."""

    def __init__(
        self, lets: Mapping[str, Datum | Definition], inputs: dict[str, Input], bound: Mapping[str, Recorded]
    ) -> None:
        self.lets, self.inputs, self.bound = lets, inputs, bound
        self.resolved = dict(bound)

    def resolve(self, name: str) -> Recorded:
        if name not in self.resolved:
            let = self.lets.get(name)
            if isinstance(let, Definition):
                self.resolved[name] = record(let.expression.tree, self)
            else:
                self.resolved[name] = as_term(let.written) if let else self.inputs.setdefault(name, Input(name))
        return self.resolved[name]

    def under(self, bindings: Mapping[str, Recorded], tree: ast.expr) -> Recorded:
        return record(tree, _Steps(self.lets, self.inputs, {**self.bound, **bindings}))

    def interpolate(self, column: str, key: str, position: Term) -> Term:
        raise NotImplementedError("the library reads no spec")

    def truths(self, condition: Term) -> Sequence[bool]:
        raise NotImplementedError("the library compares no text")

    def header_of(self, name: str) -> Place | None:
        return None


def build_model(
    printed: Print, reading: JointReading, fastener: str, options: Mapping[str, str], known: frozenset[str]
) -> Model:
    """`known` are the parameters that are stated or can be fitted."""
    inputs = printed.inputs(reading, fastener)
    chosen = {name: Choice(option, PLACE) for name, option in options.items()}
    given = known | inputs.keys() | {"value"}
    situation = Situation.of(
        Named(reading.joint, PLACE), library().fasteners[fastener], chosen, given, washer=reading.washer
    )
    calculation = Calculation(situation)
    result = next((each for each in situation.results if reading.result in (each.name, "")), None)
    model = Model(printed, {}, inputs)
    try:
        calculation.begin()
        if result is None:
            model.obstacle = phrase("No value: there is no rule for this joint between these members.")
        else:
            value = calculation.result(result.value)
            value = calculation.design_of(value, result.design) if reading.is_design and result.design else value
            steps = _Steps(calculation.lets, model.inputs, {})
            model.root = number(value.tree, steps)
            for need in calculation.needs.values():
                model.root = operation("if", number(need.holds.tree, steps), model.root, NO_VALUE)
    except Lacking as lacking:
        model.obstacle = phrase(
            "It needs {x}, which the sheet does not give. Name its column with --column, or give it with --set.",
            x=symbol(lacking.name),
        )
    except Uncovered as uncovered:
        model.obstacle = uncovered.need.reason.filled([symbol(name) for name in uncovered.need.reason.placeholders])
    model.followed = {name: situation.choices[name].option for name in calculation.conventions}
    model.said = frozenset(sentence.convention for sentence in calculation.sentences)
    return model

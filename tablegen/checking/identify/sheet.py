"""What is recognised on a maker's sheet, before any of it is computed."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from tablegen.checking.model import Remainder
from tablegen.read import Entry, PrintedNumber
from tablegen.text import Phrase, phrase
from tablegen.units import Unit

Pairs = tuple[tuple[str, str], ...]
ALL = 0.0  # stands for the diameter of a value that holds for all of them


@dataclass(eq=False)
class Load:
    """One printed result, with the inputs of its row and column in the kernel's units."""

    entry: Entry
    number: PrintedNumber
    inputs: dict[str, float]

    @property
    def article(self) -> tuple[float, ...]:
        return tuple(self.inputs[name] for name in ("d", "L") if name in self.inputs)


@dataclass(frozen=True)
class JointReading:
    """A joint of the library that a column may be."""

    joint: str
    result: str = ""
    washer: bool = False
    angle: str = ""  # the input that an angle without a telling name is taken for
    conventions: Pairs = ()  # that the heading states
    is_design: bool = False
    load_angle: float | None = None  # that is taken where the sheet states none


@dataclass(eq=False)
class LoadColumn:
    """The results of one joint: a printed column, or several that form a series of plates or angles."""

    labels: list[str]  # that all its printed columns have, from the top down
    readings: tuple[JointReading, ...]  # the likeliest first
    unit: Unit
    part: int  # counts the tables of the sheet that have headers of their own
    loads: list[Load] = field(default_factory=list)
    obstacle: Phrase = field(default_factory=Phrase)  # why it cannot be judged

    @property
    def heading(self) -> str:
        return " ".join(", ".join(self.labels).split())


@dataclass
class Parameter:
    """The values of one input by diameter, and where they are stated."""

    values: dict[float, float]
    source: Phrase
    entries: dict[float, Entry] = field(default_factory=dict)  # that state them

    def at(self, d: float) -> float | None:
        return self.values.get(d, self.values.get(ALL))

    def along(self, diameters: Iterable[float]) -> tuple[float, ...]:
        """Gives its value for each diameter, and NaN where none is stated."""
        return tuple(math.nan if (value := self.at(d)) is None else value for d in diameters)


class PrintedValue(NamedTuple):
    """One place at which a sheet states a parameter."""

    name: str
    d: float
    value: float  # in the kernel's unit
    entry: Entry


@dataclass(eq=False)
class DataSheet:
    path: Path
    title: str
    fasteners: tuple[str, ...]  # the likeliest first
    columns: list[LoadColumn]
    parameters: dict[str, Parameter] = field(default_factory=dict)
    printed_values: list[PrintedValue] = field(default_factory=list)  # also those that another place overrules
    conventions: dict[str, str] = field(default_factory=dict)  # that are stated
    strength_classes: list[str] = field(default_factory=list)  # that it names in place of a density
    passed_over: list[str] = field(default_factory=list)  # the lines of the approval that were not understood
    remainder: Remainder = field(default_factory=Remainder)

    def stating(self, name: str, value: float | None) -> DataSheet:
        """Gives the same sheet with another value of a parameter, or with none."""
        parameters = dict(self.parameters)
        source = parameters.pop(name).source if name in parameters else phrase("on the sheet")
        return replace(self, parameters=parameters | ({} if value is None else {name: Parameter({ALL: value}, source)}))

    @property
    def diameters(self) -> list[float]:
        return sorted({load.inputs["d"] for column in self.columns for load in column.loads})

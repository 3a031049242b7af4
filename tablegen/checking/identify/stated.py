"""Reads the parameters that someone states: in an approval file, or in a block or note on the sheet."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, takewhile
from typing import NamedTuple

from tablegen.catalog.library import library
from tablegen.checking.identify.sheet import ALL, Parameter, PrintedValue
from tablegen.checking.identify.words import input_named, materials_in
from tablegen.checking.plain_text import plain
from tablegen.checking.vocabulary import grade_strengths, is_conditional
from tablegen.errors import InputError, Place
from tablegen.formula.plausibility import Implausible, ranges_of_name
from tablegen.read import Entry, Notation
from tablegen.read.numbers import read_text
from tablegen.read.words import split_units
from tablegen.text import Phrase, phrase
from tablegen.units import UNITS, Unit, find_unit

# What an approval declares. The densities of the members are no part of it.
PARAMETERS = (
    "d_core", "d_head", "d_washer", "d_hole", "M_y", "f_ax", "f_head", "f_head_panel", "f_tens", "f_y", "f_u", "rho_a",
)  # fmt: skip
_OF_THE_SHEET = ("rho_k", "f_c_90", "mu", "k_mod", "gamma_M")
LISTED = (*PARAMETERS, *_OF_THE_SHEET)
_NUMBER = r"\d+(?:[.,]\d+)*"
_STATEMENT = re.compile(
    rf"(?P<name>[^\W\d][\w,]*)(?: ?= ?|:? (?={_NUMBER} ?(?:N/mm|MPa|Nm)))"  # such a unit shows a parameter without `=`
    rf"(?P<numbers>{_NUMBER}(?:; {_NUMBER})*)(?![\d.,]*\s*[/*×]|[.,]?\d) ?"
    r"(?P<unit>[^\W\d][^\s,;·]*)?"
)
_GRADE = re.compile(r"S ?\d{3}")
_MOST_LABELS = 4  # before the numbers of a line: group, name, symbol and unit
_BY_MATERIAL = ("f_ax", "f_head", "rho_a", "rho_k")

Lines = Sequence[Sequence[Entry]]


class _StatedValue(NamedTuple):
    name: str
    d: float
    value: float
    units: list[str]  # that may be its own, the nearest first
    entry: Entry


def unit_of(name: str) -> Unit:
    return library().inputs[name].unit if name in library().inputs else UNITS["-"]


def shown_unit(name: str) -> Unit:
    """Gives the unit in which approvals state a value."""
    unit = unit_of(name)
    return {"Nmm": UNITS["Nm"], "N": UNITS["kN"]}.get(unit.label, unit)


def _for_material(name: str, texts: Iterable[str]) -> str:
    """Gives `f_ax_lvl` for an f_ax that is labelled as that in LVL."""
    materials = {material for text in texts for material in materials_in(text)}
    if name in _BY_MATERIAL and "timber" not in materials:
        own = [f"{name.removesuffix('_k')}_{'panel' if each == 'osb' else each}" for each in sorted(materials)]
        return next((each for each in own if each in library().inputs), name)
    return name


def _in_kernel_unit(name: str, value: float, units: Iterable[str], d: float, place: Place) -> float:
    """Converts a value, and refuses one that is implausible. Without a unit it has the one that makes it plausible."""
    kernel = unit_of(name).kernel
    stated = [unit for unit in map(find_unit, units) if unit]
    if stated and all(unit.kernel != kernel for unit in stated):
        raise InputError(f"{name} cannot be in [{stated[0].label}].", f"Give it in [{unit_of(name).label}].", place)
    candidates = [unit for unit in stated if unit.kernel == kernel][:1] or [
        unit for unit in UNITS.values() if unit.kernel == kernel and unit.factor in (1, 1000)
    ]
    ranges = [
        usual
        for usual in ranges_of_name(name.removesuffix("_lvl"), kernel, of_screws=True)
        if usual.beside in ("", "d" if d else "")
    ]
    for unit in candidates:
        if value > 0 and not any(
            usual.excludes(unit.to_kernel(value), d) if usual.beside else usual.excludes(unit.to_kernel(value))
            for usual in ranges
        ):
            return unit.to_kernel(value)
    unit = candidates[0]
    broken = next((usual for usual in ranges if usual.excludes(unit.to_kernel(value), d if usual.beside else 1)), None)
    if broken is None:
        return unit.to_kernel(value)
    found = Implausible(broken, unit.to_kernel(value), unit, d or 1)
    raise InputError(found.describe(name).plain(), found.likely_slip(), place)


def _number(entry: Entry, notation: Notation) -> float | None:
    """Reads `8`, `8 mm`, `d = 8 mm` and `8 ± 0.4`."""
    if "±" in entry.text:
        entry = replace(entry, text=entry.text.partition("±")[0].strip())
    key = None if entry.is_number else entry.key(notation)
    if key and key.kind == "single" and (key.name in ("", "Ø", "ø") or (key.relation and key.name in ("d", "d1"))):
        return float(key.values[0])
    return float(entry.read(notation).value) if entry.is_number else None


def _by_lines(lines: Lines, notation: Notation) -> Iterator[_StatedValue]:
    """Reads lines that each name a parameter and give its values, under a line of diameters or once for all."""
    first = next(
        (line for line in lines if input_named(labels_of(line)[:_MOST_LABELS]) == "d"), ()
    )  # it may stand last
    diameters = {index: value for index, entry in enumerate(first) if (value := _number(entry, notation)) is not None}
    section: list[str] = []
    for line in lines:
        numbers = {index: value for index, entry in enumerate(line) if (value := _number(entry, notation)) is not None}
        labels = [entry.text for entry in line[: min(numbers, default=len(line))] if entry.text]
        grades = {
            i: each[0] for i, e in enumerate(line) if _GRADE.fullmatch(e.text) and (each := grade_strengths(e.text))
        }
        name = "f_u" if grades and not numbers else input_named(tuple(labels[::-1][:_MOST_LABELS]))
        if name == "d" or (not name and any(re.match("[dØø]", line[index].text) for index in numbers)):
            diameters = numbers or diameters
        elif not (values := numbers or grades):
            section = labels if len(labels) == 1 else section
        elif name in LISTED:
            name = _for_material(name, [*labels[-3:], *section])
            units = [unit for text in labels for unit in split_units(text)[1]]
            units += [entry.text for entry in line if entry.text and find_unit(entry.text)]
            for index, value in values.items():
                # A lone value at the start of a line, or beside the diameters, is printed once for all of them.
                is_apart = index == min(diameters, default=index) or index not in diameters
                d = ALL if len(values) == 1 and len(diameters) != 1 and is_apart else diameters.get(index)
                if d is not None:
                    beside = line[index].read(notation).unit if numbers else ""
                    yield _StatedValue(name, d, value, [beside, *units] if beside else units, line[index])


def parameters_in(lines: Lines, notation: Notation, source: Phrase) -> dict[str, Parameter]:
    """Reads a list of parameters, whether each has a row or a column."""
    found = max((list(_by_lines(way, notation)) for way in (lines, list(zip(*lines, strict=True)))), key=len)
    parameters: dict[str, Parameter] = {}
    for name, d, value, units, entry in found:
        parameter = parameters.setdefault(name, Parameter({}, source))
        parameter.values[d], parameter.entries[d] = _in_kernel_unit(name, value, units, d, entry.place), entry
    return parameters


def labels_of(line: Sequence[Entry]) -> tuple[str, ...]:
    """Gives the texts before the first number of a line, the nearest first."""
    before = takewhile(lambda entry: not entry.text[:1].isdigit(), line)
    return tuple(entry.text for entry in before if entry.text)[::-1]


def parameters_in_text(
    lines: Iterable[Entry], diameters: Sequence[float], notation: Notation
) -> tuple[dict[str, Parameter], list[PrintedValue]]:
    """Reads statements such as `f_ax,k = 11.7 N/mm²`. Several values count if there is one for each diameter.

    Also gives each value with its line, unless that speaks of another material or case than the approval may.
    """
    lines = list(dict.fromkeys(lines))
    texts = [plain(line.text.replace("·", " | ")) for line in lines]
    ends = list(accumulate(len(text) + 1 for text in texts))
    found: dict[str, list[tuple[dict[float, float], Entry]]] = {}
    for statement in _STATEMENT.finditer(" ".join(texts)):
        name, line = input_named((statement["name"],)), lines[bisect_right(ends, statement.start())]
        if values := _values_of(statement, name, diameters, notation, line.place):
            found.setdefault(name, []).append((values, line))
    # A name that is given two values speaks of different cases, and which is which cannot be told.
    alike = {name: each for name, each in found.items() if all(values == each[0][0] for values, _ in each)}
    printed = [
        PrintedValue(name, d, value, line)
        for name, each in alike.items()
        for values, line in each
        if _for_material(name, [line.text]) == name and not is_conditional(plain(line.text))
        for d, value in values.items()
    ]
    return {name: Parameter(each[0][0], phrase("on the sheet")) for name, each in alike.items()}, printed


def _values_of(
    statement: re.Match[str], name: str, diameters: Sequence[float], notation: Notation, place: Place
) -> dict[float, float]:
    """Gives the values of a statement by diameter, or none if it states no parameter."""
    printed = [
        own if (own := read_text(text, notation)).digits else read_text(text, Notation.POINT)
        for text in statement["numbers"].split("; ")
    ]
    is_pure = unit_of(name).kernel == "-"
    unit = "" if is_pure else (statement["unit"] or "").rstrip(".)")  # what follows a pure number is the next word
    if name not in LISTED or name == "rho_k" or not (is_pure or find_unit(unit)):
        return {}
    if len(printed) not in (1, len(diameters)) or not all(each.digits for each in printed):
        return {}
    by_diameter = zip(diameters if len(printed) > 1 else [ALL], printed, strict=True)
    try:
        return {d: _in_kernel_unit(name, float(each.value), [unit], d, place) for d, each in by_diameter}
    except InputError:
        return {}  # in running text that is another quantity under the same letters

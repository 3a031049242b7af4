"""Tells the inputs of a printed table from its results, and gives each result the inputs of its row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tablegen.checking.align.columns import is_no_result
from tablegen.checking.align.options import IGNORE
from tablegen.checking.identify.labels import (
    CLASS,
    SIZES,
    diameter_in,
    k_mod_in,
    size_in,
    sizes_under,
    values_in,
    whose_thickness,
)
from tablegen.checking.identify.sheet import PrintedValue
from tablegen.checking.identify.stated import PARAMETERS, unit_of
from tablegen.checking.identify.words import first_of, input_named, load_symbol, materials_in
from tablegen.read import Entry
from tablegen.read.printed import Entries, Header, PrintedTable, as_line, filled, is_heading
from tablegen.read.words import split_units
from tablegen.units import UNITS, Unit, find_printed_unit, find_unit

SIZE, RESULT, LABEL, UNKNOWN = "size", "result", "label", "unknown"
ROW_INPUTS = (*SIZES, "n_pairs", "angle", "rho_k", "k_mod")
_INPUTS = (SIZE, *ROW_INPUTS, *PARAMETERS)
_MOST_KILONEWTONS = 100  # one fastener carries less, and more than so many newtons
_THICKEST = 36  # mm; figures that head columns and are all below it are diameters, and else lengths
_NEAREST_TITLES, _LONGEST_TITLE = 5, 160  # lines and characters; more is running text
_UNIT_IN_TEXT = re.compile(r"(?:\bin |\[|\()(k?N|mm)\b(?!/)")

Series = dict[str, dict[int, float]]  # the values of inputs, by column


@dataclass(eq=False)
class PrintedResult:
    entry: Entry
    index: int
    labels: tuple[str, ...]  # the nearest first
    headings: tuple[str, ...]
    inputs: dict[str, float]
    of_its_column: dict[str, float]  # those inputs that its headers give, and not its row
    unit: Unit | None


def with_figures_in_header(printed: PrintedTable) -> PrintedTable:
    """Takes a first row of figures for the foot of the header, if the first column has no number in it."""
    if len(printed.rows) < 2 or printed.body[0] is not printed.rows[0]:
        return printed
    first, corner = printed.rows[0], printed.columns[0]
    above = [row[corner] for row in printed.header if row[corner].text]
    is_corner = not first[corner].is_figure and (not first[corner].text or not above or first[corner] in above)
    heads_numbers = printed.rows[1][corner].is_figure or bool(size_in(printed.rows[1][corner].text))
    spanners = [header.texts[-1:] for index, header in printed.spread_headers.items() if first[index].is_figure]
    if is_corner and heads_numbers and len(spanners) > 1 and len(set(spanners)) < len(spanners):
        return replace(printed, header=[*printed.header, first], body=printed.body[1:])
    return printed


class TableReader:
    def __init__(self, printed: PrintedTable, by_user: Mapping[int, str]) -> None:
        self.printed, self.by_user, self.notation = printed, by_user, printed.notation
        self.headers = printed.headers if printed.first.page else printed.spread_headers
        nearest = printed.title[::-1][:_NEAREST_TITLES]
        self.titles = tuple(line.text for line in nearest if len(line.text) <= _LONGEST_TITLE)
        self.rows = [row for row in printed.rows if not self._series(row)]
        self.roles = {index: by_user.get(index) or self._role(index, header) for index, header in self.headers.items()}
        self.inputs_read: set[Entry] = set()

    def _series(self, row: Entries) -> Series:
        """Reads a row that heads the columns below it anew: `S_PLATE | 2 mm | 3 mm`, or `d [mm] | 6 | 8`."""
        labels = [entry for entry in filled(row) if not re.match(r"[Øø⌀M]? ?\d", entry.text)]
        if not labels or labels[0] is not filled(row)[0] or len(filled(row)) - len(labels) < 2 or len(labels) > 3:
            return {}
        name = input_named(tuple(entry.text for entry in labels[::-1]))
        name = whose_thickness((labels[0].text, *self.titles)) if name == "thickness" else name
        sizes = {index: size_in(entry.text) for index, entry in enumerate(row) if entry not in labels and entry.text}
        if all(sizes.values()):
            return {key: {index: size[key] for index, size in sizes.items() if key in size} for key in "dLb"}
        keys = {index: row[index].key(self.notation) for index in sizes}
        values = {index: float(key.values[0]) for index, key in keys.items() if key and key.kind == "single"}
        return {name: values} if name in ROW_INPUTS and len(values) == len(keys) else {}

    def _role(self, index: int, header: Header) -> str:
        entries = [row[index] for row in self.rows if re.search(r"[\w?]", row[index].text)]
        name = input_named(header.texts[::-1])
        if 2 * sum(not entry.is_figure for entry in entries) > len(entries):
            return self._role_of_words(entries, name, index)
        kinds = {unit.kernel for unit in map(find_printed_unit, header.units) if unit}
        is_load = "N" in kinds or any(load_symbol(text)[0] for text in header.texts)
        if is_load and not (name in PARAMETERS and name != "f_tens" and "N" not in kinds):
            return RESULT
        if is_no_result(header, has_masses=False):
            return IGNORE
        key = header.entries[-1].key(self.notation) if header.entries else None
        if key and (key.name in ("", "Ø", "ø", "M") or key.relation):
            return UNKNOWN  # it is headed by one value of an input
        if name == "thickness":
            return whose_thickness(header.texts[::-1])
        return name if name in _INPUTS else IGNORE if name or kinds == {"mm"} else UNKNOWN

    def _role_of_words(self, entries: Entries, name: str, index: int) -> str:
        """Tells sizes, diameters such as M12, and angles from mere labels."""
        keys = [entry.key(self.notation) for entry in entries]
        if 2 * sum(bool(self._sizes(index, entry)) for entry in entries) > len(entries):
            return SIZE
        if all(key and key.kind == "single" for key in keys):
            if all(diameter_in(entry.text) for entry in entries):
                return "d"
            return name if name in ROW_INPUTS else "angle" if all(key and key.unit == "°" for key in keys) else LABEL
        return LABEL

    def _sizes(self, index: int, entry: Entry) -> dict[str, float]:
        under = (sizes_under(text, entry.text) for text in self.headers[index].texts)
        return size_in(entry.text) or next(filter(None, under), {})

    def _values(self, index: int, entry: Entry) -> dict[str, float]:
        """Reads the inputs in an entry. A dash gives none, and nor does what is unreadable."""
        name, key = self.roles[index], entry.key(self.notation)
        values = self._sizes(index, entry) if name == SIZE else {}
        if name != SIZE and key and key.kind == "single":
            kernel = "°" if name == "angle" else "mm" if name in SIZES else unit_of(name).kernel
            stated = map(find_unit, filter(None, [key.unit, *self.headers[index].units]))
            values = {name: float(key.values[0]) * next((u.factor for u in stated if u and u.kernel == kernel), 1)}
        self.inputs_read.update([entry] * bool(values))
        return values

    def _column_of_inputs(self, index: int, blocks: Sequence[range]) -> list[dict[str, float]]:
        """Writes out a column. What is printed once for a block holds for all of it, and else for the rows below."""
        values = [self._values(index, row[index]) for row in self.rows]
        is_blank = [not row[index].text for row in self.rows]
        is_by_block = self.roles[index] in ("d", "t_panel", "t_steel", *PARAMETERS)
        for block in blocks if is_by_block else ():
            written = [position for position in block if not is_blank[position]]
            for position in block if len(written) == 1 else ():
                values[position], is_blank[position] = values[written[0]], False
        lengths = [other for other, role in self.roles.items() if role in ("L", SIZE)]
        starts = {block.start for block in blocks}
        for position in range(1, len(values)):
            begins_article = any(self.rows[position][other].text for other in lengths)
            if is_blank[position] and (not begins_article or (is_by_block and position not in starts)):
                values[position] = values[position - 1]
        return values

    def _blocks(self) -> list[range]:
        """Finds the runs of rows with one diameter: the lengths begin anew with each."""
        index = next((index for index, role in self.roles.items() if role in ("L", "l_ef")), None)
        lengths = [list(self._values(index, row[index]).values()) for row in self.rows] if index is not None else []
        known = [(position, length) for position, length in enumerate(lengths) if length]
        starts = [0, *(position for (_, before), (position, length) in pairwise(known) if length < before)]
        return [range(*ends) for ends in pairwise([*starts, len(self.rows)])] if known else []

    def _unnamed_axis(self) -> Series:
        """Reads bare figures over the columns as what the rows lack: the diameter, or else the length."""
        lowest = {index: header.entries[-1] for index, header in self.headers.items() if header.entries}
        figures = {index: float(each.read(self.notation).value) for index, each in lowest.items() if each.is_number}
        if not figures or any(values_in(self.headers[index].texts[::-1][:2]) for index in figures):
            return {}
        name = "d" if max(figures.values()) <= _THICKEST else "L"
        return {} if {name, SIZE} & {*self.roles.values()} else {name: figures}

    def results(self) -> Iterator[PrintedResult]:
        """Yields each number that may be a result. One whose unit stays unknown has none."""
        blocks, series = self._blocks(), self._unnamed_axis()
        columns = {i: self._column_of_inputs(i, blocks) for i, role in self.roles.items() if role in _INPUTS}
        positions = {id(row): position for position, row in enumerate(self.rows)}
        headings: tuple[str, ...] = ()
        for row in self.printed.body:
            if is_heading(row):
                headings = (as_line(row).text, *headings[:1])
            elif found := self._series(row):
                series = series | found
                self.inputs_read.update(filled(row))
            else:
                given = {index: values[positions[id(row)]] for index, values in columns.items()}
                yield from self._results_in(row, given, headings, series)

    def printed_values(self) -> Iterator[PrintedValue]:
        """Yields the parameters that have a column of the table to themselves."""
        sizes = [index for index, role in self.roles.items() if role in ("d", SIZE)]
        roles = list(self.roles.values())
        own = [(i, role) for i, role in self.roles.items() if role in PARAMETERS and roles.count(role) == 1]
        diameters = self._column_of_inputs(sizes[0], self._blocks()) if own and sizes else []
        for row, size in zip(self.rows, diameters, strict=False):
            for index, name in own if "d" in size else ():
                for value in self._values(index, row[index]).values():
                    yield PrintedValue(name, size["d"], value, row[index])

    def _results_in(
        self, row: Entries, given: dict[int, dict[str, float]], headings: tuple[str, ...], series: Series
    ) -> Iterator[PrintedResult]:
        said = dict.fromkeys(row[index].text for index, role in self.roles.items() if role == LABEL)
        telling = tuple(filter(_tells_of_results, said))
        for index, role in self.roles.items():
            if role in (IGNORE, LABEL) or index in given or not re.search(r"[\d?]", row[index].text):
                continue
            labels = (*telling, *self.headers[index].texts[::-1])
            keyed = values_in((*labels, *headings, *self.titles))
            keyed = keyed | {name: values[index] for name, values in series.items() if index in values}
            inputs: dict[str, float] = {}
            # Of two columns for one input, that to the left counts, and the nearer one.
            for other in sorted(given, key=lambda other: (other < index, -abs(other - index))):
                inputs = {name: value for name, value in inputs.items() if name != self.roles[other]} | given[other]
            unit = self._unit(row[index], labels, role)
            yield PrintedResult(row[index], index, labels, headings, keyed | inputs, keyed, unit)

    def _unit(self, entry: Entry, labels: Sequence[str], role: str) -> Unit | None:
        """Finds the nearest unit of force; for a least thickness or distance, that of length."""
        loads = {load for text in labels for load in (load_symbol(text)[0], first_of("load", text)) if load}
        wanted = "mm" if loads & {"thickness", "spacing"} else "N"
        own = [entry.read(self.notation).unit, *(unit for text in labels for unit in split_units(text)[1][::-1])]
        stated = [unit for unit in map(find_printed_unit, filter(None, own)) if unit]
        if unit := next((unit for unit in stated if unit.kernel in ("N", "kg", wanted)), None):
            return unit
        is_result = role != UNKNOWN or bool(loads)
        if not (is_result or any(map(_tells_of_results, labels)) or any(re.search(r"\d", text) for text in labels)):
            return None
        around = [*self.titles, *(line.text for line in self.printed.notes)]
        far = [unit for text in around for unit in map(find_unit, _UNIT_IN_TEXT.findall(text)) if unit]
        if unit := next((unit for unit in far if unit.kernel == wanted), None):
            return unit
        if wanted == "mm" or not (is_result and entry.is_number):
            return UNITS["mm"] if wanted == "mm" else None
        return UNITS["N" if entry.read(self.notation).value >= _MOST_KILONEWTONS else "kN"]


def _tells_of_results(text: str) -> bool:
    """Tells whether a label says what results are, or what they are for. An article's name does not."""
    has_words = load_symbol(text)[0] or first_of("load", text) or materials_in(text) or k_mod_in(text, "")
    return bool(has_words or split_units(text)[1] or CLASS.fullmatch(text))

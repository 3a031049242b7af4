"""Tells the inputs of a printed table from its results, and gives each result the inputs of its row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from tablegen.checking.align.columns import is_no_result
from tablegen.checking.align.options import IGNORE
from tablegen.checking.identify.stated import PARAMETERS, unit_of
from tablegen.checking.identify.words import first_of, input_named, load_symbol, materials_in
from tablegen.read import Entry, Notation
from tablegen.read.printed import Entries, Header, PrintedTable, as_line, filled, is_heading
from tablegen.read.words import split_units
from tablegen.units import UNITS, Unit, find_printed_unit, find_unit

SIZE, RESULT, LABEL, UNKNOWN = "size", "result", "label", "unknown"
ROW_INPUTS = ("d", "L", "b", "A", "B", "t_middle", "t_panel", "t_steel", "n_pairs", "angle", "rho_k")
_MOST_KILONEWTONS = 100  # one fastener carries less, and more than so many newtons
_NEAREST_TITLES, _LONGEST_TITLE = 5, 160  # lines and characters; more is running text


@dataclass(eq=False)
class PrintedResult:
    entry: Entry
    index: int
    labels: tuple[str, ...]  # the nearest first
    headings: tuple[str, ...]
    inputs: dict[str, float]
    of_its_column: dict[str, float]  # those inputs that its headers give, and not its row
    unit: Unit | None


@dataclass(eq=False)
class TableReader:
    printed: PrintedTable
    by_user: Mapping[int, str]
    roles: dict[int, str] = field(default_factory=dict)
    inputs_read: set[Entry] = field(default_factory=set)

    def __post_init__(self) -> None:
        printed = self.printed
        self.headers = printed.headers if printed.first.page else printed.spread_headers
        self.titles = tuple(
            line.text for line in printed.title[::-1][:_NEAREST_TITLES] if len(line.text) <= _LONGEST_TITLE
        )
        self.rows = [row for row in printed.rows if not self._series(row)]
        self.roles = {
            index: self.by_user.get(index) or self._role(index, header) for index, header in self.headers.items()
        }

    @property
    def notation(self) -> Notation:
        return self.printed.notation

    def _series(self, row: Entries) -> tuple[str, dict[int, float]] | None:
        """Reads a row that heads the columns below it anew: `S_PLATE | 2 mm | 3 mm`, or `d [mm] | 6 | 8`."""
        label, *others = filled(row)
        name = "" if label.is_figure else input_named((label.text,))
        keys = {
            i: key
            for i, entry in enumerate(row)
            if entry in others and (key := entry.key(self.notation)) and key.kind == "single"
        }
        if len(keys) < max(len(others), 2) or name not in (*ROW_INPUTS, "thickness"):
            return None
        name = self._thickness((label.text, *self.titles)) if name == "thickness" else name
        return name, {index: float(key.values[0]) for index, key in keys.items()}

    def _role(self, index: int, header: Header) -> str:
        entries = [row[index] for row in self.rows if row[index].text]
        keys = [key for entry in entries if (key := entry.key(self.notation))]
        if 2 * sum(key.kind == "product" for key in keys) > len(entries):
            return SIZE
        name, kinds = (
            input_named(header.texts[::-1]),
            {unit.kernel for unit in map(find_printed_unit, header.units) if unit},
        )
        if 2 * sum(entry.is_figure for entry in entries) < len(entries) - sum(
            not re.search(r"\w", e.text) for e in entries
        ):
            is_keyed = name in ROW_INPUTS and len(keys) == len(entries)  # Ø8, M12, 45°
            return name if is_keyed else LABEL
        is_load = "N" in kinds or any(load_symbol(text)[0] for text in header.texts)
        if is_load and not (name in PARAMETERS and name != "f_tens" and "N" not in kinds):
            return RESULT
        if is_no_result(header, has_masses=False):
            return IGNORE
        key = header.entries[-1].key(self.notation) if header.entries else None
        is_axis = key is not None and (key.name in ("", "Ø", "ø") or bool(key.relation))
        if name and not is_axis:
            return (
                self._thickness(header.texts[::-1])
                if name == "thickness"
                else name
                if name in (*ROW_INPUTS, *PARAMETERS)
                else IGNORE
            )
        return IGNORE if kinds == {"mm"} and not is_axis else UNKNOWN

    def _thickness(self, texts: Sequence[str]) -> str:
        """Tells whose thickness a bare `t` is, by the first material that is named over it."""
        material = next((name for text in texts for name in materials_in(text)), "timber")
        return {"steel": "t_steel", "osb": "t_panel", "plywood": "t_panel"}.get(material, "A")

    def _values(self, index: int, entry: Entry) -> dict[str, float] | None:
        """Reads the inputs in an entry. A dash gives none, and an empty or unreadable entry nothing at all."""
        name, key = self.roles[index], entry.key(self.notation)
        if key is None or key.kind != ("product" if name == SIZE else "single"):
            return {} if entry.text and entry.read(self.notation).kind == "dash" else None
        self.inputs_read.add(entry)
        if name == SIZE:
            return dict(zip(("d", "L", "b"), map(float, key.values), strict=False))
        kernel = "°" if name == "angle" else unit_of(name).kernel
        units = [
            unit for unit in map(find_unit, [key.unit, *self.headers[index].units]) if unit and unit.kernel == kernel
        ]
        return {name: float(key.values[0]) * (units[0].factor if units else 1)}

    def _column_of_inputs(self, index: int, blocks: Sequence[range]) -> list[dict[str, float]]:
        """Writes out a column. What is printed once for a block holds for all of it, and else for the rows below."""
        values = [self._values(index, row[index]) for row in self.rows]
        is_blank = [not row[index].text for row in self.rows]
        is_by_block = self.roles[index] in ("d", "t_panel", "t_steel", *PARAMETERS)
        for block in blocks if is_by_block else ():
            written = [position for position in block if not is_blank[position]]
            for position in block if len(written) == 1 else ():
                values[position], is_blank[position] = values[written[0]], False
        lengths = [i for i, role in self.roles.items() if role in ("L", SIZE)]
        for position in range(1, len(values)):
            begins_article = any(self.rows[position][i].text for i in lengths)
            begins_block = any(position == block.start for block in blocks)
            if is_blank[position] and (not begins_article or (is_by_block and not begins_block)):
                values[position] = values[position - 1]
        return [each or {} for each in values]

    def _blocks(self) -> list[range]:
        """Finds the runs of rows with one diameter: the lengths begin anew with each."""
        index = next((index for index, role in self.roles.items() if role == "L"), None)
        lengths = [(self._values(index, row[index]) or {}).get("L") for row in self.rows] if index is not None else []
        known = [(position, length) for position, length in enumerate(lengths) if length]
        starts = [0, *(position for (_, before), (position, length) in pairwise(known) if length < before)]
        return [range(*ends) for ends in pairwise([*starts, len(self.rows)])] if known else []

    def results(self) -> Iterator[PrintedResult]:
        """Yields each number that may be a result. One whose unit stays unknown has none."""
        blocks = self._blocks()
        columns = {
            i: self._column_of_inputs(i, blocks)
            for i, role in self.roles.items()
            if role in (SIZE, *ROW_INPUTS, *PARAMETERS)
        }
        positions = {id(row): position for position, row in enumerate(self.rows)}
        headings: tuple[str, ...] = ()
        series: dict[str, dict[int, float]] = {}
        for row in self.printed.body:
            if is_heading(row):
                headings = (as_line(row).text, *headings[:1])
            elif found := self._series(row):
                series[found[0]] = found[1]
                self.inputs_read.update(filled(row))
            else:
                given = {index: values[positions[id(row)]] for index, values in columns.items()}
                yield from self._results_in(row, given, headings, series)

    def _results_in(
        self,
        row: Entries,
        given: dict[int, dict[str, float]],
        headings: tuple[str, ...],
        series: dict[str, dict[int, float]],
    ) -> Iterator[PrintedResult]:
        said = [row[i].text for i, role in self.roles.items() if role == LABEL and row[i].text]
        telling = tuple(
            text
            for text in said
            if load_symbol(text)[0]
            or first_of("load", text)
            or materials_in(text)
            or split_units(text)[1]
            or re.fullmatch(r"[CD] ?\d\d|GL ?\d\d ?[hc]", text)
        )
        for index, role in self.roles.items():
            if role in (IGNORE, LABEL) or index in given or not re.search(r"[\d?]", row[index].text):
                continue
            keyed = self._keyed(self.titles[::-1] + headings[::-1] + self.headers[index].texts)
            keyed |= {name: values[index] for name, values in series.items() if index in values}
            inputs: dict[str, float] = {}
            # Of two columns for one input, that to the left counts, and the nearer one.
            order = sorted(given, key=lambda other: (other < index, -abs(other - index)))
            for other in order:
                inputs = {name: value for name, value in inputs.items() if name != self.roles[other]} | given[other]
            labels = (*telling, *self.headers[index].texts[::-1])
            yield PrintedResult(
                row[index], index, labels, headings, keyed | inputs, keyed, self._unit(row[index], labels, role)
            )

    def _keyed(self, texts: Sequence[str]) -> dict[str, float]:
        """Reads the inputs in headers such as `d = 8 mm`, `Ø 8`, or `80` under `Length`. The last counts."""
        found = {}
        for above, text in pairwise(("", *texts)):
            key = Entry(text, self.printed.place).key(self.notation)
            name = (
                input_named((key.name or above,)) if key and key.kind == "single" and key.relation in ("", "=") else ""
            )
            name = self._thickness([above, *self.titles]) if name == "thickness" else name
            if (
                key
                and name in ROW_INPUTS
                and key.unit in ("", "mm", "°" * (name == "angle"))
                and not (name == "angle" and key.unit)
            ):
                found[name] = float(key.values[0])
            elif diameter := re.search(r"(?:\bd1? ?= ?|[Øø⌀] ?)(\d+(?:[.,]\d+)?)(?![\d.,]* ?(?:[-–/;]|bis|to))", text):
                found["d"] = float(diameter[1].replace(",", "."))
        return found

    def _unit(self, entry: Entry, labels: Sequence[str], role: str) -> Unit | None:
        """Finds the nearest unit of force; for a least thickness or distance, that of length."""
        is_length = any(
            load_symbol(text)[0] in ("thickness", "spacing") or first_of("load", text) == "thickness" for text in labels
        )
        own = [entry.read(self.notation).unit, *(unit for text in labels for unit in split_units(text)[1][::-1])]
        is_telling = role != UNKNOWN or any(
            first_of("load", t) or materials_in(t) or Entry(t, entry.place).key(self.notation) for t in labels
        )
        around = [*self.titles, *(line.text for line in self.printed.notes)] if is_telling else []
        far = [unit for text in around for unit in re.findall(r"(?:\bin |\[|\()(k?N|mm)\b(?!/)", text)]
        units = [
            unit
            for unit in map(find_printed_unit, filter(None, own))
            if unit and unit.kernel in ("N", "kg", "mm" * is_length)
        ]
        units += [unit for unit in map(find_unit, far) if unit and unit.kernel == ("mm" if is_length else "N")]
        if not units and role not in (RESULT, UNKNOWN) and entry.is_number:  # the user has named its joint
            units = [UNITS["N" if entry.read(self.notation).value >= _MOST_KILONEWTONS else "kN"]]
        return next(iter(units), UNITS["mm"] if is_length else None)

"""The sheet of inputs, on which every live formula ends. It is shaped like the catalog's specs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, groupby, product
from string import ascii_lowercase

from xlsxwriter.utility import xl_col_to_name, xl_range_abs

from tablegen.catalog.bindings import Datum
from tablegen.formula.terms import Input
from tablegen.read.scripts import superscript
from tablegen.render.excel.input_cells import COLUMNS, FLAGS, ISSUED, InputCells
from tablegen.render.excel.input_groups import InputGroups, InputHeading, ListGroup, SpecGroup, key_text
from tablegen.render.excel.limits import MAX_ROW_HEIGHT
from tablegen.render.excel.printing import Pages
from tablegen.render.excel.writer import RULE, Writer, lines_needed, quoted
from tablegen.render.words import BASES
from tablegen.table.model import Cell, Table
from tablegen.table.wording import expected_units
from tablegen.text import NO_TEXT, Phrase, join, literal, phrase
from tablegen.units import Unit

_FIRST_ROW = 4
_WIDTH = 12.5  # of every column, in characters
_ROWS_AT_ONCE = 25  # of a spec, before its header comes again: what a screen or a page holds
_VALUE, _BASIS, _SOURCE = 4, 5, 6  # the columns of a list, after symbol and meaning
# Of one sum, to keep its formula within Excel's length; beyond that, the rows between them count too.
_MOST_RANGES = 100
_LETTERS = ascii_lowercase.replace("q", "")  # which Unicode does not raise
_ADVICE = phrase("Change a framed value, and the tables and charts follow. Grey values are keys of other inputs.")
_SIGNS = phrase("● marks a value that was changed here, and ‼ an implausible one. Inferred values are in italics.")

Origin = tuple[str, Phrase]  # basis and source


class InputSheet:
    """Writes the sheet at once, since the formulas of all others need its addresses."""

    def __init__(self, writer: Writer, tables: Sequence[Table], name: str) -> None:
        self.writer, self.name = writer, name
        units: dict[Datum, Unit | None] = {}
        readers: dict[Datum, dict[Table, None]] = defaultdict(dict)
        for table, batch in ((each, batch) for each in tables for batch in each.batches("result", "input")):
            expected = expected_units(batch.evaluation.terms)
            for term in (term for term in batch.evaluation.terms if isinstance(term, Input)):
                for datum in term.origins:
                    units[datum] = datum.unit or units.get(datum) or expected.get(term)
                    readers[datum][table] = None
        self._cells = InputCells(writer, tables, units)
        self._places: dict[Datum, tuple[int, int]] = {}
        self._sheet, self._row = writer.add_working_sheet(name, _ADVICE), _FIRST_ROW
        self._pages = Pages(self._sheet, writer.style.theme.paper, [_WIDTH] * COLUMNS)
        for group in InputGroups({datum: list(each) for datum, each in readers.items()}, units).in_order():
            if isinstance(group, SpecGroup):
                self._write_spec(group)
            else:
                self._write_list(group)
        self._finish()

    def changeable(self, cell: Cell) -> frozenset[Datum]:
        """Gives the inputs behind a cell that can be changed on the sheet."""
        terms = cell.evaluation.terms if cell.batch else ()
        return frozenset(term.origin(cell.case) for term in terms if isinstance(term, Input)) - self._cells.fixed

    def reference(self, datum: Datum) -> str | None:
        place = self._places.get(datum)
        return f"{quoted(self.name)}!${xl_col_to_name(place[1])}${place[0] + 1}" if place else None

    def changes_to(self, table: Table) -> str:
        """Writes a formula that counts the changed inputs among those of this table."""
        flags = sorted(self._places[datum][::-1] for datum in table.data_read if datum in self._places)
        columns = {column: [row for _, row in cells] for column, cells in groupby(flags, lambda cell: cell[0])}
        runs = [
            (column, [row for _, row in run])
            for column, rows in columns.items()
            for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])
        ]
        ranges = (
            f"{quoted(self.name)}!{xl_range_abs(rows[0], column + FLAGS, rows[-1], column + FLAGS)}"
            for column, rows in (runs if len(runs) <= _MOST_RANGES else columns.items())
        )
        return f"SUM({','.join(ranges) or 0})"

    def _finish(self) -> None:
        writer, sheet = self.writer, self._sheet
        writer.text(sheet, 2, 0, _SIGNS, font_color=writer.colours.muted)
        writer.text(sheet, 0, ISSUED, phrase("As issued"), bold=True, font_size=14, font_color=writer.colours.muted)
        sheet.set_column(0, FLAGS - 1, _WIDTH)
        sheet.set_column(FLAGS, FLAGS + COLUMNS - 1, None, None, {"hidden": True})
        sheet.print_area(0, 0, self._row - 1, COLUMNS - 1)
        self._cells.show_changes(sheet, self._row)

    def _input(self, column: int, datum: Datum, mark: str = "") -> None:
        self._places[datum] = self._row, column
        self._cells.write(self._sheet, self._row, column, datum, mark)

    def _line(self, texts: Sequence[tuple[int, int, Phrase]], size: float = 11, **look: object) -> None:
        """Writes texts, each from its first column over a number of them, and makes the row high enough."""
        look, lines = {"font_size": size, "text_wrap": True, "valign": "vcenter"} | look, 1
        for column, span, text in texts:
            if span > 1:
                self._sheet.merge_range(self._row, column, self._row, column + span - 1, "", self.writer.format(**look))
            self.writer.text(self._sheet, self._row, column, text, **look)
            if look["text_wrap"]:
                lines = max(lines, lines_needed([text], self.writer, (span * _WIDTH - 2 * (span == 1)) * 11 / size))
        height = max(lines * 1.3 * size + 3, self._sheet.heights.get(self._row, 0))
        self._sheet.set_row(self._row, min(height, MAX_ROW_HEIGHT))

    def _heading(self, group: SpecGroup | ListGroup) -> None:
        colours = self.writer.colours
        self._line([(COLUMNS - 3, 3, literal(group.holder))], 9, align="right", font_color=colours.muted)
        self._line([(0, COLUMNS - 3, group.title)], 12, bold=True, font_color=colours.accent)
        self._row += 1

    def _write_list(self, group: ListGroup) -> None:
        top, muted = self._row, self.writer.colours.muted
        self._heading(group)
        for quantity, data in group.lines:
            basis, source = BASES[data[0].basis], data[0].source
            words = [(0, 1, join(" ", [quantity.symbol, quantity.unit_text]))]
            self._line(words, bold=True, text_wrap=False, shrink=True)
            about = [(1, _VALUE - 1, quantity.meaning)] if quantity.meaning else []
            if len(data) == 1:
                self._input(_VALUE, data[0])
                about += [(_BASIS, 1, basis), *([(_SOURCE, COLUMNS - _SOURCE, source)] if source else [])]
            self._line(about, 9, indent=1)
            for index, datum in enumerate(data if len(data) > 1 else ()):
                self._row += bool(index) and index % (COLUMNS - _VALUE) == 0
                self._input(_VALUE + index % (COLUMNS - _VALUE), datum)
            if len(data) > 1 and (source or data[0].basis != "stated"):
                self._row += 1
                self._line([(_VALUE, COLUMNS - _VALUE, join(": ", [basis, source]))], 9, font_color=muted)
            self._row += 1
        self._pages.keep_together(top, self._row)
        self._row += 1

    def _write_spec(self, group: SpecGroup) -> None:
        """Writes a spec in as many pieces as its width and length need, each with its keys, header and sources."""
        keys = group.keys[: COLUMNS - 1]
        across = COLUMNS - len(keys)
        for left in range(0, len(group.parameters) or 1, across):
            columns = [*keys, *group.parameters[left : left + across]]
            for first in range(0, len(group.rows), _ROWS_AT_ONCE):
                top = self._row
                self._heading(group)
                self._write_piece(columns, group.rows[first : first + _ROWS_AT_ONCE])
                self._pages.keep_together(top, self._row)
                self._row += 1

    def _write_piece(
        self, columns: list[InputHeading], rows: Sequence[tuple[Mapping[str, str], Mapping[str, Datum]]]
    ) -> None:
        origins = [
            list(dict.fromkeys(_origin(data[each.name]) for _, data in rows if each.name in data)) for each in columns
        ]
        noted = dict.fromkeys(origin for each in origins for origin in each if origin[1] or len(each) > 1)
        marks = dict(zip(noted, _marks(), strict=False))
        self._write_header(columns, origins, marks)
        for keys, data in rows:
            for column, quantity in enumerate(columns):
                if (datum := data.get(quantity.name)) and datum not in self._places:
                    self._input(column, datum, marks[_origin(datum)] if len(origins[column]) > 1 else "")
                elif quantity.name in keys:
                    self._write_key(column, keys[quantity.name], is_number=quantity.unit is not None)
            self._row += 1
        for (basis, source), mark in marks.items():
            self._line([(0, COLUMNS, join(" ", [mark, join(": ", [BASES[basis], source])]))], 9)
            self._row += 1

    def _write_header(
        self, columns: list[InputHeading], origins: list[list[Origin]], marks: Mapping[Origin, str]
    ) -> None:
        def basis(found: list[Origin]) -> Phrase:
            names = join(", ", dict.fromkeys(BASES[name] for name, _ in found))
            return join(" ", [names, marks.get(found[0], "")]) if len(found) == 1 else names

        look = {"align": "center", "bg_color": self.writer.colours.tint}
        lines: list[tuple[list[Phrase], float, dict[str, object]]] = [
            ([each.meaning for each in columns], 9, {"valign": "bottom"}),
            ([each.symbol for each in columns], 11, {"bold": True}),
            ([each.unit_text for each in columns], 10, {}),
            ([basis(each) if each else NO_TEXT for each in origins], 9, {"bottom": 1, "bottom_color": RULE}),
        ]
        for texts, size, own in lines:
            if any(texts):
                self._line([(column, 1, text) for column, text in enumerate(texts)], size, **look, **own)
                self._row += 1

    def _write_key(self, column: int, key: str, *, is_number: bool) -> None:
        look = {"align": "center", "shrink": True, "font_color": self.writer.colours.muted}
        if is_number:
            self._sheet.write_number(self._row, column, float(key), self.writer.format(**look))
        else:
            self.writer.text(self._sheet, self._row, column, key_text(key), **look)


def _origin(datum: Datum) -> Origin:
    return datum.basis, datum.source


def _marks() -> Iterator[str]:
    return (superscript("".join(letters) + ")") for length in count(1) for letters in product(_LETTERS, repeat=length))

"""The calculation sheet: for each table its cases down the rows, and its recorded steps across, a page at a time."""

from collections.abc import Sequence
from functools import cache
from itertools import starmap
from typing import NamedTuple

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from tablegen.catalog.bindings import Datum, Keys, join_keys
from tablegen.errors import InputError
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.excel import excel_formula
from tablegen.formula.terms import Input, Step, Term, sources
from tablegen.render.excel.input_groups import key_name, key_text, table_title
from tablegen.render.excel.inputs import InputSheet
from tablegen.render.excel.limits import MAX_FORMULA, MAX_ROWS
from tablegen.render.excel.printing import Pages
from tablegen.render.excel.sheet import FormulaColumn, escaped
from tablegen.render.excel.writer import Writer, quoted
from tablegen.render.words import clause
from tablegen.table.model import Batch, Cell, Table
from tablegen.text import DASH, NO_TEXT, Phrase, join, literal, phrase, symbol

_ADVICE = phrase(
    "What all cases of a table share stands first, once. #N/A is a step without a value: a dash in its table."
)
_MOST_COMPARED = 60  # inputs behind a merged label; more would not fit into a formula
_HEADER_ROWS = 4  # title, symbol, unit, clause
# A piece of so many steps and cases fills a page.
_STEPS_ACROSS, _CASES_DOWN = 13, 33
_WIDTHS = [22.0] + [11.0] * _STEPS_ACROSS
_NAMED = ("row", "column", "step")  # keys that tell batches apart, and not their cases
_NOISE_DIGITS = 7  # beyond the last printed one


class _Band(NamedTuple):
    """As many steps as fit across a page, with the row of each case."""

    terms: list[Term]
    rows: list[int]  # counted from 1
    is_shared: bool  # all cases have one value, which is written once


class _CaseGroup:
    """The batches of one table that have the same cases."""

    def __init__(self, table: Table, cases: list[Keys], batches: list[Batch], top: int) -> None:
        self.table, self.cases = table, cases
        self.columns: dict[Term, Evaluation] = {}
        for evaluation in (batch.evaluation for batch in batches):
            for term in sorted(evaluation.terms, key=lambda term: not isinstance(term, Input)):
                if isinstance(term, Input | Step):
                    self.columns.setdefault(term, evaluation)
        self.bands: list[_Band] = []
        for is_shared in (True, False):
            terms = [term for term, each in self.columns.items() if bool(each.values[term].ndim) != is_shared]
            for first in range(0, len(terms), _STEPS_ACROSS):
                cases_down = range(1 if is_shared else len(cases))
                rows = [top + case + (_HEADER_ROWS + 1) * (case // _CASES_DOWN + 1) for case in cases_down]
                self.bands.append(_Band(terms[first : first + _STEPS_ACROSS], rows, is_shared))
                top = rows[-1] + 1
        self.end = top
        # For each case its row in each band, which fill the braces of an address.
        self.rows = [[band.rows[0 if band.is_shared else case] for band in self.bands] for case in range(len(cases))]
        self._places = {
            term: (number, xl_col_to_name(column))
            for number, band in enumerate(self.bands)
            for column, term in enumerate(band.terms, 1)
        }

    def address(self, term: Term) -> str:
        """The number of the term's band stands in braces for the row."""
        number, letter = self._places[term]
        band = self.bands[number]
        return f"{letter}${band.rows[0]}" if band.is_shared else f"{letter}{{{number}}}"


class CalculationSheet:
    def __init__(self, writer: Writer, tables: Sequence[Table], name: str, inputs_name: str) -> None:
        self.writer, self.name = writer, name
        self._sheet = writer.add_working_sheet(name, _ADVICE)
        self.inputs = InputSheet(writer, tables, inputs_name)
        self._groups: list[_CaseGroup] = []
        self._group_of: dict[Batch, _CaseGroup] = {}
        self._figures = writer.format(num_format="0.000", shrink=True)
        self._names = writer.format(shrink=True)
        self._result, self._input = cache(self._result_pattern), cache(self._input_formula)
        self._next_row = 3
        for table in tables:
            self._place(table)
        _refuse("The calculation sheet", self._next_row, MAX_ROWS, "rows")

    def _place(self, table: Table) -> None:
        alike: dict[tuple[str, ...], tuple[list[Keys], list[Batch]]] = {}
        for batch in table.batches("result", "input"):
            cases = [{name: key for name, key in cell.keys.items() if name not in _NAMED} for cell in batch.cells]
            alike.setdefault(tuple(map(join_keys, cases)), (cases, []))[1].append(batch)
        for cases, batches in alike.values():
            group = _CaseGroup(table, cases, batches, self._next_row)
            self._group_of |= dict.fromkeys(batches, group)
            self._groups.append(group)
            self._next_row = group.end

    def formula(self, cell: Cell, otherwise: str = f'"{DASH}"') -> str | None:
        """Writes the formula of a table's cell, converted and rounded. Gives None if it can never have a value."""
        if cell.batch is None or not any(isinstance(term, Input | Step) for term in cell.evaluation.terms):
            return None
        alike = {self.inputs.changeable(each): each for each in [*cell.merged[::-1], cell]} if cell.merged else {}
        if cell.role == "input" and 1 < len(alike) <= _MOST_COMPARED:
            # Changed inputs may part the cells of a merged range; it then shows the least and the greatest.
            values = ",".join(map(self._value, alike.values()))
            least, most = (self._shown(cell, f"{extreme}({values})") for extreme in ("MIN", "MAX"))
            return _checked(f'=IFERROR(IF({least}={most},{least},{least}&" / "&{most}),{otherwise})', cell.id)
        value = self._value(cell)
        if cell.role == "result" and cell.merged:
            # A merged result shows the one on the safe side instead.
            value = f"{'MIN' if cell.unsafe == 'higher' else 'MAX'}({','.join(map(self._value, [cell, *cell.merged]))})"
        return _checked(f"=IFERROR({self._shown(cell, value)},{otherwise})", cell.id)

    @staticmethod
    def _shown(cell: Cell, value: str) -> str:
        """Converts a value to the cell's unit, and rounds it."""
        if cell.unit.factor != 1:
            value = f"{value}/{cell.unit.factor:g}"
        if cell.precision.significant:
            digits = f"{cell.precision.significant - 1}-INT(LOG10(ABS({value})))"
            value = f"IF({value}=0,0,ROUND(ROUND({value},{digits}+{_NOISE_DIGITS}),{digits}))"
        elif cell.precision.digits is not None:
            value = f"ROUND(ROUND({value},{cell.precision.digits + _NOISE_DIGITS}),{cell.precision.digits})"
        return value

    def _value(self, cell: Cell) -> str:
        assert cell.batch is not None
        return self._result(cell.batch).format(*self._group_of[cell.batch].rows[cell.case])

    def _result_pattern(self, batch: Batch) -> str:
        """Gives the result of a batch as another sheet refers to it, with a placeholder for the row in each band."""
        root, group, sheet = batch.evaluation.root, self._group_of[batch], quoted(self.name)
        text = excel_formula(root, (), lambda term: f"{sheet}!{group.address(term)}")
        return text if isinstance(root, Input | Step) else f"({text})"

    def write(self) -> None:
        sheet = self._sheet
        sheet.set_column(0, 0, _WIDTHS[0], self._names)
        sheet.set_column(1, _STEPS_ACROSS, _WIDTHS[1], self._figures)
        sheet.freeze_panes(0, 1)
        pages = Pages(sheet, self.writer.style.theme.paper, _WIDTHS)
        for group in self._groups:
            self._write_group(group, pages)

    def _write_group(self, group: _CaseGroup, pages: Pages) -> None:
        sheet, clauses = self._sheet, sources(group.columns)
        titles = {("block", block.keys.get("block")): block.label.title for block in group.table.blocks}
        plain = self.writer.style.plain
        names = [
            plain(join(" · ", (titles.get(key) or key_text(key[1]) for key in case.items()))) for case in group.cases
        ]
        keys = {name: key for case in group.cases for name, key in case.items()}
        heading = join(" · ", (key_name(name, is_number=not key[:1].isalpha()) for name, key in keys.items()))
        for band in group.bands:
            for first in range(0, len(band.rows), _CASES_DOWN):
                top = band.rows[first] - 1 - _HEADER_ROWS
                self._write_header(top, group.table, NO_TEXT if band.is_shared else heading, band.terms, clauses)
                pages.keep_together(top, band.rows[first : first + _CASES_DOWN][-1])
            for row, name in zip(band.rows, () if band.is_shared else names, strict=False):
                sheet.write_string(row - 1, 0, name, self._names)
            columns = [self._column(term, group, len(band.rows)) for term in band.terms]
            sheet.write_formulas([row - 1 for row in band.rows], 1, columns, self._figures)

    def _column(self, term: Term, group: _CaseGroup, cases: int) -> FormulaColumn:
        evaluation = group.columns[term]
        values = np.atleast_1d(evaluation.values[term]).tolist()
        if isinstance(term, Input):
            return FormulaColumn(map(self._input, map(term.origin, range(cases))), values)
        assert isinstance(term, Step)
        return FormulaColumn(starmap(_pattern(term, group).format, group.rows[:cases]), values)

    def _write_header(self, top: int, table: Table, keys: Phrase, terms: list[Term], clauses: dict[Term, str]) -> None:
        writer, sheet, tint = self.writer, self._sheet, self.writer.colours.tint
        writer.text(sheet, top, 0, table_title(table), bold=True, font_color=writer.colours.accent)
        sheet.set_row(top + 3, 35)
        columns = [(keys, NO_TEXT, NO_TEXT)]
        for term in terms:
            assert isinstance(term, Input | Step)
            name = symbol(term.symbol) if term.symbol else phrase("Result")
            source = (
                literal(self.inputs.name)
                if isinstance(term, Input)
                else term.qualifier or clause(clauses.get(term, ""))
            )
            columns.append((name, literal(f"[{term.unit}]") if term.unit else NO_TEXT, source))
        for column, (name, unit, source) in enumerate(columns):
            look = {"align": "right" if column else "left", "bg_color": tint}
            writer.text(sheet, top + 1, column, name, bold=True, shrink=True, **look)
            writer.text(sheet, top + 2, column, unit, **look)
            writer.text(sheet, top + 3, column, source, font_size=8, text_wrap=True, bottom=1, valign="top", **look)

    def _input_formula(self, datum: Datum) -> str:
        source = self.inputs.reference(datum)
        scale = f"*{datum.unit.factor:g}" if datum.unit and datum.unit.factor != 1 else ""
        return escaped(f"IF(ISNUMBER({source}),{source}{scale},NA())")


def _pattern(step: Step, group: _CaseGroup) -> str:
    """Gives the step's formula, with a placeholder for the row in each band."""
    limits = filter(group.columns[step].enforces, step.limits)
    text = excel_formula(step.body, limits, group.address)
    _checked("=" + text.format(*[MAX_ROWS] * len(group.bands)), f"{step.symbol} in {group.table.name}")
    return escaped(text)


def _checked(formula: str, name: str) -> str:
    _refuse(f"The formula of {name}", len(formula), MAX_FORMULA, "characters")
    return formula


def _refuse(subject: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"{subject} would have {size:,} {what}; Excel takes {limit:,}.", "Split it, or build with --values."
        )

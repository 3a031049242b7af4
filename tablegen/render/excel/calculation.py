"""The calculation sheet: for each table its cases down the rows, and one recorded step to a column."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_col_to_name

from tablegen.catalog.bindings import join_keys
from tablegen.errors import InputError
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.excel import excel_formula
from tablegen.formula.terms import Input, Step, Term, sources
from tablegen.render.excel.inputs import Inputs
from tablegen.render.excel.limits import MAX_COLUMNS, MAX_FORMULA, MAX_ROWS
from tablegen.render.excel.writer import Worksheet, Writer, quoted
from tablegen.render.words import clause
from tablegen.table.model import Batch, Cell, Table
from tablegen.text import DASH, Phrase, join, literal, phrase, symbol

_MOST_COMPARED = 60  # inputs behind a merged label; more would not fit into a formula
_HEADER_ROWS = 4  # title, symbol, unit, clause
_NOISE_DIGITS = 7  # beyond the last printed one


@dataclass(eq=False)
class _CaseGroup:
    """The batches of one table that have the same cases."""

    table: Table
    cases: tuple[str, ...]
    first_row: int
    columns: dict[Term, Evaluation] = field(default_factory=dict)
    homes: dict[Term, _Home] = field(default_factory=dict)


@dataclass(frozen=True)
class _Home:
    section: _CaseGroup
    letters: str
    is_shared: bool  # by all cases, and so written once

    def address(self, row: int | str) -> str:
        return f"{self.letters}${self.section.first_row + 1}" if self.is_shared else f"{self.letters}{row}"


class Calculation:
    def __init__(self, writer: Writer, tables: Sequence[Table]) -> None:
        self.writer = writer
        self.name = writer.sheet_name(writer.style.plain(phrase("Calculation")))
        self.inputs = Inputs(writer, tables)
        self._sections: list[_CaseGroup] = []
        self._homes: dict[Batch, dict[Term, _Home]] = {}
        self._next_row = 3
        for table in tables:
            self._place(table)
        _refuse("The calculation sheet", self._next_row, MAX_ROWS, "rows")

    def _place(self, table: Table) -> None:
        alike: dict[tuple[str, ...], list[Batch]] = defaultdict(list)
        for batch in table.batches("result", "input"):
            named = ("row", "column", "step")
            alike[tuple(join_keys({k: v for k, v in c.keys.items() if k not in named}) for c in batch.cells)].append(
                batch
            )
        for cases, batches in alike.items():
            section = _CaseGroup(table, cases, self._next_row + _HEADER_ROWS)
            homes = section.homes
            for batch in batches:
                self._homes[batch] = homes
                evaluation = batch.evaluation
                for term in sorted(evaluation.terms, key=lambda term: not isinstance(term, Input)):
                    if isinstance(term, Input | Step) and term not in homes:
                        section.columns[term] = evaluation
                        _refuse(table.name, len(section.columns) + 1, MAX_COLUMNS, "steps")
                        homes[term] = _Home(
                            section, xl_col_to_name(len(section.columns)), not evaluation.values[term].ndim
                        )
            if section.columns:
                self._sections.append(section)
                self._next_row = section.first_row + len(cases) + 1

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
        homes = self._homes[cell.batch]

        def reference(term: Term) -> str:
            return f"{quoted(self.name)}!{homes[term].address(homes[term].section.first_row + 1 + cell.case)}"

        text = excel_formula(cell.evaluation.root, (), reference)
        return text if isinstance(cell.evaluation.root, Input | Step) else f"({text})"

    def write(self) -> None:
        writer, sheet = self.writer, self.writer.add_sheet(self.name)
        sheet.set_landscape()
        sheet.fit_to_pages(0, 0)
        sheet.set_column(0, 0, 34)
        sheet.set_column(
            1,
            max((len(section.columns) for section in self._sections), default=1),
            14,
            writer.format(num_format="0.000"),
        )
        sheet.freeze_panes(0, 1)
        writer.text(sheet, 0, 0, literal(self.name), bold=True, font_size=14, font_color=writer.colours.accent)
        advice = phrase(
            "What all cases share stands in the first row only. #N/A is a step without a value: a dash in its table."
        )
        writer.text(sheet, 1, 0, advice, font_color=writer.colours.muted)
        for section in self._sections:
            self._write_section(sheet, section)
        self.inputs.write()

    def _write_section(self, sheet: Worksheet, section: _CaseGroup) -> None:
        writer, top = self.writer, section.first_row - _HEADER_ROWS
        title = join("  ", [section.table.id, section.table.label.title])
        writer.text(sheet, top, 0, title, bold=True, font_color=writer.colours.accent)
        sheet.set_row(top + 3, 24)
        for case, name in enumerate(section.cases):
            sheet.write_string(section.first_row + case, 0, name)
        homes = section.homes
        clauses = sources(section.columns)
        for column, (term, evaluation) in enumerate(section.columns.items(), 1):
            self._write_header(sheet, top + 1, column, term, clauses.get(term, ""))
            values = evaluation.spread(evaluation.values[term]).tolist()[: 1 if homes[term].is_shared else None]
            pattern = _pattern(term, evaluation, homes, section.table) if isinstance(term, Step) else ""
            for case, value in enumerate(values):
                row = section.first_row + case
                text = (
                    self._input_formula(term, case) if isinstance(term, Input) else pattern.replace("@", str(row + 1))
                )
                sheet.write_formula(row, column, text, None, value if math.isfinite(value) else "#N/A")

    def _write_header(self, sheet: Worksheet, row: int, column: int, term: Term, cited: str) -> None:
        assert isinstance(term, Input | Step)
        writer = self.writer
        # Without lowered text, so that Excel's search finds it.
        name = literal(symbol(term.symbol).plain()) if term.symbol else phrase("Result")
        source = literal(self.inputs.name) if isinstance(term, Input) else term.qualifier or clause(cited)
        look = {"align": "right", "bg_color": writer.colours.tint}
        writer.text(sheet, row, column, name, bold=True, **look)
        writer.text(sheet, row + 1, column, literal(f"[{term.unit}]") if term.unit else Phrase(), **look)
        writer.text(sheet, row + 2, column, source, font_size=7, text_wrap=True, bottom=1, valign="top", **look)

    def _input_formula(self, term: Input, case: int) -> str:
        datum = term.origin(case)
        source = self.inputs.reference(datum)
        scale = f"*{datum.unit.factor:g}" if datum.unit and datum.unit.factor != 1 else ""
        return f"=IF(ISNUMBER({source}),{source}{scale},NA())"


def _pattern(step: Step, evaluation: Evaluation, homes: dict[Term, _Home], table: Table) -> str:
    """Gives the step's formula, with @ for the number of its row."""
    limits = filter(evaluation.enforces, step.limits)
    text = "=" + excel_formula(step.body, limits, lambda term: homes[term].address("@"))
    _checked(text.replace("@", str(MAX_ROWS)), f"{step.symbol} in {table.name}")
    return text


def _checked(formula: str, name: str) -> str:
    _refuse(f"The formula of {name}", len(formula), MAX_FORMULA, "characters")
    return formula


def _refuse(subject: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"{subject} would have {size:,} {what}; Excel takes {limit:,}.", "Split it, or build with --values."
        )

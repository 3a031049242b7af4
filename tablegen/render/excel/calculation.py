"""The calculation sheet: for each table its cases down the rows, and one recorded step to a column."""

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

_ADVICE = phrase(
    "What all cases share stands in the first row only. #N/A is a step without a value: a dash in its table."
)
_MOST_COMPARED = 60  # inputs behind a merged label; more would not fit into a formula
_HEADER_ROWS = 4  # title, symbol, unit, clause
_NAMED = ("row", "column", "step")  # keys that tell batches apart, and not their cases
_NOISE_DIGITS = 7  # beyond the last printed one


@dataclass(eq=False)
class _CaseGroup:
    """The batches of one table that have the same cases."""

    table: Table
    cases: tuple[str, ...]
    first_row: int
    columns: dict[Term, Evaluation] = field(default_factory=dict)
    letters: dict[Term, str] = field(default_factory=dict)

    def is_shared(self, term: Term) -> bool:
        """Tells whether all cases have one value, which is then written once."""
        return not self.columns[term].values[term].ndim

    def address(self, term: Term, row: int | str) -> str:
        return self.letters[term] + (f"${self.first_row + 1}" if self.is_shared(term) else str(row))


class CalculationSheet:
    def __init__(self, writer: Writer, tables: Sequence[Table]) -> None:
        self.writer = writer
        self.name = writer.sheet_name(writer.style.plain(phrase("Calculation")))
        self.inputs = Inputs(writer, tables)
        self._groups: list[_CaseGroup] = []
        self._group_of: dict[Batch, _CaseGroup] = {}
        self._next_row = 3
        for table in tables:
            self._place(table)
        _refuse("The calculation sheet", self._next_row, MAX_ROWS, "rows")

    def _place(self, table: Table) -> None:
        alike: dict[tuple[str, ...], list[Batch]] = defaultdict(list)
        for batch in table.batches("result", "input"):
            keys = ({name: key for name, key in cell.keys.items() if name not in _NAMED} for cell in batch.cells)
            alike[tuple(map(join_keys, keys))].append(batch)
        for cases, batches in alike.items():
            group = _CaseGroup(table, cases, self._next_row + _HEADER_ROWS)
            for batch in batches:
                self._group_of[batch] = group
                for term in sorted(batch.evaluation.terms, key=lambda term: not isinstance(term, Input)):
                    if isinstance(term, Input | Step) and term not in group.columns:
                        group.columns[term] = batch.evaluation
                        _refuse(table.name, len(group.columns) + 1, MAX_COLUMNS, "steps")
                        group.letters[term] = xl_col_to_name(len(group.columns))
            if group.columns:
                self._groups.append(group)
                self._next_row = group.first_row + len(cases) + 1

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
        group, sheet = self._group_of[cell.batch], quoted(self.name)
        row = group.first_row + 1 + cell.case
        text = excel_formula(cell.evaluation.root, (), lambda term: f"{sheet}!{group.address(term, row)}")
        return text if isinstance(cell.evaluation.root, Input | Step) else f"({text})"

    def write(self) -> None:
        sheet = self.writer.add_working_sheet(self.name, _ADVICE)
        sheet.fit_to_pages(0, 0)
        sheet.set_column(0, 0, 34)
        last_column = max((len(group.columns) for group in self._groups), default=1)
        sheet.set_column(1, last_column, 14, self.writer.format(num_format="0.000"))
        sheet.freeze_panes(0, 1)
        for group in self._groups:
            self._write_group(sheet, group)
        self.inputs.write()

    def _write_group(self, sheet: Worksheet, group: _CaseGroup) -> None:
        writer, top = self.writer, group.first_row - _HEADER_ROWS
        title = join("  ", [group.table.id, group.table.label.title])
        writer.text(sheet, top, 0, title, bold=True, font_color=writer.colours.accent)
        sheet.set_row(top + 3, 24)
        for case, name in enumerate(group.cases):
            sheet.write_string(group.first_row + case, 0, name)
        clauses = sources(group.columns)
        for column, (term, evaluation) in enumerate(group.columns.items(), 1):
            self._write_header(sheet, top + 1, column, term, clauses.get(term, ""))
            values = evaluation.spread(evaluation.values[term]).tolist()[: 1 if group.is_shared(term) else None]
            pattern = _pattern(term, group) if isinstance(term, Step) else ""
            for case, value in enumerate(values):
                row = group.first_row + case
                text = self._input(term, case) if isinstance(term, Input) else pattern.replace("@", str(row + 1))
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

    def _input(self, term: Input, case: int) -> str:
        datum = term.origin(case)
        source = self.inputs.reference(datum)
        scale = f"*{datum.unit.factor:g}" if datum.unit and datum.unit.factor != 1 else ""
        return f"=IF(ISNUMBER({source}),{source}{scale},NA())"


def _pattern(step: Step, group: _CaseGroup) -> str:
    """Gives the step's formula, with @ for the number of its row."""
    limits = filter(group.columns[step].enforces, step.limits)
    text = "=" + excel_formula(step.body, limits, lambda term: group.address(term, "@"))
    _checked(text.replace("@", str(MAX_ROWS)), f"{step.symbol} in {group.table.name}")
    return text


def _checked(formula: str, name: str) -> str:
    _refuse(f"The formula of {name}", len(formula), MAX_FORMULA, "characters")
    return formula


def _refuse(subject: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"{subject} would have {size:,} {what}; Excel takes {limit:,}.", "Split it, or build with --values."
        )

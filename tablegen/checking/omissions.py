"""Names what a print lacks: tables, rows, columns, single values and safety footnotes."""

from collections.abc import Iterator

from tablegen.checking.align.remarks import listed
from tablegen.checking.asides import with_id
from tablegen.checking.model import Cause, Comparison, Judgement, Report
from tablegen.table.model import Cell
from tablegen.table.names import cell_name, column_name, row_name, table_name
from tablegen.text import Phrase, join, phrase

_MOST_LISTED = 12


def name_omissions(report: Report, *, must_be_complete: bool) -> None:
    """Adds to a report what its prints lack. Where that is a failure, a table or footnote gets a verdict too."""
    printed = [comparison for comparison in report.comparisons if comparison.source]
    report.omissions = [
        join(": ", [with_id(table_name(c.table), c.table.name), text]) for c in printed for text in _omissions(c)
    ]
    report.must_be_complete = must_be_complete
    lost = [(c.table, "footnote", warning) for c in printed if not c.copy for warning in c.lost_warnings]
    lost += [(table, "table", table.label.title) for table in report.not_found]
    for table, name, text in lost if must_be_complete else ():
        report.remainder.objections.append(Judgement(table, name, None, "unprinted", cause=Cause("objection", text)))


def _omissions(comparison: Comparison) -> Iterator[Phrase]:
    """Says what one print of a table lacks. A whole row or column is named once."""
    missing = {j.cell: j for j in comparison.judgements if j.verdict == "unprinted"}
    dashes = {pairing.cell for pairing in comparison.pairings if pairing.number.kind == "dash"}
    rows: list[Phrase] = []
    columns, cells, table = [], [], comparison.table
    for block in table.blocks if missing else ():
        in_row = {row: [cell for cell in row.cells if _is_due(cell)] for row in block.rows}
        gone = [row for row, due in in_row.items() if due and all(c in missing and c not in dashes for c in due)]
        rows += [row_name(table, block, block.rows.index(row)) for row in gone]
        for index, column in enumerate(block.columns):
            due = [row.cells[index] for row in block.rows if row not in gone and _is_due(row.cells[index])]
            if due and all(cell in missing and cell not in dashes for cell in due):
                columns.append(with_id(column_name(table, block, index), column.id))
            else:
                cells += [cell for cell in due if cell in missing]
    if rows:
        yield phrase("Missing rows ({n}): {x}", n=len(rows), x=listed(rows, _MOST_LISTED))
    if columns:
        yield phrase("Missing columns: {x}", x=listed(columns, _MOST_LISTED))
    if cells:
        values = (join(": ", [cell_name(table, cell), phrase("{x}", x=cell.rounded or 0)]) for cell in cells)
        yield phrase(
            "Missing values, left blank or given as a dash ({n}): {x}", n=len(cells), x=listed(values, _MOST_LISTED)
        )
    for warning in comparison.lost_warnings if not comparison.copy else ():
        yield phrase("Missing safety footnote: {x}", x=warning)


def _is_due(cell: Cell) -> bool:
    return cell.role == "result" and cell.has_value and not cell.covered

"""The rows of a table's CSV file."""

from collections.abc import Iterator

from tablegen.report.assumptions import banners
from tablegen.table.model import Block, Cell, Column, Table
from tablegen.text import Language, Phrase, join
from tablegen.units import NO_UNIT, Unit


def table_rows(table: Table, language: Language) -> Iterator[list[str]]:
    """Yields the printed layout under a header of row keys and column ids, as published/ takes it."""
    header: list[str] = []
    for block in table.blocks:
        block_header, *rows = _block_rows(table, block, language)
        if block_header != header:
            yield from [[], block_header] if header else [block_header]
            header = block_header
        yield from rows
    for banner in (*banners(table), *table.caveats):
        yield [f"# {banner.plain(language)}"]


def _block_rows(table: Table, block: Block, language: Language) -> Iterator[list[str]]:
    shown = {column.id for column in block.columns}
    keys = [
        name for name in dict.fromkeys(n for b in table.blocks for r in b.rows for n in r.keys) if name not in shown
    ]
    units = [{cell.unit for row in block.rows if (cell := row.cells[i]).has_value} for i in range(len(block.columns))]
    by_row = any(len(found) > 1 for found in units)
    remarks = any(any(_remarks(cell)) for cell in table.results)
    headers = [_header(column, found) for column, found in zip(block.columns, units, strict=True)]
    yield [*keys, *headers, *["unit"] * by_row, "basis", *["remark"] * remarks]
    above = block.rows[0].cells
    for row in block.rows:
        results = [cell for cell in row.cells if cell.role == "result" and cell.has_value]
        unit = next((cell.unit.label for cell in reversed(row.cells) if cell.has_value), "")
        remark = join(" ", dict.fromkeys(text for cell in row.cells for text in _remarks(cell)))
        above = [up if cell in up.merged and up.height > 1 else cell for cell, up in zip(row.cells, above, strict=True)]
        yield [
            *(row.keys.get(name, "") for name in keys),
            *(_text(cell, language) for cell in above),
            *[unit] * by_row,
            "inferred" if any(cell.inferred for cell in results) else "stated",
            *[remark.plain(language)] * remarks,
        ]


def _remarks(cell: Cell) -> list[Phrase]:
    return [*cell.warnings, *cell.notes, cell.gap] if cell.role == "result" else []


def _header(column: Column, units: set[Unit]) -> str:
    unit = next(iter(units)) if len(units) == 1 else NO_UNIT
    return column.id if unit is NO_UNIT else f"{column.id} [{unit.label}]"


def _text(cell: Cell, language: Language) -> str:
    if cell.covered or cell.role == "text":
        return "" if cell.covered else cell.text.plain(language)
    return "-" if cell.rounded is None else format(cell.rounded, "f")

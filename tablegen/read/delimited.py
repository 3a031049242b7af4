"""Text files whose cells are separated by comma, semicolon, tab or bar."""

import csv
import io
import re
from collections import Counter
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.encoding import decode
from tablegen.read.grid import Entry, Grid, tidy

# In order of preference: a comma is also a decimal mark and common in prose, so it is the weakest sign.
_DELIMITERS = "\t;|,"
_DECLARATION = re.compile(r'"?sep=(.)"?[;,\t ]*(?:\n|$)', re.IGNORECASE)
# Shops and ERP systems give such exports the ending .xls, and Excel opens them.
_MARKUP = re.compile(
    r"\s*(?:<(?:\?xml|!doctype|!--|(?:html|head|meta|body|style|div|table|workbook)[\s>])|MIME-Version:)", re.IGNORECASE
)
_TYPICAL_CELL = re.compile(r"[-+−]?\d[\d.,]*|[^\t;|\[\]]*\[[^\[\]]*\]")
_COMMA_NUMBER = re.compile(r"[-+−]?[\d.]+,\d+")
_QUOTED = re.compile(r'"[^"]*"')
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SPACE_AFTER_QUOTE = r'(?<=[^{0}\s])" +(?={0}|$)'
_LINES_SAMPLED, _CHARACTERS_SAMPLED = 300, 100_000
_TABLE_LINE_VOTES = 100  # one line of the table outweighs any prose around it


def read_delimited(content: bytes, path: Path) -> Grid:
    """Returns one grid row for each row of the file. A `sep=` line counts as a blank row."""
    limits.TEXT_SIZE.check(len(content) / limits.MEGABYTE, path)
    text = decode(content, path, "Save it as 'CSV UTF-8'.")
    if _MARKUP.match(text):
        raise InputError("This is an HTML or XML file.", "Open it in Excel and save it as .xlsx or CSV.", Place(path))
    if declared := _DECLARATION.match(text):
        delimiter, text = declared[1], "\n" + text[declared.end() :]
    else:
        delimiter = _detect_delimiter(text)
    # Excel may write a line of bare delimiters for every row that was ever formatted.
    end = text.find("\n", len(text.rstrip(f"\n {delimiter}")))
    written = _split(text if end < 0 else text[:end], delimiter, path)
    lines = [(row, [cell and _cell_text(cell) for cell in cells]) for row, cells in written]
    width = max((_filled_length(cells) for _, cells in lines), default=0)
    if not width:
        raise InputError("The file is empty.", "Save the table into it.", Place(path))
    limits.CELLS.check(width * len(lines), path)
    rows = [_entries(cells, width, path, row) for row, cells in lines]
    return Grid(rows, delimiter=delimiter, cell_counts={row: len(cells) for row, cells in lines})


def _entries(cells: list[str], width: int, path: Path, row: int) -> list[Entry]:
    padded = cells[:width] + [""] * (width - len(cells))
    return [Entry(text, Place(path, row, column)) for column, text in enumerate(padded, 1)]


def _filled_length(cells: list[str]) -> int:
    """Counts the cells up to the last one with text."""
    return next((index + 1 for index in reversed(range(len(cells))) if cells[index]), 0)


def _split(text: str, delimiter: str, path: Path) -> list[tuple[int, list[str]]]:
    """Returns the cells of each row, with the line on which the row starts."""
    if '" ' in text:
        text = re.sub(_SPACE_AFTER_QUOTE.format(re.escape(delimiter)), '"', text, flags=re.MULTILINE)
    lines: list[tuple[int, list[str]]] = []
    row, count = 1, 0
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
        for cells in reader:
            count += len(cells) or 1
            limits.CELLS.check(count, path)
            lines.append((row, cells))
            row = reader.line_num + 1
    except csv.Error:
        if '"' not in text.split("\n", row)[row - 1]:
            problem = f"A cell in this row has more than {csv.field_size_limit():,} characters."
            raise InputError(problem, "Shorten it, or check that this is a table.", Place(path, row)) from None
        raise InputError(
            "A quotation mark opens a cell here, but none closes it at the cell's end.",
            'Close it, or put the whole cell in quotation marks and double those inside ("").',
            Place(path, row),
        ) from None
    return lines


def _cell_text(cell: str) -> str:
    """Returns the tidy text, without the formula ="007" that exports write to keep Excel from reading a number."""
    guarded = _TEXT_FORMULA.fullmatch(cell) if cell.startswith("=") else None
    return tidy(guarded[1] if guarded else cell)


def _detect_delimiter(text: str) -> str:
    """Lets each line vote for the delimiter that cuts it into the most numbers and headers with a unit."""
    lines = _QUOTED.sub(_mask, text[:_CHARACTERS_SAMPLED]).split("\n")
    lines = [line for line in lines if line.strip() and not line.startswith("# ")][:_LINES_SAMPLED]
    votes: Counter[str] = Counter()
    for line in lines:
        if counts := {delimiter: _typical_cells(line, delimiter) for delimiter in _DELIMITERS if delimiter in line}:
            best = max(counts, key=counts.__getitem__)
            votes[best] += _TABLE_LINE_VOTES if counts[best] else 1
    delimiter = max(_DELIMITERS, key=lambda candidate: votes[candidate])
    if not votes or (delimiter == "," and _is_one_column_of_decimals(lines)):
        return ";"
    return delimiter


def _mask(quoted: re.Match[str]) -> str:
    """Returns a stand-in for a quoted cell that hides its delimiters, but still shows whether it is a number."""
    return "0" if _TYPICAL_CELL.fullmatch(quoted[0][1:-1]) else "text"


def _typical_cells(line: str, delimiter: str) -> int:
    return len([cell for cell in line.split(delimiter) if _TYPICAL_CELL.fullmatch(cell.strip())])


def _is_one_column_of_decimals(lines: list[str]) -> bool:
    """German Excel saves a single column without any semicolon, so only the header tells `3,5` from two cells."""
    body = (index for index, line in enumerate(lines) if "[" not in line and _typical_cells(line, ","))
    first = next(body, 0)
    if not first or "," in re.sub(r"\w,\w+ *\[", "", lines[first - 1]):
        return False
    return all("," not in lines[index] or _COMMA_NUMBER.fullmatch(lines[index].strip()) for index in (first, *body))

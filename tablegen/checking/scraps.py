"""Finds what was read as a table but is none: text, equations, the axes of a chart, or a list of inputs."""

import re
from dataclasses import replace

from tablegen.checking.align import AlignedFile
from tablegen.checking.plain_text import plain
from tablegen.checking.sight import numbers_among
from tablegen.checking.surroundings.booklet_sections import method_start, reading_order
from tablegen.checking.surroundings.loose_numbers import figures, numbers_in_equations
from tablegen.checking.ticks import are_ticks, is_pair_of_axes
from tablegen.checking.vocabulary import is_equation, quantity_named, quantity_of, says
from tablegen.read import Entry
from tablegen.read.numbers import values_of
from tablegen.read.printed import Entries, PrintedTable, as_line, filled, text_of
from tablegen.table.model import Book

_FULL_ROWS = 2 / 3  # of a table; the figures of a chart or a formula are few and scattered
_SYMBOL = re.compile(r"(?![RFN])(?:[^\W\d]{1,2}|[^\W\d]+[_,][\w,]+|[γρφk]\w{1,4})")  # of an input, not of a load
_EQUAL_SYMBOLS = re.compile(r"[^\W\d][^=]{0,12}= ?[^\W\d][^=]{0,12}")  # t1 = tpanel
_UNIT_OR_COLON = re.compile(r" *\[.*\]|:$")


def find_scraps(aligned: AlignedFile, book: Book) -> dict[PrintedTable, Entries]:
    """Gives the lines of each such table. They are then checked as any other text is."""
    strange = [table for table in aligned.file.tables if table not in aligned.search.placed]
    start = method_start(aligned) if strange else None
    in_method = [table for table in strange if start and reading_order(table.first) >= start]
    constants = numbers_in_equations(book.contents) if in_method else set()
    scraps = {}
    for table in strange:
        rows = [*table.header, *table.body]
        has_numbers = numbers_among(entry for row in table.rows for entry in row)
        # Fractions and exponents stand on lines of their own, and so seem to be cells.
        is_formula = table in in_method and all(
            constants.intersection(values_of(number)) for row in rows for number in figures(text_of(row))
        )
        if not has_numbers or is_formula or _is_scattered(table) or is_pair_of_axes(table):
            scraps[table] = [as_line(row) for row in rows]
        elif all(_is_setting(filled(row)) for row in table.rows):
            scraps[table] = [_as_statement(row) for row in rows]
    return scraps


def _is_scattered(table: PrintedTable) -> bool:
    """Tells whether a page's layout made a table of something else."""
    full = sum(sum(entry.is_figure for entry in row) > 1 for row in table.rows)
    heads = [entry.text for row in table.header if not _is_labelled_equation(row) for entry in row]
    has_header = sum(bool(re.search(r"\w", text)) for text in heads) > 1
    has_formulas = any("=" in entry.text for row in table.rows for entry in row) or any(
        entry.text.endswith("=") or is_equation(entry.text) for row in table.header for entry in row
    )
    is_sparse = full <= _FULL_ROWS * len(table.rows) or len(table.rows) == 1
    numbers = [entry.text for row in (*table.header, *table.rows) for entry in row if entry.is_figure]
    return bool(table.first.page) and (has_formulas or (is_sparse and (not has_header or are_ticks(numbers))))


def _is_labelled_equation(row: Entries) -> bool:
    """Tells whether a row only equates symbols, with at most one label that says where this holds."""
    equations = sum(bool(_EQUAL_SYMBOLS.fullmatch(entry.text)) for entry in row)
    return equations > 0 and len(filled(row)) - equations <= 1


def _is_setting(row: Entries) -> bool:
    """Tells whether a row gives one value to an input or a piece of trade data, or has no number at all."""
    name = plain(_UNIT_OR_COLON.sub("", row[0].text))
    is_named = _SYMBOL.fullmatch(name) or quantity_named(name) or quantity_of(name) or says("trade", name)
    return len(numbers_among(row)) <= bool(is_named)


def _as_statement(row: Entries) -> Entry:
    """Writes `Density [kg/m³] | 350` as `Density = 350 kg/m³`."""
    name, *others = filled(row)
    if not numbers_among(others):
        return as_line(row)
    label = _UNIT_OR_COLON.sub("", name.text)
    unit = " ".join(re.findall(r"\[(.*)\]", name.text))
    return replace(as_line(row), text=f"{label} = {text_of(others)} {unit}".strip())

"""Our own print of a bundled table, in which one thing is changed that a reader would rely on."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations

from helpers import book

from tablegen.api.options import style_for
from tablegen.render.csv import csv_bytes
from tablegen.render.document import Division, Document
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.layout import Box, Layout
from tablegen.render.pdf.document import pdf_job
from tablegen.report.parts import table_part
from tablegen.report.table_csv import table_rows
from tablegen.table.names import is_table_number
from tablegen.text import Phrase, literal

OTHER_UNITS = {"[kN]": "[N]", "[N]": "[kN]", "[kg]": "[t]", "[mm]": "[cm]"}
CLEARLY = 3  # units of the last digit; by less, a number may be another rounding


@dataclass
class Place:
    """Where the audit has to fail: at some of these cells, or at a text with these words."""

    cells: tuple = ()
    words: str = ""

    def has(self, judgement):
        return judgement.cell in self.cells or bool(self.words and self.words in squeezed(judgement.entry.text))


def squeezed(text):
    return re.sub(r"[\s_]", "", text)


def reworded(text, old, new):
    return Phrase.of(*(tuple(run._replace(text=run.text.replace(old, new)) for run in runs) for runs in text.versions))


class Print:
    """A table as `build` sets it. Each change gives its place, or None if the table has nothing of that kind."""

    def __init__(self, name, kind, language):
        catalog, _, identifier = name.partition("/")
        self.table = next(table for table in book(catalog).tables if table.id == identifier)
        self.kind, self.language = kind, language
        self.part = table_part(self.table, language)
        if kind == "csv":
            self.part = replace(self.part, title=Phrase(), layouts=[self._csv_layout()])

    def _csv_layout(self):
        rows = iter(row for block in self.table.blocks for row in block.rows)
        widths = {row: len(block.columns) for block in self.table.blocks for row in block.rows}
        boxes, header = [], None
        for down, texts in enumerate(table_rows(self.table, self.language)):
            header = header or texts
            cells = [None] * len(texts)
            if len(texts) > 1 and texts is not header:
                row, end = next(rows), header.index("unit" if "unit" in header else "basis")
                cells[end - widths[row] : end] = row.cells
            kind = "header" if texts is header else "text"
            for across, (text, cell) in enumerate(zip(texts, cells, strict=True)):
                number = cell.rounded if cell and not cell.covered else None
                boxes.append(Box(kind, [literal(text)], number, row=down, column=across, cell=cell))
            header = header if texts else None
        return Layout(boxes, 1)

    def write(self, folder, theme=None):
        path, catalog = folder / f"{self.table.id}.{self.kind}", self.table.catalog
        document = Document(catalog.about.title, Phrase(), [Division(Phrase(), [self.part])])
        style = style_for(catalog, self.language, theme)
        if self.kind == "csv":
            rows = [[] for _ in range(self.part.layouts[0].rows)]
            for box in self.part.layouts[0].boxes:
                rows[box.row].append(str(box.lines[0]) if box.number is None else format(box.number, "f"))
            path.write_bytes(csv_bytes(rows))
        else:
            path.write_bytes(pdf_job(document, style)() if self.kind == "pdf" else workbook_bytes(document, style))
        return path

    def digit(self, chance):
        box = chance.choice([box for layout in self.part.layouts for box in results(layout)])
        step = Decimal(1).scaleb(-box.cell.precision.decimals(box.cell.value))
        box.number += step * chance.choice([CLEARLY, 10, 100])
        place, box.cell = Place((box.cell,)), None
        return place

    def unit(self, chance):
        headers = [box for layout in self.part.layouts for box in layout.boxes if is_over_numbers(box, layout)]
        found = [(box, unit) for box in headers for unit in OTHER_UNITS if any(unit in str(t) for t in box.lines)]
        if not found:
            return None
        box, unit = chance.choice(found)
        box.lines = [reworded(line, unit, OTHER_UNITS[unit]) for line in box.lines]
        return Place(words=OTHER_UNITS[unit])

    def header(self, chance):
        """Swaps the headers of two columns. It is the same to swap their numbers, whatever the header's shape."""
        return self._swap(chance, "column", "row")

    def labels(self, chance):
        return self._swap(chance, "row", "column")

    def _swap(self, chance, line, along):
        layout, lines = chance.choice(self.part.layouts), {}
        for box in results(layout):
            lines.setdefault(getattr(box, line), {})[getattr(box, along)] = box
        pairs = [
            [(one[at], two[at]) for at in one]
            for one, two in combinations(lines.values(), 2)
            if one.keys() == two.keys() and any(differ(one[at], two[at]) for at in one)
        ]
        if not pairs:
            return None
        cells = []
        for one, two in chance.choice(pairs):
            cells += [one.cell, two.cell]
            one.number, two.number, one.cell, two.cell = two.number, one.number, None, None
        return Place(tuple(cells))

    def title(self, chance):
        """Changes a value that the title states, or else gives it the title of another table."""
        if stated := re.findall(r"[=≤]\s(\d+)\b(?![.,]\d)", self.part.title.plain(self.language)):
            old = chance.choice(stated)
            self.part.title = reworded(self.part.title, old, str(int(old) + 3))
            return Place(words=str(int(old) + 3))
        others = [table for table in book(self.table.catalog.name).tables if table.label.title != self.part.title]
        if not is_table_number(self.part.id):
            return None  # nothing else would say which table it is
        self.part.title = chance.choice(others).label.title
        return Place(words=squeezed(self.part.title.plain(self.language))[:8])


def results(layout):
    return [box for box in layout.boxes if box.cell and box.cell.role == "result" and box.number is not None]


def differ(one, two):
    step = Decimal(1).scaleb(-min(box.cell.precision.decimals(box.cell.value) for box in (one, two)))
    return abs(one.number - two.number) >= CLEARLY * step


def is_over_numbers(box, layout):
    below = (b for b in layout.boxes if b.row > box.row and box.column <= b.column < box.column + box.width)
    return box.kind in ("header", "spanner") and any(b.number for b in below)

"""A catalog workbook that a test fills in, as a user would in Excel."""

import io
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
from openpyxl.drawing.image import Image as Pasted
from PIL import Image

import tablegen
from tablegen.table.book import compute_books

HEADER_ROW = 6
# Three screws, for which the HBS data sheet prints these shear capacities between timbers, in kN.
PRINTED = {("6", "100"): 2.08, ("8", "80"): 2.59, ("8", "100"): 3.28}
PARAMETERS = [
    ["d [mm]", "d_head [mm]", "M_y [Nm]", "f_ax [N/mm2]", "f_head [N/mm2]", "f_tens [kN]", "rho_a [kg/m3]"],
    [6, 12, 9.5, 11.7, 10.5, 11.3, 350],
    [8, 14.5, 20.1, 11.7, 10.5, 20.1, 350],
]
ARTICLES = [["d [mm]", "L [mm]", "b [mm]", "A [mm]"], [6, 100, 50, 50], [8, 80, 52, 28], [8, 100, 52, 48]]


@cache
def fresh(lang, kind):
    with TemporaryDirectory() as folder:
        return tablegen.new(Path(folder) / "new.xlsx", lang=lang, kind=kind).read_bytes()


def png(colour):
    file = io.BytesIO()
    Image.new("RGB", (90, 30), colour).save(file, "png")
    return file.getvalue()


class Workbook:
    def __init__(self, path, content):
        self.path = path
        self.book = openpyxl.load_workbook(io.BytesIO(content))
        self.sheets = {sheet["A4"].value.split(": ")[1]: sheet for sheet in self.book if sheet["A4"].value}

    def _reduce_to_three_screws(self):
        self.fill("screws", *PARAMETERS)
        self.fill("articles", *ARTICLES)
        self.empty("tables", "charts")
        self.row("tables", 7, table="t", joint="shear", member_1="timber", member_2="timber", name="shear")
        self.setting("strength_class", "GL24h")
        self.setting("embedment", "nail-rule", "conventions")
        self.setting("diameter", "outer", "conventions")
        # Every test loads, saves and reads it, and these cells are most of that work.
        self.empty("plates")
        self.sheets["conventions"].delete_rows(40, 200)
        self.sheets["timber"].delete_rows(HEADER_ROW + 5, 100)
        for sheet in (self.book.worksheets[-1], self.sheets["k_mod"]):
            self.book.remove(sheet)

    def empty(self, *sheets):
        for sheet in sheets:
            self.sheets[sheet].delete_rows(HEADER_ROW + 1, 100)

    def fill(self, sheet, *rows):
        """Replaces the header and the rows."""
        self.sheets[sheet].delete_rows(HEADER_ROW - 1, 100)
        for number, row in enumerate(rows, HEADER_ROW):
            for column, value in enumerate(row, 1):
                self.sheets[sheet].cell(number, column, value)

    def cell(self, sheet, row, name):
        """The cell under a name, which is added if no column has it."""
        header = self.sheets[sheet][HEADER_ROW]
        head = next((cell for cell in header if str(cell.value).partition(" [")[0] == name), None)
        head = head or self.sheets[sheet].cell(HEADER_ROW, len(header) + 1, name)
        return self.sheets[sheet].cell(row, head.column)

    def row(self, sheet, number, **values):
        for name, value in values.items():
            self.cell(sheet, number, name).value = value

    def setting(self, name, value, sheet="catalog"):
        """Fills in the cell beside a name, and empties its translations."""
        key = next(cell for row in self.sheets[sheet][HEADER_ROW + 1 : 200] for cell in row[:2] if cell.value == name)
        key.offset(column=1).value = value
        for column in (2, 3, 4) if sheet == "catalog" else ():
            key.offset(column=column).value = None
        return key.offset(column=1)

    def paste(self, picture):
        self.sheets["catalog"].add_image(Pasted(io.BytesIO(picture)), "D17")

    def save(self):
        self.book.save(self.path)
        return self.path


@cache
def three_screws(lang="en"):
    workbook = Workbook(io.BytesIO(), fresh(lang, "screws"))
    workbook._reduce_to_three_screws()
    return workbook.save().getvalue()


def values(target):
    """The rounded results of a catalog, by table and keys."""
    (book,) = compute_books([target])
    return {
        (t.id, *cell.keys.values()): cell.rounded and float(cell.rounded) for t in book.tables for cell in t.results
    }


def shear(target):
    return {key[1:3]: value for key, value in values(target).items() if key[-1] == "shear"}

"""XlsxWriter with the theme's formats, and with text that always stays text."""

import io
import math
import re
from collections import defaultdict
from datetime import datetime
from functools import cache
from tempfile import TemporaryDirectory

import xlsxwriter
from xlsxwriter.format import Format

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Document, sketch_width
from tablegen.render.excel.limits import MAX_FOOTER, MAX_SHEET_NAME, MAX_TEXT
from tablegen.render.excel.printing import set_up_page
from tablegen.render.excel.rich_text import EXCELS_FONT, RunFont, rich_xml
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.measure import ems
from tablegen.render.sketches import sketch_svg
from tablegen.render.theme import HOUSE_FONT, Style
from tablegen.render.typesetting import PICTURE_PPI, pictures
from tablegen.text import Phrase, Runs, join, literal

Properties = dict[str, object]
_Look = tuple[tuple[str, object], ...]  # the same, as a key
CREATED = datetime(2000, 1, 1)  # fixed, so that two builds give the same bytes
SKETCH_MM = 18  # the width of a sketch over a column
RULE = "#b8c0c8"  # the colour of light lines
CHARACTERS_PER_EM = 2.05  # Excel measures columns in digits
_POINTS = 11
_MOST_CELLS_IN_MEMORY = 20_000  # of tables. The XML of their steps takes some 3 KB for each, so more go through files


class Writer:
    def __init__(self, document: Document, style: Style) -> None:
        self.style = style
        self.colours = style.theme.colours
        self._file = io.BytesIO()
        # A workbook embeds no font, so it names one that Excel has unless the theme chooses its own.
        self._family = EXCELS_FONT if style.theme.family == HOUSE_FONT else style.theme.family
        font = {"font_name": self._family, "font_size": _POINTS}
        boxes = [box for part in document.parts for layout in part.layouts for box in layout.boxes]
        is_small = len(boxes) <= _MOST_CELLS_IN_MEMORY
        options = {"in_memory": is_small, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(self._file, options | {"default_format_properties": font})
        self.book.set_properties({"title": style.plain(document.title), "created": CREATED})
        self._footer = style.plain(join(" · ", [style.theme.footer, document.notice]))
        self.quoting: dict[str, list[tuple[int, int]]] = defaultdict(list)  # by sheet, the texts that quote inputs
        self._format = cache(self._new_format)
        self._texts: dict[tuple[Runs, _Look], object] = {}  # their cells
        self._names: set[str] = set()
        sketches: dict[tuple[Sketch, float], None] = {(box.sketch, SKETCH_MM): None for box in boxes if box.sketch}
        sketches |= {(part.sketch, sketch_width(part.sketch)): None for part in document.parts if part.sketch}
        svgs = [(sketch_svg(sketch, self.colours.ink, self.colours.accent), width) for sketch, width in sketches]
        self._pictures: dict[object, bytes] = dict(zip([*sketches, "logo"], pictures(svgs, style.theme), strict=False))

    def sheet_name(self, wanted: str) -> str:
        """Reserves a name that Excel takes, and that no other sheet has."""
        return free_sheet_name(wanted, self._names)

    def add_sheet(self, name: str) -> Worksheet:
        sheet: Worksheet = self.book.add_worksheet(name, Worksheet)
        sheet.hide_gridlines(2)
        set_up_page(sheet, self.style.theme.paper)
        footer = self._footer.replace("&", "&&")[: MAX_FOOTER - 30].rstrip("&")
        sheet.set_footer(f"&L&7 {footer}&R&8&P / &N")
        return sheet

    def add_working_sheet(self, name: str, advice: Phrase) -> Worksheet:
        sheet = self.add_sheet(name)
        self.text(sheet, 0, 0, literal(name), bold=True, font_size=14, font_color=self.colours.accent)
        self.text(sheet, 1, 0, advice, font_color=self.colours.muted)
        return sheet

    def format(self, **properties: object) -> Format:
        return self._format(tuple(properties.items()))

    def _new_format(self, properties: _Look) -> Format:
        # In place of a font that is tied to the workbook's scheme, Excel would show its own.
        scheme = "minor" if self._family == EXCELS_FONT else "none"
        return self.book.add_format({"font_scheme": scheme, "font_color": self.colours.ink} | dict(properties))

    def text(self, sheet: Worksheet, row: int, column: int, text: Phrase, **properties: object) -> None:
        if text.quotes_inputs:
            self.quoting[sheet.name].append((row, column))
        key = text.runs(self.style.language), tuple(properties.items())
        if cell := self._texts.get(key):
            sheet.put_again(row, column, cell)
        else:
            sheet.put(row, column, self._texts.setdefault(key, self._text_cell(sheet, key[0], properties)))

    def _text_cell(self, sheet: Worksheet, runs: Runs, properties: Properties) -> object:
        look, plain = self.format(**properties), "".join([run.text for run in runs])
        if not plain:
            return sheet.blank_cell(look)
        # Excel counts a character beyond the basic plane twice.
        fitting = plain.encode("utf-16-le", "replace")[: 2 * MAX_TEXT].decode("utf-16-le", "ignore")
        if len(runs) == 1 or len(fitting) < len(plain):
            return sheet.text_cell(fitting, look)
        size, colour = properties.get("font_size", _POINTS), str(properties.get("font_color", self.colours.ink))
        font = RunFont(self._family, size, colour, bool(properties.get("bold")))
        return sheet.rich_cell(rich_xml(runs, font), plain, look)

    def picture(self, sheet: Worksheet, row: int, column: int, key: object, x: float = 0, y: float = 0) -> None:
        """Places "logo", or a sketch at a width, x and y pixels from the corner of a cell."""
        image = {"image_data": io.BytesIO(self._pictures[key]), "object_position": 2, "decorative": True}
        offsets = {"x_offset": max(0, round(x)), "y_offset": max(0, round(y))}
        scales = dict.fromkeys(("x_scale", "y_scale"), 96 / PICTURE_PPI)
        sheet.insert_image(row, column, "picture.png", image | offsets | scales)

    def finish(self) -> bytes:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            self.book.tmpdir = folder
            self.book.close()
        return self._file.getvalue()


def lines_needed(texts: list[Phrase], writer: Writer, characters: float) -> int:
    """Estimates the lines that the texts take, since Excel does not fit the height of a merged cell."""
    return sum(
        math.ceil(ems(text, writer.style.language) * CHARACTERS_PER_EM / max(characters - 1, 1)) or 1 for text in texts
    )


def free_sheet_name(wanted: str, taken: set[str]) -> str:
    """Finds a name that Excel accepts and that is not yet taken, and takes it."""
    base = re.sub(r"[\[\]:*?/\\']", " ", wanted).strip() or "Sheet"
    name, number = base[:MAX_SHEET_NAME], 1
    while name.lower() in taken or name.lower() == "history":  # which Excel keeps for itself
        number += 1
        name = f"{base[: MAX_SHEET_NAME - len(str(number)) - 1]}~{number}"
    taken.add(name.lower())
    return name


def quoted(sheet_name: str) -> str:
    return sheet_name if sheet_name.isalpha() and len(sheet_name) > 3 else f"'{sheet_name}'"

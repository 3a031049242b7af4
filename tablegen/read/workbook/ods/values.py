"""The value of one cell of an .ods sheet, as Excel would hold it."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from tablegen.read.workbook.looks import GENERAL, Look
from tablegen.read.workbook.ods.names import CALC, OFFICE, TABLE, TEXT
from tablegen.read.workbook.ods.number_styles import DATE_FORMAT
from tablegen.read.workbook.ods.styles import OdsStyles
from tablegen.read.workbook.sheet import EPOCH_1900, SheetCell, number_cell, text_cell

VALUE_TYPE = f"{OFFICE}value-type"
_DURATION = re.compile(r"(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR = re.compile(r"#N/A|#NV|#[A-ZÄÖÜ/0]+[!?]|(?:Err|Fehler): ?\d+")
_TRUTH = {
    **dict.fromkeys(["TRUE", "WAHR", "VRAI", "VERO"], "TRUE"),
    **dict.fromkeys(["FALSE", "FALSCH", "FAUX", "FALSO"], "FALSE"),
}
_DAY = timedelta(days=1)


def cell_of(element: Element, look: Look, styles: OdsStyles) -> SheetCell | None:
    """Returns None for a cell with neither a value nor a paragraph."""
    kind = element.get(VALUE_TYPE)
    if f"{TABLE}formula" in element.attrib:
        text = element.findtext(f"{TEXT}p") or ""
        # Some programs give an error the value 0.
        if "error" in (kind, element.get(f"{CALC}value-type")) or _ERROR.fullmatch(text):
            return SheetCell(text if text.startswith("#") else "#VALUE!", look)
        if text in _TRUTH:  # LibreOffice saves such a result as the number 1 or 0
            return SheetCell(_TRUTH[text], look)
    if kind in ("float", "percentage", "currency") and f"{OFFICE}value" in element.attrib:
        is_bare_share = kind == "percentage" and look.number_format == GENERAL
        value = float(element.attrib[f"{OFFICE}value"])
        return number_cell(value, replace(look, number_format="0.00%") if is_bare_share else look)
    if kind in ("date", "time"):
        return number_cell(_days(element.attrib[f"{OFFICE}{kind}-value"]), replace(look, number_format=DATE_FORMAT))
    if kind == "boolean":
        return SheetCell("TRUE" if element.get(f"{OFFICE}boolean-value") in ("true", "1") else "FALSE", look)
    # Where both are given, the paragraphs hold the text with what its format adds.
    held = element.get(f"{OFFICE}string-value")
    if element.find(f"{TEXT}p") is not None and (held is None or look.number_format in (GENERAL, "@")):
        return text_cell(styles.runs(element), look)
    return None if held is None else SheetCell(held, look)


def _days(moment: str) -> float:
    if duration := _DURATION.fullmatch(moment):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        return timedelta(days, seconds, minutes=minutes, hours=hours) / _DAY * (-1 if duration[1] else 1)
    return (datetime.fromisoformat(moment).replace(tzinfo=None) - EPOCH_1900) / _DAY

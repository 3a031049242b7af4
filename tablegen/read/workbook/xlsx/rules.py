"""The conditional formats of an .xlsx sheet, and the fills that its tables' styles give."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from openpyxl.utils import range_boundaries

from tablegen.read.workbook.conditions import comparison
from tablegen.read.workbook.looks import BLANK_FORMAT, UNCHANGED, UNKNOWN, Restyle
from tablegen.read.workbook.sheet import LAST_COLUMN, LAST_ROW, Area, FormatRule
from tablegen.read.workbook.xlsx.package import is_set
from tablegen.read.workbook.xlsx.styles import Styles

_SIGNS = {
    "lessThan": "<",
    "lessThanOrEqual": "<=",
    "greaterThan": ">",
    "greaterThanOrEqual": ">=",
    "equal": "=",
    "notEqual": "<>",
    "between": "between",
    "notBetween": "not between",
}


def format_rules(root: Element, styles: Styles) -> list[FormatRule]:
    ranked = []
    # Rules that came with Excel 2010 stand among the extensions, with their ranges and formats inside them.
    for group in [*root.iterfind("{*}conditionalFormatting"), *root.iterfind("{*}extLst//{*}conditionalFormatting")]:
        areas = [_area(cells) for cells in (group.get("sqref") or group.findtext("{*}sqref") or "").split()]
        for rule in group.iterfind("{*}cfRule") if areas else ():
            ranked.append((int(rule.get("priority", 0)), _rule(rule, areas, styles)))
    return [rule for _, rule in sorted(ranked, key=lambda pair: pair[0])]


def styled_areas(tables: list[Element]) -> Iterator[Area]:
    """Finds where the style of a table may lay a dark fill: under its header and totals, or under all of a dark one."""
    for table in tables:
        area = _area(table.attrib["ref"])
        for name in (style.get("name", "") for style in table.iterfind("{*}tableStyleInfo")):
            if name.startswith(("TableStyleLight", "TableStyleMedium")):
                yield area._replace(bottom=area.top + int(table.get("headerRowCount", 1)) - 1)
                yield area._replace(top=area.bottom - int(table.get("totalsRowCount", 0)) + 1)
            elif name:
                yield area


def _area(cells: str) -> Area:
    left, top, right, bottom = range_boundaries(cells)
    return Area(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)


def _rule(rule: Element, areas: list[Area], styles: Styles) -> FormatRule:
    origin, kind = (areas[0].top, areas[0].left), rule.get("type")
    if kind == "colorScale":
        return FormatRule(areas, origin, "TRUE", Restyle(ground=UNKNOWN))
    if kind in ("dataBar", "iconSet"):
        shows_value = is_set(rule.find(f"{{*}}{kind}"), "showValue", default=True)
        return FormatRule(areas, origin, "TRUE", Restyle(None if shows_value else BLANK_FORMAT))
    formulas = [formula.text or "" for formula in [*rule.iterfind("{*}formula"), *rule.iterfind("{*}f")]]
    condition = formulas[0] if formulas else ""
    if kind == "cellIs":
        sign = _SIGNS.get(rule.get("operator", ""))
        condition = comparison(origin, sign, *formulas, "", "") if sign else ""
    own = rule.find("{*}dxf")
    restyle = styles.restyles.get(int(rule.get("dxfId", -1)), UNCHANGED) if own is None else styles.restyle(own)
    return FormatRule(areas, origin, condition, restyle, is_set(rule, "stopIfTrue"))

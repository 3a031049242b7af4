"""The conditional formats of an .ods sheet, as LibreOffice lists them or as other programs put them into styles."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tablegen.read.workbook.conditions import comparison
from tablegen.read.workbook.looks import BLANK_FORMAT, UNKNOWN, Restyle
from tablegen.read.workbook.ods.names import CALC, STYLE, local
from tablegen.read.workbook.ods.styles import OdsStyles
from tablegen.read.workbook.sheet import Area, FormatRule, Position, column_letters, position_of

_SHEET_NAME = re.compile(r"\$?(?:'(?:[^']|'')*'|[^ :.']*)\.")
_REFERENCE = re.compile(r"\[\.(\$?[A-Z]+\$?\d+)\]")
_CONDITION = re.compile(
    r"(?:of:)?(?:(?:cell-content\(\))? *(?P<sign>[<>!]=|[<>=])(?P<operand>.*)"
    r"|(?:cell-content-is-)?(?P<range>(?:not-)?between)\((?P<low>[^,]*),(?P<high>[^,]*)\)"
    r"|(?:formula-is|is-true-formula)\((?P<formula>.*)\))"
)
_TESTS = {"is-error": "ISERROR({})", "is-no-error": "NOT(ISERROR({}))"}


def listed_rules(table: Element, styles: OdsStyles) -> Iterator[FormatRule]:
    for group in table.iterfind(f"{CALC}conditional-formats/*"):
        ranges = [
            cells.split(":") for cells in _SHEET_NAME.sub("", group.get(f"{CALC}target-range-address", "")).split()
        ]
        areas = [Area(*position_of(ends[0]), *position_of(ends[-1])) for ends in ranges]
        for rule in group if areas else ():
            if local(rule.tag) == "color-scale":
                yield FormatRule(areas, areas[0][:2], "TRUE", Restyle(ground=UNKNOWN))
            elif rule.get(f"{CALC}show-value") == "false":
                yield FormatRule(areas, areas[0][:2], "TRUE", Restyle(BLANK_FORMAT))
            elif local(rule.tag) in ("condition", "date-is"):
                yield _rule(rule, areas, styles)


def style_rules(areas_by_style: dict[str, list[Area]], styles: OdsStyles) -> Iterator[FormatRule]:
    for name, areas in areas_by_style.items():
        yield from (_rule(rule, areas, styles) for rule in styles.conditions(name))


def _rule(rule: Element, areas: list[Area], styles: OdsStyles) -> FormatRule:
    given = {local(key): value for key, value in rule.attrib.items()}
    base = _SHEET_NAME.sub("", given.get("base-cell-address", ""))
    origin = position_of(base) if base else areas[0][:2]
    condition = _formula(given.get("condition" if rule.tag.startswith(STYLE) else "value", ""), origin)
    restyle = styles.restyle(given.get("apply-style-name") or given.get("style", ""))
    return FormatRule(areas, origin, condition, restyle, is_final=True)


def _formula(condition: str, origin: Position) -> str:
    parts = _CONDITION.fullmatch(_REFERENCE.sub(r"\1", condition))
    if not parts:
        return _TESTS.get(condition, "").format(f"{column_letters(origin[1])}{origin[0]}")
    if parts["sign"]:
        formula = comparison(origin, parts["sign"].replace("!=", "<>"), parts["operand"])
    elif parts["range"]:
        formula = comparison(origin, parts["range"].replace("-", " "), parts["low"], parts["high"])
    else:
        formula = parts["formula"]
    return re.sub(r'("[^"]*")|;', lambda found: found[1] or ",", formula)

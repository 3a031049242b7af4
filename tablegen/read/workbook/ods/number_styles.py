"""Rewrites OpenDocument's number styles as Excel's number formats, so that both kinds of file are shown by one rule."""

from xml.etree.ElementTree import Element

from tablegen.read.workbook.looks import GENERAL
from tablegen.read.workbook.ods.names import FO, NUMBER, STYLE, local

DATE_FORMAT = "yyyy-mm-dd"
# The conditions that Excel's sections have without saying so.
_USUAL = [[">=0"], [">=0", "<0"], [">0", "<0"], [">0", "<0", "=0"]]
_MOST_PLACES = 30


def number_format(style: Element, styles: dict[str, Element]) -> str:
    """`styles` holds the number styles by name, as one names others for its sections."""
    maps = [each for each in style.iterfind(f"{STYLE}map") if each.get(f"{STYLE}apply-style-name") in styles]
    conditions = [each.get(f"{STYLE}condition", "").replace(" ", "").removeprefix("value()") for each in maps]
    sections = [_section(styles[each.attrib[f"{STYLE}apply-style-name"]]) for each in maps]
    if conditions not in _USUAL:
        tests = [f"[{condition.replace('!=', '<>')}]" for condition in conditions[:2]]
        sections[:2] = [test + section for test, section in zip(tests, sections, strict=False)]
    # A format that is empty altogether would mean General.
    return ";".join([*sections, _section(style)]) or '""'


def _section(style: Element) -> str:
    kind = local(style.tag)
    if kind in ("date-style", "time-style"):
        return DATE_FORMAT
    code = "".join(map(_part, style))
    return code.replace("%", '"%"', 1).replace('""', "") if kind == "percentage-style" else code


def _part(part: Element) -> str:
    def count(name: str, default: int = 0) -> int:
        return min(int(part.get(NUMBER + name, default)), _MOST_PLACES)

    decimals = "." + "0" * count("decimal-places") if count("decimal-places") else ""
    match local(part.tag):
        case "number" if f"{NUMBER}decimal-places" in part.attrib or len(part):
            thousands = len(str(int(float(part.get(f"{NUMBER}display-factor", 1))))) // 3
            return _embedded(part, "0" * count("min-integer-digits") or "#", decimals) + "," * thousands
        case "number" | "boolean":
            return GENERAL
        case "scientific-number":
            return f"0{decimals}E+00"
        case "fraction":
            denominator = part.get(f"{NUMBER}denominator-value") or "?" * count("min-denominator-digits", 1)
            return "# " * (f"{NUMBER}min-integer-digits" in part.attrib) + f"?/{denominator}"
        case "text" | "currency-symbol":
            return _quoted(part.text)
        case "text-content":
            return "@"
        case "fill-character":
            return f"*{(part.text or ' ')[0]}"
        case "text-properties" if f"{FO}color" in part.attrib:
            return f"[{part.attrib[f'{FO}color'].upper()}]"
    return ""


def _embedded(number: Element, whole: str, decimals: str) -> str:
    """Sets text between the digits. Its position counts the digits from the decimal point to the left."""
    texts = {min(int(text.get(f"{NUMBER}position", 0)), _MOST_PLACES): text.text for text in number}
    whole = whole.rjust(max(texts, default=0), "#")
    pieces = list(whole + decimals)
    for position in sorted(texts):
        pieces.insert(len(whole) - position, _quoted(texts[position]))
    return "".join(pieces)


def _quoted(text: str | None) -> str:
    return '\\"'.join(f'"{piece}"' if piece else "" for piece in (text or "").split('"'))

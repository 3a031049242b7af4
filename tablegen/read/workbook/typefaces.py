"""How wide the digits of a font are. A workbook names its fonts, but does not hold them."""

POINTS_PER_PIXEL = 0.75

_NARROW_DIGIT = 0.45  # ems; taken for any other font, so that a text surely takes the room that is worked out for it
_DIGITS = {  # ems
    **dict.fromkeys(["times", "times new roman", "liberation serif", "calibri", "carlito", "aptos narrow"], 0.5),
    **dict.fromkeys(["aptos", "segoe ui", "tahoma", "trebuchet ms", "cambria", "consolas"], 0.52),
    **dict.fromkeys(["arial", "helvetica", "helvetica neue", "liberation sans", "arimo", "roboto"], 0.556),
    **dict.fromkeys(["open sans", "noto sans"], 0.57),
    **dict.fromkeys(["courier", "courier new", "liberation mono"], 0.6),
    **dict.fromkeys(["verdana", "dejavu sans"], 0.636),
}
_USUAL_SIZE, _USUAL_DIGIT = 11, 7  # points and pixels, of Excel's normal font


def digit_width(typeface: str, size: float) -> float:
    """Returns the least width of a digit in points: on paper, or on a screen, where it is whole pixels."""
    width = size * _DIGITS.get(typeface.casefold(), _NARROW_DIGIT)
    return min(width, round(width / POINTS_PER_PIXEL) * POINTS_PER_PIXEL)


def column_scale(typeface: str, size: float) -> float:
    """Excel measures columns in digits of the workbook's normal font. Returns how much wider than usual these are."""
    pixels = round(size * _DIGITS.get(typeface.casefold(), _NARROW_DIGIT) / POINTS_PER_PIXEL)
    return max(1, size / _USUAL_SIZE, pixels / _USUAL_DIGIT)

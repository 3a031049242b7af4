"""Users' text, made fit for XML."""

import re
from html import escape

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def without_controls(text: str) -> str:
    """Puts a space for each character that XML cannot hold, such as Excel's line break within a cell."""
    return _FORBIDDEN.sub(" ", text)


def escaped(text: str) -> str:
    """Makes a text fit to stand in an element or an attribute."""
    return escape(without_controls(text))

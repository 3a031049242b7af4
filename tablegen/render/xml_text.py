"""Users' text, made fit for XML."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def without_controls(text: str) -> str:
    """Puts a space for each character that XML cannot hold, such as Excel's line break within a cell."""
    return _FORBIDDEN.sub(" ", text)

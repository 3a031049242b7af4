"""The text of Excel's page headers and footers, without their codes for fonts, page numbers and dates."""

import re

from tablegen.read.scripts import superscript

_CODE = re.compile(r'&("[^"]*"|K[0-9A-Fa-f]{2}[-+0-9A-Fa-f]{4}|[0-9]{1,3}|P[-+][0-9]+|.)', re.DOTALL)


def margin_text(coded: str) -> str:
    """Returns the left, middle and right part, each on lines of its own."""
    text, *rest = _CODE.split(coded)
    is_raised = False
    for code, words in zip(rest[::2], rest[1::2], strict=True):
        is_new_part = code in ("L", "C", "R")
        is_raised = not is_new_part and is_raised != (code == "X")
        text += "\n" * is_new_part + "&" * (code == "&") + (superscript(words) if is_raised else words)
    return text

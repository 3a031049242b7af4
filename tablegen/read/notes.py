"""Tells comments and notes from data rows. In doubt a row is data, because a lost row would go unnoticed."""

import re

from tablegen.read.numbers import DASHES
from tablegen.read.printed import Entries, filled

ERROR_VALUE = re.compile(r"#(?:N/A|NV|[A-ZÄÖÜ/0]+[!?]|#{2,})")
_GAUGE = re.compile(r"#\d")  # American screw sizes: #8, #10
_NOTE_START = re.compile(
    r"[*†¹²³⁴-⁹⁽]|\(?\w{1,2}\)\s|(?:notes?|sources?|quellen?|hinweise?|anmerkung(?:en)?|stand|l[eé]gend[ae]"
    r"|remarques?|nota|font[ei])\b",
    re.IGNORECASE,
)
_WORD = re.compile(r"\b[^\W\d_]{2,}\b")
_SENTENCE = 3  # words; an article's name may have two


def is_comment(row: Entries) -> bool:
    entries = filled(row)
    if not entries or not entries[0].text.startswith("#"):
        return False
    first = entries[0].text
    if ERROR_VALUE.fullmatch(first) or _GAUGE.match(first):
        return len(entries) == 1 and (first.startswith("###") or len(_WORD.findall(first)) > 1)
    # `#A1,8,100` is an article with its numbers. A row that is switched off has a space: `# A1,8,100`.
    if len(first) > 1 and not first[1].isspace() and any(entry.is_number for entry in entries[1:]):
        return False
    # A lone `#` heads a column of running numbers, and a later cell may be a colour or a size.
    return entries[0] is row[0] and (first != "#" or len(entries) == 1 or any(entry.is_number for entry in entries))


def count_data_rows(body: list[Entries], header: list[Entries]) -> int:
    """How many rows come before the notes that end the table."""
    named = [column for column in zip(*header, strict=True) if column[0].text]
    has_units = any("[" in name.text or any(unit.text for unit in units) for name, *units in named)
    end = len(body)
    while end and (not filled(body[end - 1]) or _could_be_note(body[end - 1], has_units)):
        end -= 1
    for index in range(end, len(body)):
        set_off = index > 0 and not filled(body[index - 1])
        if filled(body[index]) and _opens_notes(body[index], set_off, len(named)):
            return index
    return len(body)


def _could_be_note(row: Entries, has_units: bool) -> bool:
    entries = filled(row)
    if len(entries) == 1:
        return not entries[0].is_number
    if any(entry.is_number or not entry.text.strip(DASHES) for entry in entries):
        return False
    # A sentence falls apart at its commas; but where no column is numeric, a data row looks just the same.
    return bool(_NOTE_START.match(entries[0].text)) or (has_units and len(_WORD.findall(entries[0].text)) >= _SENTENCE)


def _opens_notes(row: Entries, set_off: bool, columns: int) -> bool:
    first, *others = filled(row)
    words = len(_WORD.findall(first.text))
    if _NOTE_START.match(first.text) and words:
        return set_off or not others or first.text.endswith(":") or words >= _SENTENCE
    if first.span and first.span.right > first.span.left:
        return True
    if columns == 1 or others:
        return set_off and words >= _SENTENCE
    sentence = ": " in first.text or first.text.endswith((".", ":"))
    return words > 1 and (set_off or sentence)

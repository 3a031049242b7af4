"""Bytes to text, for the encodings that Excel, Notepad and other programs write."""

import codecs
import re
from itertools import islice
from pathlib import Path

from tablegen.errors import InputError, Place

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
# Umlauts, powers, Greek letters and dashes in UTF-8: as Windows-1252 these bytes would be nonsense like "Ã¤".
_UTF8_SEQUENCE = re.compile(b"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")
# "ä", "ö", "ü", "ß" of the MS-DOS and Macintosh code pages, inside a word.
_OTHER_CODE_PAGE = re.compile(b"[A-Za-z][\x81\x84\x94\x8a\x9f\xa7][a-z]|mm\xfd")
_MOST_STRAYS, _MOST_STRAY_SHARE = 1000, 0.05  # with more control characters than this, a file is binary
_BYTES_SAMPLED = 2000
_UTF16_ZERO_SHARE = 1 / 3  # in UTF-16, every other byte of Latin text is zero


def decode(content: bytes, path: Path, remedy: str) -> str:
    """Returns the file's text, with every line ending as a line feed. `remedy` says how to save it if that fails."""
    encoding = _encoding(content, path, remedy)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "cp1252" and _CONTROL.search(content.decode("latin-1")):
            raise _no_text(path) from None
        row = content[: error.start].count(b"\n") + 1
        raise InputError("The text is damaged or in an unknown encoding.", remedy, Place(path, row)) from None
    text = text.rstrip("\x1a\x00")  # old programs mark or pad the end of a file
    if strays := [stray.start() for stray in islice(_CONTROL.finditer(text), _MOST_STRAYS)]:
        if len(strays) == _MOST_STRAYS or len(strays) > _MOST_STRAY_SHARE * len(text):
            raise _no_text(path)
        place = Place(path, text.count("\n", 0, strays[0]) + 1)
        raise InputError(f"The text holds the control character {text[strays[0]]!r}.", "Delete it.", place)
    return re.sub("\r*\n|\r", "\n", text) if "\r" in text else text


def _encoding(content: bytes, path: Path, remedy: str) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:_BYTES_SAMPLED]
    if start.count(0) > _UTF16_ZERO_SHARE * len(start):
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        foreign = _UTF8_SEQUENCE.search(content) or _OTHER_CODE_PAGE.search(content)
        if foreign and not _CONTROL.search(start.decode("latin-1")):
            place = Place(path, content[: foreign.start()].count(b"\n") + 1)
            raise InputError("The text is neither wholly UTF-8 nor Windows-1252.", remedy, place) from None
        return "cp1252"
    return "utf-8"


def _no_text(path: Path) -> InputError:
    return InputError("This is no CSV file, workbook or PDF.", "Save the table in one of these formats.", Place(path))

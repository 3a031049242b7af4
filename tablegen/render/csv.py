"""CSV with decimal points, in which no text can run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_HARMLESS = re.compile(r"[-+]?[\d.,' ]*\d(?:[eE][-+]?\d+)?\s?%?|-+")


def guarded(text: str) -> str:
    """Puts an apostrophe before whatever a spreadsheet would run. Signed numbers and dashes stay."""
    runs = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if runs and not _HARMLESS.fullmatch(text) else text


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerows([guarded(item) if isinstance(item, str) else item for item in row] for row in rows)
    return file.getvalue()


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    return encoded_for_excel(csv_text(rows))


def encoded_for_excel(text: str) -> bytes:
    """Excel knows UTF-8 only by a byte-order mark, which plain ASCII does without."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")

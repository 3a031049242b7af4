"""Tells from a table's numbers whether it has a decimal point or a decimal comma."""

from collections.abc import Sequence

from tablegen.errors import InputError
from tablegen.read.grid import Entry
from tablegen.read.numbers import Notation

USE_DECIMAL_FLAG = "Settle it with --decimal point|comma."
_CLEAR_MAJORITY = 10  # a stray `7.3` among more decimal commas than this is a clause or a slip


def _witnesses(entries: Sequence[Entry]) -> tuple[list[Entry], list[Entry]]:
    """The entries that can only have a decimal point, and those that can only have a decimal comma."""
    clear = [entry for entry in entries if entry.stored is None and len(entry.readings) == 1]
    return [e for e in clear if Notation.POINT in e.readings], [e for e in clear if Notation.COMMA in e.readings]


def _commoner(points: list[Entry], commas: list[Entry]) -> Notation:
    return Notation.COMMA if len(commas) > len(points) else Notation.POINT


def commoner_notation(entries: Sequence[Entry]) -> Notation:
    """The notation that more of the entries show. It is good enough for keys and headers, but not for results."""
    return _commoner(*_witnesses(entries))


def detect_notation(entries: Sequence[Entry], remedy: str = USE_DECIMAL_FLAG) -> Notation:
    """The notation that the entries bear out. Raises with `remedy` if that leaves the value of one in doubt."""
    points, commas = _witnesses(entries)
    few, many = sorted([len(points), len(commas)])
    ambiguous = (entry for entry in entries if entry.stored is None and len(set(entry.readings.values())) > 1)
    if many <= _CLEAR_MAJORITY * few and (entry := next(ambiguous, None)):
        with_point, with_comma = (entry.readings[notation].digits for notation in Notation)
        cause = "no other number in the table shows which is meant"
        cause = f"the table has both '{points[0].text}' and '{commas[0].text}'" if few else cause
        problem = f"'{entry.text}' is {with_point} with a decimal point but {with_comma} with a decimal comma"
        raise InputError(f"{problem}, and {cause}.", remedy, entry.place)
    return _commoner(points, commas)

"""A highlight with a comment, at one place in the user's file."""

from tablegen.classes import frozen
from tablegen.read import Entry


@frozen
class Mark:
    entry: Entry
    colour: str  # RRGGBB
    comment: str

"""A highlight with a comment, at one place in the user's file."""

from dataclasses import dataclass

from tablegen.read import Entry


@dataclass(frozen=True)
class Mark:
    entry: Entry
    colour: str  # RRGGBB
    comment: str

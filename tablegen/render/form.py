"""A sheet for people to fill in: what it says, apart from how it is set."""

from collections.abc import Sequence
from dataclasses import field
from typing import NamedTuple

from tablegen.classes import frozen
from tablegen.text import Phrase


class Listed(NamedTuple):
    """A drop-down list whose items stand in the first column of another form. Rows count from its first."""

    sheet: Phrase
    first: int
    last: int


Choices = Listed | list[str]


@frozen
class Field:
    """A cell to fill in."""

    value: str | float | None = None
    choices: Choices | None = None
    is_text: bool = False  # so that Excel makes no date of 3.5, and no fraction of 0,90


@frozen
class Heading:
    """A row that begins a group of rows."""

    text: Phrase


@frozen
class FormKey:
    """A name by which a row is read."""

    name: str


@frozen
class FormColumn:
    label: Phrase
    key: str | Field = ""  # the name by which the column is read, or a cell in which the user gives one
    width: float = 14  # in characters
    blank: Field | None = None  # what each further row offers


FormRow = Heading | Sequence[Field | FormKey | Phrase]


@frozen
class FormSheet:
    name: Phrase
    title: Phrase
    advice: list[Phrase]
    columns: list[FormColumn]
    rows: list[FormRow] = field(default_factory=list)
    mark: str = ""

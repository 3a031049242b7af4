"""The formulas that a booklet should have, and the figures and signs by which they are compared."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from tablegen.classes import cached_property, frozen
from tablegen.formula.maths import Maths
from tablegen.table.model import Table
from tablegen.text import Language, Phrase

RAISED = re.compile(r"[⁰¹²³⁴-⁹]+(?:[.,][⁰¹²³⁴-⁹]+)*")
_MARK = re.compile(r"\d+(?:[.,]\d+)*|[=+−<>≤≥]|(?:min|max|sin|cos|tan)(?![a-z-])")


def marks_in(text: str) -> Counter[str]:
    """Counts the figures, signs and functions of a text. Their order is lost where a page stacks a fraction."""
    apart = unicodedata.normalize("NFKC", RAISED.sub(r" \g<0> ", text))
    marks = (mark.replace(",", ".") for mark in _MARK.findall(apart))
    return Counter(mark.rstrip("0").rstrip(".") if mark.count(".") == 1 else mark for mark in marks)


def _texts(maths: Maths) -> Iterator[str]:
    """Yields what a page shows of an equation. The first item of each piece is its kind."""
    for part in maths[1:] if maths and isinstance(maths[0], str) else maths:
        yield from [part] if isinstance(part, str) else _texts(part)


@frozen(eq=False)
class ExpectedFormula:
    """The equations that stand beside one caption."""

    caption: Phrase
    source: Phrase
    equations: Sequence[Maths]
    language: Language

    @cached_property
    def label(self) -> str:
        runs = (run for text in (self.caption, self.source) for run in text.runs(self.language))
        return " ".join(run.text for run in runs)

    @cached_property
    def texts(self) -> list[str]:
        return [" ".join(_texts(equation)) for equation in self.equations]

    @cached_property
    def marks_by_equation(self) -> list[Counter[str]]:
        return list(map(marks_in, self.texts))

    @cached_property
    def marks(self) -> Counter[str]:
        return sum(self.marks_by_equation, marks_in(self.label))


# Gives the formulas of a booklet with these tables. What a booklet says is decided in a layer above this one.
MethodOf = Callable[[Sequence[Table], Language], Sequence[ExpectedFormula]]

"""Warns of names from a catalog's files, such as `safety_margin`, that its booklet prints for want of a symbol."""

import re
import warnings
from collections.abc import Iterator

from tablegen.errors import InputWarning
from tablegen.formula.terms import Input, Step
from tablegen.render.document import Document, Part
from tablegen.text import Language, Phrase, is_wordy, symbol


def warn_of_wordy_symbols(booklet: Document, language: Language) -> None:
    tables = [part.table for part in booklet.parts if part.table]
    terms = (term for table in tables for batch in table.batches("result") for term in batch.evaluation.terms)
    named = {term.symbol: term for term in terms if isinstance(term, Input | Step) and term.symbol == term.name}
    wordy = [name for name in named if is_wordy(name)]
    printed = " ".join(text.plain(language) for part in booklet.parts if wordy for text in _with_symbols(part))
    found = [name for name in wordy if re.search(rf"(?<![\w,]){re.escape(symbol(name).plain())}(?!,?\w)", printed)]
    if found:
        first = named[found[0]]
        origin = first.origin(0) if isinstance(first, Input) else first.origin.expression
        remedy = 'Give each a symbol, such as symbol = "k_s", or a short name.'
        problem = f"The booklet prints these names as symbols: {', '.join(found)}."
        warnings.warn(f"{origin.place}: {problem} {remedy}", InputWarning, stacklevel=2)


def _with_symbols(part: Part) -> Iterator[Phrase]:
    yield from (*part.lead, *part.footnotes, *part.closing)
    yield from (line for equation in part.equations for line in equation.lines)
    if part.table and part.table.is_example:
        yield from (line for layout in part.layouts for box in layout.boxes for line in box.lines)

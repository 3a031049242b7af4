"""Tells which kind of parameter a name of the catalog is, and how it is shown."""

from collections import defaultdict

from tablegen.catalog.bindings import Datum
from tablegen.catalog.library import library
from tablegen.catalog.products import require_known
from tablegen.catalog.schema import ParameterEntry
from tablegen.classes import cached_property
from tablegen.formula.definition import calls
from tablegen.formula.terms import Input, Step
from tablegen.table.model import Book
from tablegen.table.products.kinds import KINDS
from tablegen.table.products.model import ProductParameter
from tablegen.units import NO_UNIT, UNITS


class ParameterNames:
    def __init__(self, book: Book) -> None:
        self.book, self.entries = book, book.catalog.about.parameter
        for like in (entry.like for entry in self.entries.values() if entry.like):
            require_known(like, KINDS, "kind of parameter")

    def kind_of(self, name: str) -> str:
        if entry := self.entries.get(name):
            return entry.like.text if entry.like else name * (name in KINDS)
        return name if name in KINDS else self._passed_as.get(name, "")

    @cached_property
    def _passed_as(self) -> dict[str, str]:
        """The columns with names of their own that alone go into the formulas as one kind, as d_2 for d_core."""
        specs = self.book.catalog.specs.values()
        strangers = {name for spec in specs for name in spec.numeric} - {*KINDS, *self.entries, *library().inputs}
        takers = [t for t in self.book.contents if any(datum.name in strangers for datum in t.data_read)]
        found: dict[str, set[str]] = defaultdict(set)
        for table in takers:
            passed: dict[str, set[str]] = defaultdict(set)
            terms = dict.fromkeys(term for batch in table.batches("result") for term in batch.evaluation.terms)
            for kind, term in (pair for *_, arguments in calls(terms) for pair in arguments.items()):
                while isinstance(term, Step) and not term.formula:
                    term = term.body
                passed[kind] |= {term.name} if isinstance(term, Input) and kind in KINDS else set()
            for kind, names in passed.items():
                for name in names & strangers:
                    found[name].add(kind if len(names) == 1 else "")
        return {name: kinds.pop() for name, kinds in found.items() if len(kinds) == 1}

    def parameter(self, name: str, values: dict[float, list[Datum]]) -> ProductParameter | None:
        """Makes a parameter of the values, unless there are no words for their name."""
        kind, entry = self.kind_of(name), self.entries.get(name, ParameterEntry.of())
        known = KINDS.get(kind)
        written = next((datum.unit for data in values.values() for datum in data if datum.unit), None)
        if known and written and written.kernel != known.unit:
            kind, known = "", None  # the catalog means something else by this name
        title = entry.title or (known and known.title)
        if not (title and values):
            return None
        symbol = entry.symbol or (known.symbol if known and kind == name else name)
        unit = written or (UNITS[known.unit] if known else NO_UNIT)
        return ProductParameter(name, kind, title, symbol, unit, dict(sorted(values.items())))

    def diameter(self, name: str, values: dict[float, list[Datum]]) -> ProductParameter:
        """Makes the parameter that heads the columns. It may be a text, such as M12."""
        entry, unit = self.entries.get(name, ParameterEntry.of()), next(iter(values.values()))[0].unit
        symbol = entry.symbol or (name if unit else "d")
        return ProductParameter(
            name, "d", entry.title or KINDS["d"].title, symbol, unit or UNITS["mm"], dict(sorted(values.items()))
        )

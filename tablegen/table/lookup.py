"""Finds the spec that gives a name, and its row for each case."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from tablegen.catalog.bindings import Datum
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.names import undefined
from tablegen.catalog.specs import KeyValue, Spec, SpecRow
from tablegen.errors import InputError, worded_for
from tablegen.formula.recording import Recorded
from tablegen.formula.terms import Input, Term, walk
from tablegen.text import format_number


def spec_with(name: str, catalog: Catalog, knows: Callable[[str], bool], bound: Iterable[str]) -> Spec:
    """Finds the spec that has this column, and whose key is known. The `bound` names are suggested instead."""
    having = catalog.specs_by_column.get(name, [])
    usable = [spec for spec in having if all(map(knows, spec.key))]
    if len(usable) > 1:
        usable = [spec for spec in usable if not any(set(spec.key) < set(other.key) for other in usable)]
    if len(usable) == 1:
        return usable[0]
    if usable:
        files = " and ".join(spec.label for spec in usable)
        raise InputError(f"'{name}' stands in both {files}.", "Rename or remove one.", usable[-1].headers[name])
    if having:
        missing = [key for key in having[0].key if not knows(key)]
        setting = f"--set {missing[0]}=..."
        raise InputError(
            f"'{name}' comes from {having[0].label}, whose row depends on {', '.join(missing)}, "
            "which has no value here.",
            worded_for(
                having[0].place,
                folder=f"Give it with {setting}, define it under [let], or run the rows over it.",
                workbook=f"Give it on the sheet about the catalog, or with {setting}",
            ),
        )
    raise undefined(name, [*bound, *catalog.specs_by_column], catalog.specs, None)


class Lookup(NamedTuple):
    """The rows of a spec that some cases ask for: one for each, or one for all."""

    spec: Spec
    keys: Sequence[Recorded]
    identities: list[tuple[KeyValue, ...]]
    rows: list[SpecRow | None]
    key_data: set[Datum]  # the numbers from which the keys come

    @classmethod
    def of(cls, spec: Spec, keys: Sequence[Recorded], values: Sequence[list[KeyValue]]) -> "Lookup":
        size = max(map(len, values))
        identities = list(zip(*(column * (size // len(column)) for column in values), strict=True))
        terms = walk(*(key for key in keys if isinstance(key, Term)))
        key_data = {datum for term in terms if isinstance(term, Input) for datum in term.origins}
        return cls(spec, keys, identities, list(map(spec.rows.get, identities)), key_data)

    def column(self, name: str) -> list[Datum]:
        return [row[name] if row else self._without_row(name, case) for case, row in enumerate(self.rows)]

    def _without_row(self, name: str, case: int) -> Datum:
        spec, askers = self.spec, [key.origin(case) for key in self.keys if isinstance(key, Input)]
        if name not in spec.numeric and any(asker.basis == "set" for asker in askers):
            return Datum(name, None, None, spec.headers[name])  # a value that was set has no class name
        # The slip is most likely in a list, such as that of the articles, and not in a constant.
        listed = next((asker for asker in askers if asker.keys), None)
        raise InputError(
            f"{spec.label} has no row for {', '.join(spec.key)} = {_shown(self.identities[case])}.",
            f"Add that row, or take one that it has: {'; '.join(map(_shown, list(spec.rows)[:16]))}.",
            askers[0].place if len(askers) == len(spec.key) else listed.place if listed else spec.place,
        )


def _shown(identity: tuple[KeyValue, ...]) -> str:
    return ", ".join(format_number(value) if isinstance(value, float) else str(value) for value in identity)

"""Checks what catalog.toml says of products and their parameters."""

from collections.abc import Collection, Mapping, Sequence
from fnmatch import fnmatchcase

from tablegen.catalog.fields import Named
from tablegen.catalog.schema import About, ProductEntry, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.errors import InputError, Place, suggest
from tablegen.tomlfile import TomlFile


def require_known(named: Named, known: Collection[str], what: str) -> None:
    if named.text not in known:
        raise InputError(f"There is no {what} '{named.text}'.", suggest(named.text, known, 30), named.place)


def check_products(
    about: About, specs: Mapping[str, Spec], tables: Sequence[TableDefinition], main: TomlFile, names: Collection[str]
) -> None:
    """Refuses an entry that names what the catalog does not have. `names` are all that it gives a value."""
    for name in about.parameter:
        require_known(Named(name, main.place("parameter", name)), names, "column or input")
    for index, entry in enumerate(about.product):
        place = main.place("product", index)
        if entry.tables and (entry.spec or entry.rows):
            raise InputError("A product is found either by `tables`, or by `spec` and `rows`.", "Remove one.", place)
        if entry.spec:
            require_known(entry.spec, specs, "spec")
        for parameter in entry.parameters:
            require_known(parameter, names, "column or input")
        for pattern in entry.tables:
            _require_table(pattern, tables)
        _check_rows(entry, [specs[entry.spec.text]] if entry.spec else specs.values(), place)


def _require_table(pattern: Named, tables: Sequence[TableDefinition]) -> None:
    ids = [table.id.texts[0] for table in tables if table.id]
    if not any(fnmatchcase(each, pattern.text) for each in ids) and not any(t.may_give([pattern.text]) for t in tables):
        require_known(pattern, ids, "table")


def _check_rows(entry: ProductEntry, specs: Collection[Spec], place: Place) -> None:
    for name, text in entry.rows.items():
        require_known(Named(name, place), {key for spec in specs for key in spec.key if key not in spec.numeric}, "key")
        texts = {row[name].key.casefold() for spec in specs if name in spec.key for row in spec.rows.values()}
        require_known(Named(text.casefold(), place), texts, f"row with {name} =")

"""Warns of a spec's column whose header is a slip for an input of the library, which then quietly takes its default."""

import warnings
from collections.abc import Collection, Mapping
from difflib import get_close_matches

from tablegen.catalog.library import library
from tablegen.catalog.names import mentioned
from tablegen.catalog.schema import About, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.errors import InputWarning

_NEAR_MISS = 0.85  # the likeness of tmin and t_min is 0.89; t_max stays far below it


def warn_of_misspelt_columns(specs: Mapping[str, Spec], about: About, tables: Collection[TableDefinition]) -> None:
    inputs = library().inputs
    strangers = [(spec, name) for spec in specs.values() for name in sorted(spec.numeric) if name not in inputs]
    if not strangers:
        return
    given = {*about.let, *(name for spec in specs.values() for name in spec.headers)}
    missing = {name.casefold(): name for name in inputs if name not in given}
    for spec, name in strangers:
        meant = get_close_matches(name.casefold(), missing, 1, _NEAR_MISS)
        if meant and name in spec.columns and name not in mentioned(about.let, tables):
            problem = f"No table reads the column '{name}'. Did you mean '{missing[meant[0]]}'?"
            warnings.warn(f"{spec.headers[name]}: {problem}", InputWarning, stacklevel=2)

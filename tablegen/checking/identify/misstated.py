"""Looks for the one statement of a sheet that its numbers belie. That is a hint, and changes no verdict."""

from collections.abc import Iterator
from dataclasses import replace

from tablegen.checking.identify.method import Method
from tablegen.checking.identify.search import NEARLY_ALL, MethodSearch, Outcome
from tablegen.checking.identify.sheet import ALL, DataSheet, Parameter
from tablegen.text import Phrase

_OFTEN_MISSTATED = ("k_mod", "f_u")


def misstated(method: Method) -> Iterator[tuple[str, float | str]]:
    """Yields another value or option for what is stated, if that gives the columns that no account gives."""
    sheet = method.sheet
    failing = [each.model for each in method.columns if not each.is_reproduced]

    def outcome_of(other: DataSheet, overruled: str = "") -> Outcome | None:
        outcome = MethodSearch(other, overruled).from_usual(method.fastener)
        return outcome if outcome.share >= NEARLY_ALL else None

    read = {name for model in failing for name in model.inputs}
    for name in (name for name in _OFTEN_MISSTATED if name in read and name in sheet.parameters):
        if (outcome := outcome_of(sheet.stating(name, None), name)) and outcome.fitted.footing.get(name) == "fitted":
            yield name, outcome.fitted.values[name][0]
    unfactored = sheet.parameters | {"gamma_M": Parameter({ALL: 1}, Phrase())}
    if "gamma_M" in read and outcome_of(replace(sheet, parameters=unfactored)):
        yield "gamma_M", 1
    for name in (name for name in sheet.conventions if any(name in model.followed for model in failing)):
        others = {other: option for other, option in sheet.conventions.items() if other != name}
        if outcome := outcome_of(replace(sheet, conventions=others)):
            yield from [(name, model.followed[name]) for model in outcome.models if name in model.followed][:1]

"""The kernel's formulas, as records and as text."""

from collections.abc import Iterator

from tablegen import kernel  # noqa: F401 (registers the formulas)
from tablegen.formula import FORMULAS
from tablegen.render.text import wrapped


def formula_records() -> Iterator[dict[str, str]]:
    for formula in FORMULAS.values():
        caveat = formula.caveat.text if formula.caveat else ""
        yield {
            "formula": formula.name,
            "symbol": formula.symbol,
            "unit": formula.unit,
            "inputs": ", ".join(f"{name} [{quantity.unit}]" for name, quantity in formula.parameters.items()),
            "valid": ", ".join(valid.describe(label).plain() for label, valid in formula.valid.items()),
            "source": formula.source,
            "description": " ".join(f"{formula.description.split('>>>')[0]} {caveat}".split()),
        }


def formula_lines() -> Iterator[str]:
    for record in formula_records():
        yield "{formula}({inputs}) -> {symbol} [{unit}]".format(**record)
        valid = f" Holds for {record['valid']}." if record["valid"] else ""
        yield wrapped(f"{record['description']}{valid} Source: {record['source']}", "    ")

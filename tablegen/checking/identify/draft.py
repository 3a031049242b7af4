"""Writes a method that was found as an ordinary catalog."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tablegen.catalog.library import library
from tablegen.catalog.schema import FORMAT
from tablegen.checking.identify.method import ColumnMethod, Method
from tablegen.checking.identify.sheet import Load
from tablegen.checking.identify.stated import PARAMETERS, shown_unit
from tablegen.checking.identify.wording import USUAL_SIZES, inferred_values
from tablegen.text import LANGUAGES, Phrase, format_number, phrase
from tablegen.tomlfile.writing import toml_text

Article = tuple[float, ...]
Toml = dict[str, object]

_OF_THE_ARTICLE = ("b", "A", "B", "t_middle", "t_panel", "t_steel")
_FROM_THE_NUMBERS = phrase("Not stated; it gives the printed numbers.")
_NOTICE = phrase("Reconstructed from a printed sheet, and not confirmed by its publisher. Not a design approval.")


def _escaped(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def _text(text: Phrase) -> dict[str, str]:
    """Writes a phrase as a catalog would, in each language."""
    forms = {"": "{}", "sub": "_{{{}}}", "sup": "^{{{}}}"}
    return {
        language: "".join(forms[run.position].format(_escaped(run.text)) for run in text.runs(language))
        for language in LANGUAGES
    }


@dataclass(eq=False)
class DraftedColumn:
    table: str
    name: str
    # For each input that it runs over, the value of each load.
    series: dict[str, Sequence[float]] = field(default_factory=dict)


class Draft:
    def __init__(self, method: Method) -> None:
        self.method = method
        self.columns: dict[ColumnMethod, DraftedColumn] = {}
        self._lists: dict[int, dict[str, dict[Article, float]]] = {1: {}, 2: {}}  # by d, and by d and L
        self._lets: Toml = {}
        self._plates: set[tuple[float, float]] = set()
        self._inferred: dict[str, Toml] = {"screws": {}, "articles": {}}
        self._take_parameters()
        self._rounding = self._common_rounding()
        parts = list(dict.fromkeys(each.column.part for each in method.reproduced))
        self._tables: dict[str, list[Toml]] = defaultdict(list)
        for each in method.reproduced:
            table = "loads" + f"-{parts.index(each.column.part) + 1}" * (len(parts) > 1)
            self._tables[table].append(self._joint(each, table))

    def files(self) -> dict[str, str]:
        method = self.method
        conventions: Toml = {
            name: option
            if name in method.sheet.conventions
            else {"option": option, "inferred": _text(_FROM_THE_NUMBERS)}
            for name, option in method.unusual_options.items()
        }
        if self._rounding not in ("", library().conventions["rounding"].default):
            conventions["rounding"] = self._rounding
        about: Toml = {
            "format": FORMAT,
            "title": _escaped(method.sheet.title),
            "notice": _text(_NOTICE),
            "fastener": method.fastener,
            "conventions": conventions | {"least_thickness": "approval-only"},
            "let": self._lets,
            "spec": {name: {"inferred": reasons} for name, reasons in self._inferred.items() if reasons},
        }
        about = {key: value for key, value in about.items() if value}
        texts = {"catalog.toml": toml_text(about, ("conventions", "let", "spec"))}
        texts["screws.csv"] = _csv(["d"], [(d,) for d in method.sheet.diameters], self._lists[1])
        loads = (load for each in method.reproduced for load in each.column.loads)
        if articles := sorted({load.article for load in loads if len(load.article) == 2}):
            texts["articles.csv"] = _csv(["d", "L"], articles, self._lists[2])
        if any("over" in joint for joints in self._tables.values() for joint in joints):
            texts["plates.csv"] = _csv(["d", "t_steel"], sorted(self._plates), {})
        return texts | {f"tables/{name}.toml": toml_text({"joints": joints}) for name, joints in self._tables.items()}

    def keys_of(self, column: ColumnMethod, position: int) -> dict[str, str]:
        """Gives all the keys by which the cell of a load may go."""
        drafted, load = self.columns[column], column.column.loads[position]
        values = dict(zip(("d", "L"), load.article, strict=False)) | {
            name: each[position] for name, each in drafted.series.items()
        }
        return {name: format_number(float(value)) for name, value in values.items()} | {"column": drafted.name}

    def _take_parameters(self) -> None:
        """Lists what an approval declares by diameter, whether a column reads it or only a limit does."""
        method, diameters = self.method, self.method.sheet.diameters
        declared = {name: each.along(diameters) for name, each in method.sheet.parameters.items() if name in PARAMETERS}
        for name, values in (declared | method.values).items():
            reason = inferred_values(method, name)
            if name.startswith(PARAMETERS) or len(set(values)) > 1:
                self._lists[1][name] = {
                    (d,): value for d, value in zip(diameters, values, strict=True) if not math.isnan(value)
                }
                self._inferred["screws"] |= {name: _text(reason)} if reason else {}
            elif reason:
                self._lets[name] = {
                    "value": values[0],
                    "unit": shown_unit(name).label,
                    "basis": "inferred",
                    "source": _text(reason),
                }
            else:
                self._lets[name] = {"value": values[0] / shown_unit(name).factor, "unit": shown_unit(name).label}

    def _common_rounding(self) -> str:
        printed = {tuple(_precision(each).items()) for each in self.method.reproduced if each.column.unit.kernel == "N"}
        for name, option in library().conventions["rounding"].options.items():
            assert option.precision
            own = {
                "unit": option.precision.unit.label,
                "digits": option.precision.digits,
                "significant": option.precision.significant,
            }
            if printed <= {tuple((key, value) for key, value in own.items() if value is not None)}:
                return name
        return ""

    def _joint(self, column: ColumnMethod, table: str) -> Toml:
        reading, model = column.reading, column.model
        words = [reading.joint, reading.result, "washer" * reading.washer, "design" * reading.is_design]
        name = re.sub(r"\W+", "_", "_".join(filter(None, words)))
        twins = sum(
            re.fullmatch(rf"{name}(_\d+)?", other.name) is not None and other.table == table
            for other in self.columns.values()
        )
        drafted = self.columns[column] = DraftedColumn(table, f"{name}_{twins + 1}" if twins else name)
        entry: Toml = {"joint": reading.joint, "name": drafted.name}
        entry |= {"results": [reading.result]} if reading.result else {}
        entry |= {"washer": True} if reading.washer and "d_washer" in model.inputs else {}
        entry |= {"design_value": True} if reading.is_design else {}
        entry |= {name: option for name, option in reading.conventions if name in model.followed}
        entry |= {
            name: {"option": option, "inferred": _text(_FROM_THE_NUMBERS)} for name, option in column.departures.items()
        }
        for name, values in self._inputs(column).items():
            entry |= self._input(name, values, column.column.loads, drafted)
        if "over" in entry and len(drafted.series) > 1:  # a list of plates cannot stand beside another series
            entry |= {"t_steel": sorted(set(drafted.series["t_steel"]))}
            del entry["over"]
        for size in column.usual_sizes:
            if isinstance(listed := entry.get(size, size), str) and listed in self._lists[2]:
                self._inferred["articles"][listed] = _text(USUAL_SIZES[size])
        return entry if self._rounding or column.column.unit.kernel != "N" else entry | _precision(column)

    def _inputs(self, column: ColumnMethod) -> dict[str, list[float]]:
        """Gives the inputs that a column's loads bring along. A series of load angles stays, even if none matters."""
        model, arrays = column.model, dict(column.model.of_the_loads)
        read = set(model.inputs) - {"d", "L"}
        read |= {
            name
            for name in arrays
            if name.startswith("alpha_")
            and len(set(arrays[name])) > 1
            and column.reading.joint.startswith(("shear", "thickness"))
        }
        if (
            "alpha_1" in arrays
            and np.array_equal(arrays["alpha_1"], arrays.get("alpha_2", ()))
            and read & {"alpha_1", "alpha_2"}
        ):
            arrays["alpha"], read = arrays["alpha_1"], read - {"alpha_1", "alpha_2"} | {"alpha"}
        rows = np.searchsorted(self.method.sheet.diameters, model.print.diameters)
        stated = {name: np.array(values)[rows] for name, values in self.method.values.items()}
        return {
            name: np.where(np.isnan(values), stated.get(name, np.nan), values).tolist()
            for name, values in arrays.items()
            if name in read
        }

    def _input(self, name: str, values: list[float], loads: Sequence[Load], drafted: DraftedColumn) -> Toml:
        """Puts an input where a maker would: in a list, under [let], or beside its joint."""
        pairs = {(load.article, value) for load, value in zip(loads, values, strict=True) if not math.isnan(value)}
        distinct = sorted({value for _, value in pairs})
        if len(dict(pairs)) == len(pairs) and (name in _OF_THE_ARTICLE or len(distinct) > 1):
            listed = self._listed(name, dict(pairs), len(loads[0].article))
            return {} if listed == name else {name: listed}
        if len(distinct) == 1:
            let = {"value": distinct[0], "unit": shown_unit(name).label}
            is_shared = (
                name.startswith("rho") and name not in self._lists[1] and self._lets.setdefault(name, let) == let
            )
            entry = library().inputs.get("alpha" if name.startswith("alpha") else name)
            is_default = entry is not None and distinct[0] == entry.default
            return {} if is_shared or (is_default and name not in self._lets) else {name: distinct[0]}
        drafted.series[name] = values
        plates = {(article[0], value) for article, value in pairs}
        changes_with_d = len(plates) < len(distinct) * len({d for d, _ in plates})
        if name == "t_steel" and changes_with_d and self._plates in (set(), plates):
            self._plates = plates
            return {"over": "plates"}
        return {name: distinct}

    def _listed(self, name: str, values: dict[Article, float], keys: int) -> str:
        """Adds values to the first column of that input with which they agree, or else to a new one."""
        columns, taken = self._lists[keys], {*self._lets, *self._lists[3 - keys], *["t_steel"] * bool(self._plates)}
        for number in range(1, len(columns) + len(taken) + 2):
            own = name if number == 1 else f"{name}_no{number}"
            if own not in taken and all(
                columns.get(own, {}).get(article, value) == value for article, value in values.items()
            ):
                columns[own] = columns.get(own, {}) | values
                return own
        raise AssertionError("one of that many names is free")


def _precision(column: ColumnMethod) -> Toml:
    printed = column.model.print
    return {"unit": column.column.unit.label} | (
        {"significant": 3} if printed.has_three_digits else {"digits": max(printed.decimals)}
    )


def _csv(keys: Sequence[str], rows: Sequence[Article], columns: Mapping[str, Mapping[Article, float]]) -> str:
    columns = {name: values for name, values in columns.items() if values}
    units = [shown_unit(name.partition("_no")[0]) for name in (*keys, *columns)]
    lines = [",".join(f"{name} [{unit.label}]" for name, unit in zip((*keys, *columns), units, strict=True))]
    for row in rows:
        values = [*row, *(column.get(row) for column in columns.values())]
        # A fourth decimal keeps 1.125 from being read as a thousand and more.
        numbers = [
            "" if value is None else f"{value / unit.factor:.10g}" for value, unit in zip(values, units, strict=True)
        ]
        lines.append(",".join(re.sub(r"(\.\d{3})$", r"\g<1>0", number) for number in numbers))
    return "\n".join(lines) + "\n"

"""The kinds of value in a catalog's TOML files. Each is parsed as the file is read, and keeps its place."""

from __future__ import annotations

import keyword
import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import PlainValidator, ValidationInfo

from tablegen.catalog.axes import is_range, range_values
from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.errors import InputError, Place
from tablegen.formula.recording import CONSTANTS
from tablegen.formula.syntax import Expression, parse
from tablegen.text import LANGUAGES, Phrase, literal, phrase
from tablegen.tomlfile import Strict, TomlFile
from tablegen.units import Unit, parse_unit


@dataclass(frozen=True, eq=False)
class Axis:
    """What a node is repeated over: the rows of a spec, one column of a spec, or listed values of a name."""

    place: Place
    name: str = ""
    spec: str = ""
    column: str = ""
    values: tuple[Datum, ...] = ()
    is_fixed: bool = False  # a setting does not sweep it anew


def _place(raw: Any, info: ValidationInfo) -> Place:
    file: TomlFile = info.context  # type: ignore[assignment]
    return file.place(info.field_name or "", next(iter(raw.values()), None) if isinstance(raw, dict) else raw)


def _is_number(raw: Any) -> bool:
    return isinstance(raw, int | float) and abs(raw) < 1e300


def _template(raw: Any, info: ValidationInfo) -> Template:
    texts = raw if isinstance(raw, dict) else {"en": raw}
    if not texts or not set(texts) <= set(LANGUAGES) or not all(isinstance(text, str) for text in texts.values()):
        raise InputError(f"{raw} is no text.", 'Write "text", or { en = "text", de = "Text" }.', _place(raw, info))
    english = str(texts["en"] if "en" in texts else texts["de"])
    return Template(english, str(texts.get("de", english)), _place(raw, info))


def _phrase(raw: Any, info: ValidationInfo) -> Phrase:
    """Text that belongs to no cell, so that braces around a name are just braces."""
    template = _template(raw, info)
    kept = {f"{name}:{digits}" if digits else name for name, digits in template.placeholders}
    return phrase(template.en, template.de, **{name: "{" + name + "}" for name in kept})


def _templates(raw: Any, info: ValidationInfo) -> list[Template]:
    return [_template(item, info) for item in (raw if isinstance(raw, list) else [raw])]


def _expression(raw: Any, info: ValidationInfo) -> Expression:
    if not (isinstance(raw, str) or _is_number(raw)):
        raise InputError(f"{raw} is no expression.", 'Put it in quotes, as in "L - A".', _place(raw, info))
    return parse(str(raw), _place(raw, info))


def _unit(raw: Any, info: ValidationInfo) -> Unit:
    return parse_unit(str(raw), _place(raw, info))


Text = Annotated[Template, PlainValidator(_template)]
Texts = Annotated[list[Template], PlainValidator(_templates)]
FixedText = Annotated[Phrase, PlainValidator(_phrase)]
Formula = Annotated[Expression, PlainValidator(_expression)]
UnitName = Annotated[Unit, PlainValidator(_unit)]


class _Let(Strict):
    value: Any = None
    text: FixedText | None = None
    unit: UnitName | None = None
    symbol: str = ""
    basis: Literal["stated", "standard", "inferred"] = "stated"
    source: FixedText = Phrase()


def require_name(name: str, place: Place) -> str:
    if not re.fullmatch(r"[A-Za-z]\w*", name) or keyword.iskeyword(name) or name in CONSTANTS:
        raise InputError(
            f"'{name}' cannot be a name.",
            "Use letters, digits and _, begin with a letter, and avoid words such as `class`, `lambda` or `pi`.",
            place,
        )
    return name


def _binding(name: str, raw: Any, file: TomlFile) -> Datum | Definition:
    let = file.validate(_Let, raw) if isinstance(raw, dict) else _Let.model_construct(value=raw)
    place = file.place(name, let.value)
    require_name(name, place)
    if let.text is not None and let.value is None:
        return Datum(name, let.text, None, place, let.basis, let.source)
    if _is_number(let.value):
        value = let.unit.to_kernel(float(let.value)) if let.unit else float(let.value)
        return Datum(name, value, let.unit, place, let.basis, let.source, unit_place=place)
    if not isinstance(let.value, str):
        raise InputError(f"'{name}' has no usable value.", 'Give a number, an "expression" or { text = "..." }.', place)
    expression = parse(let.value, place)
    if not expression.names and let.unit and let.unit.factor != 1 and not re.search("[a-z]", let.value):
        raise InputError(
            f"An expression is worked out in [{let.unit.kernel}], not in [{let.unit.label}].",
            "Write the number without quotes, and it is converted.",
            place,
        )
    return Definition(name, expression, let.unit, let.symbol, let.basis, let.source)


def _lets(raw: Any, info: ValidationInfo) -> dict[str, Datum | Definition]:
    if not isinstance(raw, dict):
        raise InputError("'let' takes names with values.", "Write let = { d = 8 }.", _place(raw, info))
    return {name: _binding(name, value, info.context) for name, value in raw.items()}  # type: ignore[arg-type]


def _axis(name: str, raw: Any, place: Place) -> Axis:
    require_name(name, place)
    if isinstance(raw, str) and not is_range(raw) and re.fullmatch(r"[^:]+\.[A-Za-z]\w*", raw):
        spec, column = raw.rsplit(".", 1)
        return Axis(place, name, spec, column)
    values = range_values(raw, place) if isinstance(raw, str) and is_range(raw) else raw
    if not (isinstance(values, list) and values) or not (
        all(map(_is_number, values)) or all(isinstance(value, str) for value in values)
    ):
        raise InputError(
            f"{name} cannot run over {raw}.", 'Give a list [6, 8], a range "0:90:15" or a column "screws.d".', place
        )
    data = [Datum(name, literal(value) if isinstance(value, str) else float(value), None, place) for value in values]
    return Axis(place, name, values=tuple(data))


def _axes(raw: Any, info: ValidationInfo) -> list[Axis]:
    place = _place(raw, info)
    if isinstance(raw, str):
        return [Axis(place, spec=raw)]
    if not isinstance(raw, dict):
        raise InputError(f"Nothing can run over {raw}.", "Name a spec, or write { d = [6, 8] }.", place)
    return [_axis(name, values, place) for name, values in raw.items()]


Lets = Annotated[dict[str, Datum | Definition], PlainValidator(_lets)]
Axes = Annotated[list[Axis], PlainValidator(_axes)]

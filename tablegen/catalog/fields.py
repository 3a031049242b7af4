"""The kinds of value in a catalog's TOML files. Each is parsed as the file is read, and keeps its place."""

import keyword
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Literal, TypeGuard, cast

from pydantic import GetCoreSchemaHandler, GetPydanticSchema
from pydantic_core import CoreSchema, core_schema

from tablegen.catalog.axes import is_range, range_values
from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.classes import frozen
from tablegen.errors import InputError, Place
from tablegen.formula.recording import CONSTANTS
from tablegen.formula.syntax import Expression, parse
from tablegen.locale.fallback import untranslated
from tablegen.text import LANGUAGES, NO_TEXT, Phrase, in_each_language, literal
from tablegen.tomlfile.located import Origin, TomlTable, one_or_many
from tablegen.tomlfile.validation import Strict, as_written, field_origin, validate
from tablegen.units import Unit, parse_unit


@frozen(eq=False)
class Axis:
    """What a node is repeated over: the rows of a spec, one column of a spec, or listed values of a name."""

    place: Place
    name: str = ""
    spec: str = ""
    column: str = ""
    values: tuple[Datum, ...] = ()
    is_fixed: bool = False  # a setting does not sweep it anew


@frozen
class Named:
    """A name from the library, such as that of a joint, and where it was written."""

    text: str
    place: Place


@frozen
class Choice:
    """The option that a catalog takes for a convention."""

    option: str
    place: Place
    inferred: Phrase = NO_TEXT  # why, if the publication does not state it


def read_by(read: Callable[[object, Origin], object]) -> GetPydanticSchema:
    """Leaves a field wholly to `read`, so that pydantic need not analyse the field's type."""

    def schema(_: object, handler: GetCoreSchemaHandler) -> CoreSchema:
        key = handler.field_name
        return core_schema.with_info_plain_validator_function(lambda raw, info: read(raw, field_origin(info, key)))

    return GetPydanticSchema(schema)


def _each_read_by(read: Callable[[object, Origin], object]) -> GetPydanticSchema:
    return read_by(lambda raw, origin: [read(*entry) for entry in one_or_many(raw, origin)])


def _is_number(raw: object) -> TypeGuard[float]:
    return isinstance(raw, int | float) and abs(raw) < 1e300


def _template(raw: object, origin: Origin) -> Template:
    texts = raw if isinstance(raw, dict) else {"en": raw}
    wrong = [language for language, text in texts.items() if language not in LANGUAGES or not isinstance(text, str)]
    if wrong or not texts:
        place = raw.place(*wrong[:1]) if isinstance(raw, TomlTable) else origin.place()
        remedy = f'Write "text", or {{ en = "text", de = "Text" }}. The languages are {", ".join(LANGUAGES)}.'
        raise InputError(f"{as_written(raw)} is no text.", remedy, place)
    versions, place = in_each_language(cast(dict[str, str], texts)), origin.place()
    return Template(versions, place, untranslated(texts, versions[0], place) if texts is raw else ())


def _phrase(raw: object, origin: Origin) -> Phrase:
    """Reads text that belongs to no cell, so that braces around a name are just braces."""
    template = _template(raw, origin)
    return template.filled([f"{{{placeholder}}}" for placeholder in template.placeholders])


def _phrases_by_name(raw: object, origin: Origin) -> dict[str, Phrase]:
    if not isinstance(raw, TomlTable):
        raise InputError(f"{as_written(raw)} gives no names with texts.", 'Write { name = "text" }.', origin.place())
    return {name: _phrase(text, written_at) for name, text, written_at in raw.entries()}


def _expression(raw: object, origin: Origin) -> Expression:
    if not (isinstance(raw, str) or _is_number(raw)):
        raise InputError(f"{as_written(raw)} is no expression.", 'Put it in quotes, as in "L - A".', origin.place())
    return parse(str(raw), origin.place())


Text = Annotated[Template, read_by(_template)]
Texts = Annotated[list[Template], _each_read_by(_template)]
FixedText = Annotated[Phrase, read_by(_phrase)]
FixedTexts = Annotated[list[Phrase], _each_read_by(_phrase)]
FixedTextsByName = Annotated[dict[str, Phrase], read_by(_phrases_by_name)]
ExpressionText = Annotated[Expression, read_by(_expression)]
UnitName = Annotated[Unit, read_by(lambda raw, origin: parse_unit(str(raw), origin.place()))]


class _Let(Strict):
    value: object = None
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


def _binding(name: str, raw: object, origin: Origin) -> Datum | Definition:
    place = unit_place = origin.place()
    require_name(name, place)
    if isinstance(raw, TomlTable):
        let = validate(_Let, raw)
        # Under [let.name], the value and the unit have lines of their own.
        place, unit_place = (replace(place, row=raw.place(key).row) for key in ("value", "unit"))
    else:
        let = _Let.of(value=raw)
    if let.text is not None and let.value is None:
        return Datum(name, let.text, None, place, let.basis, let.source)
    if _is_number(let.value):
        value = let.unit.to_kernel(float(let.value)) if let.unit else float(let.value)
        return Datum(name, value, let.unit, place, let.basis, let.source, unit_place=unit_place, symbol=let.symbol)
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


def _lets(raw: object, origin: Origin) -> dict[str, Datum | Definition]:
    if not isinstance(raw, TomlTable):
        raise InputError("'let' takes names with values.", "Write let = { d = 8 }.", origin.place())
    return {name: _binding(name, value, written_at) for name, value, written_at in raw.entries()}


def _axis(name: str, raw: object, place: Place) -> Axis:
    require_name(name, place)
    if isinstance(raw, str) and not is_range(raw) and re.fullmatch(r"[^:]+\.[A-Za-z]\w*", raw):
        spec, column = raw.rsplit(".", 1)
        return Axis(place, name, spec, column)
    values = range_values(raw, place).tolist() if isinstance(raw, str) and is_range(raw) else raw
    if not (isinstance(values, list) and values) or not (
        all(map(_is_number, values)) or all(isinstance(value, str) for value in values)
    ):
        raise InputError(
            f"{name} cannot run over {raw}.", 'Give a list [6, 8], a range "0:90:15" or a column "screws.d".', place
        )
    data = [Datum(name, literal(value) if isinstance(value, str) else float(value), None, place) for value in values]
    return Axis(place, name, values=tuple(data))


def _axes(raw: object, origin: Origin) -> list[Axis]:
    place = origin.place()
    if isinstance(raw, str):
        return [Axis(place, spec=raw)]
    if not isinstance(raw, TomlTable):
        raise InputError(f"Nothing can run over {raw}.", "Name a spec, or write { d = [6, 8] }.", place)
    return [_axis(name, values, raw.place(name)) for name, values in raw.items()]


def _named(raw: object, origin: Origin) -> Named:
    if not isinstance(raw, str):
        raise InputError(f"{as_written(raw)} is no name.", "Put one name in quotes.", origin.place())
    return Named(raw, origin.place())


class _InferredChoice(Strict):
    option: str
    inferred: FixedText = Phrase()


def _choice(raw: object, origin: Origin) -> Choice:
    if isinstance(raw, TomlTable):
        written = validate(_InferredChoice, raw)
        return Choice(written.option, origin.place(), written.inferred)
    return Choice(_named(raw, origin).text, origin.place())


def _choices(raw: object, origin: Origin) -> dict[str, Choice]:
    if not isinstance(raw, TomlTable):
        raise InputError(
            "'conventions' takes names with options.", 'Write { embedment = "nail-rule" }.', origin.place()
        )
    return {name: _choice(option, written_at) for name, option, written_at in raw.entries()}


Name = Annotated[Named, read_by(_named)]
Names = Annotated[list[Named], _each_read_by(_named)]
Choices = Annotated[dict[str, Choice], read_by(_choices)]
Lets = Annotated[dict[str, Datum | Definition], read_by(_lets)]
Axes = Annotated[list[Axis], read_by(_axes)]

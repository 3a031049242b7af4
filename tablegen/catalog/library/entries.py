"""What the files under standard/library hold."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Literal, cast

from pydantic import Field, GetPydanticSchema

from tablegen.catalog.bindings import Template
from tablegen.catalog.fields import ExpressionText, FixedText, Text, UnitName, read_by
from tablegen.catalog.schema import Check, FastenerShape, Material, Need, SketchKind
from tablegen.errors import Place
from tablegen.text import Phrase
from tablegen.tomlfile.located import Origin, TomlArray, TomlTable, located
from tablegen.tomlfile.validation import Model, Strict, validate

FOLDER = Path(__file__).parents[2] / "standard" / "library"
PLACE = Place("the library")


class _OnDemand(Mapping[str, Model]):
    """Entries that are each validated when first read. A catalog uses few of them, and the tests read them all."""

    def __init__(self, model: type[Model], tables: TomlTable) -> None:
        self._tables = tables
        self._entry = cache(lambda name: validate(model, tables[name]))

    def __getitem__(self, name: str) -> Model:
        return self._entry(name)

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


def _on_demand(model: type[Strict]) -> GetPydanticSchema:
    return read_by(lambda tables, _: _OnDemand(model, cast(TomlTable, tables)))


class Limited(Strict):
    """What brings conditions of use with it. A breached check is a footnote, and an unmet need a dash."""

    note: Text | None = None
    check: list[Check] = []
    needs: list[Need] = []


class Rule(Limited):
    """An expression under a name. With a symbol or a unit it is a step of the calculation; else it is pasted in."""

    value: ExpressionText | None = None
    number: float | None = None
    symbol: str = ""
    unit: UnitName | None = None
    source: FixedText = Phrase()
    is_firm: bool = False  # the joint's name says what it is, so no name of the catalog replaces it


class RuleSet(Limited):
    rules: Annotated[Mapping[str, Rule], _on_demand(Rule)] = {}


class InputEntry(Strict):
    unit: UnitName
    meaning: FixedText
    symbol: str = ""
    title: Text | None = None
    default: float | None = None
    source: FixedText = Phrase()
    shown: bool = False
    may_be_empty: bool = False
    may_be_series: bool = False


class MaterialEntry(RuleSet):
    title: Text
    about: FixedText
    other_names: list[str] = []
    aliases: list[str] = []
    kind: Literal["wood", "steel"]
    suffix: str
    index: str
    sketch: Material


class Fastener(RuleSet):
    title: Text
    thread: str = ""
    sketch: FastenerShape
    defaults: dict[str, str] = {}
    design_needs: list[Need] = []


class PrecisionEntry(Strict):
    unit: UnitName
    digits: int | None = None
    significant: int | None = None


class Option(RuleSet):
    sentence: Text
    source: FixedText
    said_when: ExpressionText | None = None
    label: Text | None = None  # for the heading of a joint that alone takes this option
    precision: PrecisionEntry | None = None


class Convention(Strict):
    title: FixedText
    options: Annotated[Mapping[str, Option], _on_demand(Option)]

    @property
    def default(self) -> str:
        return next(iter(self.options))


class Result(Strict):
    name: str = ""
    only: list[str] = []  # arrangements
    title: Text | None = None
    aliases: list[str] = []
    symbol: str
    quantity: Literal["force", "length", "mass"] = "force"
    value: ExpressionText
    design: ExpressionText | None = None
    sketch: SketchKind | None = None


class Joint(RuleSet):
    title: Text
    about: FixedText
    arrangements: list[str] = [""]
    first_member: int = 1
    indifferent_to: list[str] = []  # inputs that may be given, though some conventions do not read them
    series: dict[str, list[float]] = {}  # inputs that it runs over unless they are given
    result: Annotated[list[Result], Field(min_length=1)]

    @property
    def member_counts(self) -> list[int]:
        return sorted({len(arrangement.split("-")) if arrangement else 0 for arrangement in self.arrangements})


class Library(RuleSet):
    inputs: Annotated[dict[str, InputEntry], Field(alias="input")]
    keys: Annotated[dict[str, list[str]], Field(alias="key")]
    arrangements: Annotated[dict[str, RuleSet], Field(alias="arrangement")]
    materials: Annotated[dict[str, MaterialEntry], Field(alias="material")]
    fasteners: Annotated[dict[str, Fastener], Field(alias="fastener")]
    conventions: Annotated[dict[str, Convention], Field(alias="convention")]
    joints: Annotated[dict[str, Joint], Field(alias="joint")]


@cache
def library() -> Library:
    data: dict[str, dict[str, object]] = {}
    for path in sorted(FOLDER.glob("*.toml")):
        for key, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
            data[key] = data.get(key, {}) | entries
    return validate(Library, _spelt_out(located(data, Origin(lambda _: PLACE, ()))))


def in_all_languages(*parts: Template | str) -> Template:
    """Joins texts, each language with its own."""
    templates = [Template.of(part) if isinstance(part, str) else part for part in parts]
    return Template(tuple(map("".join, zip(*(template.texts for template in templates), strict=True))), PLACE)


def joined(separator: str, parts: Iterable[Template]) -> Template:
    return in_all_languages("", *[piece for part in parts for piece in (separator, part)][1:])


def _spelt_out(table: TomlTable, parent: str = "") -> TomlTable:
    """Spells out the short forms: a rule that is only a value, an input's meaning, and `like`."""
    spelt = TomlTable(table.origin)
    for name, value in table.items():
        if parent == "rules":
            value = _rule(value, table.origin)
        elif parent == "input":
            meaning = value.without(*InputEntry.model_fields)
            value = value.without(*meaning).with_value("meaning", meaning)
        elif isinstance(value, TomlTable):
            value = _spelt_out(_like(value, spelt[value["like"]]) if "like" in value else value, name)
        spelt[name], spelt.origins[name] = value, table.origin
    return spelt


def _rule(written: object, origin: Origin) -> TomlTable:
    rule = written if isinstance(written, TomlTable) else TomlTable(origin).with_value("value", written)
    return (
        rule.without("value").with_value("number", rule["value"])
        if isinstance(rule.get("value"), int | float)
        else rule
    )


def _like(entry: TomlTable, base: TomlTable) -> TomlTable:
    """Lays an entry over the one that it is like. Its rules and limits add to those of the base."""
    merged = base.without("aliases", "other_names").overlaid(entry.without("like"))
    if "rules" in entry and "rules" in base:
        merged = merged.with_value("rules", base["rules"].overlaid(entry["rules"]))
    for key in {"check", "needs"} & entry.keys() & base.keys():
        merged = merged.with_value(key, TomlArray([*base[key].entries(), *entry[key].entries()]))
    return merged

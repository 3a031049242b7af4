"""Repeats the nodes of a definition over their axes: into the tables of a family, and into blocks, rows and columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import prod
from typing import Literal, TypeVar

from tablegen.catalog.bindings import Datum, Keys, Template
from tablegen.catalog.fields import Axis
from tablegen.catalog.schema import JointNode, Node
from tablegen.catalog.specs import Spec, key_value
from tablegen.classes import cached_property
from tablegen.errors import InputError, Place, suggest
from tablegen.table.model import Label, Role
from tablegen.table.scope import Binding, Case, TableContext, holding
from tablegen.table.wording import fill
from tablegen.text import Phrase, join, literal

MAX_CELLS = 200_000  # in one table

NodeKind = Literal["table", "block", "row", "column"]
T = TypeVar("T")


@dataclass(eq=False)
class Instance:
    """One table, block, row or column."""

    path: tuple[Node, ...]  # the nodes of its own kind that lead to it, outermost first
    inherited: Case
    bound: Case  # what those nodes bind
    keys: Keys
    swept: dict[str, Datum]
    label: Label
    titles: tuple[Phrase, ...] = ()  # a row may have one for each leading column
    spanners: tuple[Label, ...] = ()

    @property
    def case(self) -> Case:
        return self.inherited | self.bound

    @cached_property
    def role(self) -> Role:
        return role_of(self.path)

    def below(self, node: Node) -> Instance:
        return Instance(
            (*self.path, node), self.inherited, self.bound, self.keys, self.swept, self.label, (), self.spanners
        )

    def at(self, step: dict[str, Datum], columns: Mapping[str, Spec]) -> Instance:
        """Gives it at one step of an axis. `columns` are those of the spec that the axis runs over."""
        bound = {**self.bound, **columns, **step}
        keys = self.keys | {name: datum.key for name, datum in step.items()}
        return Instance(self.path, self.inherited, bound, keys, self.swept | step, self.label, (), self.spanners)

    def as_outer(self) -> Instance:
        """Gives the bindings from which the rows or columns in this one start."""
        return Instance((), self.case, {}, {}, self.swept, Label())


def first_set(values: Iterable[T | None]) -> T | None:
    return next(filter(None, values), None)


def role_of(nodes: Sequence[Node]) -> Role:
    role: Role = "result"
    for node in nodes:
        if node.text:
            return "text"
        if node.show:
            role = "input"
    return role


def root(context: TableContext) -> Instance:
    settings = {name: data[0] for name, data in context.catalog.settings.items()}
    return Instance((), {**context.catalog.about.let, **settings}, {}, {}, {}, Label())


def expand(nodes: Sequence[Node], kind: NodeKind, outer: Instance, context: TableContext) -> list[Instance]:
    instances = []
    for node in nodes:
        children = node.row if kind == "row" else node.column if kind == "column" else []
        for instance in _labelled(node, _variants(node, kind, outer, context), context, kind):
            if children:
                shown = instance.label.title or instance.label.symbol or instance.label.note
                group = replace(instance, spanners=(*instance.spanners, instance.label) if shown else instance.spanners)
                instances += expand(children, kind, group, context)
            else:
                instances.append(instance)
            refuse_size(len(instances), node)
    return instances


def refuse_size(cells: int, node: Node) -> None:
    if cells > MAX_CELLS:
        place = next((axis.place for inner in node.descendants() for axis in inner.over), None)
        raise InputError(f"The table would have {cells:,} cells; the limit is {MAX_CELLS:,}.", "Split it.", place)


def _variants(node: Node, kind: NodeKind, outer: Instance, context: TableContext) -> list[Instance]:
    variants = [outer.below(node)]
    # A family that a setting leaves without members is only not built, since other tables may take that value.
    for spec in (context.catalog.specs[axis.spec] for axis in node.over if not axis.name and kind != "table"):
        for name in (name for name in spec.key if name not in outer.swept and not _takes_any_key(spec)):
            _require_rows(spec, name, context.catalog.settings.get(name, ()))
    axes = [(axis, _steps(axis, outer, context)) for axis in node.over]
    refuse_size(prod(len(steps) for _, steps in axes), node)
    for axis, steps in axes:
        # The columns of the spec that a node runs over come before the definitions around it.
        swept = context.catalog.specs[axis.spec] if not axis.name else None
        columns = {name: swept for name in swept.columns if name not in context.catalog.settings} if swept else {}
        variants = [variant.at(step, columns) for variant in variants for step in steps]
    # A setting replaces what a table defines, but not what tells one row or column from the next.
    settable = node.let.keys() if kind == "table" else node.settable if isinstance(node, JointNode) else ()
    lets = {name: let for name, let in node.let.items() if name not in settable or name not in context.catalog.settings}
    for variant in variants:
        _name(variant, lets, kind)
    if node.where is None:
        return variants
    kept = holding(node.where, [variant.case for variant in variants], context)
    return [variant for variant, keep in zip(variants, kept, strict=True) if keep]


def _name(instance: Instance, lets: Mapping[str, Binding], kind: NodeKind) -> None:
    instance.bound = {**instance.bound, **lets}
    if kind != "table":
        name = ".".join(node.name for node in instance.path if node.name)
        instance.bound[kind] = _name_datum(kind, name)
        keys = {key: value for key, value in instance.keys.items() if key != kind}
        instance.keys = keys | {kind: name} if name else keys


@cache
def _name_datum(kind: NodeKind, name: str) -> Datum:
    return Datum(kind, literal(name), None, Place(""))


def _steps(axis: Axis, outer: Instance, context: TableContext) -> list[dict[str, Datum]]:
    spec = context.catalog.specs.get(axis.spec)
    if spec and not axis.name:
        return _spec_steps(spec, outer, context)
    values = list(axis.values)
    if spec:
        column = [row[axis.column] for row in spec.rows.values() if row[axis.column].value is not None]
        first = {datum.key: datum for datum in reversed(column)}
        values = [datum for datum in column if first[datum.key] is datum]
        values = [datum if datum.name == axis.name else replace(datum, name=axis.name) for datum in values]
    anew = [] if axis.is_fixed else _swept_anew(axis.name, context)
    return [{axis.name: datum} for datum in anew or values]


def _spec_steps(spec: Spec, outer: Instance, context: TableContext) -> list[dict[str, Datum]]:
    """Lists the keys of the spec's rows, less those that disagree with a sweep further out or with a setting."""
    if _takes_any_key(spec) and spec.key[0] not in outer.swept and (anew := _swept_anew(spec.key[0], context)):
        return [{spec.key[0]: datum} for datum in anew]
    allowed = {name: [outer.swept[name]] if name in outer.swept else _swept_anew(name, context) for name in spec.key}
    values = [{key_value(datum.value) for datum in data} for data in allowed.values()]
    return [
        {name: row[name] for name in spec.key}
        for identity, row in spec.rows.items()
        if all(not wanted or value in wanted for value, wanted in zip(identity, values, strict=True))
    ]


def _takes_any_key(spec: Spec) -> bool:
    """Tells whether a spec holds nothing but names, as of classes by density, and so can do without a row."""
    return len(spec.key) == 1 and spec.numeric <= set(spec.key)


def _require_rows(spec: Spec, name: str, wanted: Sequence[Datum]) -> None:
    known = {key_value(row[name].value): row[name].key for row in spec.rows.values()} if wanted else {}
    if datum := next((datum for datum in wanted if key_value(datum.value) not in known), None):
        problem = f"{spec.label} has no row with {name} = {datum.key}."
        raise InputError(problem, suggest("", known.values(), 20), datum.place)


def _swept_anew(name: str, context: TableContext) -> list[Datum]:
    """Copies a setting's values, so that an axis that reads it can be told from a constant that does."""
    copies = [replace(datum) for datum in context.catalog.settings.get(name, ())]
    context.settings_read.update(copies)
    return copies


def _labelled(node: Node, variants: list[Instance], context: TableContext, kind: NodeKind) -> list[Instance]:
    if not variants:
        return []
    cases = [variant.case for variant in variants]
    swept = [name for name in variants[0].swept if _sweeps(node, name, context)]
    values = ", ".join(f"{{{name}}}" for name in swept)
    templates = node.title or ([Template.of(values)] if kind == "column" else [])
    titles = list(zip(*(fill(template, context, cases) for template in templates), strict=True)) or [()] * len(cases)
    notes = fill(node.note, context, cases)
    label = Label(symbol=node.symbol, unit=node.unit, sketch=node.sketch, aliases=node.aliases)
    spanners = variants[0].spanners
    if node.heading is not None:
        heading = Label(fill(node.heading, context, cases[:1])[0])
        if node.over and kind == "column":  # what all the columns under a heading share is said once, in it
            heading.symbol, heading.unit, label = node.symbol, node.unit, Label(sketch=node.sketch)
            if node.sketch and node.sketch.is_lift:  # it shows the sling angle by name, and so serves them all
                heading.sketch, label = node.sketch, Label()
        spanners = (*spanners, heading)
    lone = templates[0].texts[0][1:-1] if len(templates) == 1 and len(set(templates[0].texts)) == 1 else ""
    for variant, texts, note in zip(variants, titles, notes, strict=True):
        datum = variant.swept.get(lone)
        number = datum if datum and isinstance(datum.value, float) else None
        variant.label = Label(join(" ", texts), label.symbol, label.unit, note, label.sketch, label.aliases, number)
        variant.titles, variant.spanners = texts, spanners
    return variants


def _sweeps(node: Node, name: str, context: TableContext) -> bool:
    return any(name == axis.name if axis.name else name in context.catalog.specs[axis.spec].key for axis in node.over)

"""Turns a row or column that names a joint into the ordinary nodes that compute it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.fields import Axis, Choice, Named
from tablegen.catalog.library.calculation import Calculation, Situation, Uncovered
from tablegen.catalog.library.choices import all_choices, fastener_of, joint_of, require_options
from tablegen.catalog.library.entries import PLACE, MaterialEntry, Precision, Result, RuleSet, in_all_languages, library
from tablegen.catalog.library.folding import Lacking
from tablegen.catalog.names import IMPLICIT
from tablegen.catalog.schema import JointNode, Need, Node, Sketch, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.errors import InputError, Place, suggest
from tablegen.formula.syntax import Expression, parse
from tablegen.locale import translatable, translations
from tablegen.text import literal
from tablegen.units import UNITS

Direction = Literal["row", "column"]
_WITH_WASHER = translatable("with washer")
_NO_RULE = translatable("No value: there is no rule for this joint between these members.")
_FIXED_PRECISION = {"length": "mm", "mass": "kg"}
# The keys of a node that describe one result, and so go to each result of a joint that has several.
_OF_A_RESULT = ("symbol", "value", "design", "sketch", "aliases", "unit", "digits", "significant")


@dataclass(frozen=True)
class Surroundings:
    """What a joint takes from the catalog, the table and the nodes around it."""

    specs: Mapping[str, Spec]
    given: frozenset[str]
    fastener: Named | None
    conventions: Mapping[str, Choice]
    imposed: Mapping[str, Choice]  # by --set
    is_rounded: bool = False
    is_sketched: bool = False

    def within(self, node: Node) -> Surroundings:
        require_options(node.conventions)
        is_table = isinstance(node, TableDefinition)
        return replace(
            self,
            given=self.given | names_bound(node, self.specs),
            fastener=node.fastener or self.fastener,
            conventions={**self.conventions, **node.conventions},
            # A setting replaces what a table chooses, but not what tells one block, row or column from the next.
            imposed={n: c for n, c in self.imposed.items() if is_table or n not in node.conventions},
            is_rounded=self.is_rounded or node.digits is not None or node.significant is not None,
            is_sketched=self.is_sketched or node.sketch is not None,
        )


@dataclass
class Stock:
    """What the joints of one table have in common. Equal definitions are one object, and so are computed once."""

    lets: dict[tuple[object, ...], Datum | Definition] = field(default_factory=dict)
    defaults: dict[str, Datum] = field(default_factory=dict)

    def shared(self, let: Datum | Definition) -> Datum | Definition:
        value = (let.expression.text, let.symbol) if isinstance(let, Definition) else let.value
        return self.lets.setdefault((let.name, value, let.basis, let.source), let)


def names_bound(node: Node, specs: Mapping[str, Spec]) -> set[str]:
    swept = [specs[axis.spec].key for axis in node.over if not axis.name and axis.spec in specs]
    return {*node.let, *(axis.name for axis in node.over if axis.name), *(name for key in swept for name in key)}


def joint_node(node: Node, direction: Direction, around: Surroundings, stock: Stock) -> Node:
    """Gives the node that computes the joint: one result, or a group of them."""
    assert node.joint
    place, inside = node.joint.place, around.within(node)
    name, joint, members = joint_of(node.joint)
    series = [_listed(each, values, place) for each, values in joint.series.items() if each not in inside.given]
    if series:
        return joint_node(node.model_copy(update={"over": [*node.over, *series]}), direction, around, stock)
    fastener, arrangement = fastener_of(inside.fastener), "-".join(material.kind for _, material in members)
    is_covered = arrangement in joint.arrangements and (len(members) < 3 or members[0] == members[2])
    situation = Situation(
        joint,
        library().arrangements.get(arrangement, RuleSet()) if is_covered else _uncovered_arrangement(),
        {number: material for number, (_, material) in enumerate(members, joint.first_member)},
        fastener,
        all_choices(fastener, {**inside.conventions, **inside.imposed}),
        {"has_washer": node.washer, "is_double": len(members) == 3},
        inside.given | IMPLICIT,
        place,
    )
    offered = [result for result in joint.result if not (is_covered and result.only) or arrangement in result.only]
    results = _results(node, offered, place)[: 1 if node.show else None]
    try:
        leaves = [_leaf(node, result, situation, inside, stock) for result in results]
    except Lacking as lacking:
        entry = library().inputs.get(lacking.name)
        spec = next((spec for spec in inside.specs.values() if lacking.name in spec.key), None)
        if entry and entry.may_be_series and spec:
            return joint_node(
                node.model_copy(update={"over": [*node.over, Axis(place, spec=spec.name)]}), direction, around, stock
            )
        raise _lacking(lacking.name, node.joint, inside) from None
    if node.show:
        return _shown_step(node, node.show, situation, stock)
    _refuse_unread(node, leaves, joint.indifferent_to)
    lets = {
        f"member_{number}": Datum(f"member_{number}", literal(key), None, place)
        for number, (key, _) in enumerate(members, joint.first_member)
    }
    lets = {key: let for key, let in lets.items() if key not in inside.given}
    default_name = _default_name(node, [name, *(key for key, _ in members)])
    return (
        _assembled(node, direction, leaves, results, situation, inside.specs)
        .model_copy(update={"name": node.name if "name" in node.model_fields_set else default_name})
        .with_lets({key: stock.shared(let) for key, let in lets.items()})
    )


def _listed(name: str, values: Sequence[float], place: Place) -> Axis:
    return Axis(place, name, values=tuple(Datum(name, float(value), None, place) for value in values))


def _uncovered_arrangement() -> RuleSet:
    return RuleSet.model_construct(
        needs=[Need.model_construct(holds=parse("0"), reason=Template(translations(_NO_RULE)))]
    )


def _results(node: Node, offered: list[Result], place: Place) -> list[Result]:
    by_name = {result.name: result for result in offered if result.name}
    if unknown := next((name for name in node.results if name not in by_name), None):
        raise InputError(f"This joint has no result '{unknown}'.", suggest(unknown, by_name), place)
    return [by_name[name] for name in node.results] or offered


def _leaf(node: Node, result: Result, situation: Situation, inside: Surroundings, stock: Stock) -> JointNode:
    calculation = Calculation(situation)
    rounding = situation.option("rounding")
    unit = _FIXED_PRECISION.get(result.quantity)
    precision = Precision.model_construct(unit=UNITS[unit], digits=0) if unit else rounding.precision
    assert precision
    leaf = JointNode.model_construct(symbol=node.symbol or result.symbol, unit=node.unit or precision.unit)
    if not inside.is_rounded:
        leaf.digits, leaf.significant = precision.digits, precision.significant
    try:
        calculation.begin()
        leaf.value = calculation.result(node.value or result.value)
        leaf.inputs = list(calculation.inputs)
        design = node.design or (None if node.value else result.design)
        leaf.design = calculation.result(design, is_said=False) if design else parse("value", situation.place)
    except Uncovered as uncovered:
        leaf.value, leaf.design = parse("0", situation.place), parse("value", situation.place)
        leaf.needs, leaf.is_covered = [uncovered.need], False
        return leaf
    if not (inside.is_rounded or unit or node.unit):
        calculation.conventions.add("rounding")
        calculation.sentences += calculation.sentence(rounding.sentence, situation.tip, "rounding")
    leaf.let = {name: stock.shared(let) for name, let in calculation.lets.items()}
    leaf.settable = frozenset(leaf.let.keys() - calculation.firm)
    leaf.check, leaf.needs = list(calculation.checks.values()), list(calculation.needs.values())
    leaf.sentences, leaf.read = calculation.sentences, frozenset(calculation.mentioned | calculation.conventions)
    leaf.sketch = node.sketch if inside.is_sketched else _sketch(node, result, situation)
    if offered := [name for name in leaf.inputs if _may_be_empty(name, node)]:
        leaf.when = parse(" and ".join(f"given({name})" for name in offered), situation.place)
    for name in calculation.defaults:
        entry = library().inputs[name]
        stock.defaults.setdefault(
            name,
            Datum(
                name, entry.default, entry.unit, situation.place, "standard" if entry.source else "stated", entry.source
            ),
        )
    return leaf


def _shown_step(node: Node, show: Expression, situation: Situation, stock: Stock) -> JointNode:
    """Makes a leading column of something that the joint works out on its way, such as the thread that counts."""
    calculation = Calculation(situation)
    try:
        shown = calculation.result(show, is_said=False)
    except (Lacking, Uncovered):
        raise InputError(
            f"This joint has no '{show.text}' to show.", "Name a step that `tablegen explain` lists.", show.place
        ) from None
    lets = {name: stock.shared(let) for name, let in calculation.lets.items()}
    own = {key: getattr(node, key) for key in node.model_fields_set}
    made = {"show": shown, "let": lets, "settable": frozenset(lets.keys() - calculation.firm), "joint": None}
    column = JointNode.model_construct(name=show.text, inputs=list(calculation.inputs))
    return column.model_copy(update=own | made).with_lets(node.let)


def _may_be_empty(name: str, node: Node) -> bool:
    """Tells whether an empty cell means that the joint is not offered, as in a column that serves this joint alone."""
    entry = library().inputs.get(name)
    return bool(entry and (entry.may_be_empty or (entry.shown and isinstance(node.let.get(name), Definition))))


def _lacking(name: str, joint: Named, around: Surroundings) -> InputError:
    entry = library().inputs.get(name)
    what = f"{name} [{entry.unit.label}] ({entry.meaning})" if entry else name
    near = suggest(name, sorted(around.given - library().inputs.keys()))
    remedy = "Give it as a column of the parameters or of the articles, or as one value for the whole catalog."
    return InputError(f"'{joint.text}' needs {what}.", f"{remedy} {near}" if "?" in near else remedy, joint.place)


def _refuse_unread(node: Node, leaves: list[JointNode], indifferent_to: list[str]) -> None:
    """Refuses a choice beside a joint that would stand in its heading, and change none of its numbers."""
    read = {name for leaf in leaves for name in leaf.read} | set(indifferent_to)
    read |= {name for let in node.let.values() if isinstance(let, Definition) for name in let.expression.names}
    told = [name for name in (*node.let, *(axis.name for axis in node.over)) if name in library().inputs]
    told += [*node.conventions, *["d_washer"] * node.washer]
    if all(leaf.is_covered for leaf in leaves) and (name := next((name for name in told if name not in read), None)):
        assert node.joint
        shown = "washer" if name == "d_washer" and node.washer else name
        raise InputError(
            f"'{shown}' changes nothing in '{node.joint.text}' under these conventions.", "Remove it.", node.joint.place
        )


def _sketch(node: Node, result: Result, situation: Situation) -> Sketch | None:
    angle = node.let.get("epsilon")
    degrees = angle.value if isinstance(angle, Datum) else None
    is_at_other_angles = any(axis.name == "epsilon" for axis in node.over) or (angle and degrees not in (0, 90))
    if result.sketch is None or is_at_other_angles:
        return None
    return Sketch.model_construct(
        kind=result.sketch,
        members=[material.sketch for material in situation.members.values()] or ["steel-thick", "timber"],
        washer=node.washer,
        full_thread=situation.fastener.thread == "full",
        fastener=situation.fastener.sketch,
        brief=True,
        end_grain=degrees == 0,
    )


def _default_name(node: Node, words: list[str]) -> str:
    numbers = [f"{let.name}_{let.key}" for let in node.let.values() if isinstance(let, Datum)]
    others = [let.expression.text for let in node.let.values() if isinstance(let, Definition)]
    parts = [
        *words,
        *["washer"] * node.washer,
        *numbers,
        *others,
        *(choice.option for choice in node.conventions.values()),
    ]
    return re.sub(r"\W+", "_", "_".join(parts))


def _heading(node: Node, situation: Situation, title: Template | None) -> Template:
    """Words a joint: what is computed, between which members, and what sets it apart from its neighbours."""
    materials: list[MaterialEntry] = list(situation.members.values())
    parts = [title] if title else []
    if materials and (not title or any(material.suffix for material in materials)):
        parts.append(in_all_languages(*[part for material in materials for part in ("–", material.title)][1:]))
    parts += [Template(translations(_WITH_WASHER))] * node.washer
    parts += filter(None, (situation.option(name).label for name in node.conventions))
    parts += _input_titles([name for name, let in node.let.items() if isinstance(let, Datum)])
    return capitalised(_listing(parts))


def _input_titles(names: Sequence[str]) -> list[Template]:
    entries = [(name, library().inputs.get(name)) for name in names]
    return [(entry and entry.title) or Template.of(f"{name} = {{{name}}}") for name, entry in entries]


def _listing(parts: Sequence[Template]) -> Template:
    return in_all_languages("", *[piece for part in parts for piece in (", ", part)][1:])


def capitalised(text: Template) -> Template:
    return Template(tuple(version[:1].upper() + version[1:] for version in text.texts), PLACE)


def _assembled(
    node: Node,
    direction: Direction,
    leaves: list[JointNode],
    results: list[Result],
    situation: Situation,
    specs: Mapping[str, Spec],
) -> JointNode:
    """Puts the results under the node's own heading, series, names and limits."""
    is_single = len(leaves) == 1
    heading = node.title[0] if node.title else _heading(node, situation, results[0].title if is_single else None)
    heading = replace(heading, place=situation.place)
    swept = [
        name
        for axis in node.over
        for name in ([axis.name] if axis.name else specs[axis.spec].key[-1:] if axis.spec in specs else [])
    ]
    series_title = [replace(_listing(_input_titles(swept)), place=situation.place)]
    own = {key: getattr(node, key) for key in node.model_fields_set - {*_OF_A_RESULT, "let", "check", "needs", "when"}}
    if not is_single:
        for leaf, result in zip(leaves, results, strict=True):
            leaf.name, leaf.title = result.name, [result.title] if result.title else []
        limits = {"let": node.let, "check": node.check, "needs": node.needs, "when": node.when}
        group = JointNode.model_construct().model_copy(update=own | limits)
        group.inputs = list(dict.fromkeys(name for leaf in leaves for name in leaf.inputs))
        setattr(group, direction, leaves)
        group.title, group.heading = (series_title, heading) if node.over else ([heading], node.heading)
        return group
    leaf = leaves[0].model_copy(update=own)
    leaf.title = node.title or [heading]
    if node.over and not (node.heading or (node.title and node.title[0].placeholders)):
        leaf.title, leaf.heading = series_title, heading
    is_plain = not (node.washer or node.let or node.over or node.conventions)
    usual = (
        [alias for material in situation.members.values() for alias in material.aliases] if not results[0].title else []
    )
    usual += results[0].aliases if not any(material.suffix for material in situation.members.values()) else []
    leaf.aliases = node.aliases or (usual if is_plain else [])
    leaf.check, leaf.needs = [*leaf.check, *node.check], [*leaf.needs, *node.needs]
    if node.when:
        leaf.when = parse(f"({leaf.when.text}) and ({node.when.text})", node.when.place) if leaf.when else node.when
    return leaf.with_lets(node.let)

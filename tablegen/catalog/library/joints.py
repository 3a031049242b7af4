"""Turns a row or column that names a joint into the ordinary nodes that compute it."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from tablegen.catalog.bindings import Basis, Datum, Definition
from tablegen.catalog.fields import Axis, Choice, Named
from tablegen.catalog.library.calculation import Calculation, Uncovered
from tablegen.catalog.library.choices import fastener_of, joint_of, require_options
from tablegen.catalog.library.entries import Joint, PrecisionEntry, Result, library
from tablegen.catalog.library.folding import Lacking
from tablegen.catalog.library.former import Former, FormerCalculation
from tablegen.catalog.library.headings import Direction, assembled, default_name, sketch_of
from tablegen.catalog.library.situation import Situation
from tablegen.catalog.names import IMPLICIT, readers_of
from tablegen.catalog.schema import JointNode, Node, TableDefinition
from tablegen.catalog.specs import Spec
from tablegen.classes import frozen
from tablegen.errors import InputError, InputWarning, Place, suggest
from tablegen.formula.syntax import Expression, parse
from tablegen.text import design_symbol, literal
from tablegen.units import UNITS

_FIXED_PRECISION = {"length": "mm", "mass": "kg"}


@frozen
class Surroundings:
    """What a joint takes from the catalog, the table and the nodes around it."""

    specs: Mapping[str, Spec]
    given: frozenset[str]
    fastener: Named | None
    conventions: Mapping[str, Choice]
    imposed: Mapping[str, Choice]  # by --set
    constants: Mapping[str, Datum]  # what the catalog and the table give as one value for all
    former: Sequence[Former] = ()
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
    replacing: dict[Place, str] = field(default_factory=dict)  # columns of specs that have the name of a step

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
    chosen = {**inside.conventions, **inside.imposed}
    situation = Situation.of(
        node.joint, fastener_of(inside.fastener), chosen, inside.given | IMPLICIT, washer=node.washer, is_declared=True
    )
    results = _results(node, list(situation.results), place)[: 1 if node.show else None]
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
    _warn_of_overruled(name, joint, inside.constants)
    lets = {
        f"member_{number}": Datum(f"member_{number}", literal(key), None, place)
        for number, (key, _) in enumerate(members, joint.first_member)
    }
    lets = {key: let for key, let in lets.items() if key not in inside.given}
    usual_name = default_name(node, [name, *(key for key, _ in members)])
    return (
        assembled(node, direction, leaves, results, situation, inside.specs, inside.constants)
        .model_copy(update={"name": node.name if "name" in node.model_fields_set else usual_name})
        .with_lets({key: stock.shared(let) for key, let in lets.items()})
    )


def _listed(name: str, values: Sequence[float], place: Place) -> Axis:
    return Axis(place, name, values=tuple(Datum(name, float(value), None, place) for value in values))


def _results(node: Node, offered: list[Result], place: Place) -> list[Result]:
    by_name = {result.name: result for result in offered if result.name}
    if unknown := next((name for name in node.results if name not in by_name), None):
        raise InputError(f"This joint has no result '{unknown}'.", suggest(unknown, by_name), place)
    return [by_name[name] for name in node.results] or offered


def _leaf(node: Node, result: Result, situation: Situation, inside: Surroundings, stock: Stock) -> JointNode:
    former = [entry for entry in inside.former if entry.column in ("", node.name)]
    calculation = FormerCalculation(situation, former) if former else Calculation(situation)
    rounding = situation.option("rounding")
    unit = _FIXED_PRECISION.get(result.quantity)
    precision = PrecisionEntry.of(unit=UNITS[unit], digits=0) if unit else rounding.precision
    assert precision
    leaf = JointNode.of(symbol=node.symbol or result.symbol, unit=node.unit or precision.unit)
    if not inside.is_rounded:
        leaf.digits, leaf.significant = precision.digits, precision.significant
    try:
        calculation.begin()
        leaf.value = calculation.result(node.value or result.value)
        design = node.design or (None if node.value else result.design)
        leaf.design_needs = calculation.design_needs() if design else []
        if node.design_value and design:
            leaf.value, leaf.symbol = calculation.design_of(leaf.value, design), design_symbol(leaf.symbol)
            design = None
        leaf.design = calculation.result(design, is_said=False) if design else parse("value", situation.place)
    except Uncovered as uncovered:
        leaf.value, leaf.design = parse("0", situation.place), parse("value", situation.place)
        leaf.needs, leaf.is_covered = [uncovered.need], False
        return leaf
    if not (inside.is_rounded or unit or node.unit):
        calculation.conventions.add("rounding")
        calculation.sentences += calculation.sentence(rounding.sentence, situation.tip, "rounding")
    for spec in inside.specs.values():
        stock.replacing |= {spec.headers[name]: name for name in calculation.replaced & {*spec.columns}}
    leaf.check, leaf.needs = list(calculation.checks.values()), list(calculation.needs.values())
    leaf.sentences = calculation.sentences
    leaf.sketch = node.sketch if inside.is_sketched else sketch_of(node, result, situation)
    calculation.set_apart(leaf.symbol, leaf.value)
    _take_steps(leaf, calculation, stock)
    if offered := [name for name in calculation.names_behind([leaf.value]) if _may_be_empty(name, node)]:
        leaf.when = parse(" and ".join(f"given({name})" for name in offered), situation.place)
    return leaf


def _take_steps(node: JointNode, calculation: Calculation, stock: Stock) -> None:
    """Gives the node the steps that it reads, and its table the defaults of the inputs behind them."""
    names, place = calculation.names_behind(readers_of(node)), calculation.situation.place
    node.let = {name: stock.shared(let) for name, let in calculation.lets.items() if name in names}
    node.made = list(node.let.values())
    node.settable = frozenset(node.let.keys() - calculation.firm)
    node.inputs = [name for name in names if name not in node.let]
    node.followed = frozenset(calculation.conventions)
    for name in node.inputs:
        if name not in calculation.situation.given:
            entry = library().inputs[name]
            basis: Basis = "standard" if entry.source else "stated"
            stock.defaults.setdefault(name, Datum(name, entry.default, entry.unit, place, basis, entry.source))


def _shown_step(node: Node, show: Expression, situation: Situation, stock: Stock) -> JointNode:
    """Makes a leading column of something that the joint works out on its way, such as the thread that counts."""
    calculation = Calculation(situation)
    try:
        shown = calculation.result(show, is_said=False)
    except (Lacking, Uncovered):
        raise InputError(
            f"This joint has no '{show.text}' to show.", "Name a step that `tablegen explain` lists.", show.place
        ) from None
    column = JointNode.of(name=show.text, show=shown)
    _take_steps(column, calculation, stock)
    own = {key: getattr(node, key) for key in node.model_fields_set - {"show", "let"}}
    return column.model_copy(update=own | {"joint": None}).with_lets(node.let)


def _may_be_empty(name: str, node: Node) -> bool:
    """Tells whether an empty cell means that the joint is not offered, as in a column that serves this joint alone."""
    entry = library().inputs.get(name)
    return bool(entry and (entry.may_be_empty or (entry.shown and isinstance(node.let.get(name), Definition))))


def _lacking(name: str, joint: Named, around: Surroundings) -> InputError:
    entry = library().inputs.get(name)
    what = f"{name} [{entry.unit.label}] ({entry.meaning})" if entry else name
    unknown = sorted(around.given - library().inputs.keys())
    headers = {header: at for spec in around.specs.values() for header, at in spec.headers.items() if header in unknown}
    if meant := get_close_matches(name, headers, 1):
        problem = f"'{joint.text}' needs {what}, and there is only the column '{meant[0]}'."
        return InputError(problem, f"If that is meant, rename it to {name}. Else add a column.", headers[meant[0]])
    near = suggest(name, unknown)
    remedy = "Give it as a column of the parameters or of the articles, or as one value for the whole catalog."
    return InputError(f"'{joint.text}' needs {what}.", f"{remedy} {near}" if "?" in near else remedy, joint.place)


def _warn_of_overruled(joint_name: str, joint: Joint, constants: Mapping[str, Datum]) -> None:
    """Warns of an input for the whole catalog or table that the joint works out itself."""
    for name in (name for name in joint.rules.keys() & constants.keys() if joint.rules[name].is_firm):
        if constants[name].value != library().inputs[name].default:
            text = f"This {name} does not hold for '{joint_name}', which has its own. Give it beside the other joints."
            warnings.warn(f"{constants[name].place}: {text}", InputWarning, stacklevel=2)


def _refuse_unread(node: Node, leaves: list[JointNode], indifferent_to: list[str]) -> None:
    """Refuses a choice beside a joint that would stand in its heading, and change none of its numbers."""
    read = {name for leaf in leaves for name in (*leaf.inputs, *leaf.followed)} | set(indifferent_to)
    read |= {name for let in node.let.values() if isinstance(let, Definition) for name in let.expression.names}
    told = [name for name in (*node.let, *(axis.name for axis in node.over)) if name in library().inputs]
    told += [*node.conventions, *["d_washer"] * node.washer]
    if all(leaf.is_covered for leaf in leaves) and (name := next((name for name in told if name not in read), None)):
        assert node.joint
        shown = "washer" if name == "d_washer" and node.washer else name
        raise InputError(
            f"'{shown}' changes nothing in '{node.joint.text}' under these conventions.", "Remove it.", node.joint.place
        )

"""How a joint appears in a table: its id, its heading, its sketch, and the grouping of its results."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.library.entries import PLACE, MaterialEntry, Result, joined, library
from tablegen.catalog.library.situation import Situation
from tablegen.catalog.schema import JointNode, Node, Sketch
from tablegen.catalog.specs import Spec
from tablegen.formula.syntax import parse
from tablegen.locale import translatable, translations

Direction = Literal["row", "column"]
_WITH_WASHER = translatable("with washer")
_K_MOD = Template.of("k_{mod}\u00a0=\u00a0{k_mod}")
# The keys of a node that describe one result, and so go to each result of a joint that has several.
_OF_A_RESULT = ("symbol", "value", "design", "sketch", "aliases", "unit")


def sketch_of(node: Node, result: Result, situation: Situation) -> Sketch | None:
    angle = node.let.get("epsilon")
    degrees = angle.value if isinstance(angle, Datum) else None
    is_at_other_angles = any(axis.name == "epsilon" for axis in node.over) or (angle and degrees not in (0, 90))
    if result.sketch is None or is_at_other_angles:
        return None
    return Sketch.of(
        kind=result.sketch,
        members=[material.sketch for material in situation.members.values()] or ["steel-thick", "timber"],
        washer=node.washer,
        full_thread=situation.fastener.thread == "full",
        fastener=situation.fastener.sketch,
        brief=True,
        end_grain=degrees == 0,
    )


def default_name(node: Node, words: list[str]) -> str:
    numbers = [f"{let.name}_{let.key}" for let in node.let.values() if isinstance(let, Datum)]
    others = [let.expression.text for let in node.let.values() if isinstance(let, Definition)]
    parts = [
        *words,
        *["washer"] * node.washer,
        *["design"] * node.design_value,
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
        parts.append(joined("–", (material.title for material in materials)))
    parts += [Template(translations(_WITH_WASHER))] * node.washer
    parts += filter(None, (situation.option(name).label for name in node.conventions))
    parts += _input_titles([name for name, let in node.let.items() if isinstance(let, Datum)])
    return _capitalised(joined(", ", parts))


def _input_titles(names: Sequence[str]) -> list[Template]:
    entries = [(name, library().inputs.get(name)) for name in names]
    titles = [(entry and entry.title) or Template.of(f"{name} = {{{name}}}") for name, entry in entries]
    # A heading may wrap between two values, but not within one.
    return [Template(tuple(text.replace(" ", "\u00a0") for text in title.texts)) for title in titles]


def _capitalised(text: Template) -> Template:
    return Template(tuple(version[:1].upper() + version[1:] for version in text.texts), PLACE)


def assembled(
    node: Node,
    direction: Direction,
    leaves: list[JointNode],
    results: list[Result],
    situation: Situation,
    specs: Mapping[str, Spec],
    constants: Collection[str],
) -> JointNode:
    """Puts the results under the node's own heading, series, names and limits."""
    is_single = len(leaves) == 1
    heading = node.title[0] if node.title else _heading(node, situation, results[0].title if is_single else None)
    is_factor_fixed = "k_mod" in constants and any("k_mod" in leaf.inputs for leaf in leaves)
    if node.design_value and is_factor_fixed and not node.title:  # no class or duration says what the values are for
        heading = joined(", ", [heading, _K_MOD])
    heading = replace(heading, place=situation.place)
    swept = [
        name
        for axis in node.over
        for name in ([axis.name] if axis.name else specs[axis.spec].key[-1:] if axis.spec in specs else [])
    ]
    series_title = [replace(joined(", ", _input_titles(swept)), place=situation.place)]
    own = {key: getattr(node, key) for key in node.model_fields_set - {*_OF_A_RESULT, "let", "check", "needs", "when"}}
    if not is_single:
        for leaf, result in zip(leaves, results, strict=True):
            leaf.name, leaf.title = result.name, [result.title] if result.title else []
        limits = {"let": node.let, "check": node.check, "needs": node.needs, "when": node.when}
        group = JointNode.of(**own | limits)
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

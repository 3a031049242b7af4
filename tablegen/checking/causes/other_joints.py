"""Causes that the library offers for a table of joints: another convention, material or joint.

Each is tried by making the table anew, with nothing in it but the one joint.
"""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar, cast

import numpy as np

from tablegen.catalog.bindings import Definition, Keys, Template
from tablegen.catalog.fields import Choice
from tablegen.catalog.library.choices import joint_of
from tablegen.catalog.library.entries import PLACE, library
from tablegen.catalog.library.headings import default_name
from tablegen.catalog.library.tables import computable
from tablegen.catalog.schema import JointNode, Node, TableDefinition
from tablegen.checking.causes.evidence import Hypothesis
from tablegen.checking.causes.sample import SEVERAL, Sample
from tablegen.checking.intervals import Floats, Mask
from tablegen.checking.library_words import convention_words, joint_words, option_sentence
from tablegen.classes import cached_property
from tablegen.errors import InputError, InputWarning
from tablegen.table.book import compute_book
from tablegen.table.model import Table
from tablegen.text import Phrase, phrase

N = TypeVar("N", bound=Node)
_KIND_BITS = 2  # to say that the cause is of this kind
_MOST_JOINTS = 3  # of one print whose variants are all tried, at some tenths of a second for each
_HELPFUL_SHARE = 0.2  # of a joint's deviations, such as those of one diameter; a variant that gives fewer is a patch


class _Joint:
    """One joint of a table, and the values of its cells under each variant."""

    def __init__(self, sample: Sample, written: TableDefinition, node: Node) -> None:
        self.sample, self.written, self.node = sample, written, node
        # A row or column is named after its joint, and has to keep that name in each variant.
        is_line = not any(node is each for each in (written, *written.block))
        self.named = node.model_copy(update={"name": _name(node)}) if is_line else node
        self.cells = np.array(
            [node is written or _is_named(j.computed.keys, self.named.name) for j in sample.judgements]
        )
        self._results: dict[tuple[object, ...], Floats] = {}

    @cached_property
    def variants(self) -> dict[Phrase, Node]:
        usual = _made(self.sample.table, _alone(self.written, self.node, self.named))
        if usual is None or not self.cells.any():
            return {}
        self._results[_calculation(usual)] = self.sample.computed[self.cells]
        return dict(_variants(self.named, usual))

    def values(self, text: Phrase) -> Floats:
        """Its cells under the variant of this name; as they are computed, where the variant gives nothing."""
        table, computed = self.sample.table, self.sample.computed[self.cells]
        made = _made(table, _alone(self.written, self.node, self.variants[text])) if text in self.variants else None
        if made is None:
            return computed
        if (calculation := _calculation(made)) not in self._results:
            keys = [self.sample.judgements[index].computed.keys for index in np.flatnonzero(self.cells)]
            values = _values(table, made, keys)
            self._results[calculation] = np.where(np.isnan(values), computed, values)
        return self._results[calculation]


def other_joints(sample: Sample, puzzling: Mask) -> Iterator[Hypothesis]:
    """The variants of the joints behind the `puzzling` cells. One that helps is tried on all joints of the table."""
    joints = _joints(sample) if puzzling.any() else []
    tried: set[Phrase] = set()
    helpful: dict[Phrase, Floats] = {}
    left = puzzling.copy()
    for _ in range(_MOST_JOINTS if joints else 0):
        joint = max(joints, key=lambda joint: int((joint.cells & left).sum()))
        if (joint.cells & left).sum() < SEVERAL:
            break
        wanted = joint.cells & left
        for text in (text for text in joint.variants if text not in helpful):
            values = sample.computed.copy()
            values[joint.cells] = joint.values(text)
            tried |= {text} if sample.changes(values).any() else set()
            if (sample.fit(values) & wanted).sum() >= max(SEVERAL, _HELPFUL_SHARE * wanted.sum()):
                for other in joints:
                    values[other.cells] = other.values(text)
                helpful[text] = values
                left &= ~sample.fit(values)
        left &= ~joint.cells
    for text, values in helpful.items():
        cost = _KIND_BITS + math.log2(len(tried))
        yield Hypothesis("input", text, cost, sample.fit(values), sample.changes(values), about=text)


def _joints(sample: Sample) -> list[_Joint]:
    catalog = sample.table.catalog
    return [
        _Joint(sample, written, node)
        for written, made in zip(catalog.as_written, catalog.tables, strict=False)
        if made is sample.table.definition
        for node in written.descendants()
        if node.joint and not node.show
    ]


def _name(node: Node) -> str:
    assert node.joint
    kind, _, members = joint_of(node.joint)
    return node.name if "name" in node.model_fields_set else default_name(node, [kind, *(key for key, _ in members)])


def _is_named(keys: Keys, name: str) -> bool:
    return not name or any(f".{name}." in f".{keys.get(direction, '')}." for direction in ("column", "row", "block"))


def _variants(node: Node, made: TableDefinition) -> Iterator[tuple[Phrase, Node]]:
    followed = {name for each in made.descendants() if isinstance(each, JointNode) for name in each.followed}
    for name in sorted(followed):
        for option in library().conventions[name].options:
            about, rule = convention_words(name, f"{name} = {option}"), option_sentence(name, option)
            text = phrase("Likely computed by another rule. {about}: {rule}", about=about, rule=rule)
            yield text, node.model_copy(update={"conventions": {**node.conventions, name: Choice(option, PLACE)}})
    assert node.joint
    kind, _, members = joint_of(node.joint)
    materials = [key for key, _ in members]
    others = [(kind, materials[::-1]), *((kind, each) for each in _other_materials(materials))]
    others += [(other, materials) for other, joint in library().joints.items() if len(joint.result) == 1]
    for other, its_materials in others:
        joint = f"{other} {'-'.join(its_materials)}".strip()
        text = phrase("Likely computed as another joint: {joint}.", joint=joint_words(joint))
        yield text, node.model_copy(update={"joint": replace(node.joint, text=joint)})


def _other_materials(materials: list[str]) -> Iterator[list[str]]:
    """Each member in each other material. The outer members of three are alike."""
    for member in range(min(len(materials), 2)):
        for other in library().materials:
            yield [other if at % 2 == member else each for at, each in enumerate(materials)]


def _alone(around: N, joint: Node, variant: Node) -> N:
    """The table, block or group with the variant for the joint, and without the rows or columns beside it."""
    if around is joint:
        return cast(N, variant)
    for key in ("joints", "column", "row", "block"):
        for child in getattr(around, key, ()):
            if any(node is joint for node in child.descendants()):
                return around.model_copy(update={key: [_alone(child, joint, variant)]})
    return around


def _made(table: Table, written: TableDefinition) -> TableDefinition | None:
    """The table with its joint made; None if the library has no such joint, or the catalog lacks an input."""
    catalog = table.catalog
    chosen = catalog.settings.keys() & library().conventions.keys()
    imposed = {name: Choice(catalog.settings[name][0].key, PLACE) for name in chosen - catalog.about.let.keys()}
    # A setting would replace what the table itself chooses, and so the option that is being tried.
    imposed |= {name: choice for name, choice in written.conventions.items() if choice.place is PLACE}
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            made = computable(written, catalog.about, catalog.specs, imposed, catalog.former)
    except InputError:
        return None
    joints = [node for node in made.descendants() if isinstance(node, JointNode)]
    for node in joints:
        node.check, node.sentences = [], []  # only the numbers are wanted
    is_covered = all(node.is_covered for node in joints)
    return made.model_copy(update={"title": [Template.of("-")], "note": None, "check": []}) if is_covered else None


def _calculation(made: TableDefinition) -> tuple[object, ...]:
    """A value that is equal for tables that compute alike."""
    return tuple(
        (node.value and node.value.text, node.design and node.design.text, *steps)
        for node in made.descendants()
        for steps in [
            sorted(f"{n}={let.expression.text}" for n, let in node.let.items() if isinstance(let, Definition))
        ]
    )


def _values(table: Table, made: TableDefinition, wanted: list[Keys]) -> Floats:
    """The results with these keys, in the kernel's unit. Alone, a joint may have one row for all lengths."""
    about = table.catalog.about.model_copy(update={"section": []})
    catalog = replace(table.catalog, about=about, tables=[made], charts=[], findings=[])
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            (computed,) = compute_book(catalog, [table.id], numbers_only=True).tables
    except InputError:
        return np.full(len(wanted), np.nan)
    results = [cell for cell in computed.cells() if cell.role == "result"]
    values = {frozenset(cell.keys.items()): cell.value * cell.unit.factor for cell in results}
    names = {name for cell in results for name in cell.keys}
    return np.array([values.get(frozenset(p for p in keys.items() if p[0] in names), np.nan) for keys in wanted])

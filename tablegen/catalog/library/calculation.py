"""Gathers the rules that one result of a joint passes through, with their limits and sentences."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.library.entries import Limited, Rule, library
from tablegen.catalog.library.folding import Lacking, folded, number_in
from tablegen.catalog.library.situation import Situation
from tablegen.catalog.names import names_in
from tablegen.catalog.schema import Check, Need, Sentence
from tablegen.formula.syntax import Expression, parse
from tablegen.text import MARKUP, NO_TEXT, Phrase

# A rule of a member ends in its number, in `tip`, in `i` for the member at hand, or in `m` for that one's material.
_OF_A_MEMBER = re.compile(r"(.+)_([123]|tip|i|m)")
_INDEX = re.compile(r"(?<=[_,])[im]$")


class Uncovered(Exception):
    """No rule covers the joint, whatever its numbers."""

    def __init__(self, need: Need) -> None:
        self.need = need


@dataclass
class Findings:
    """What turned up while a rule was resolved, and belongs to the step that it becomes part of."""

    sentences: list[Sentence] = field(default_factory=list)
    inferred: Phrase = NO_TEXT

    def add(self, other: Findings) -> None:
        self.sentences += other.sentences
        if other.inferred is not NO_TEXT:
            self.inferred = self.inferred or other.inferred


class Calculation:
    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.lets: dict[str, Datum | Definition] = {}
        self.firm: set[str] = set()
        self.replaced: set[str] = set()  # steps that the catalog gives itself
        self.conventions: set[str] = set()
        self.checks: dict[tuple[str, tuple[str, ...]], Check] = {}
        self.needs: dict[str, Need] = {}
        self.sentences: list[Sentence] = []
        self._is_aside = False  # within a limit or a sentence, which bring no limits or sentences of their own
        self._resolved: dict[tuple[str, int, bool], tuple[ast.expr, Findings]] = {}

    def begin(self) -> None:
        """Takes on the limits and notes of the joint, its fastener and its members."""
        situation, found = self.situation, Findings()
        for limited in (situation.joint, situation.arrangement, situation.fastener):
            self._meet(limited, situation.tip, found)
        for member, material in situation.members.items():
            self._meet(material, member, found)
        self.sentences += found.sentences

    def result(self, expression: Expression, *, is_said: bool = True) -> Expression:
        found = Findings()
        tree = folded(expression.tree, partial(self._meaning, member=self.situation.tip, found=found))
        self.sentences += found.sentences if is_said else []
        return self._expression(tree)

    def design_of(self, characteristic: Expression, design: Expression) -> Expression:
        """Gives the design value as an expression of its own, in which `value` no longer occurs."""
        self._resolved["value", self.situation.tip, False] = characteristic.tree, Findings()
        return self.result(design)

    def design_needs(self) -> list[Need]:
        """Gives what the fastener needs for a design value, beyond what it needs anyway."""
        apart = Calculation(self.situation)
        limits = Limited.of(needs=self.situation.fastener.design_needs)
        apart._meet(limits, self.situation.tip, Findings())
        return list(apart.needs.values())

    def set_apart(self, symbol: str, result: Expression) -> None:
        """Gives another symbol to a step that has the result's, as one does before it is rounded."""
        for name, step in self.lets.items():
            if isinstance(step, Definition) and step.symbol == symbol and name in result.names and name != result.text:
                self.lets[name] = replace(step, symbol=f"{symbol},calc")

    def names_behind(self, readers: Iterable[Expression | Template | None]) -> list[str]:
        """Lists the names that these read, directly or through the steps, in the order of the library's inputs."""
        names = {name for reader in readers if reader for name in names_in(reader)}
        pending = list(names)
        while pending:
            if isinstance(step := self.lets.get(pending.pop()), Definition):
                pending += step.expression.names - names
                names |= step.expression.names
        return [name for name in library().inputs if name in names] + sorted(names - library().inputs.keys())

    def sentence(self, text: Template, member: int, topic: str = "", when: Expression | None = None) -> list[Sentence]:
        """Gives the sentence in the catalog's names, unless it is never said or speaks of what the catalog lacks."""
        with suppress(Lacking, Uncovered):
            condition = self._aside(when.tree, member) if when else ast.Constant(1)
            if (truth := number_in(condition)) != 0:
                said_when = None if truth else self._expression(condition)
                return [Sentence(self._worded(text, member), topic, when=said_when)]
        return []

    def _meaning(self, written: str, member: int, found: Findings) -> ast.expr:
        key = written, member, self._is_aside
        if key not in self._resolved:
            own = Findings()
            self._resolved[key] = self._resolve(written, member, own), own
        tree, own = self._resolved[key]
        found.add(own)
        return tree

    def _resolve(self, written: str, member: int, found: Findings) -> ast.expr:
        flag = member == self.situation.tip if written == "is_tip" else self.situation.flags.get(written)
        if flag is not None:
            return ast.Constant(int(flag))
        name, member, spellings = self._spellings(written, member)
        rule, topic = next(self._rules(spellings, member), (None, ""))
        if rule is None:
            return self._input(written)
        is_step = bool(rule.symbol or rule.unit)
        is_replaceable = is_step or (name in library().inputs and not written.endswith("_m"))
        if is_replaceable and name in self.situation.given and not rule.is_firm:
            self._meet(Limited.of(check=rule.check), member, found)
            self.replaced |= {name} - library().inputs.keys()
            return self._input(name)
        self._meet(rule, member, found, topic)
        if topic:
            self._follow(topic, member, found)
        if rule.number is not None:
            self.lets[name] = Datum(name, rule.number, rule.unit, self.situation.place, "standard", rule.source)
            return ast.Name(name)
        assert rule.value, f"{written} has neither a value nor a need that fails"
        tree = folded(rule.value.tree, partial(self._meaning, member=member, found=found))
        is_plain = isinstance(tree, ast.Name | ast.Constant)
        if rule.unit or (is_step and not is_plain):
            tree = ast.Name(self._define(name, rule, member, tree))
        if isinstance(tree, ast.Name):
            self._settle(tree.id, found)
        return tree

    def _spellings(self, written: str, member: int) -> tuple[str, int, list[str]]:
        """Gives the name under which a rule is shown, its member, and the names to look it up by."""
        if not (match := _OF_A_MEMBER.fullmatch(written)):
            return written, member, [written]
        stem, ending = match.groups()
        if ending == "m":
            material = self.situation.members.get(member)
            return "_".join(filter(None, [stem, material.suffix if material else ""])), member, [written]
        member = {"tip": self.situation.tip, "i": member}.get(ending) or int(ending)
        at_tip = [f"{stem}_tip"] if member == self.situation.tip else []
        return f"{stem}_{member}", member, [f"{stem}_{member}", *at_tip, f"{stem}_i"]

    def _rules(self, spellings: list[str], member: int) -> Iterator[tuple[Rule, str]]:
        """Yields the rules of a name, the most special first, each with the convention that it is an option of."""
        situation = self.situation
        for owner in (situation.joint, situation.arrangement, situation.members.get(member), situation.fastener):
            for name in spellings:
                if owner and name in owner.rules:
                    yield owner.rules[name], ""
        for name in spellings:
            if topic := situation.conventions_by_rule.get(name):
                yield situation.option(topic).rules[name], topic
        yield from ((library().rules[name], "") for name in spellings if name in library().rules)

    def _input(self, name: str) -> ast.expr:
        entry = library().inputs.get(name)
        if name not in self.situation.given and (entry is None or entry.default is None):
            raise Lacking(name)
        return ast.Name(name)

    def _define(self, name: str, rule: Rule, member: int, tree: ast.expr) -> str:
        expression = self._expression(tree)
        earlier = self.lets.get(name)
        if isinstance(earlier, Definition):
            if earlier.expression.text == expression.text:
                return name
            name = f"{name}_{member}"  # two members of one material that differ in something else
        material = self.situation.members.get(member)
        symbol = _INDEX.sub(lambda index: material.index if index[0] == "m" and material else str(member), rule.symbol)
        self.lets[name] = Definition(name, expression, rule.unit, symbol)
        self.firm |= {name} if rule.is_firm else set()
        return name

    def _settle(self, name: str, found: Findings) -> None:
        """Ties what was found to the step of this name, so that it is said only where a number passes through that."""
        step = self.lets.get(name)
        if isinstance(step, Definition):
            if found.inferred:
                self.lets[name] = replace(step, basis="inferred", source=found.inferred)
            self.sentences += [replace(sentence, through=name) for sentence in found.sentences]
        elif name in library().inputs or step:
            return
        # What is left is a step that the catalog defines in its own way, of which the library can say nothing.
        found.sentences, found.inferred = [], NO_TEXT

    def _follow(self, topic: str, member: int, found: Findings) -> None:
        self.conventions.add(topic)
        if not self._is_aside:
            option = self.situation.option(topic)
            self._meet(option, member, found, topic)
            found.sentences += self.sentence(option.sentence, member, topic, option.said_when)
            found.inferred = self.situation.choices[topic].inferred

    def _meet(self, limited: Limited, member: int, found: Findings, topic: str = "") -> None:
        """Takes on limits and a note. A limit on something that the catalog does not give cannot be checked."""
        for need in limited.needs:
            with suppress(Lacking):
                holds = self._aside(need.holds.tree, member)
                if not number_in(holds):
                    condition, reason = self._expression(holds), self._worded(need.reason, member)
                    remedy = need.remedy or _other_options(topic)
                    unmet = Need.of(holds=condition, reason=reason, remedy=remedy)
                    if number_in(holds) == 0:
                        raise Uncovered(unmet)
                    self.needs |= {} if self._is_aside else {condition.text: unmet}
        if self._is_aside:
            return
        for check in limited.check:
            with suppress(Lacking, Uncovered):
                if not number_in(holds := self._aside(check.holds.tree, member)):
                    condition, warning = self._expression(holds), self._worded(check.warning, member)
                    self.checks[condition.text, warning.texts] = Check.of(holds=condition, warning=warning)
        found.sentences += self.sentence(limited.note, member) if limited.note else []

    def _expression(self, tree: ast.expr) -> Expression:
        return parse(ast.unparse(tree), self.situation.place)

    def _aside(self, tree: ast.expr, member: int) -> ast.expr:
        before, self._is_aside = self._is_aside, True
        try:
            return folded(tree, partial(self._meaning, member=member, found=Findings()))
        finally:
            self._is_aside = before

    def _worded(self, text: Template, member: int) -> Template:
        meanings = {name: self._aside(ast.Name(name), member) for name in names_in(text)}
        if all(isinstance(tree, ast.Name) and tree.id == name for name, tree in meanings.items()):
            return Template(text.texts, self.situation.place)

        def renamed(markup: re.Match[str]) -> str:
            if not markup[3]:
                return markup[0]
            tree = meanings[markup[3]]
            return markup[0].replace(markup[3], tree.id) if isinstance(tree, ast.Name) else ast.unparse(tree)

        return Template(tuple(MARKUP.sub(renamed, version) for version in text.texts), self.situation.place)


def _other_options(convention: str) -> str:
    """Words what the page cannot say: by which name to choose a rule that covers the joint."""
    options = list(library().conventions[convention].options) if convention else []
    return f"If your approval has a rule, set the convention {convention} to approval." if "approval" in options else ""

"""Keeps the names working that a catalog's tables took as settings before they were made of joints."""

# ruff: noqa: RUF012 (pydantic copies defaults)

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from tablegen.catalog.bindings import Definition
from tablegen.catalog.fields import ExpressionText, Lets, Names
from tablegen.catalog.library.calculation import Calculation, Findings
from tablegen.catalog.library.entries import Rule
from tablegen.catalog.library.situation import Situation
from tablegen.catalog.schema import TableDefinition
from tablegen.formula import FORMULAS
from tablegen.formula.syntax import Expression, function_name
from tablegen.tomlfile import TomlFile, inside
from tablegen.tomlfile.validation import Strict, validate


class Former(Strict):
    """An entry of former.toml. It counts only in a run that sets or fits one of its names."""

    tables: Names
    column: str = ""
    steps: dict[str, str] = {}  # for each name the library's rule, or `formula.parameter`
    where: ExpressionText | None = None
    names: list[str] = []
    let: Lets = {}
    rules: dict[str, ExpressionText] = {}  # that take the place of the library's
    texts: list[str] = []  # that its names can take; none means any value
    advice: str = ""
    is_refused: bool = False

    @property
    def all_names(self) -> set[str]:
        return {*self.steps, *self.names}

    @property
    def is_idle(self) -> bool:
        return not (self.steps or self.rules)

    def serves(self, table: TableDefinition) -> bool:
        return any(table.id and fnmatchcase(table.id.texts[0], pattern.text) for pattern in self.tables)


class _FormerFile(Strict):
    former: list[Former] = []


def former_entries(catalog: Path, names: Collection[str]) -> list[Former]:
    """Reads what a catalog says of these names."""
    path = catalog / "former.toml"
    entries = validate(_FormerFile, TomlFile(inside(catalog, path)).data).former if names and path.is_file() else []
    return [
        entry.model_copy(
            update={
                "steps": {name: rule for name, rule in entry.steps.items() if name in names},
                "names": [name for name in entry.names if name in names],
            }
        )
        for entry in entries
        if not entry.all_names.isdisjoint(names)
    ]


class FormerCalculation(Calculation):
    """A calculation that passes through steps of the former names, which can be set and fitted as any other."""

    def __init__(self, situation: Situation, entries: Sequence[Former]) -> None:
        super().__init__(situation)
        self._entries = entries

    def result(self, expression: Expression, *, is_said: bool = True) -> Expression:
        tree = ast.parse(super().result(expression, is_said=is_said).text, mode="eval").body
        for call in [node for node in ast.walk(tree) if isinstance(node, ast.Call)]:
            formula = FORMULAS.get(function_name(call))
            for index, name in enumerate(formula.parameters if formula else ()):
                call.args[index] = self._named(f"{function_name(call)}.{name}", call.args[index])
        return self._expression(tree)

    def _meaning(self, written: str, member: int, found: Findings) -> ast.expr:
        return self._named(written, super()._meaning(written, member, found))

    def _named(self, target: str, tree: ast.expr) -> ast.expr:
        for entry in self._entries:
            for name in (name for name, rule in entry.steps.items() if rule == target):
                self.lets[name] = Definition(name, self._expression(tree))
                condition = self._aside(entry.where.tree, self.situation.tip) if entry.where else None
                tree = ast.IfExp(condition, ast.Name(name), tree) if condition else ast.Name(name)
        return tree

    def _rules(self, spellings: list[str], member: int) -> Iterator[tuple[Rule, str]]:
        for rule, topic in super()._rules(spellings, member):
            entry = next((entry for entry in self._entries if spellings[0] in entry.rules), None)
            if entry is None:
                yield rule, topic
            else:  # an option's sentence would no longer be true, and so its convention is not named
                is_firm = rule.is_firm or spellings[0] in entry.names
                yield rule.model_copy(update={"value": entry.rules[spellings[0]], "is_firm": is_firm}), ""

"""One joint between certain members, with its fastener and conventions: all that decides which rules hold."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from tablegen.catalog.bindings import Template
from tablegen.catalog.fields import Choice, Named
from tablegen.catalog.library.choices import all_choices, joint_of
from tablegen.catalog.library.entries import (
    Fastener,
    Joint,
    MaterialEntry,
    Option,
    Result,
    RuleSet,
    library,
)
from tablegen.catalog.schema import Need
from tablegen.classes import cached_property, frozen
from tablegen.errors import Place
from tablegen.formula.syntax import parse
from tablegen.locale import translatable, translations

_NO_RULE = translatable("No value: there is no rule for this joint between these members.")


@frozen
class Situation:
    """A joint with all its choices made."""

    joint: Joint
    arrangement: RuleSet
    members: Mapping[int, MaterialEntry]
    fastener: Fastener
    choices: Mapping[str, Choice]  # for every convention
    flags: Mapping[str, bool]
    given: Collection[str]  # the names that the catalog binds
    place: Place
    results: Sequence[Result]  # that the joint has between these members

    @classmethod
    def of(
        cls,
        named: Named,
        fastener: Fastener,
        chosen: Mapping[str, Choice],
        given: Collection[str],
        *,
        washer: bool,
        is_declared: bool = False,
    ) -> Situation:
        """`is_declared` says that the given parameters are a catalog's, and not also those that a fit may seek."""
        _, joint, members = joint_of(named)
        kinds = "-".join(material.kind for _, material in members)
        is_covered = kinds in joint.arrangements and (len(members) < 3 or members[0] == members[2])
        return cls(
            joint,
            library().arrangements.get(kinds, RuleSet.of()) if is_covered else _without_rule(),
            {number: material for number, (_, material) in enumerate(members, joint.first_member)},
            fastener,
            all_choices(fastener, chosen),
            {"has_washer": washer, "is_double": len(members) == 3, "is_declared": is_declared},
            given,
            named.place,
            [result for result in joint.result if not (is_covered and result.only) or kinds in result.only],
        )

    @cached_property
    def tip(self) -> int:
        return max([2, *self.members])

    def option(self, convention: str) -> Option:
        return library().conventions[convention].options[self.choices[convention].option]

    @cached_property
    def conventions_by_rule(self) -> dict[str, str]:
        """For each rule of a chosen option, its convention."""
        return {name: convention for convention in self.choices for name in self.option(convention).rules}


def _without_rule() -> RuleSet:
    return RuleSet.of(needs=[Need.of(holds=parse("0"), reason=Template(translations(_NO_RULE)))])

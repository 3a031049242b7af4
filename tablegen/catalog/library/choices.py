"""Looks up the names that a catalog gives for joints, materials, fasteners and conventions."""

from collections.abc import Mapping
from typing import TypeVar

from tablegen.catalog.fields import Choice, Named
from tablegen.catalog.library.entries import PLACE, Fastener, Joint, MaterialEntry, library
from tablegen.errors import InputError, Place, suggest

T = TypeVar("T")


def _entry(kind: str, name: str, entries: Mapping[str, T], place: Place) -> T:
    if name not in entries:
        raise InputError(
            f"There is no {kind} '{name}'.", f"{suggest(name, entries, 20)} See `tablegen list --library`.", place
        )
    return entries[name]


def fastener_of(named: Named | None) -> Fastener:
    return _entry("fastener", named.text, library().fasteners, named.place) if named else library().fasteners["screw"]


def joint_of(named: Named) -> tuple[str, Joint, list[tuple[str, MaterialEntry]]]:
    """Reads "shear osb-timber" as the joint and its members, from the head to the tip."""
    name, _, listed = named.text.strip().partition(" ")
    joint = _entry("joint", name.casefold(), library().joints, named.place)
    materials = {other: (key, each) for key, each in library().materials.items() for other in (key, *each.other_names)}
    names = [member.strip().casefold().replace(" ", "_") for member in listed.replace("–", "-").split("-") if listed]
    members = [_entry("material", member, materials, named.place) for member in names]
    counts = joint.member_counts
    if len(members) not in counts:
        example = " ".join([name, "-".join(["timber"] * counts[0])]).strip()
        raise InputError(
            f"'{name}' takes {' or '.join(map(str, counts))} members, and this names {len(members)}.",
            f'Name them from the head to the tip, as in "{example}".',
            named.place,
        )
    return name.casefold(), joint, members


def require_options(choices: Mapping[str, Choice]) -> None:
    for name, choice in choices.items():
        options = _entry("convention", name, library().conventions, choice.place).options
        if choice.option not in options:
            raise InputError(
                f"'{choice.option}' is no option of {name}.", f"Choose from: {', '.join(options)}.", choice.place
            )


def all_choices(fastener: Fastener, chosen: Mapping[str, Choice]) -> dict[str, Choice]:
    return {
        name: chosen.get(name) or Choice(fastener.defaults.get(name, convention.default), PLACE)
        for name, convention in library().conventions.items()
    }

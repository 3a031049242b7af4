"""The library of joints, materials, fasteners, conventions and inputs, as records and as text."""

from collections.abc import Iterator
from itertools import groupby

from tablegen.catalog.bindings import Template
from tablegen.catalog.library import library
from tablegen.catalog.library.entries import Joint, Option
from tablegen.render.text import wrapped
from tablegen.text import Language, Phrase, format_number, symbol

_HEADINGS = {
    "joint": 'Joints, with their members from head to tip, as in joints = ["shear osb-timber"]',
    "material": "Materials of the members",
    "fastener": 'Fasteners, as in fastener = "nail"',
    "convention": "Conventions and their options; the first is the default",
    "input": "Inputs",
}


def in_symbols(text: Template) -> Phrase:
    """Shows a text of the library with symbols where a table would have values."""
    return text.filled([symbol(placeholder) for placeholder in text.placeholders])


def members_of(joint: Joint) -> str:
    return ", ".join(joint.arrangements)


def results_of(joint: Joint) -> str:
    return ", ".join(result.name for result in joint.result if result.name)


def expressions_of(option: Option) -> str:
    return "; ".join(f"{name} = {rule.value.text}" for name, rule in option.rules.items() if rule.value)


def library_records(language: Language) -> Iterator[dict[str, str]]:
    def record(kind: str, name: str, description: Phrase, **more: str) -> dict[str, str]:
        blank = dict.fromkeys(["option", "members", "results", "unit", "default", "source", "expression"], "")
        return {"kind": kind, "name": name, "description": description.plain(language)} | blank | more

    for name, joint in library().joints.items():
        yield record("joint", name, joint.about, members=members_of(joint), results=results_of(joint))
    for name, material in library().materials.items():
        yield record("material", name, material.about, members=material.kind)
    for name, fastener in library().fasteners.items():
        yield record("fastener", name, in_symbols(fastener.title))
    for name, convention in library().conventions.items():
        yield record("convention", name, convention.title, default=convention.default)
        for key, option in convention.options.items():
            source = option.source.plain(language)
            yield record(
                "convention",
                name,
                in_symbols(option.sentence),
                option=key,
                source=source,
                expression=expressions_of(option),
            )
    for name, entry in library().inputs.items():
        default = "" if entry.default is None else format_number(entry.default)
        yield record("input", name, entry.meaning, unit=entry.unit.label, default=default)


def library_lines(language: Language) -> Iterator[str]:
    for kind, records in groupby(library_records(language), key=lambda record: record["kind"]):
        yield _HEADINGS[kind]
        for record in records:
            if record["option"]:
                yield wrapped("{option}: {description} [{source}]".format(**record), "      ")
                continue
            details = [record["members"], record["unit"], f"results: {record['results']}" * bool(record["results"])]
            details += [f"default {record['default']}"] if kind == "input" and record["default"] else []
            bracket = "; ".join(filter(None, details))
            yield wrapped(f"{record['name']}: {record['description']}" + f" ({bracket})" * bool(bracket), "  ")
        yield ""


def library_names() -> Iterator[str]:
    yield "For tables of your own; `tablegen list --library` explains them:"
    entries = library()
    for label in ("joints", "materials", "fasteners", "conventions"):
        yield wrapped(f"{label.capitalize()}: {', '.join(getattr(entries, label))}", "  ")

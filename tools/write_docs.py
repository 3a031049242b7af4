"""Writes the pages of the manual that come from the code and the audit. A test holds that they are current.

python -m tools.write_docs
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from typer.core import TyperOption
from typer.main import get_group

from tablegen.api.audit import PrintSource, report_for
from tablegen.catalog.library import library
from tablegen.catalog.targets import find_targets
from tablegen.checking.asides import for_page
from tablegen.checking.model import VERDICTS, Finding, Report, tally
from tablegen.cli.app import app
from tablegen.formula import FORMULAS, Quantity
from tablegen.formula.maths import linear
from tablegen.formula.plausibility import USUAL_RANGES, UsualRange
from tablegen.report.audit_words import cell_lines
from tablegen.report.equations import formula_equations
from tablegen.report.formulas import formula_records
from tablegen.report.library import expressions_of, in_symbols, library_records, members_of, results_of
from tablegen.text import Phrase, join

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "docs" / "reference"
_GENERATED = "<!-- Written by `python -m tools.write_docs`. -->"
# In a page that is written by hand, what stands between <!-- NAME --> and <!-- /NAME --> is generated.
_REGION = re.compile(r"(<!-- (?P<name>[\w ]+) -->\n).*?(\n<!-- /(?P=name) -->)", re.DOTALL)


def markdown(text: Phrase) -> str:
    runs = [(re.sub(r"([|*_<\[])", r"\\\1", run.text), run.position) for run in text.runs("en")]
    return "".join(f"<{position}>{words}</{position}>" if position else words for words, position in runs)


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))


def _code(text: str) -> str:
    return f"`{text}`" if text else ""


def formulas_page() -> Iterator[str]:
    yield f"""# Formulas and symbols

{_GENERATED}

These are the equations that tablegen has built in. [Joints](joints.md) call them for you. You can also call one in a
catalog's [expression](catalog-format.md#definitions-and-expressions), run it over many cases with
[`tablegen sweep`](commands.md#sweep), or use it [from Python](python.md). The units are N, mm, kg/m³ and degrees, and
you have to give every input. For example, `embedment_driven(385, 10)` is 15.82 N/mm².

**None of the clause numbers has been checked against the standards themselves**, whose text was not at hand. The SPAX
design guide (01.2013) cites (8.17), (8.41), 8.2.2 (2), 8.2.3 (1), 8.2.4 and the equations (NA.103) to (NA.113); all
others are attributions from memory. "ETA" and "abZ" mark the usual models of screw approvals, which were not at hand
either. To reproduce a printed table does not show that a formula conforms to a standard."""
    topics = defaultdict(list)
    for record in formula_records():
        topics[FORMULAS[record["formula"]].body.__module__].append(record)
    for module, records in sorted(topics.items()):
        yield f"## {module.rpartition('.')[2].capitalize()}"
        rows = []
        for record in records:
            formula = FORMULAS[record["formula"]]
            equations = [markdown(linear(equation.maths)) for equation in formula_equations(formula, "en")]
            equations[0] = re.sub(r"\(.*?\) =", " =", equations[0], count=1)
            valid = f" Holds for `{record['valid']}`." if record["valid"] else ""
            about = f"`{formula!r}`<br>{record['description']}{valid}"
            rows.append([about, "<br>".join(equations), formula.unit, formula.source])
        yield table(["Formula", "Equation", "Unit", "Source"], rows)
    yield "## Inputs"
    yield "A formula gives no value if an input x lies outside its range here."
    names: dict[Quantity, set[str]] = defaultdict(set)
    for name, quantity in (pair for formula in FORMULAS.values() for pair in formula.parameters.items()):
        names[quantity].add(name)
    yield table(
        ["Names", "Meaning", "Unit", "Range"],
        [
            [", ".join(f"`{name}`" for name in sorted(alike)), q.meaning, q.unit, q.range.describe("x")]
            for q, alike in names.items()
        ],
    )
    yield "## Usual ranges"
    yield """An input outside its usual range is [implausible](limits-of-use.md#implausible-inputs), and gets a warning.
If its name is marked with ! and it stands in a spec, the catalog is refused. Zero counts as a slip only under such a
name. A range always holds where a formula takes an input of that name. The last column says in which tables it also
holds for any other value of that name."""
    yield table(["Names", "From", "To", "Unit", "Tables"], [_usual_row(usual) for usual in USUAL_RANGES])


def library_page() -> Iterator[str]:
    entries = library()
    yield f"""# The library

{_GENERATED}

This page lists the joints, materials, fasteners, conventions and inputs that you can choose from.
[Joints and conventions](joints.md) explains how to use them. `tablegen list --library` shows the same in the terminal,
also in another language.

The [source](formulas.md) "ETA" marks a rule that is usual in screw approvals. Use such a rule only if your approval has
it. The texts and their translations are model-made."""
    yield "## Joints"
    yield """A joint is written as its name and its members, such as `shear steel-timber`. Below, "wood" stands for any
material but steel. If a joint has several results, each gets a column."""
    yield table(
        ["Joint", "What it gives", "Members, from head to tip", "Results"],
        [[f"`{name}`", joint.about, members_of(joint), results_of(joint)] for name, joint in entries.joints.items()],
    )
    yield "## Materials"
    yield table(
        ["Material", "What it is"],
        [
            [", ".join(f"`{n}`" for n in (name, *each.other_names)), each.about]
            for name, each in entries.materials.items()
        ],
    )
    yield "## Fasteners"
    yield table(
        ["Fastener", "What it is"], [[f"`{n}`", markdown(in_symbols(f.title))] for n, f in entries.fasteners.items()]
    )
    yield "## Conventions"
    yield """The first option of each convention is the default. *Sentence* is what the notes under a table then say,
and *Rules* shows how the option computes."""
    for name, convention in entries.conventions.items():
        yield f"### `{name}`: {convention.title}"
        rows = [
            [f"`{key}`", markdown(in_symbols(each.sentence)), _code(expressions_of(each)), each.source]
            for key, each in convention.options.items()
        ]
        yield table(["Option", "Sentence", "Rules", "Source"], rows)
    yield "## Inputs"
    yield """These are the values that joints can ask of a catalog. In a list, the header gives the unit, as in
`M_y [Nm]`. Under `[let]`, and beside a joint, a plain number has the unit that is given here."""
    inputs = [record for record in library_records("en") if record["kind"] == "input"]
    yield table(
        ["Name", "Unit", "Meaning", "Default"],
        [[f"`{r['name']}`", r["unit"], r["description"], r["default"]] for r in inputs],
    )


def _usual_row(usual: UsualRange) -> list[str]:
    names = ", ".join(f"`{name}`{'!' * (name in usual.stops_spec)}" for name in usual.names)
    times = f" {usual.beside}" + f"<sup>{usual.power}</sup>" * (usual.power != 1) if usual.beside else ""
    ends = [f"{round(end, 6):,.10g}{times}" for end in (usual.low, usual.high)]
    tables = {"everywhere": "all", "screw tables": "with `screw_names`", "formulas": "none"}[usual.reach]
    applies = tables + f", for a {usual.thread} thread" * bool(usual.thread) + "; only a warning" * usual.only_warns
    return [names, *ends, usual.unit, applies]


def counts(reports: Sequence[Report]) -> str:
    rows = []
    for report in reports:
        verdicts, groups = tally(report.judgements), [g for g in report.findings() if g.first.verdict == "deviates"]
        printed = verdicts.total() - verdicts["unprinted"]
        findings = f"{len(groups)} ({sum(group.direction == 'unsafe' for group in groups)})"
        rows.append(
            [
                f"`{report.catalog.name}`",
                report.catalog.about.title,
                printed,
                *(verdicts[v] for v in list(VERDICTS)[:4]),
                findings,
            ]
        )
    return table(
        ["Catalog", "Subject", "Printed numbers", "Match", "Rounding", "Deviate", "Unreadable", "Findings (unsafe)"],
        rows,
    )


def _finding_rows(groups: Sequence[Finding]) -> str:
    rows = []
    for group in groups:
        cause = group.first.cause
        diagnosis = (
            "" if cause is None or cause.kind == "unexplained" else f"<br>*Audit:* {markdown(for_page(cause.phrase))}"
        )
        cells = "<br>".join(map(markdown, cell_lines(group, most=2)))
        rows.append(
            [f"`{group.first.table.name}`", group.direction, cells, markdown(join(" ", group.notes)) + diagnosis]
        )
    return table(["Table", "Side", "Cells", "Likely cause"], rows)


def findings_page(reports: Sequence[Report]) -> Iterator[str]:
    yield f"""# Findings in the bundled publications

{_GENERATED}

This page lists where the publications behind the [bundled catalogs](bundled-catalogs.md) differ from the calculation.
A *finding* is one mistake with all the numbers that it affects. `tablegen audit` lists every such number, and
[Verdicts and causes](audit.md) explains how they are judged.

**The publishers have confirmed none of this.** An AI model keyed the numbers from machine-read (OCR) text of the
publications, so some differences may be damage to that text."""
    yield counts(reports)
    yield "\n".join(f"- `{report.catalog.name}`: {markdown(report.catalog.about.publication)}" for report in reports)
    groups = sorted(
        (g for report in reports for g in report.findings() if g.first.verdict == "deviates"),
        key=lambda g: g.worst.urgency,
    )
    inferred = [group for group in groups if any(judgement.computed.inferred for judgement in group.judgements)]
    yield "## What follows from stated inputs"
    yield "For these findings, every input is stated in the publication or taken from a standard."
    yield _finding_rows([group for group in groups if group not in inferred])
    yield "## What rests on inferred inputs"
    yield "Here the publication leaves an input or a rule unsaid. The catalog has the one that gives its other numbers."
    yield _finding_rows(inferred)
    yield "## Limits that the tables break"
    yield "These cells may be computed correctly, but they lie outside a condition of use."
    places = defaultdict(list)
    for breaching, warning, cells in (breach for report in reports for breach in report.breaches()):
        places[warning].append(f"`{breaching.name}` ({len(cells)})")
    yield table(
        ["Tables (cells)", "Warning"], [[", ".join(tables), markdown(warning)] for warning, tables in places.items()]
    )


def _option_row(option: TyperOption) -> list[str]:
    value = "" if option.is_flag else f" {option.metavar}".replace("|", r"\|")
    has_default = not (option.is_flag or option.default is None)
    sentences = [
        option.help,
        has_default and f"Default: `{option.default}`.",
        option.required and "It is required.",
        option.multiple and "It may be repeated.",
    ]
    return [
        " or ".join(_code(flag + value) for flag in sorted(option.opts, key=len)),
        " ".join(filter(None, sentences)),
    ]


def command_tables() -> dict[str, str]:
    commands = get_group(app).commands
    summaries = [[f"[`{name}`](#{name})", command.help.partition("\n")[0]] for name, command in commands.items()]
    tables = {"commands": table(["Command", "What it does"], summaries)}
    for name, command in commands.items():
        rows = [_option_row(each) for each in command.params if isinstance(each, TyperOption)]
        tables[f"options of {name}"] = table(["Option", "Meaning"], rows)
    return tables


def _filled(page: Path, regions: Mapping[str, str]) -> str:
    text = page.read_text(encoding="utf-8")
    missing = regions.keys() - {region["name"] for region in _REGION.finditer(text)}
    if missing:
        raise LookupError(f"{page.name} has no place for: {', '.join(sorted(missing))}")
    return _REGION.sub(lambda region: region[1] + regions[region["name"]] + region[3], text)


def pages() -> dict[Path, str]:
    reports = [report_for(target, PrintSource()) for target in find_targets([])]
    written = {"formulas": formulas_page(), "library": library_page(), "findings": findings_page(reports)}
    regions = {ROOT / "README.md": {"counts": counts(reports)}, REFERENCE / "commands.md": command_tables()}
    return {REFERENCE / f"{name}.md": "\n\n".join(parts) + "\n" for name, parts in written.items()} | {
        page: _filled(page, texts) for page, texts in regions.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")

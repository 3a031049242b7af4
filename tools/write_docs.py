"""Writes the pages of the manual that come from the code and the audit. A test holds that they are current.

python -m tools.write_docs
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from tablegen.api.audit import PrintSource, report_for
from tablegen.catalog.library import library
from tablegen.catalog.targets import find_targets
from tablegen.checking.asides import for_page
from tablegen.checking.model import VERDICTS, Finding, Report, tally
from tablegen.formula import FORMULAS, Quantity
from tablegen.formula.maths import linear
from tablegen.formula.plausibility import USUAL_RANGES, UsualRange
from tablegen.report.audit_words import cell_lines
from tablegen.report.equations import formula_equations
from tablegen.report.formulas import formula_records
from tablegen.report.library import expressions_of, in_symbols, library_records, members_of, results_of
from tablegen.text import Phrase, join

ROOT = Path(__file__).parents[1]
_GENERATED = "<!-- Written by `python -m tools.write_docs`. -->"
_COUNTS = re.compile(r"(?<=<!-- counts -->\n).*?(?=\n<!-- /counts -->)", re.DOTALL)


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

Each formula can be called in a catalog, swept with `tablegen sweep`, and imported from `tablegen.kernel`. Units are
N, mm, kg/m³ and degrees, and no input has a default.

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
    yield """Outside these an input is [implausible](limits-of-use.md#implausible-inputs). A name with ! stops
a spec. Each name counts as the input of a formula, and in the tables that the last column gives. Zero is no
slip, except under a name with !."""
    yield table(["Names", "From", "To", "Unit", "Tables"], [_usual_row(usual) for usual in USUAL_RANGES])


def library_page() -> Iterator[str]:
    entries = library()
    yield f"""# Joints, materials and conventions

{_GENERATED}

[Tables without formulas](joints.md) says how to use these. `tablegen list --library` shows the same, also in German.
The clause numbers are [from memory](formulas.md). "ETA" marks the usual rules of screw approvals: use one only if your
approval has it. The texts and their translations are model-made."""
    yield "## Joints"
    yield "In *Members*, wood is any material but steel. The results of a joint that has several each get a column."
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
    yield "The first option is the default. The sentence is what the notes under a table say."
    for name, convention in entries.conventions.items():
        yield f"### `{name}`: {convention.title}"
        rows = [
            [f"`{key}`", markdown(in_symbols(each.sentence)), _code(expressions_of(each)), each.source]
            for key, each in convention.options.items()
        ]
        yield table(["Option", "Sentence", "Rules", "Source"], rows)
    yield "## Inputs"
    yield "A column gives its unit in its header. Under `[let]`, and beside a joint, a plain number has the unit here."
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
    applies = tables + f", for a {usual.thread} thread" * bool(usual.thread)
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
        ["Catalog", "", "Printed numbers", "Match", "Rounding", "Deviate", "Unreadable", "Findings (unsafe)"], rows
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

**The publishers have confirmed none of this.** A finding says that a printed number differs from its recomputed value.
The numbers were keyed by a model from OCR text of the publications, so some differences may be damage to that text.
`tablegen audit` lists every cell, and [Audit rules](audit.md) explains the verdicts."""
    yield counts(reports)
    yield "\n".join(f"- `{report.catalog.name}`: {markdown(report.catalog.about.publication)}" for report in reports)
    groups = sorted(
        (g for report in reports for g in report.findings() if g.first.verdict == "deviates"),
        key=lambda g: g.worst.urgency,
    )
    inferred = [group for group in groups if any(judgement.computed.inferred for judgement in group.judgements)]
    yield "## What follows from stated inputs"
    yield _finding_rows([group for group in groups if group not in inferred])
    yield "## What rests on inferred inputs"
    yield "Here the publication leaves an input or a rule unsaid. The catalog has the one that gives its other numbers."
    yield _finding_rows(inferred)
    yield "## Limits that the tables break"
    places = defaultdict(list)
    for breaching, warning, cells in (breach for report in reports for breach in report.breaches()):
        places[warning].append(f"`{breaching.name}` ({len(cells)})")
    yield table(
        ["Tables (cells)", "Warning"], [[", ".join(tables), markdown(warning)] for warning, tables in places.items()]
    )


def pages() -> dict[Path, str]:
    reports = [report_for(target, PrintSource()) for target in find_targets([])]
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    return {
        ROOT / "docs/reference/formulas.md": "\n\n".join(formulas_page()) + "\n",
        ROOT / "docs/reference/library.md": "\n\n".join(library_page()) + "\n",
        ROOT / "docs/reference/findings.md": "\n\n".join(findings_page(reports)) + "\n",
        ROOT / "README.md": _COUNTS.sub(lambda _: counts(reports), readme),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")

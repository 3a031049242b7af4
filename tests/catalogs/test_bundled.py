"""What holds for every bundled catalog."""

import shutil
from dataclasses import replace
from decimal import Decimal

import pytest
from helpers import CATALOGS, book, run, snapshot

import tablegen
from tablegen.catalog.targets import bundled
from tablegen.checking.published import audit_published
from tablegen.checking.verdicts import judge

each_catalog = pytest.mark.parametrize("name", CATALOGS)

SPAX_CELLS = {
    "5.1": 80, "5.2": 20, "7.1": 81, "7.1a": 21, "7.2": 63, "7.2a": 14, "7.3": 63, "7.3a": 14, "7.3b": 117,
    "7.12": 18, "7.12a": 21, "7.13": 63, "7.13a": 15, "7.14": 71, "7.15": 14, "7.16": 54, "7.16a": 9, "7.17": 120,
}  # fmt: skip


def judgements(name):
    return audit_published(book(name)).judgements


def test_the_spax_guide_has_its_858_results_of_which_seven_differ():
    audit = tablegen.audit(*(f"spax/{table}" for table in SPAX_CELLS))
    assert audit.groupby("table").size().to_dict() == {f"spax/{table}": count for table, count in SPAX_CELLS.items()}
    assert audit["verdict"].value_counts().to_dict() == {"match": 851, "deviates": 7}
    basis = audit.groupby("table")["basis"].agg(set)
    assert (basis["spax/7.3"], basis["spax/7.14"]) == ({"inferred"}, {"stated"})


@each_catalog
def test_every_failure_is_recorded_and_no_record_is_stale(name):
    found = judgements(name)
    assert [j.id for j in found if j.is_new_failure] == []
    recorded = {(finding.table, entry.cell) for finding in book(name).catalog.findings for entry in finding.cells}
    assert recorded == {(j.table.id, j.id) for j in found if j.known and j.verdict != "match"}


@each_catalog
def test_a_value_less_safe_than_the_print_has_a_footnote_with_the_printed_one(name):
    # A step that merely follows from rounded operands is no other value than the print's.
    safer = [j for j in judgements(name) if j.direction == "conservative"]
    safer = [j for j in safer if j.verdict == "deviates" or not j.table.is_example]
    assert safer
    assert [j.id for j in safer if not any(j.printed_text in note.plain() for note in j.cell.notes)] == []


@each_catalog
def test_an_error_of_two_units_in_any_matching_cell_deviates(name):
    planted = 0
    for comparison in audit_published(book(name)).comparisons:
        clean = {j.cell: j for j in comparison.judgements}
        for index, pairing in enumerate(comparison.pairings):
            if pairing.cell not in clean or clean[pairing.cell].verdict != "match":
                continue
            before = clean[pairing.cell]
            wrong = before.printed + (2 if index % 2 else -2) * Decimal(1).scaleb(-before.decimals)
            misprint = replace(pairing, number=replace(pairing.number, digits=format(wrong, "f")))
            # Its neighbours could bear out another rounding; the whole table would only be slower.
            around = (
                comparison.pairings
                if comparison.table.is_example
                else comparison.pairings[max(0, index - 8) : index + 8]
            )
            pairings = [misprint if other is pairing else other for other in around]
            (after,) = [j for j in judge(replace(comparison, pairings=pairings)).judgements if j.cell is pairing.cell]
            from_rounded_operands = comparison.table.is_example and after.verdict == "rounding" and after.operands
            assert after.verdict == "deviates" or from_rounded_operands, (comparison.table.name, after.id)
            assert after.known is None
            planted += 1
    assert planted > 900


@each_catalog
def test_a_second_build_without_the_print_gives_the_same_tables_byte_for_byte(name, built, tmp_path):
    shutil.copytree(bundled()[name], tmp_path / name, ignore=shutil.ignore_patterns("published"))
    assert run("build", tmp_path / name, "-o", tmp_path / "out").status == 0
    first, second = snapshot(built(name)), snapshot(tmp_path / "out" / name)
    assert first.keys() - second.keys() == {f"{name}-audit.{kind}" for kind in ("pdf", "xlsx", "html")}
    assert [path for path in second if second[path] != first[path]] == []

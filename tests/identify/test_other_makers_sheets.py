"""Other makers' sheets, audited with nothing but their approval's parameters. They lie outside the project."""

import csv
import random
import re
from collections import Counter

import openpyxl
import pytest

import tablegen

FILES = [
    "klimas-wkcp.xlsx", "klimas-wkcp-clt.csv", "klimas-wkcp-lvl.csv", "klimas-wkfs.pdf", "klimas-wkfs-crossed.csv",
    "rothoblaas-hbs-plate-steel.xlsx", "rothoblaas-hbs-plate-timber.csv", "eurotec-konstrux.xlsx",
    "eurotec-konstrux-45.csv", "schneider-dowels-steel.csv",
]  # fmt: skip
EDITABLE = [name for name in FILES if not name.endswith(".pdf")]


@pytest.fixture
def folder(shared):
    return shared / "strangers"


def records(path, file):
    with path.open(encoding="utf-8") as lines:
        return [record for record in csv.DictReader(lines) if record["file"] == file]


def approval_of(folder, file):
    name = records(folder / "truth.csv", file)[0]["approval"]
    return folder / name if name else None


def audited(folder, file, path=None):
    return tablegen.audit(path or folder / file, approval=approval_of(folder, file))


def tally(frame, *verdicts):
    return Counter(float(text.replace(",", ".")) for text in frame[frame.verdict.isin(verdicts)].printed)


def changed_copy(source, target, change):
    """`change` takes a number with two decimals and the index of its column, and gives another or None."""
    if source.suffix == ".xlsx":
        book = openpyxl.load_workbook(source)
        for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
            if isinstance(cell.value, int | float) and cell.number_format.startswith("0.00"):
                cell.value = round(change(float(cell.value), cell.column - 1) or cell.value, 2)
        book.save(target)
        return target
    rows = list(csv.reader(source.read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))
    for row in rows:
        for index, text in enumerate(row):
            if re.fullmatch(r"\d+,\d\d|\d\d,\d", text) and not re.search("[a-z]{4}", row[0]):
                number = change(float(text.replace(",", ".")), index)
                row[index] = f"{number:.{len(text.partition(',')[2])}f}".replace(".", ",") if number else text
    target.write_text("\n".join(";".join(row) for row in rows), encoding="utf-8")
    return target


@pytest.mark.parametrize("file", FILES)
def test_confirmed_numbers_match_and_real_deviations_are_reported(folder, file):
    frame, truths = audited(folder, file), records(folder / "truth.csv", file)
    by_status = {
        status: Counter(float(t["printed"]) for t in truths if t["status"] == status)
        for status in ("agrees", "differs")
    }
    assert len(frame) == len(truths)
    assert not by_status["agrees"] - tally(frame, "match", "rounding")
    assert not by_status["differs"] - tally(frame, "deviates")


@pytest.mark.parametrize("file", EDITABLE)
def test_planted_errors_deviate_on_the_unsafe_side_and_nothing_else_changes(folder, file, tmp_path):
    planted = {float(each["printed"]): float(each["wrong"]) for each in records(folder / "planted.csv", file)}
    frame = audited(folder, file, changed_copy(folder / file, tmp_path / file, lambda number, _: planted.get(number)))
    failing = ("deviates", "unchecked", "unmatched", "contradicts")
    assert tally(frame, *failing) - tally(audited(folder, file), *failing) == Counter(planted.values())
    assert set(planted.values()) <= set(tally(frame[frame.direction == "unsafe"], "deviates"))


@pytest.mark.parametrize("file", EDITABLE)
def test_numbers_that_follow_no_method_are_not_explained(folder, file, tmp_path):
    chance = random.Random(1)
    copy = changed_copy(folder / file, tmp_path / file, lambda number, _: number * chance.uniform(0.85, 1.15))
    frame = audited(folder, file, copy)
    forces = frame[frame.unit != "mm"]
    assert (forces.verdict == "match").mean() < 0.1 and not frame.attrs["passed"]


@pytest.mark.parametrize(
    ("file", "column", "count"),
    [
        ("klimas-wkcp.xlsx", 4, 69), ("klimas-wkcp.xlsx", 6, 69), ("klimas-wkcp.xlsx", 11, 69),
        ("klimas-wkcp-lvl.csv", 8, 33), ("klimas-wkcp-lvl.csv", 10, 33), ("klimas-wkfs-crossed.csv", 6, 21),
        ("klimas-wkfs-crossed.csv", 7, 21), ("eurotec-konstrux.xlsx", 4, 24), ("rothoblaas-hbs-plate-timber.csv", 7, 6),
    ],
)  # fmt: skip
def test_a_whole_column_that_is_too_high_is_reported(folder, file, column, count, tmp_path):
    raised = Counter()

    def raise_it(number, index):
        raised.update([round(number * 1.1, 2)] * (index == column))
        return number * 1.1 if index == column else None

    frame = audited(folder, file, changed_copy(folder / file, tmp_path / file, raise_it))
    new = tally(frame, "deviates", "unchecked") - tally(audited(folder, file), "deviates", "unchecked")
    assert raised.total() == count and new == raised


@pytest.mark.parametrize("file", FILES)
def test_the_catalog_that_is_written_from_a_sheet_gives_the_same_verdicts(folder, file, tmp_path):
    catalog = tablegen.new(tmp_path / "theirs", source=folder / file, approval=approval_of(folder, file))
    verdicts = [
        frame[frame.verdict != "unprinted"].verdict.value_counts().to_dict()
        for frame in (tablegen.audit(catalog), audited(folder, file))
    ]
    assert verdicts[0] == verdicts[1]

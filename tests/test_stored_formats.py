"""A folder and a workbook of each format version, as a user stored them. They are never edited."""

from pathlib import Path

from helpers import run
from workbooks import PRINTED, shear

FORMAT_1 = Path(__file__).parent / "stored" / "format-1"


def test_a_catalog_and_theme_of_format_1_open_whole(tmp_path):
    assert run("build", FORMAT_1, "-o", tmp_path).status == 0
    assert len(list(tmp_path.glob("format-1/csv/*.csv"))) == 7 and list(tmp_path.glob("format-1/charts/*.svg"))
    audit = run("audit", FORMAT_1 / "tension", "--format", "csv")
    # By hand: 11.5 · 6 · 48 = 3312 N for the thread, and 10 · 12² = 1440 N for the head.
    printed = [(row["printed"], row["verdict"]) for row in audit.rows if row["printed"]]
    assert printed == [("3.31", "match"), ("1.44", "match"), ("4.41", "deviates"), ("1.44", "match")]
    assert audit.status == 0


def test_a_workbook_of_format_1_keeps_its_values():
    assert shear(FORMAT_1.with_suffix(".xlsx")) == PRINTED

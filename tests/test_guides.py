"""Each guide is followed to the letter. The tests add what a reader would see on opening the files."""

from pathlib import Path

import pytest
from guides import GUIDES, follow
from helpers import pdf_pages


def text_of(path):
    return " ".join(pdf_pages(Path(path)))


def the_report_names_the_misprint():
    # 11 · 8 · 60 = 5280 N
    first_page = pdf_pages(Path("checked/datasheet/datasheet-audit.pdf"))[0]
    assert all(words in first_page for words in ("Unsafe as printed", "5.82", "5.28"))


def the_editions_have_the_entries():
    booklet = text_of("output/my-screws/my-screws.pdf")
    assert all(words in booklet for words in ("Pine screws", "Example Ltd", "Made-up parameters. Not for design."))
    # 12 · 8 · 60 = 5760 N; times (385/350)^0.8; times 0.8/1.3.
    for folder, withdrawal in {"output": "5.76", "glulam": "6.22", "design": "3.54"}.items():
        rows = Path(folder, "my-screws/csv/tension.csv").read_text(encoding="utf-8-sig")
        assert f"Pine 8x100,100,60,40,60,{withdrawal}," in rows


def the_chart_has_the_theme():
    chart = Path("brochure/spax/charts/buckling.svg").read_text(encoding="utf-8")
    assert 'width="340.157' in chart and "#7a1f2b" in chart  # 120 mm in points


def the_booklet_has_the_makers_name():
    booklet = text_of("output/my-screws/my-screws.pdf")
    # 11 · 8 · 70 = 6160 N
    for words in ("Föhre & Lärche", "Föhre 4,5×60", "Beispiel GmbH · Musterstraße 1", "ETA-00/0001", "6.16"):
        assert words in booklet
    assert "Made-up" not in booklet


RESULTS = {
    "check-a-data-sheet": the_report_names_the_misprint,
    "catalog-from-a-workbook": the_editions_have_the_entries,
    "table-for-a-brochure": the_chart_has_the_theme,
    "catalog-in-a-folder": the_booklet_has_the_makers_name,
}


@pytest.mark.parametrize("guide", GUIDES, ids=lambda path: path.stem)
def test_a_guide_works_in_an_empty_folder(guide, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(guide)
    RESULTS[guide.stem]()


@pytest.mark.parametrize(
    "page",
    [
        "```console\ntablegen --version\n```\n```text\ntablegen ... nonsense\n```",
        "It ends with exit status 1.\n```console\ntablegen --version\n```",
        "Open `output/nothing.pdf`.",
    ],
    ids=["output", "status", "file"],
)
def test_a_false_promise_is_noticed(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("guide.md").write_text(page, encoding="utf-8")
    with pytest.raises(AssertionError):
        follow(Path("guide.md"))

"""What holds for the starter of every trade, and one row of each against a hand calculation."""

import tomllib
from math import sqrt

import pytest
from pytest import approx

import tablegen
from tablegen.catalog.inheritance import STANDARD
from tablegen.errors import InputError
from tablegen.table.book import compute_books

STARTERS = STANDARD / "starters"
each_starter = pytest.mark.parametrize("kind", sorted(path.parent.name for path in STARTERS.glob("*/catalog.toml")))


def row(target, **keys):
    cells = compute_books([STARTERS / target])[0].contents[0].results
    return {cell.keys["column"]: cell.value for cell in cells if keys.items() <= cell.keys.items()}


@each_starter
@pytest.mark.parametrize("lang", ["en", "de"])
def test_the_booklet_passes_its_own_audit(kind, lang, tmp_path):
    tablegen.build(STARTERS / kind, output=tmp_path, lang=lang, formats="pdf")
    audited = tablegen.audit(STARTERS / kind, against=tmp_path / kind / f"{kind}.pdf", complete=True)
    assert audited.attrs["passed"], audited[audited["verdict"] != "match"].to_string()


@each_starter
def test_the_numbers_are_said_to_be_made_up(kind):
    notice = tomllib.loads((STARTERS / kind / "catalog.toml").read_text(encoding="utf-8"))["notice"]
    assert "Made-up" in notice["en"] and "Erfunden" in notice["de"]


@pytest.mark.parametrize("kind", ["nails", "dowels"])
@pytest.mark.parametrize("settings", [{}, {"service_class": 2, "duration": "short"}])
def test_every_cell_has_a_value_and_no_warning(kind, settings):
    book = compute_books([STARTERS / kind], settings)[0]
    assert all(cell.value > 0 and not cell.warnings for table in book.contents for cell in table.results)


def test_smooth_and_profiled_nails_take_their_own_rows():
    hinges = 1.15 * sqrt(2 * 0.082 * 350 * 3.1**0.7)  # EN 1995-1-1 (8.6f) and (8.15), without the yield moment
    smooth, profiled = row("nails/smooth", d="3.1", L="80"), row("nails/profiled", d="3.1", L="80")
    withdrawal = 20e-6 * 350**2 * 3.1 * 50  # (8.24a), (8.25)
    assert smooth["withdrawal_timber"] == approx(withdrawal)
    assert smooth["shear_timber_timber"] == approx(hinges * sqrt(3400) + withdrawal / 4)
    assert (profiled["withdrawal_timber"], profiled["head_timber"]) == approx((8 * 3.1 * 50, 18 * 7.5**2))  # (8.23)
    assert profiled["shear_timber_timber"] == approx(hinges * sqrt(3100) + 18 * 7.5**2 / 4)


def test_a_dowel_through_a_plate_across_the_grain():
    moment, embedment = 0.3 * 360 * 12**2.6, 0.082 * 0.88 * 350 / (1.35 + 0.015 * 12)  # (8.30) to (8.33)
    capacity, thickness = row("dowels/dowels-inner-plate", d="12", alpha="90").values()
    assert capacity == approx(2.3 * sqrt(moment * embedment * 12) / 1000)  # (8.11h)
    assert 0 <= thickness - 1.15 * 4 * sqrt(moment / embedment / 12) < 1  # DIN EN 1995-1-1/NA 8.2.5


def test_a_misspelt_kind_of_fastener_is_refused(tmp_path):
    articles = tablegen.new(tmp_path / "mine", source=STARTERS / "nails") / "articles.csv"
    articles.write_text(articles.read_text(encoding="utf-8").replace("profiled-nail;4;75", "ring;4;75"), "utf-8")
    with pytest.raises(InputError, match=r"articles\.csv, row 14, column fastener: There is no fastener 'ring'"):
        compute_books([tmp_path / "mine"])

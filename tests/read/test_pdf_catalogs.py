"""Pages in the styles of fastener catalogs come back with their titles, headers and rows."""

import random
import runpy
import shutil

import pytest
from read.catalog_pages import as_read, make_page
from read.catalog_setting import set_with_libreoffice, set_with_reportlab, set_with_typst

from tablegen.read import read_grids


def assert_read_back(path, pages):
    grids = read_grids(path)
    for number, page in enumerate(pages, 1):
        found = {grid.title: grid for grid in grids if grid.rows[0][0].page == number}
        assert sorted(found) == sorted(sample.title for sample in page.samples()), (number, page.look)
        for sample in page.samples():
            assert as_read(found[sample.title], len(sample.body)) == (sample.title, sample.headings(), sample.rows())


@pytest.mark.parametrize("seed", range(18))
def test_reportlab(tmp_path, seed):
    pages = [make_page(random.Random(seed))]
    set_with_reportlab(pages, tmp_path / "t.pdf")
    assert_read_back(tmp_path / "t.pdf", pages)


def test_typst(tmp_path):
    pages = [make_page(random.Random(seed)) for seed in range(100, 120)]
    set_with_typst(pages, tmp_path / "t.pdf")
    assert_read_back(tmp_path / "t.pdf", pages)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice(tmp_path):
    pages = [make_page(random.Random(seed)) for seed in range(200, 214)]
    set_with_libreoffice(pages, tmp_path / "t.pdf")
    assert_read_back(tmp_path / "t.pdf", pages)


def test_rows_of_real_data_sheets(shared):
    def extract(path, number):
        return [] if path.stem.startswith("ecko") else [r for g in read_grids(path, int(number)) for r in g.texts()]

    score = runpy.run_path(str(shared / "pdf-tables" / "score"))["score"]
    # Nine of the 120 rows are on a page that can only be read from its picture.
    assert score(shared / "data-sheets", extract) == (111, 120)

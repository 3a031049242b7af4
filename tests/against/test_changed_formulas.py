"""A booklet in whose method section a layout person has changed a formula."""

from dataclasses import replace

import pytest
from helpers import write_catalog

import tablegen
from tablegen.api.options import style_for
from tablegen.catalog.catalog import load_catalog
from tablegen.render.pdf.document import pdf_job
from tablegen.report.booklet import booklet
from tablegen.table.book import compute_book
from tablegen.text import literal

CATALOG = {
    "catalog.toml": 'format = 1\ntitle = "Screws 2000"',
    "screws.csv": "d [mm],M_y [Nm]\n6,9\n8,20\n10,33",
    "tables/loads.toml": """title = "Loads of screws"
rows = "screws"
let = { rho_k = 350, t = 40, f_h = "embedment_driven(rho_k, d)" }
[[column]]
name = "load"
symbol = "R_k"
value = "1.15 * sqrt(2 * M_y * f_h * d) + 0.35 * t"
unit = "kN"
digits = 2
""",
}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    return write_catalog(tmp_path_factory.mktemp("formulas") / "mine", CATALOG)


def audit(catalog, folder, change, language="en"):
    """Audits the booklet after `change` has had the list of equations of each of its parts."""
    book = compute_book(load_catalog(catalog))
    document = booklet(book, language)
    for part in document.parts:
        part.equations = change(part.equations)
    (folder / "proof.pdf").write_bytes(pdf_job(document, style_for(book.catalog, language, None))())
    return tablegen.audit(catalog, against=folder / "proof.pdf", complete=True)


def retyped(*pairs):
    def changed(maths):
        return dict(pairs).get(maths, maths) if isinstance(maths, str) else list(map(changed, maths))

    return lambda equations: [replace(equation, maths=changed(equation.maths)) for equation in equations]


def causes(found):
    return list(found[found.verdict != "match"].cause)


@pytest.mark.parametrize(
    ("language", "old", "new", "cause"),
    [
        ("en", "0.082", "0.092", "'Embedment strength, not predrilled' has 0.082 in place of 0.092."),
        ("de", "1,15", "1,51", "'Loads of screws' has 1,15 in place of 1,51."),
        ("fr", "−0,3", "−0,2", "has 0,3 in place of 0,2."),
        ("it", "−0,3", "0,3", "The print lacks − of the catalog's formula"),
        ("en", "2", "2 · 2", "The print adds 2 to the catalog's formula 'Loads of screws'."),
        ("en", "+", "−", "has + in place of −."),
    ],
)
def test_a_changed_figure_or_sign_fails(catalog, tmp_path, language, old, new, cause):
    found = audit(catalog, tmp_path, retyped((old, new)), language)
    assert not found.attrs["passed"]
    assert [cause in each for each in causes(found)] == [True]


def test_a_figure_must_stand_in_its_own_formula(catalog, tmp_path):
    assert len(causes(audit(catalog, tmp_path, retyped(("0.082", "0.35"), ("0.35", "0.082"))))) == 2


def test_the_same_number_in_other_figures_passes(catalog, tmp_path):
    found = audit(catalog, tmp_path, retyped(("0.35", "0,350")))
    assert found.attrs["passed"]
    assert not any("Equations" in remark for remark in found.attrs["remarks"])


def test_a_changed_word_in_a_caption_fails(catalog, tmp_path):
    def change(equations):
        return [replace(e, applies_to=literal(e.applies_to.plain().replace("not ", ""))) for e in equations]

    assert ["strength not predrilled" in each for each in causes(audit(catalog, tmp_path, change))] == [True]


def test_an_equation_that_is_left_out_is_named(catalog, tmp_path):
    found = audit(catalog, tmp_path, lambda equations: [e for e in equations if "0.082" not in str(e.maths)])
    assert found.attrs["passed"]
    assert any(remark.endswith("as text: Embedment strength, not predrilled") for remark in found.attrs["remarks"])


OWN_FORMULAS = [
    "(d / 7.25) ** 0.8 * k_batch",
    "1250 / (1.2 * cos(32.5) ** 2 + d) * 0.92",
    "(1.15 if d <= 7.55 else 0.95) * min(12.75 * d, 90) / 3",
    "sqrt(0.0004 * d) ** (2 / 3) + ceil(abs(d - 3.17)) * k_batch",
    "ceil(12.75 ** (2 / 3)) * d",
]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_no_piece_of_an_own_formula_is_taken_for_a_result(tmp_path, language):
    def entries(kind, prefix):
        lines = '[[{}]]\nname = "{}_{}"\ntitle = "Case {}"\nunit = "N"\ndigits = 2\nvalue = "{}"\n'
        return "".join(lines.format(kind, prefix, n, "IJKLM"[n], each) for n, each in enumerate(OWN_FORMULAS))

    files = {
        "catalog.toml": 'format = 1\ntitle = "Mine"\nlet.k_batch = { value = 0.98, unit = "-" }',
        "screws.csv": "d [mm]\n6\n8\n10",
        "tables/loads.toml": 'title = "Loads"\nrows = "screws"\n' + entries("column", "R"),
        "tables/example.toml": 'title = "Example"\nlet.d = { value = 8, unit = "mm" }\n' + entries("step", "F"),
    }
    found = audit(write_catalog(tmp_path / "mine", files), tmp_path, list, language)
    assert causes(found) == []
    assert found.attrs["passed"]

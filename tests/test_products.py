"""The pages of the products, and the audit of such a table of parameters."""

import re
from xml.etree import ElementTree

import pypdfium2
import pytest
from helpers import SMALL, pdf_pages, run, write_catalog

from tablegen.catalog.schema import HEAD_SHAPES
from tablegen.render.document import Division, Document
from tablegen.render.pdf.document import pdf_job
from tablegen.render.sketches.products import product_svg
from tablegen.render.theme import Style, Theme
from tablegen.report.products import product_parts, tabulated
from tablegen.table.book import compute_books
from tablegen.table.products.model import Looks
from tablegen.text import literal

LOADS = "\nTimber\nd,L,timber_timber\n6,100,2.08\n8,80,2.59\n8,100,3.28\n"
ACROSS = """Diameter,d,[mm],6,8
Head diameter,d_head,[mm],12.0,14.5
Length,L,[mm],100,80–100
Yield moment,My,[Nm],9.5,20.1
"""
DOWN = "Nenndurchmesser [mm],Kopfdurchmesser dK [mm],Fließmoment [Nmm],VPE\n6,12,9500,100\n8,14.5,20100,50\n"
TWO_STEELS = "steel,d [mm],M_y [Nm]\n=1+1,6,9.5\n=1+1,8,20.1\n<script>,6,7\n<script>,8,16\n"
SVG = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10" onload="alert(1)"><script>alert(2)</script>
<a href="javascript:alert(3)"/>
<text y="8" font-size="6" style="font-family:Unknown">Own</text></svg>"""


def small_with(folder, about="", **files):
    return write_catalog(folder, SMALL | {"catalog.toml": SMALL["catalog.toml"] + about} | files)


def two_steels(folder):
    table = (
        'title = "Moments"\nrows = "steels"\n[[column]]\nname = "twice"\nvalue = "2 * M_y"\nunit = "Nm"\ndigits = 1\n'
    )
    about = 'format = 1\ntitle = "Two"\n[spec.steels]\nkey = ["steel", "d"]\n'
    return write_catalog(folder, {"catalog.toml": about, "steels.csv": TWO_STEELS, "tables/t.toml": table})


def parts_of(target, **settings):
    return product_parts(compute_books([str(target)], settings)[0], "en")


def rows_of(part):
    rows = {}
    for box in part.layouts[0].boxes:
        rows.setdefault(box.row, []).append(box.texts("en")[0].plain() + box.marks)
    return {name: rest for name, *rest in rows.values()}


def symbols_in(svg):
    return {"".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def pdf_of(parts):
    return pdf_job(Document(literal("T"), literal(""), [Division(literal(""), parts)]), Style("en", Theme()))()


def failures(catalog, proof, text, *options):
    proof.write_text(text, encoding="utf-8")
    audit = run("audit", catalog, "--against", proof, "--format", "csv", *options)
    failed = [row for row in audit.rows if row["verdict"] != "match"]
    assert audit.status == bool(failed), audit.err
    return failed


def test_parameters_stand_by_diameter_in_the_units_of_their_spec(small):
    (part,) = parts_of(small)
    assert rows_of(part) == {
        "Diameter": ["d", "[mm]", "6", "8"],
        "Head diameter": ["d_head", "[mm]", "12.0", "14.5"],
        "Length": ["L", "[mm]", "100", "80–100"],
        "Thread length": ["b", "[mm]", "50", "52"],
        "Yield moment": ["M_y,k", "[Nm]", "9.5", "20.1"],
        "Withdrawal parameter": ["f_ax,k", "[N/mm²]", "11.7", "11.7"],
        "Pull-through parameter": ["f_head,k", "[N/mm²]", "10.5", "10.5"],
        "Associated density": ["ρ_a", "[kg/m³]", "350", "350"],
    }
    assert part.drawing is None  # nothing says that it is a screw
    names = {datum.name for datum in tabulated(compute_books([str(small)])[0])}
    assert names == {"d_head", "M_y", "f_ax", "f_head", "rho_a"}


def test_one_table_shows_only_what_it_reads():
    (part,) = parts_of("hbs/clt-tension")
    assert rows_of(part)["Diameter"][2:] == ["6", "8", "10", "12"]
    assert "Yield moment" not in rows_of(part)


def test_inferred_and_changed_values_are_marked(tmp_path):
    (part,) = parts_of(small_with(tmp_path, '[spec.screws]\ninferred.d_head = "Measured."\n'), M_y="15")
    assert rows_of(part)["Head diametera)"][2:] == ["12.0", "14.5"]
    assert rows_of(part)["Yield momentb)"][2:] == ["15", "15"]
    assert list(map(str, part.footnotes)) == ["a) Inferred, not stated. Measured.", "b) Changed for this edition."]


def test_each_text_in_the_key_is_a_product(tmp_path):
    found = {str(part.title): rows_of(part)["Yield moment"][2:] for part in parts_of(two_steels(tmp_path))}
    assert found == {"=1+1": ["9.5", "20.1"], "<script>": ["7", "16"]}


def test_a_column_is_known_by_what_the_formulas_take_it_for(tmp_path):
    files = {name: SMALL[name].replace("M_y", "M_yield") for name in ("screws.csv", "tables/timber.toml")}
    (part,) = parts_of(small_with(tmp_path, **files))
    assert rows_of(part)["Yield moment"] == ["M_yield", "[Nm]", "9.5", "20.1"]


def test_the_drawing_has_the_dimensions_of_the_table():
    (part,) = parts_of("hbs/timber")
    assert symbols_in(part.drawing.svg(Style("en", Theme()))) == {"d", "dhead", "dwasher", "L", "b"}
    assert "countersunk head" in str(part.drawing.description)


def test_each_shape_has_a_drawing_of_its_own():
    forms = [Looks("screw", heads=(head,)) for head in HEAD_SHAPES] + [Looks("screw", full_thread=True)]
    forms += map(Looks, ("screw", "anchor", "nail", "profiled-nail", "dowel", "bolt"))
    drawings = {product_svg(looks, {"d": ["d"], "L": ["<L>"]}, Theme()) for looks in forms}
    assert len(drawings) == len(forms)
    assert all(symbols_in(svg) == {"d", "<L>"} for svg in drawings)


def test_a_drawing_of_the_user_is_set(tmp_path):
    parts = parts_of(small_with(tmp_path, '[[product]]\ndrawing = "own.svg"\n', **{"own.svg": SVG}))
    assert "Own" in pypdfium2.PdfDocument(pdf_of(parts))[0].get_textpage().get_text_range()
    assert "alert" not in parts[0].drawing.svg(Style("en", Theme()))


@pytest.mark.parametrize(
    ("about", "message"),
    [
        ('[[product]]\ndrawing = "none.svg"', "is not a file here"),
        ('[[product]]\ndrawing = "../out.svg"', "lies outside"),
        ('[[product]]\ndrawing = "broken.png"', "cannot be read as a drawing"),
        ('[[product]]\nspec = "screw"', "no spec 'screw'"),
        ('[[product]]\nrows = { steel = "A2" }', "no key 'steel'"),
        ('[[product]]\ntables = "timbre"', "no table 'timbre'"),
        ('[[product]]\nhead = "round"', "does not fit 'head'"),
        ('[parameter]\nd_hed = { title = "Head" }', "no column or input 'd_hed'"),
        ('[parameter]\nA = { like = "thick" }', "no kind of parameter 'thick'"),
    ],
)
def test_a_slip_in_the_keys_is_refused_with_its_line(tmp_path, about, message):
    catalog = small_with(tmp_path / "small", about, **{"broken.png": "no picture", "proof.txt": LOADS})
    refusal = run("audit", catalog, "--against", catalog / "proof.txt")
    assert refusal.status == 2
    assert message in " ".join(refusal.err.split())
    assert "catalog.toml" in refusal.err


@pytest.mark.parametrize("table", [ACROSS, ACROSS.replace("80–100", "80–\n,,,,100"), DOWN, ""])
def test_right_parameters_pass(small, tmp_path, table):
    assert failures(small, tmp_path / "proof.csv", table + LOADS, "--complete") == []


@pytest.mark.parametrize(
    ("table", "right", "wrong", "cause"),
    [
        (ACROSS, "20.1", "21.0", "Yield moment M_y,k for d = 8 mm: the catalog has 20.1 Nm"),
        (ACROSS, "20.1", "20", "the catalog has 20.1 Nm"),
        (ACROSS, "20.1", "–", "the catalog has 20.1 Nm"),
        (ACROSS, "14.5", "15.4", "Head diameter d_head for d = 8 mm: the catalog has 14.5 mm"),
        (ACROSS, "80–100", "80–120", "the catalog has 80–100 mm"),
        (ACROSS, "[Nm]", "[kN]", "The catalog has 'Yield moment M_y,k [Nm]'"),
        (ACROSS, "d_head", "L", "The catalog has 'Head diameter d_head [mm]'"),
        (DOWN, "9500", "5900", "for d = 6 mm: the catalog has 9500 Nmm"),
    ],
)
def test_a_wrong_parameter_contradicts(small, tmp_path, table, right, wrong, cause):
    (failure,) = failures(small, tmp_path / "proof.csv", table.replace(right, wrong) + LOADS)
    assert failure["verdict"] == "contradicts"
    assert cause in failure["cause"]


@pytest.mark.parametrize(
    ("right", "wrong", "direction"),
    [
        ("20.1", "21.0", "unsafe"),
        ("20.1", "10.1", "conservative"),
        ("14.5", "15.4", "unsafe"),
        ("350,350", "350,310", "unsafe"),  # the capacity is multiplied by (ρ_k / ρ_a)^0.8
        ("350,350", "350,380", "conservative"),
    ],
)
def test_a_parameter_is_unsafe_if_a_reader_gets_more_from_it(small, tmp_path, right, wrong, direction):
    text = ACROSS + "Associated density,,[kg/m³],350,350\n"
    (failure,) = failures(small, tmp_path / "proof.csv", text.replace(right, wrong) + LOADS)
    assert failure["direction"] == direction


def test_the_first_page_of_the_report_names_a_wrong_parameter(small, tmp_path):
    (tmp_path / "proof.csv").write_text(ACROSS.replace("20.1", "21.0") + LOADS, "utf-8")
    run("audit", small, "--against", tmp_path / "proof.csv", "-o", tmp_path / "out")
    page = " ".join(pdf_pages(tmp_path / "out/small/small-audit.pdf")[0].split())
    assert re.search(r"Yield moment M.* for d = 8 mm \(row \d+, column \w+\) 21.0 20.1 Nm", page)


def test_what_the_catalog_lacks_is_unchecked_until_it_is_ignored(small, tmp_path):
    text = ACROSS + "Torsional strength,,[Nm],10,25\n" + LOADS
    assert [row["verdict"] for row in failures(small, tmp_path / "proof.csv", text)] == ["unchecked"] * 2
    assert failures(small, tmp_path / "proof.csv", text, "--column", "Torsional strength=ignore") == []


def test_a_table_is_held_to_the_product_that_is_named_above_it(tmp_path):
    loads = "\nMoments\nsteel,d,twice\n<script>,6,14.0\n<script>,8,32.0\n"
    catalog, table = two_steels(tmp_path / "two"), "Diameter,[mm],6,8\nYield moment,[Nm],9.5,20.1\n"
    found = failures(catalog, tmp_path / "proof.csv", "<script>\n" + table + loads)
    assert [row["printed"] for row in found if row["verdict"] == "contradicts"] == ["9.5", "20.1"]


def test_a_product_at_the_top_of_a_page_is_not_taken_for_the_one_before(tmp_path):
    rows = "".join(f"Type {n},6,{n}\n" + f"Type {n},8,{n + 20}\n" * (n % 2) for n in range(10, 34))
    catalog = write_catalog(two_steels(tmp_path / "in" / "many"), {"steels.csv": "steel,d [mm],M_y [Nm]\n" + rows})
    run("build", catalog, "--format", "pdf", "-o", tmp_path)
    assert run("audit", catalog, "--against", tmp_path / "many" / "many.pdf").status == 0


def test_a_booklet_with_an_old_yield_moment_fails(small, tmp_path):
    run("build", small, "--format", "pdf", "--lang", "de", "-o", tmp_path / "out")
    booklet = next((tmp_path / "out").rglob(f"{small.name}.pdf"))
    assert run("audit", small, "--against", booklet, "--complete").status == 0
    write_catalog(small, {"screws.csv": SMALL["screws.csv"].replace("20.1", "20.2")})
    rows = run("audit", small, "--against", booklet, "--format", "csv").rows
    assert [row["printed"] for row in rows if row["verdict"] == "contradicts" and "M_y,k" in row["cause"]] == ["20,1"]

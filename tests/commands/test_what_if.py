import shutil

import openpyxl
import pytest
from helpers import edit, pdf_pages, run

import tablegen


def values(table, **settings):
    return tablegen.compute(table, set=settings).cells


def test_another_density_is_stated_on_the_page_and_not_audited(tmp_path):
    assert run("build", "hbs/timber", "--set", "rho_k=420", "-o", tmp_path).status == 0
    assert not list(tmp_path.glob("hbs/*audit*"))
    assert all(
        "Changed inputs: ρk = 420 kg/m³" in page.replace("ρ k", "ρk") for page in pdf_pages(tmp_path / "hbs/hbs.pdf")
    )
    sheet = openpyxl.load_workbook(tmp_path / "hbs/hbs.xlsx")["timber"]
    assert "Changed inputs: ρk = 420 kg/m³" in [cell.value for cell in sheet["A"]]
    assert "# Changed inputs" in (tmp_path / "hbs/csv/timber.csv").read_text(encoding="utf-8")
    thread = values("hbs/timber", rho_k=420).query("d == 8 and L == 100 and column == 'withdrawal'")
    assert thread["value"].item() == pytest.approx(11.7 * 8 * 52 * 1.2**0.8 / 1000)


def test_an_axis_is_swept_anew():
    table = values("spax/7.3", rho_k="350,385").query("d == 8")
    assert table[["rho_k", "rounded"]].values.tolist() == [[350, 2218], [385, 2327]]  # 2218.47 · √1.1
    assert sorted(set(values("spax/7.17", alpha="15:30:5")["alpha"])) == [15, 20, 25, 30]
    assert set(values("hbs/timber", d=8)["d"]) == {8}


def test_several_values_of_a_constant_repeat_the_table(small):
    table = values(small / "timber", rho_k=[385, 420])
    assert table["rho_k"].tolist() == [385] * 3 + [420] * 3 and table["rounded"].tolist()[:3] == [2.08, 2.59, 3.28]
    assert (table["value"][3:].to_numpy() > table["value"][:3].to_numpy()).all()


@pytest.mark.parametrize("given", [20.1, "20100Nmm", "20,1;"])
def test_a_setting_is_in_the_unit_of_the_spec_unless_it_has_its_own(small, given):
    assert values(small / "timber", M_y=given)["rounded"].tolist()[1:] == [2.59, 3.28]


def test_design_values_come_from_the_same_tables(tmp_path):
    settings = {"service_class": 2, "duration": "mittel"}
    shear = values("spax/7.3", **settings).query("rho_k == 350 and d == 8")
    head = values("hbs/timber", **settings).query("d == 8 and L == 100 and column == 'head'")
    assert (shear["rounded"].item(), head["rounded"].item()) == (1613, 1.47)  # 0.8 · 2218.47 / 1.1; 0.8 · 2.3825 / 1.3
    tablegen.build("spax/7.3", output=tmp_path, formats="pdf", set=settings)
    text = " ".join(pdf_pages(tmp_path / "spax/spax.pdf")).replace("R d", "Rd")
    assert "Design values for service class 2, load duration medium" in text and "Rd in N" in text


@pytest.mark.parametrize(
    ("target", "setting", "words"),
    [
        ("hbs", "rho_kk=420", "Did you mean 'rho_k'"),
        ("spax/7.3", "f_y=900", "Nothing reads 'f_y'"),
        ("hbs/timber", "rho_k=dense", "no number"),
        ("hbs/timber", "rho_k=420kN", "kg/m³"),
        ("hbs/timber", "rho_k=0.42", "implausible"),
        ("hbs/timber", "d=7", "d = 7"),
        ("spax/7.3", "d=7", "no row"),
        ("spax/7.3", "duration=short", "service_class"),
        ("spax/7.17", "alpha=0:90:0.0001", "900,001 values"),
    ],
)
def test_a_setting_that_cannot_apply_is_an_error(tmp_path, target, setting, words):
    result = run("build", target, "--set", setting, "-o", tmp_path / "out", "--format", "csv")
    assert result.status == 2 and words in result.err and not (tmp_path / "out").exists()


@pytest.fixture
def revised(small, tmp_path):
    shutil.copytree(small, tmp_path / "revised")
    edit(tmp_path / "revised/screws.csv", "9.5", "11")
    edit(tmp_path / "revised/screws.csv", "20.1", "18")
    edit(tmp_path / "revised/articles.csv", "8,80,52,28\n", "8,120,60,60\n")
    return tmp_path / "revised"


def test_diff_lists_lowered_capacities_first(small, revised):
    changes = tablegen.diff(small, revised)
    assert changes[["cell", "change"]].values.tolist() == [
        ["d=8 L=100 column=timber_timber", "fell"],
        ["d=6 L=100 column=timber_timber", "rose"],
        ["d=8 L=80 column=timber_timber", "removed"],
        ["d=8 L=120 column=timber_timber", "added"],
    ]
    assert changes.loc[0, ["old", "new"]].tolist() == [3.28, 3.13]  # 2682.4 · √(18 / 20.1) + 595.6
    assert "M_y screws d=8 20.1 Nm 18 Nm" in " ".join(run("diff", small, revised).out.split())
    assert run("diff", small, small, "--format", "csv").out.count("\n") == 1


def test_diff_shows_a_change_of_the_governing_mode(small):
    change = tablegen.diff(small, set={"M_y": 25}).set_index("cell").loc["d=8 L=100 column=timber_timber"]
    assert (change["old_mode"], change["new_mode"]) == ("f", "d")


def test_the_revision_note_marks_the_changed_cells(small, revised, tmp_path):
    assert run("diff", small, revised, "-o", tmp_path / "note").status == 0
    note = tmp_path / "note/revised/revised-diff"
    sheet = openpyxl.load_workbook(note.with_suffix(".xlsx"))["timber"]
    assert "▼\u00a03.13\u00a0(3.28)" in [cell.value for row in sheet.iter_rows() for cell in row]
    assert "3.13 (3.28)" in " ".join(pdf_pages(note.with_suffix(".pdf"))) and note.with_suffix(".csv").exists()


def test_the_revision_note_names_tables_and_cells_as_the_page_does(small, revised, tmp_path):
    tablegen.diff(small, revised, output=tmp_path / "note")
    note = tmp_path / "note/revised/revised-diff"
    sheet = openpyxl.load_workbook(note.with_suffix(".xlsx"))["Changed cells"]
    for text in (" ".join(pdf_pages(note.with_suffix(".pdf"))), " ".join(str(cell.value) for cell in sheet["A"])):
        # The first was removed, and so is named after the old table.
        assert all(name in " ".join(text.split()) for name in ("8 × 80, Timber to timber", "8 × 120, Timber to timber"))
        assert "timber_timber" not in text
    assert "d=8 L=80 column=timber_timber" in note.with_suffix(".csv").read_text(encoding="utf-8")

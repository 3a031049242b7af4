"""Ways in which a cell once got the value, limits or words of another. Values are worked out by hand."""

import math
import pickle

import openpyxl
import pytest
from helpers import one_table, pdf_pages, run, write_catalog

import tablegen
from tablegen.catalog.targets import Target, bundled
from tablegen.table.book import compute_target

NEWTONS = 'unit = "N"\ndigits = 0\n'
HINGES = 1.15 * math.sqrt(2 * 9000 * 20 * 6)  # 1690 N
JOINT = """[let]
R = "johansen_single_shear(6, 90, 90, 20, 20, 9000, 0, 0)"
R_dense = "johansen_single_shear(6, 90, 90, 40, 40, 9000, 0, 0)"
R_plate = "johansen_steel_plate(6, 90, 2, 20, 9000, 0, 0)"
R_nail = "embedment_driven_nail(350, 8) * 100"
"""


def cells(folder, table, settings=None, **specs):
    return tablegen.compute(one_table(folder, table, **specs) / "t", set=settings).cells


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("mode(R, 'a')", 20 * 90 * 6),
        ("mode(design_value(R, 0.9, 1.3), 'a')", 20 * 90 * 6 * 0.9 / 1.3),
        ("mode(2 * R + 100, 'f')", 2 * HINGES + 100),
        ("mode(min(R, R_dense), 'f')", HINGES),
        ("mode(min(R_dense, R), 'f')", HINGES),
        ("mode(R if R < 2000 else R_dense, 'a')", 20 * 90 * 6),
        ("mode(min(R, R_dense), 'R_dense')", HINGES * math.sqrt(2)),
        ("mode(R_plate, 'e')", HINGES * math.sqrt(2)),
        ("mode(min(R, R_nail), 'R_nail')", None),
    ],
)
def test_a_mode_keeps_what_stands_around_its_capacity(tmp_path, value, expected):
    write_catalog(tmp_path, {"tables/_joint.toml": JOINT})
    found = cells(tmp_path, f'use = "_joint"\nvalue = "{value}"\n{NEWTONS}')["value"].item()
    assert found == (expected and pytest.approx(expected))


def test_a_mode_of_an_inferred_capacity_is_inferred(tmp_path):
    let = 'R = { value = "johansen_thin_plate(6, 90, 20, 9000, 0, 0)", basis = "inferred" }'
    assert cells(tmp_path, f"value = \"mode(R, 'a')\"\n{NEWTONS}[let]\n{let}")["basis"].item() == "inferred"


def test_an_empty_limit_does_not_excuse_the_one_beside_it(tmp_path):
    table = f'rows = "s"\nvalue = "10 * d"\n{NEWTONS}check = [{{ holds = "low <= d <= high", warning = "Out." }}]'
    found = cells(tmp_path, table, s="d [mm],low [mm],high [mm]\n4,5,\n6,5,\n8,,7\n10,,\n")
    assert found["warning"].tolist() == ["Out.", "", "Out.", ""]


CHART = """title = "C"
points = { x = [1, 2] }
x = { show = "x" }
y = { value = "k * x", digits = 1, let = { k = 1000 } }
[[series]]
name = "common"
unit = "kN"
[[series]]
name = "other_value"
value = "500 * x"
unit = "N"
note = "By another rule."
[[series]]
name = "other_let"
let = { k = 3000 }
[[series]]
name = "measured"
points = { x = [2] }
value = "1800"
style = "points"
"""


@pytest.fixture
def chart(tmp_path):
    return write_catalog(tmp_path, {"catalog.toml": 'format = 1\ntitle = "T"', "charts/c.toml": CHART}) / "c"


def lines(figure):
    return [line.get_xydata().tolist() for line in figure.axes[0].lines]


def test_a_series_has_its_own_value_in_the_unit_of_the_axis(chart):
    figure = tablegen.chart(chart)
    assert lines(figure) == [[[1, 1], [2, 2]], [[1, 0.5], [2, 1]], [[1, 3], [2, 6]], [[2, 1.8]]]
    assert "By another rule." in " ".join(text.get_text() for text in figure.texts)
    assert tablegen.explain(chart, series="other_value", x=2).value == 1


def test_given_points_stay_where_they_are_in_a_new_sweep(chart):
    drawn = lines(tablegen.chart(chart, set={"x": [3, 4]}))
    assert (drawn[0], drawn[3]) == ([[3, 3], [4, 4]], [[2, 1.8]])
    assert [[90, 1.25]] in lines(tablegen.chart("spax/k_ax", set={"alpha": "0:90:30"}))
    with pytest.raises(tablegen.InputError, match="Nothing reads"):
        tablegen.chart("spax/k_ax", set={"k_ax_90": 1.1})


@pytest.fixture
def two_units(tmp_path):
    def table(let, unit):
        return f'title = "For {{t}} {unit}"\nvalue = "100 * t"\n{NEWTONS}[let]\nt = {let}'

    files = {"tables/a.toml": table('{ value = 2, unit = "cm" }', "cm"), "tables/b.toml": table(30, "mm")}
    return write_catalog(tmp_path / "c", files | {"catalog.toml": 'format = 1\ntitle = "T"'})


@pytest.mark.parametrize(
    ("table", "given", "newtons", "title"),
    [
        ("a", 5, 5000, "For 5 cm"),
        ("b", 5, 500, "For 5 mm"),
        ("a", "40mm", 4000, "For 4 cm"),
        ("b", "4cm", 4000, "For 40 mm"),
    ],
)
def test_a_setting_is_read_and_shown_in_the_unit_of_its_table(two_units, table, given, newtons, title):
    view = tablegen.compute(two_units / table, set={"t": given})
    assert view.cells["value"].item() == newtons and title in str(view)


def test_a_setting_for_tables_in_two_units_needs_its_own(two_units, tmp_path):
    result = run("build", two_units, "--set", "t=5", "-o", tmp_path / "out", "--format", "csv")
    assert result.status == 2 and "in cm and in mm" in result.err
    assert tablegen.diff(two_units, set={"t": "5cm"})["new"].tolist() == [5000, 5000]


@pytest.mark.parametrize("bad", ["rho_k=420", [420], {"rho_k": None}, {"rho_k": [[1]]}, {"rho_k": {}}, {3: 4}])
def test_a_bad_set_is_an_input_error(small, bad):
    for call in (tablegen.compute, tablegen.diff, tablegen.build):
        with pytest.raises(tablegen.InputError):
            call(small / "timber", set=bad)


def test_a_formula_can_be_pickled():
    assert pickle.loads(pickle.dumps(tablegen.kernel.yield_moment_staple))(2) == 1200


def test_a_title_and_a_note_name_every_value_of_a_setting(tmp_path):
    table = f'notes = ["Twice that is {{twice}}."]\n{NEWTONS}[let]\nk = 1\ntwice = "2 * k"\n'
    table += '[[block]]\nname = "a"\ntitle = "With {k}"\nvalue = "100 * k"\n[[block]]\nname = "b"\nvalue = "7"'
    view = tablegen.compute(one_table(tmp_path, table) / "t", set={"k": [2, 3]})
    assert view.cells["value"].tolist() == [200, 300, 7]
    assert all(words in str(view) for words in ("Twice that is 4; 6.", "With 2, k = 2", "With 3, k = 3"))


NOTED = f"""{NEWTONS}value = "500"
check = [{{ holds = "n < 3", warning = "Too many." }}]
[[row]]
over = {{ m = [1] }}
note = "Of the row."
[[column]]
note = "Of the group."
[[column.column]]
over = {{ n = [1, 2, 3] }}
merge = true
[[cell]]
where = "n == 2"
note = "Of one cell."
"""


def test_every_footnote_reaches_every_output(tmp_path):
    folder = one_table(tmp_path / "c", NOTED)
    workbook, pdf = sorted(tablegen.build(folder, output=tmp_path / "out", formats="xlsx,pdf"), reverse=True)
    view = tablegen.compute(folder / "t")
    sheet = " ".join(str(cell.value) for cell in openpyxl.load_workbook(workbook)["t"]["A"])
    for output in (str(view), view._repr_html_(), sheet, " ".join(pdf_pages(pdf))):
        assert all(note in output for note in ("Too many.", "Of the row.", "Of the group.", "Of one cell."))
    assert view.cells["note"].tolist() == ["", "Of one cell.", ""]


def test_only_the_pages_of_a_changed_table_say_so(tmp_path):
    def long_table(name):
        return f'title = "{name}"\nrows = {{ n = "1:150" }}\nvalue = "{name} * n"\n{NEWTONS}'

    files = {"tables/a.toml": long_table("early"), "tables/b.toml": long_table("late")}
    write_catalog(tmp_path / "c", files | {"catalog.toml": 'format = 1\ntitle = "T"\n[let]\nearly = 2\nlate = 3'})
    (path,) = tablegen.build(tmp_path / "c", output=tmp_path / "out", formats="pdf", set={"early": 5})
    pages = pdf_pages(path)
    early, late = ([page for page in pages if f"{name} (continued)" in page] for name in ("early", "late"))
    assert early and all("Changed inputs: early = 5" in page for page in early)
    assert late and not any("Changed inputs" in page for page in late)


def test_design_values_are_announced_where_no_k_mod_is_read(tmp_path):
    table = f'value = "1000"\ndesign = "design_value_steel(value, 1.25)"\n{NEWTONS}'
    folder = one_table(tmp_path / "c", table)
    write_catalog(folder, {"tables/u.toml": f'title = "U"\nvalue = "service_class"\n{NEWTONS}[let]\nservice_class = 1'})
    tablegen.build(folder, output=tmp_path / "out", formats="csv", set={"service_class": 2})
    assert (tmp_path / "out/c/csv/t.csv").read_text(encoding="utf-8").splitlines()[1:] == [
        "800,stated",
        "# Design values",
    ]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("withdrawal_narrow_face(8, 100)", "a panel at least 10 d thick"),
        ("hinged_head_shear(10, 170, 14, 36000, 14500, 0.9, 1.3, 1.3)", "not EN 1995-1-1"),
        ("100 * embedment_driven(510, 8)", "has to be predrilled"),
    ],
)
def test_a_condition_of_use_goes_with_its_formula(tmp_path, value, words):
    table = one_table(tmp_path, f'value = "{value}"\nformulas = false\n{NEWTONS}') / "t"
    assert all(words in " ".join(str(shown).split()) for shown in (tablegen.compute(table), tablegen.explain(table)))
    (path,) = tablegen.build(table, output=tmp_path / "out", formats="csv")
    assert words in path.read_text(encoding="utf-8")


def test_definitions_too_deep_to_follow_are_refused_in_the_choice_of_a_family_too(tmp_path):
    chain = "".join(f'x{n} = "{"abs(" * 40}x{n + 1}{")" * 40}"\n' for n in range(50))
    table = f'where = "x0 > 0"\nvalue = "1"\n{NEWTONS}[let]\n{chain}x50 = 1\n'
    with pytest.raises(tablegen.InputError, match="too deeply"):
        cells(tmp_path, table)


def test_progress_counts_the_tables_that_are_asked_for():
    steps = []
    compute_target(Target(bundled()["spax"], ("7.2", "7.3")), {}, lambda *step: steps.append(step))
    assert steps == [("7.2", 0, 2), ("7.3", 1, 2)]

"""The workbook's formulas, recalculated by two spreadsheet engines that have never seen the kernel."""

import re
import shutil
import subprocess

import ironcalc
import openpyxl
import pytest
from helpers import CATALOGS, book, edit, one_table
from input_sheet import input_cell

import tablegen
from tablegen.catalog.targets import bundled
from tablegen.formula.terms import Input, Step
from tablegen.rounding import Precision
from tablegen.table.book import compute_books

SOFFICE = shutil.which("soffice")
FUNCTIONS_OF_2016 = {
    "IF", "IFERROR", "AND", "OR", "NOT", "NA", "ISNUMBER", "MIN", "MAX", "ROUND", "INT", "ABS", "SQRT", "LOG10", "LN",
    "EXP", "PI", "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "RADIANS", "DEGREES", "SUM",
}  # fmt: skip
# An input, and the same change made in the catalog: file, old text, new text.
CHANGES = {
    "spax": ("My", ("carbon", 8), 23000, "steels.csv", "carbon,8,20000", "carbon,8,23000"),
    "hbs": ("ρk", (), 420, "catalog.toml", "value = 385", "value = 420"),
    "assy": ("ρk", (), 380, "catalog.toml", "rho_k = { value = 350", "rho_k = { value = 380"),
    "ec5": ("γM", (), 1.25, "catalog.toml", "gamma_M = { value = 1.3", "gamma_M = { value = 1.25"),
}


def by_ironcalc(path):
    model = ironcalc.load_from_xlsx(str(path))
    model.evaluate()
    sheets = {sheet["name"]: index for index, sheet in enumerate(model.get_worksheets_properties())}
    return lambda name, row, column: model.get_cell_value(sheets[name], row, column)


def by_libreoffice(path):
    folder = path.parent / "recalculated"
    profile = f"-env:UserInstallation={(path.parent.parent / 'profile').as_uri()}"
    subprocess.run(
        [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, path], check=True, timeout=300
    )
    workbook = openpyxl.load_workbook(folder / path.name, data_only=True)
    return lambda name, row, column: workbook[name].cell(row, column).value


ENGINES = [
    by_ironcalc,
    pytest.param(by_libreoffice, marks=pytest.mark.skipif(not SOFFICE, reason="LibreOffice is absent")),
]


def live_cells(sheet):
    """In reading order, less the line that warns of changed inputs."""
    return [cell for row in sheet.iter_rows() for cell in row if str(cell.value).startswith("=IFERROR")]


def expected(table):
    """What those cells should show, by the kernel."""
    if table.is_chart:
        points = [sorted(block.rows, key=lambda row: row.cells[0].value) for block in table.blocks]
        across = 3 if table.definition.modes else 4
        cells = [
            c
            for first in range(0, len(points), across)
            for index in range(max(map(len, points)))
            for rows in points[first : first + across]
            for row in rows[index : index + 1]
            for c in row.cells
        ]
    else:
        cells = [cell for cell in table.cells() if not cell.covered]
    missing = "#N/A" if table.is_chart else "–"
    live = [c for c in cells if c.batch and any(isinstance(term, Input | Step) for term in c.evaluation.terms)]
    # An input without `digits` is shown as it is, and not rounded.
    values = [float(c.rounded) if c.has_value and c.precision != Precision() else c.value for c in live]
    return [pytest.approx(value, rel=1e-12) if c.has_value else missing for c, value in zip(live, values, strict=True)]


def set_input(workbook, symbol, keys, value):
    input_cell(workbook["Inputs"], symbol, *keys).value = value


def assert_agrees(workbook, value_at, tables):
    for table in tables:
        sheet = workbook[table.id[:31]]
        assert [value_at(sheet.title, cell.row, cell.column) for cell in live_cells(sheet)] == expected(table), (
            table.name
        )


@pytest.fixture(scope="module", params=CATALOGS)
def before_and_after(request, built, tmp_path_factory):
    """Saves a workbook without its values, as issued and with one input changed, and computes the changed catalog."""
    name, folder = request.param, tmp_path_factory.mktemp("recalculation")
    workbook = openpyxl.load_workbook(built(name) / f"{name}.xlsx")
    for sheet in workbook:
        sheet._images.clear()  # openpyxl can save a picture only once
    workbook.save(folder / "stripped.xlsx")  # it keeps no cached value of a formula
    symbol, keys, value, file, old, new = CHANGES[name]
    set_input(workbook, symbol, keys, value)
    workbook.save(folder / "changed.xlsx")
    shutil.copytree(bundled()[name], folder / name)
    edit(folder / name / file, old, new)
    return name, folder, workbook, *compute_books([folder / name])


@pytest.mark.parametrize("engine", ENGINES)
def test_recalculation_agrees_with_the_kernel_also_after_a_change(engine, before_and_after):
    name, folder, workbook, changed = before_and_after
    assert_agrees(workbook, engine(folder / "stripped.xlsx"), book(name).contents)
    value_at = engine(folder / "changed.xlsx")
    assert_agrees(workbook, value_at, changed.contents)
    moved = sum(
        a.rounded != b.rounded
        for old, new in zip(book(name).tables, changed.tables, strict=True)
        for a, b in zip(old.results, new.results, strict=True)
    )
    assert moved > 100
    for old, new in zip(book(name).tables, changed.tables, strict=True):
        if [cell.rounded for cell in old.results] != [cell.rounded for cell in new.results]:
            assert any("Inputs have been changed" in str(value_at(old.id[:31], row, 1)) for row in range(1, 12))


@pytest.mark.parametrize("name", CATALOGS)
def test_every_result_is_a_formula_with_its_value_in_functions_that_excel_2016_has(name, built):
    path = built(name) / f"{name}.xlsx"
    workbook, cached = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    assert_agrees(workbook, lambda sheet, row, column: cached[sheet].cell(row, column).value, book(name).contents)
    assert all(len(live_cells(workbook[t.id[:31]])) >= sum(c.has_value for c in t.results) for t in book(name).tables)
    formulas = (cell.value for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
    assert {function for text in formulas for function in re.findall(r"([A-Z][A-Z0-9.]*)\(", text)} <= FUNCTIONS_OF_2016
    assert workbook.sheetnames[0] == "Contents" and workbook.sheetnames[-2:] == ["Calculation", "Inputs"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("angle", "shown"), [(45, 0.5), (20, "–"), (None, "–"), ("steep", "–")])
def test_a_step_out_of_range_cannot_drop_out_of_a_minimum(tmp_path, engine, angle, shown):
    table = 'value = "min(k, 0.5)"\nunit = "-"\ndigits = 2\n[let]\nalpha = 10\nk = "k_ax_en(alpha)"'
    (path,) = tablegen.build(one_table(tmp_path / "c", table), output=tmp_path / "out", formats="xlsx")
    workbook = openpyxl.load_workbook(path)
    set_input(workbook, "α", (), angle)
    workbook.save(tmp_path / "changed.xlsx")
    (cell,) = live_cells(workbook["t"])
    assert engine(tmp_path / "changed.xlsx")("t", cell.row, cell.column) == shown


def test_a_key_of_other_inputs_cannot_be_typed_over(built):
    inputs = openpyxl.load_workbook(built("spax") / "spax.xlsx")["Inputs"]
    guarded = {str(rule.sqref) for rule in inputs.data_validations.dataValidation if rule.operator == "equal"}
    assert input_cell(inputs, "d", 8).coordinate in guarded
    assert input_cell(inputs, "ρk", 350).coordinate not in guarded


def test_values_writes_plain_numbers(tmp_path):
    tablegen.build("spax/7.3", output=tmp_path, formats="xlsx", values=True)
    workbook = openpyxl.load_workbook(tmp_path / "spax/spax.xlsx")
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" for cell in cells) and 2218 in [cell.value for cell in cells]
    assert "Inputs" not in workbook.sheetnames


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("density", "words"), [(350, ""), (420, "struck-out text"), (3500, "implausible")])
def test_only_the_words_that_a_change_outdates_are_struck_out(tmp_path, engine, density, words):
    table = """notes = ["For {rho_k} kg/m³.", "Always true."]
value = "embedment_driven(rho_k, 8)"
unit = "N/mm2"
significant = 3
check = [{ holds = "rho_k > 400", warning = "Light." }]
[let]
rho_k = 350
"""
    folder = one_table(tmp_path / "c", table)
    (folder / "tables/u.toml").write_text('title = "U"\nvalue = "x"\nunit = "N"\ndigits = 0\n[let]\nx = 1', "utf-8")
    workbook = openpyxl.load_workbook(tablegen.build(folder, output=tmp_path / "out", formats="xlsx")[0])
    set_input(workbook, "ρk", (), density)
    workbook.save(tmp_path / "changed.xlsx")
    value_at = engine(tmp_path / "changed.xlsx")
    assert words in value_at("t", 3, 1) and bool(value_at("t", 3, 1).strip()) == bool(words)
    assert not value_at("u", 3, 1).strip()
    sheet = workbook["t"]
    (struck,) = [found for found in sheet.conditional_formatting if found.rules[0].dxf.font.strike]
    assert struck.rules[0].formula == ['$A$3<>" "']
    assert struck.rules[0].dxf.fill, "LibreOffice strikes out no text that has a subscript"
    texts = [cell.value[:9] for cell in sheet["A"] if cell.coordinate in struck.sqref]
    assert texts == ["a) Light.", "For 350 k", "Inputs: ρ"]
    assert live_cells(sheet)[0].number_format.startswith('[>=100]#,##0"ᵃ⁾";[>=10]#,##0.0"ᵃ⁾";#,##0.00"')


def test_a_merged_label_shows_that_its_inputs_have_parted(tmp_path):
    table = 'rows = "s"\nunit = "N"\ndigits = 0\n[[column]]\nshow = "t"\nmerge = true\n[[column]]\nvalue = "10 * t"'
    folder = one_table(tmp_path / "c", table, s="d [mm],t [mm]\n6,18\n8,18\n")
    workbook = openpyxl.load_workbook(tablegen.build(folder, output=tmp_path / "out", formats="xlsx")[0])
    set_input(workbook, "t", (8,), 10)
    workbook.save(tmp_path / "changed.xlsx")
    value_at = by_ironcalc(tmp_path / "changed.xlsx")
    assert [value_at("t", cell.row, cell.column) for cell in live_cells(workbook["t"])] == ["10 / 18", 180, 100]

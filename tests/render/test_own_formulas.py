"""A catalog's own formulas and factors: each reaches the page, under the symbol that its author gave."""

import re

import pytest
from helpers import one_table, pdf_pages, run

import tablegen
from tablegen.read.files import read_file
from tablegen.report.booklet import booklet
from tablegen.table.book import compute_books


def lines_of(folder):
    parts = booklet(compute_books([folder])[0], "en").parts
    lines = [line for part in parts for line in (*part.notes, *part.closing, *(e.lines[0] for e in part.equations))]
    return [" ".join(str(line).split()) for line in lines]


HOUSE = 'rows.d = [6, 8]\nunit = "mm"\ndigits = 1\nlet.k_house = { value = 0.92, unit = "-" }\n'


@pytest.mark.parametrize(
    ("keys", "printed"),
    [
        ('value = "k_house * d / 2"', "Value = 0.92 · d / 2"),
        ('value = "k_house * d"\nsymbol = "a"', "a = 0.92 · d"),
        ('value = "k_house * d"\nformulas = false', "Computed with k_house = 0.92."),
        ('value = "k_house * d"\nformulas = false\nnotes = ["It is {k_house} d."]', "It is 0.92 d."),
        (
            'value = "d * f_k / f_k"\nlet.f_k = "strength_from_density(k_house, rho_k)"\nlet.rho_k = 350',
            "Computed with k_house = 0.92 · ρ_k = 350 kg/m³.",
        ),
    ],
)
def test_a_catalogs_own_factor_stands_once_in_its_booklet(tmp_path, keys, printed):
    assert [line for line in lines_of(one_table(tmp_path / "own", HOUSE + keys)) if "0.92" in line] == [printed]


def test_a_number_that_is_handed_to_a_formula_stands_in_the_method_section(tmp_path):
    table = 'rows.rho_k = [350, 420]\nvalue = "strength_from_density(77, rho_k)"\nunit = "N/mm2"\ndigits = 1'
    *_, method = booklet(compute_books([one_table(tmp_path / "own", table)])[0], "en").parts
    assert [" ".join(str(each.lines[0]).split()) for each in method.equations] == ["f_k = 77 · 10^−6 · ρ_k^2"]


def test_a_formula_of_some_rows_only_names_those_rows(tmp_path):
    table = 'rows.grade = ["oak", "ash"]\nvalue = "2 * d if grade == \'oak\' else 3 * d"\nunit = "mm"\ndigits = 0\n'
    folder = one_table(tmp_path / "own", table + "[[column]]\nover = { d = [6, 8] }")
    *_, method = booklet(compute_books([folder])[0], "en").parts
    found = [(str(each.applies_to).split()[-1], str(each.lines[0]).split()[2]) for each in method.equations]
    assert found == [("oak", "2"), ("ash", "3")]


def test_a_single_table_names_the_factor_that_only_the_method_section_would_show(tmp_path):
    folder = one_table(tmp_path / "own", HOUSE + 'value = "k_house * d"')
    files = tablegen.build(folder, output=tmp_path / "out", formats="tables")
    (page,) = pdf_pages(next(path for path in files if path.suffix == ".pdf"))
    assert re.search(r"k ?house = 0\.92", page)


def test_a_factor_that_goes_by_a_word_is_listed_with_its_columns(tmp_path):
    table = (
        'rows.d = [6, 8]\nvalue = "k_e * d"\nunit = "mm"\ndigits = 1\n[[column]]\nover = "places"\ntitle = "{label}"'
    )
    folder = one_table(tmp_path / "own", table)
    (folder / "places.csv").write_text("place,label,k_e [-]\nin,Indoors,1\nout,Exposed,0.73\n", encoding="utf-8")
    assert "Computed with k_e = 1; 0.73 (Indoors; Exposed)." in lines_of(folder)
    (path,) = tablegen.build(folder, output=tmp_path / "out", formats="pdf")
    assert run("audit", folder, "--against", path, "--complete").status == 0


def test_a_step_that_a_formula_reads_under_a_name_of_its_own_is_spelt_out(tmp_path):
    table = 'rows.d = [6, 8]\nvalue = "2 * s"\nunit = "mm"\ndigits = 1\nlet.alpha_k = 30\n'
    lines = lines_of(one_table(tmp_path / "own", table + 'let.s = "spacing_crossed(d, alpha_k)"'))
    assert lines[-2:] == ["Value = 2 · s", "s = max(1.5; 2.5 · (1 − α_k / 180)) · d"]


GAP = 'rows.d = [6, 8]\nvalue = "d + edge_gap"\nunit = "mm"\ndigits = 1\nlet.edge_gap = { value = 3, unit = "mm"'


def test_a_constant_is_printed_under_its_symbol_and_set_under_its_name(tmp_path):
    folder = one_table(tmp_path / "own", GAP + ', symbol = "a_0" }')
    assert lines_of(folder) == ["Computed with a_0 = 3 mm.", "Value = d + a_0"]
    result = run("build", folder, "--format", "pdf", "--set", "edge_gap=4", "-o", tmp_path / "out")
    text = " ".join(pdf_pages(path := tmp_path / "out/own/own.pdf"))
    assert "Warning" not in result.err and re.search(r"Changed inputs: a ?0 = 4 mm", text) and "edge" not in text
    assert run("audit", folder, "--against", path, "--set", "edge_gap=4", "--complete").status == 0
    assert run("audit", folder, "--against", path).status == 1


def test_a_name_that_reaches_the_page_for_want_of_a_symbol_gives_a_warning(tmp_path):
    result = run("build", one_table(tmp_path / "own", GAP + " }"), "--format", "pdf", "-o", tmp_path / "out")
    assert result.status == 0 and re.search(r"t\.toml.* prints these names as symbols: edge_gap\.", result.err)


def test_a_booklet_with_an_exponent_in_an_exponent_passes_its_audit(tmp_path):
    table = 'rows.n = [2, 3]\nvalue = "12.75 * 1.2 ** (n ** 0.25 / 2**3)"\nunit = "-"\ndigits = 1'
    folder = one_table(tmp_path / "own", table)
    (path,) = tablegen.build(folder, output=tmp_path / "out", formats="pdf")
    assert run("audit", folder, "--against", path, "--complete").status == 0
    assert "12.75" in " ".join(line.text for line in read_file(path).lines)

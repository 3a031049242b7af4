"""The audit for its reader: the answer on the first page, cells by their names, and no id anywhere."""

import re
import shlex

import openpyxl
import pytest
from helpers import CATALOGS, SMALL, book, pdf_pages, run, write_catalog

import tablegen
from tablegen.checking.asides import for_page, with_id
from tablegen.table.names import cell_name, table_name
from tablegen.text import literal

# The HBS data sheet prints 2.08, 2.59 and 3.28 kN.
PROOF = "Timber\nd;L;Timber to timber [kN]\n6;100;2.08\n8;80;2.59\n8;100;3.28\n"
IDS = re.compile(r"timber_timber|\w=\w|--\w|⟨|\.toml|small/")


def plain(text):
    return " ".join(str(text).split())


@pytest.fixture
def audited(small, tmp_path):
    """Audits a proof, and gives the pages of the report."""

    def pages(text, **options):
        (tmp_path / "proof.csv").write_text(text, "utf-8")
        tablegen.audit(small, against=tmp_path / "proof.csv", output=tmp_path / "out", **options)
        return [plain(page) for page in pdf_pages(tmp_path / "out/small/small-audit.pdf")]

    return pages


def test_the_first_page_says_what_is_unsafe_where_by_how_much_and_what_is_right(audited, tmp_path):
    (page,) = audited(PROOF.replace("2.59", "2.95").replace("2.08", "1.08"))
    in_order = [
        "Unsafe as printed",
        "One number is on the unsafe side, by 13.",  # 2.95 / 2.59
        "8 × 80, Timber to timber",
        "2.95 2.59 kN",
        "6 × 100, Timber to timber",  # further off, but on the safe side
        "Finding 1",
        "Likely swapped digits in 2.59.",
        "8 80 2.95 2.59",
        "8 100 3.28 3.28",  # its neighbour
    ]
    assert re.search(".*".join(map(re.escape, in_order)), page) and not IDS.search(page)
    workbook = openpyxl.load_workbook(tmp_path / "out/small/small-audit.xlsx")
    rows = [[plain(value) for value in row] for row in workbook["Findings"].values]
    assert ["1", "▲ deviates, unsafe", "Timber", "8 × 80, Timber to timber", "2.95", "2.59", "kN"] in [
        r[:7] for r in rows
    ]
    assert not [value for sheet in workbook for row in sheet.values for value in row if IDS.search(str(value))]


WITH_MORE = PROOF.replace("[kN]", "[kN];Other [kN]").replace("8\n", "8;7.77\n").replace("9\n", "9;7.77\n")


@pytest.mark.parametrize(
    ("proof", "options", "words"),
    [
        (PROOF, {}, ["Passed: every printed number matches", "3 of 3", "Tables audited: Timber."]),
        (PROOF.replace("2.59", "2.29"), {}, ["Nothing is unsafe, but the print has errors"]),
        (
            PROOF + "8;120;3.28\n",
            {},
            ["Wrong as printed, and possibly unsafe", "stands where the calculation gives none"],
        ),
        (PROOF.replace("Timber\n", "Timber, ρk = 350 kg/m³\n"), {}, ["Unsafe as printed", "contradicts", "385"]),
        (WITH_MORE, {}, ["Part of the print could not be judged", "3 of 6", "Other [kN]"]),
        (WITH_MORE, {"columns": {"Other [kN]": "ignore"}}, ["Passed", "left out of the audit: 'Other [kN]'"]),
        (PROOF.replace("8;80;2.59\n", ""), {}, ["Passed", "Missing rows (1): 8 × 80"]),
        (PROOF.replace("8;80;2.59\n", ""), {"complete": True}, ["Not passed: the print is incomplete"]),
    ],
    ids=["clean", "conservative", "stray row", "title", "unchecked", "ignored", "excerpt", "incomplete"],
)
def test_each_outcome_has_its_answer_on_one_page_without_ids(audited, proof, options, words):
    (page,) = audited(proof, **options)
    assert [each for each in words if each not in page] == [] and not IDS.search(page)


def test_each_side_of_a_finding_has_its_row_and_the_answer_counts_the_rows(audited, small, tmp_path):
    proof = PROOF.replace("Timber\n", "Timber, ρk = 350 kg/m³\n").replace("2.08", "1.71").replace("3.28", "3.67")
    (page,) = audited(proof)
    in_order = [
        "In 2 places the page contradicts the calculation, on the unsafe side. One of them is a result",
        "One number is wrong on the safe side.",
        "Unsafe 1 Timber",
        "2 Timber 8 × 100, Timber to timber 3.67 3.28 kN",
        "Wrong, but on the safe side",
        "6 × 100, Timber to timber 1.71 2.08 kN",
        "Finding 2",
    ]
    assert re.search(".*".join(map(re.escape, in_order)), page)
    assert "1 more" not in page and "Finding 1" not in page  # the title's row says all
    out = plain(run("audit", small, "--against", tmp_path / "proof.csv").out)
    assert re.search(r"▽ deviates, conservative.* 6 × 100.*how the print was matched.*→ timber_timber", out)


def test_a_row_of_the_first_page_says_where_in_the_file_it_is(small, tmp_path):
    workbook = openpyxl.Workbook()
    for line in PROOF.replace("2.59", "2.95").splitlines():
        workbook.active.append(line.split(";"))
    workbook.save(tmp_path / "proof.xlsx")
    tablegen.audit(small, against=tmp_path / "proof.xlsx", output=tmp_path / "out")
    page = plain(pdf_pages(tmp_path / "out/small/small-audit.pdf")[0])
    assert "8 × 80, Timber to timber (sheet 'Sheet', cell C4) 2.95" in page


def test_findings_that_do_not_fit_the_first_page_are_counted_there(tmp_path):
    tables = {f"tables/t{n}.toml": SMALL["tables/timber.toml"].replace('"Timber"', f'"Timber {n}"') for n in range(25)}
    prints = {f"published/t{n}.csv": f"d,L,timber_timber\n8,80,{3 + n / 10:.2f}\n" for n in range(25)}
    files = {name: text for name, text in SMALL.items() if "/" not in name} | tables | prints
    tablegen.audit(write_catalog(tmp_path / "many", files), output=tmp_path / "out")
    first = plain(pdf_pages(tmp_path / "out/many/many-audit.pdf")[0])
    shown = re.findall(r"(\d\.\d0) 2\.59 kN", first)
    assert shown[:2] == ["5.40", "5.30"] and f"these: {25 - len(shown)}, of them {25 - len(shown)} unsafe" in first


def test_users_text_stays_text(small, audited):
    title = "=1+1 <script> #panic()"
    (small / "tables/timber.toml").write_text(SMALL["tables/timber.toml"].replace('"Timber"', f'"{title}"'), "utf-8")
    assert f"Finding 1 · {title}" in audited(PROOF.replace("Timber\n", "").replace("2.59", "2.95"))[0]


def test_the_terminal_leads_from_a_finding_to_its_explanation(small, tmp_path):
    (tmp_path / "proof.csv").write_text(PROOF, "utf-8")
    out = run("audit", small, "--against", tmp_path / "proof.csv", "--set", "rho_k=350").out
    command, value = re.search(r"`tablegen (.*)` shows why not \S+ but (\S+\skN)", out).groups()
    assert out.startswith("small: Unsafe as printed") and "8 × 80, Timber to timber: printed 2.59" in plain(out)
    assert f"it is {plain(value)}." in plain(run(*shlex.split(command)).out)


@pytest.mark.parametrize("name", CATALOGS)
def test_no_two_cells_of_a_table_have_the_same_name(name):
    for table in book(name).tables:
        names = {str(cell_name(table, cell)) for cell in table.results}
        assert len(names) == len(table.results) and not any("column" in each for each in names), table.name


@pytest.mark.parametrize(
    ("catalog", "table_id", "cell_id", "title", "name"),
    [
        ("hbs", "timber", "d=8 L=100 column=timber_timber", "Shear and tension", "8 × 100, Shear, Timber–timber"),
        ("spax", "7.3", "rho_k=350 d=8", "Table 7.3: Shear capacity", "ρ_k = 350 kg/m³, d = 8.0 mm"),
        ("ec5", "example-tab-13-5", "step=k_1", "Using Table 13-5", "Factor for the timber k_1"),
    ],
)
def test_a_cell_is_named_by_its_row_and_headers(catalog, table_id, cell_id, title, name):
    table = next(table for table in book(catalog).tables if table.id == table_id)
    cell = next(cell for cell in table.results if cell.id == cell_id)
    assert str(table_name(table)).startswith(title) and plain(cell_name(table, cell)) == name


def test_a_page_gets_no_id_and_no_advice_for_the_command_line():
    text = with_id(literal("A copy of “Head”"), "head") + '. It is 2.5 kN. Name it with --column "HEADER=ID".'
    assert str(for_page(text)) == "A copy of “Head”. It is 2.5 kN."

"""Every number is a judged result, a checked input or clearly no result, and what a print lacks is named."""

import pytest
from against.proofs import ANCHOR, HBS, SPAX, TABLES, changed, faults, report_of
from helpers import SMALL, edit, run
from reportlab.platypus import PageBreak, SimpleDocTemplate, Table

import tablegen

ROWS = "d;L;Timber to timber [kN]\n6;100;2.08\n8;80;2.59\n8;100;3.28\n"


def with_column(table, *entries):
    return "".join(f"{line};{entry}\n" for line, entry in zip(table.splitlines(), entries, strict=True))


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (with_column(HBS, "R4 [kN]", "1.63", "2.38", "2.38"), ["1.63", "2.38", "2.38"]),
        (with_column(HBS, "Z [mm]", "50", "48", "80"), ["50", "48", "80"]),
        (with_column(HBS, "b [mm]", "5O", "52", "80/60"), ["5O", "80/60"]),
        (f"{HBS}\nIn concrete\nAnchor;Pull [kN];Push [kN]\nM8;4.1;5.2\nM10;6.3;8.4\n", ["4.1", "5.2", "6.3", "8.4"]),
        (changed(HBS, {"$": "The 10 x 200 screw carries 4.91 kN."}), ["4.91 kN"]),
        (with_column(HBS, "", "", "new: 5.92", ""), ["5.92"]),
    ],
    ids=["strange result", "strange length", "letter and second number", "strange table", "load in a note", "margin"],
)
def test_a_number_that_nothing_judges_is_unchecked_with_a_remedy(tmp_path, text, numbers):
    found = [j for j in faults(tmp_path, text, "hbs/timber") if j.verdict == "unchecked"]
    assert len(found) == len(numbers) and all(n in j.printed_text for n, j in zip(numbers, found, strict=True))
    assert all("--column" in str(j.cause.text) or "Print " in str(j.cause.text) for j in found)


@pytest.mark.parametrize(
    "text",
    [
        with_column(HBS, "VE [Stück]", "100", "100", "50"),
        with_column(HBS, "Price [EUR]", "12.90", "21.50", "31.00"),
        with_column(HBS, "Art.-Nr.", "0165 36 100", "0165 38 100", "0165 38 160"),
        with_column(HBS, "Weight per box [kg]", "1.31", "2.34", "3.62"),
        f"{HBS}\nPacking\nd;L;Pieces per box;Boxes per pallet\n6;100;100;240\n8;160;50;180\n",
        f"{HBS}\nBestellung\nAbmessung;VPE;Preis\n6 x 100;100;12,90\n8 x 160;50;31,00\n",
    ],
    ids=["pack", "price", "article", "weight", "packing list", "order list"],
)
def test_trade_data_are_no_results(tmp_path, text):
    assert faults(tmp_path, text, "hbs/timber") == []


def test_a_column_of_hashes_is_unreadable(tmp_path):
    found = faults(tmp_path, with_column(HBS, "He ad", "###", "###", "###"), "hbs/timber")
    assert [j.verdict for j in found] == ["unreadable"] * 3


def test_a_weight_beside_anchor_loads_may_be_a_load(tmp_path):
    found = faults(tmp_path, with_column(ANCHOR, "Weight [kg]", "448", "327", "235"), TABLES[ANCHOR])
    assert [j.verdict for j in found] == ["unchecked"] * 3


def test_ignoring_a_column_takes_it_out_of_a_strange_table_too(tmp_path):
    text = f"{SPAX}\nDrehmoment\nTyp;Moment\nT20;2,5\nT30;9,5\n"
    assert len(faults(tmp_path, text, "spax/7.3")) == 2
    assert faults(tmp_path, text, "spax/7.3", "Moment=ignore") == []


@pytest.fixture
def proof(tmp_path):
    def written(text):
        (tmp_path / "proof.csv").write_text(text, encoding="utf-8")
        return tmp_path / "proof.csv"

    return written


def test_the_summary_counts_each_kind(small, proof):
    path = proof(with_column(with_column(ROWS, "Pack", 100, 100, 50), "X [kN]", "1.1", "1.2", "-"))
    found = tablegen.audit(small, against=path)
    assert found.attrs["numbers"] == {"result": 3, "input": 6, "no result": 3, "other table": 0, "unchecked": 2}
    assert not found.attrs["passed"]
    result = run("audit", small, "--against", path)
    assert result.status == 1
    assert "3 judged results, 6 checked inputs, 3 that are no results, 2 unchecked" in " ".join(result.out.split())


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (ROWS.replace("8;80;2.59\n", ""), "Missing rows (1): 8 × 80"),
        (ROWS.replace("2.59", "-"), "Missing values, left blank or given as a dash (1): 8 × 80"),
    ],
    ids=["row", "dash"],
)
def test_what_is_missing_is_named_and_fails_only_a_complete_audit(small, proof, text, named):
    for flags, status in ([], 0), (["--complete"], 1):
        result = run("audit", small, "--against", proof(text), *flags)
        assert result.status == status and named in " ".join(result.out.split())
    assert tablegen.audit(small, against=proof(ROWS), complete=True).attrs["passed"]


def test_a_missing_column_and_a_missing_table(small, proof):
    head = '[[column]]\nname = "head"\ntitle = "Head"\nvalue = "R_head"\nunit = "kN"\ndigits = 2\n'
    (small / "tables" / "pull.toml").write_text(SMALL["tables/timber.toml"].replace("Timber", "Pull") + head, "utf-8")
    assert run("audit", small / "timber", "--against", proof(f"Timber\n{ROWS}"), "--complete").status == 0
    lacking = run("audit", small, "--against", proof(f"Timber\n{ROWS}"), "--complete")
    assert lacking.status == 1 and "pull" in lacking.out
    lacking = run("audit", small / "pull", "--against", proof(f"Pull\n{ROWS}"), "--complete")
    assert lacking.status == 1 and "Missing columns: Head ⟨head⟩" in lacking.out


@pytest.mark.parametrize(
    ("note", "status"),
    [("", 1), ("a) Fine print.", 1), ("a) Above 3 kN, the bracket fails first.", 0), ("Bracket: at most 3 kN!", 0)],
)
def test_a_safety_footnote_must_be_there_in_some_words(small, proof, note, status):
    check = 'check = [{ holds = "value <= 3000", warning = "The bracket fails above 3 kN." }]'
    edit(small / "tables" / "timber.toml", "digits = 2\n", f"digits = 2\n{check}\n")
    result = run("audit", small, "--against", proof(f"{ROWS}\n{note}\n"), "--complete")
    assert (result.status, "Missing safety footnote" in result.out) == (status, bool(status))


def test_a_print_for_other_inputs_is_audited_with_set(proof):
    # 11.7 * 8 * 80 = 7488 N at the reference density; the data sheet has 8.08 kN at 385 kg/m³.
    path = proof("Density 350 kg/m³\nd;L;Thread [kN]\n8;160;7.49\n8;100;4.87\n")
    assert run("audit", "hbs/timber", "--against", path, "--set", "rho_k=350").status == 0
    assert run("audit", "hbs/timber", "--against", path).status == 1
    assert run("audit", "hbs/timber", "--against", path, "--set", "rho_k=3500").status == 2
    found = tablegen.audit("hbs/timber", against=path, set={"rho_k": 420})
    assert set(found["verdict"]) == {"deviates", "contradicts", "unprinted"}


@pytest.mark.parametrize(
    ("header", "count"),
    [
        ([["Timber", "t1 = A", ""], ["Panel", "t1 = tpanel", ""]], 0),
        ([["Anchor", "t = d", "Push [kN]"]], 2),
    ],
    ids=["equations above exponents", "strange table"],
)
def test_equations_of_bare_symbols_head_no_table(tmp_path, header, count):
    own = [line.split(";") for line in HBS.splitlines() if ";" in line]
    stray = [*header, ["rho", "0.8", "0.8"], ["rho", "", "rho"]]
    SimpleDocTemplate(str(tmp_path / "proof.pdf")).build([Table(own), PageBreak(), Table(stray)])
    judgements = report_of(tmp_path / "proof.pdf", "hbs/timber").judgements
    assert any(j.verdict == "match" for j in judgements)
    assert sum(j.verdict == "unchecked" for j in judgements) == count

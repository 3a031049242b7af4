"""Numbered notes, cut blocks and the method section, as other programs and small pages set them."""

import pytest
import typst
from against.proofs import ANCHOR, HBS, TABLES, changed, faults, report_of
from helpers import write_catalog

import tablegen
from tablegen.checking.align.titles import gives_id
from tablegen.checking.surroundings.quotations import Quotations
from tablegen.text import literal

NOTE = "The values hold only for timber with a moisture content of at most 20 % when the screws are driven."
CATALOG = {
    "catalog.toml": 'format = 1\ntitle = "Mine"',
    "screws.csv": "d [mm]\n6\n8\n10",
    "tables/loads.toml": f'title = "Loads of screws"\nrows = "screws"\nnote = "{NOTE}"\n'
    '[[column]]\nname = "load"\nvalue = "0.35 * d ** 0.8"\nunit = "N"\ndigits = 2',
}
# 0.35 times 4.193, 5.278 and 6.310.
TABLE = """
Loads of screws
#table(columns: 2, stroke: none, "d [mm]", "load [N]", "6", "1.47", "8", "1.85", "10", "2.21")
Note 1 applies too.

"""
WRAPPED = NOTE.replace("of at most", "of at \\ most")
METHOD = "#pagebreak()\nMethod\n\nFormulas\n\n#v(1cm)\n"


def audit(folder, text):
    catalog, proof = write_catalog(folder / "mine", CATALOG), folder / "proof.pdf"
    proof.write_bytes(typst.compile(text.encode()))
    return tablegen.audit(catalog, against=proof, complete=True)


@pytest.mark.parametrize("start", ["(1) ", "(1) Mind this.\n#pagebreak()\n= Chart\n", "(1) Mind this.\n" + METHOD])
@pytest.mark.parametrize(("limit", "verdicts"), [("20 %", {"match"}), ("30 %", {"match", "contradicts"})])
def test_a_changed_number_in_a_wrapped_sentence_fails_wherever_it_stands(tmp_path, start, limit, verdicts):
    found = audit(tmp_path, TABLE + start + WRAPPED.replace("20 %", limit))
    assert set(found.verdict) == verdicts
    assert found.attrs["passed"] is (verdicts == {"match"})


def test_a_note_of_two_tables_is_blamed_on_neither(tmp_path):
    other = CATALOG["tables/loads.toml"].replace("Loads of screws", "Forces on anchors")
    write_catalog(tmp_path / "mine", {"tables/forces.toml": other})
    text = TABLE + "#v(1cm)" + TABLE.replace("Loads of screws", "Forces on anchors") + "(1) " + NOTE.replace("20", "30")
    found = audit(tmp_path, text)
    assert list(found[found.verdict != "match"].table) == ["mine"]


def test_a_note_that_is_referred_to_must_be_there(tmp_path):
    found = audit(tmp_path, TABLE)
    assert not found.attrs["passed"]
    assert any(remark.endswith("Missing safety footnote: (1)") for remark in found.attrs["remarks"])


@pytest.mark.parametrize(("numbers", "passes"), [(("0.35", "0.8"), True), (("4.71", "5.32"), False)])
def test_only_the_formulas_own_numbers_make_no_table_in_the_method(tmp_path, numbers, passes):
    cells = '"Source", "Part", "Factor", "{}", "Power", "{}"'.format(*numbers)
    found = audit(tmp_path, f"{TABLE}(1) {NOTE}\n{METHOD}#table(columns: 2, stroke: none, {cells})")
    assert found.attrs["passed"] is passes


def test_a_shorter_sentence_does_not_vouch_for_a_longer_one():
    short, long = "Loads for one screw in timber", "Loads for one screw in timber of 350 kg/m³."
    quotations = Quotations(map(literal, [short, long, "The holes are predrilled."]))
    assert quotations.has(long)
    assert not quotations.has(long.replace("350", "380"))
    assert quotations.compare("The holes are predrilled. " + long.replace("350", "380")) == [("380", "350")]


def test_a_block_that_is_cut_into_pieces_of_columns_keeps_its_title(tmp_path):
    # 12 d and 5 d along the grain, and 5 d across it: EN 1995-1-1, Table 8.2.
    along = "Distance [mm];α = 0°, d = 6;α = 0°, d = 8\na1;72;96\na2;30;40\n"
    across = "Distance [mm];α = 90°, d = 6;α = 90°, d = 8\na1;30;40\na2;30;40\n"
    text = f"Not predrilled, ρk ≤ 420 kg/m³\n{along}\n{across}"
    assert faults(tmp_path, text, "hbs/spacing-timber") == []
    verdicts = [j.verdict for j in report_of(tmp_path / "proof.csv", "hbs/spacing-timber").judgements]
    assert verdicts.count("match") == 8


@pytest.mark.parametrize("caption", ["Table", "Tab.", "Tabelle", "Tableau", "Tabella"])
def test_a_caption_gives_the_id_in_every_language(caption):
    assert gives_id(f"{caption} 11-4: Nails", "11-4")


@pytest.mark.parametrize(
    ("table", "changes"), [(HBS, {"$": "n_ef = 0.9.1 n."}), (ANCHOR, {"^": "Inclined pull, l_g = 1.2.0 mm"})]
)
def test_a_garbled_number_in_a_text_leaves_the_results_judged(tmp_path, table, changes):
    assert all(j.is_objection for j in faults(tmp_path, changed(table, changes), TABLES[table]))

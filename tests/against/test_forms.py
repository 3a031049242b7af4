"""One table in the forms that people save it in. The numbers are those of the HBS data sheet and the SPAX guide."""

import re

import pytest
from helpers import book, edit, run

import tablegen
from tablegen.checking.align import Hints
from tablegen.checking.prints import check_file
from tablegen.errors import InputError

CLEAN = """d [mm];L [mm];Holz-Holz [kN];Gewinde [kN]
6;100;2,08;3,79
6;120;2,08;4,55
6;300;2,08;5,68
8;80;2,95;5,25
8;100;3,28;5,25
8;120;3,28;6,06
"""
WRONG = {"d=8 L=80 column=timber_timber": "deviates"}  # the data sheet has 2,59
SPAX = "Festigkeitsklasse;ρk;4,0;6,0;8,0\nC24;350;651;1.261;2.218\nC30;380;679;1.314;2.312\n"


@pytest.fixture
def audit(tmp_path):
    """The cells that do not match, the number of those that do, and the remarks."""

    def of(text, target="hbs/timber", *columns, decimal=None, encoding="utf-8"):
        path = tmp_path / "print.csv"
        path.write_text(text, encoding=encoding, errors="replace")
        name, _, identifier = target.partition("/")
        tables = [table for table in book(name).tables if identifier in ("", table.id)]
        comparisons, remainder = check_file(path, tables, Hints(columns, decimal), book(name))
        judged = [j for comparison in comparisons for j in comparison.judgements if j.verdict != "unprinted"]
        judged += remainder.objections
        others = {j.id: j.verdict for j in judged if j.verdict != "match"}
        return others, len(judged) - len(others), " ".join(str(text) for m in comparisons for text in m.remarks)

    return of


def table(text, change, separator=";"):
    rows = change([line.split(";") for line in text.splitlines()])
    return "\n".join(separator.join(row) for row in rows)


def keyed(*keys):
    return table(CLEAN, lambda rows: [rows[0], *([key, *row[1:]] for key, row in zip(keys, rows[1:], strict=True))])


BODY = CLEAN.partition("\n")[2]
AT_TOP = keyed("6", "", "", "8", "", "").partition("\n")[2]
FORMS = {
    "clean": CLEAN,
    "english with tabs": "d\tL\tTimber-timber\tThread\n" + BODY.replace(",", ".").replace(";", "\t"),
    "ids": "d;L;timber_timber;withdrawal\n" + BODY,
    "upper case and spaces": table(CLEAN.upper(), list, " ; "),
    "title, blank rows and notes": "Werte\nStand:;März 2024\n\n" + CLEAN.replace("8;80", "\n8;80") + "\n1) Ohne Gewähr",
    "three header rows": ";;Abscheren;Zug\nd1;L;Holz-Holz;Gewindeauszug (4)\nmm;mm;kN;kN\n" + BODY,
    "repeated header": CLEAN.replace("8;80", CLEAN.partition("\n")[0] + "\n8;80"),
    "any order": table(CLEAN, lambda rows: [row[::-1] for row in (rows[0], *rows[:0:-1])]),
    "key at the top": keyed("6", "", "", "8", "", ""),
    "key in the middle": keyed("", "6", "", "", "8", ""),
    "keys with units": keyed(*["Ø6"] * 3, *["8,0 mm"] * 3),
    "8x100": "Abmessung;Holz-Holz;Gewinde\n" + re.sub(r"(?m)^(\d);", r"\1x", BODY),
    "heading rows": "L;Holz-Holz;Gewinde\n" + re.sub(r"(?m)^;", "", re.sub(r"(?m)^(\d);", r"d = \1 mm\n", AT_TOP)),
    "footnote marks": CLEAN.replace("2,08", "2,08 a)").replace("2,95", "2,95*").replace("Holz [", "Holz¹⁾ ["),
    "halves side by side": table(CLEAN, lambda rows: [rows[0] * 2, *(rows[n] + rows[n + 3] for n in (1, 2, 3))]),
    "transposed": table(CLEAN, lambda rows: zip(*rows, strict=True)),
    "lengths in cm": "d;L [cm];Holz-Holz;Gewinde\n" + BODY.replace("0;", ";"),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_result(form, audit):
    assert audit(FORMS[form])[:2] == (WRONG, 11)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_greek_letters_may_be_lost(encoding, audit):
    assert audit(SPAX, "spax/7.3", encoding=encoding)[:2] == ({}, 6)


def test_remarks_say_how_columns_were_matched(audit):
    assert "'Holz-Holz [kN]' → timber_timber; 'Gewinde [kN]' → withdrawal" in audit(CLEAN)[2]


def test_a_spanner_holds_up_to_the_next(audit):
    text = ";d = 12 mm;;d = 10 mm;\nφ;Fv,Rd;t1,req;Fv,Rd;t1,req\n0;4,58;59;3,34;51\n"
    assert audit(text, "ec5/13-5")[:2] == ({}, 4)


def test_swapped_numbers_stay_where_they_are(audit):
    assert len(audit(CLEAN.replace("Holz-Holz [kN];Gewinde [kN]", "Gewinde [kN];Holz-Holz [kN]"))[0]) == 12


def test_a_strange_row_is_unmatched(audit):
    strange = {"d=8 L=110 timber_timber": "unmatched", "d=8 L=110 withdrawal": "unmatched"}
    assert audit(CLEAN + "8;110;3,28;5,25\n")[0] == WRONG | strange


def test_rows_under_a_strange_diameter_are_unmatched(audit):
    others, matches, _ = audit(FORMS["heading rows"] + "\nd = 14 mm\n600;6,00;18,18\n")
    assert (list(others.values()).count("unmatched"), matches) == (2, 11)


def test_a_strange_column_is_unchecked_and_pack_size_is_ignored(audit):
    text = table(CLEAN, lambda rows: [[*rows[0], "Beton [kN]", "VE"], *([*row, "9,99", "100"] for row in rows[1:])])
    others, matches, remarks = audit(text)
    assert (list(others.values()).count("unchecked"), matches) == (6, 11)
    assert "Ignored: 'VE'" in remarks
    assert audit(text, "hbs/timber", "Beton=ignore")[:2] == (WRONG, 11)


def test_a_strange_diameter_is_not_its_neighbour(audit):
    others, matches, _ = audit(SPAX.replace("8,0", "7,0"), "spax/7.3")
    assert (set(others.values()), matches) == ({"unchecked"}, 4)


def test_a_lost_key_is_not_taken_from_a_neighbour_that_the_label_rules_out(audit):
    assert audit(SPAX.replace("C24;350", "C24, GL24c;"), "spax/7.3")[:2] == ({}, 6)


def test_an_unreadable_number_is_reported(audit):
    assert audit(CLEAN.replace("3,79", "3,7g"))[0] == WRONG | {"d=6 L=100 column=withdrawal": "unreadable"}


@pytest.mark.parametrize("header", ["ρk;4,0;6,0", "ρk;4,0 [kN];6,0 [kN]"])
def test_another_unit_is_converted(header, audit):
    text = f"Tragfähigkeit in kN\n{header}\n350;0,651;1,26\n380;0,679;1,41\n"
    others, matches, remarks = audit(text, "spax/7.3")
    assert (others, matches) == ({"rho_k=380 d=6": "deviates"}, 3)
    assert "kN → N" in remarks


@pytest.mark.parametrize("unit", ["lbf", "kg"])
def test_a_strange_unit_over_our_numbers_contradicts_them(unit, audit):
    others, matches, _ = audit(CLEAN.replace("Gewinde [kN]", f"Gewinde [{unit}]"))
    assert (others, matches) == (WRONG | {"row 1, column 4": "contradicts"}, 11)


def test_a_unit_that_cannot_be_converted_is_never_taken_for_ours(audit):
    others, matches, _ = audit("d;L;Gewinde [kg]\n6;100;386\n8;100;535\n")
    assert (list(others.values()), matches) == (["unchecked"] * 2, 0)


def test_the_decimal_mark_is_not_taken_from_what_would_match(audit):
    text = "ρk;6;8\n350;1.261;2.218\n380;1.314;2.312\n"
    with pytest.raises(InputError, match="--decimal"):
        audit(text, "spax/7.3")
    assert audit(text, "spax/7.3", decimal="comma")[:2] == ({}, 4)
    assert audit(text, "spax/7.3", decimal="point")[1] == 0


def test_position_counts_only_with_the_whole_shape(audit):
    text = "a;b;e;f;g\n2,0;14,0;14,0;28,0;28,0\n6,0;42,0;45,6;84,0;91,2\n"
    others, matches, remarks = audit(text, "ec5/11-1")
    assert (others, matches) == ({}, 8)
    assert "by position" in remarks
    with pytest.raises(InputError, match="--column"):
        audit(table(text, lambda rows: [row[:-1] for row in rows]), "ec5/11-1")


@pytest.mark.parametrize("columns", [("R1=timber_timber", "r2=withdrawal"), ("3=timber_timber", "D=withdrawal")])
def test_the_user_names_columns(columns, audit):
    assert audit("d;L;R1;R2\n" + BODY, "hbs/timber", *columns)[:2] == (WRONG, 11)


def test_header_and_id_may_both_hold_an_equals_sign(audit):
    assert audit(SPAX.replace("8,0", "x = 1"), "spax/7.3", "x = 1=d=8")[:2] == ({}, 6)


@pytest.mark.parametrize(
    ("text", "target", "columns", "message"),
    [
        ("Name;Preis\nSchraube;0,12\nMutter;0,05\n", "hbs/timber", (), "does not look like hbs/timber"),
        (SPAX, "hbs", (), "does not look like any table of hbs"),
        (SPAX, "spax", (), r"any of these tables: .*spax/7\.3;"),
        ("Tabelle 7.13\n" + SPAX, "spax/7.3", (), r"holds spax/7\.13, but not spax/7\.3"),
        ("rho_k,d=4 [mm],d=5 [mm]\n310,25,31\n350,24,29\n", "spax/7.3", (), r"holds spax/7\.2, but not"),
        (f"{SPAX}\nAndere Werte\n{SPAX}", "spax/7.3", (), "and so does"),
        (CLEAN.replace("\n6;", "\n7;").replace("\n8;", "\n9;"), "hbs/timber", (), "rows that are not its own"),
        (CLEAN, "hbs/timber", ("Gewinde=withdrawl",), "Did you mean 'withdrawal'"),
        (CLEAN, "hbs/timber", ("Kopf=head",), "no column 'Kopf'"),
        (CLEAN.replace(";", ","), "hbs/timber", (), "more cells than the header"),
        ("d;L;Holz-Holz\n;80;2,08\n6;100;2,08\n;120;2,08\n;140;3,28\n8;160;3,28\n;180;3,28\n;200;3,28\n;220;3,28\n"
         ";240;3,28\n;260;3,28\n", "hbs/timber", (), "nothing shows at which they begin"),
    ],
)  # fmt: skip
def test_one_message_names_the_cause(text, target, columns, message, audit):
    with pytest.raises(InputError, match=message):
        audit(text, target, *columns)


def test_tables_of_a_catalog_are_found_by_their_titles(tmp_path):
    path = tmp_path / "print.csv"
    path.write_text(f"Tabelle 7.13\n{SPAX}\nTab. 7.3: Abscheren\n{SPAX.replace('651', '615')}", encoding="utf-8")
    frame = tablegen.audit("spax", against=path)
    assert set(frame.table) == {"spax/7.3", "spax/7.13"}
    assert frame[frame.verdict == "deviates"][["table", "cell"]].values.tolist() == [["spax/7.3", "rho_k=350 d=4"]]
    assert "Not found in the print: 5.1, 5.2, 7.1," in frame.attrs["remarks"][-1]


def test_command_line(small, tmp_path):
    path = tmp_path / "print.csv"
    path.write_text("d;L;R\n6;100;2,08\n8;80;2,95\n8;100;3,28\n", encoding="utf-8")
    arguments = "audit", small, "--against", path, "--column", "R=timber_timber"
    result = run(*arguments, "--format", "csv", "--lang", "de")
    assert (result.status, [row["verdict"] for row in result.rows]) == (1, ["match", "deviates", "match"])
    assert "Spalten wie angegeben: 'R' → timber_timber" in result.err
    entries = run(*arguments, "--format", "toml").out
    (small / "findings.toml").write_text(entries.replace('note = ""', 'note = "Known."'), encoding="utf-8")
    assert (run(*arguments).status, run(*arguments, "--strict").status) == (0, 1)
    edit(path, "2,95", "2,59")
    (fit,) = run("fit", small, "--param", "rho_k", "--against", path, "--format", "csv").rows
    assert float(fit["low"]) < 385 < float(fit["high"])


@pytest.mark.parametrize("arguments", [("--against", "x"), ("hbs", "spax", "--against", "x"), ("hbs", "--page", "1")])
def test_against_needs_one_catalog_and_its_options_need_it(arguments):
    result = run("audit", *arguments)
    assert result.status == 2
    assert "--against" in result.err


def test_published_files_with_ids_need_no_remark(small):
    assert tablegen.audit(small).attrs["remarks"] == []

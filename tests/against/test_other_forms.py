import pytest
from helpers import run

# As the SPAX design guide frames Table 7.3, with two columns of class names that are often empty.
FRAMED = """\tA\tB\tC\tD\tE
1\t\t\td_1 [mm]\t\t
2\tFestigkeitsklasse\t\tρ_k [kg/m³]\t5,0\t6,0
3\tC16\t\t310\t877\t1.187
4\tC24\tGL24c\t350\t932\t1.261
5\tC35\t\t400\t996\t1.384
6\t\tGL28h, GL32c\t410\t1.008\t1.365
"""


def test_letters_and_row_numbers_around_a_table(tmp_path):
    (tmp_path / "print.txt").write_text(FRAMED, encoding="utf-8")
    rows = run("audit", "spax/7.3", "--against", tmp_path / "print.txt", "--format", "csv").rows
    assert [row["cell"] for row in rows if row["verdict"] == "deviates"] == ["rho_k=400 d=6"]
    assert sum(row["verdict"] == "match" for row in rows) == 7


@pytest.fixture
def untitled(tmp_path):
    def save(table, *options):
        run("build", table, "-o", tmp_path, "--format", "csv", *options)
        (path,) = tmp_path.glob("*/csv/*.csv")
        lines = [line for line in path.read_text(encoding="utf-8-sig").splitlines() if not line.startswith("#")]
        (tmp_path / "print.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "print.csv"

    return save


def test_a_twin_table_gets_one_message_unless_it_is_named(untitled):
    path = untitled("assy/d10-lg145-inclined-side")
    refused = run("audit", "assy/d12-lg80-inclined-side", "--against", path)
    assert refused.status == 2 and "those of assy/d10-lg145-inclined-side" in refused.err
    named = path.rename(path.with_stem("d12-lg80-inclined-side"))
    assert run("audit", "assy/d12-lg80-inclined-side", "--against", named).status == 1


def test_a_table_that_differs_throughout_for_one_cause_is_audited(untitled):
    result = run("audit", "hbs/timber", "--against", untitled("hbs/timber", "--set", "rho_k=420"))
    assert result.status == 1 and "ρ_k = 420" in result.out


def audited(tmp_path, text):
    (tmp_path / "print.csv").write_text(text, encoding="utf-8")
    result = run("audit", "hbs/timber", "--against", tmp_path / "print.csv", "--format", "csv")
    return result, {row["cell"].removeprefix("d=8 "): row["verdict"] for row in result.rows if row["printed"]}


def test_zeros_lost_in_a_csv_hide_no_error(tmp_path):
    _, verdicts = audited(tmp_path, "d;L;steel_thin;steel_thick\n8;80;4;5,11\n8;100;4;5\n")
    assert [cell for cell, verdict in verdicts.items() if verdict != "match"] == ["L=100 column=steel_thick"]


def test_a_print_with_one_decimal_throughout_matches_and_is_said_to(tmp_path):
    result, verdicts = audited(tmp_path, "d;L;timber_timber\n8;80;2,6\n8;100;3,3\n")
    assert set(verdicts.values()) == {"match"} and result.status == 0
    assert "fewer decimals" in run("audit", "hbs/timber", "--against", tmp_path / "print.csv").out


def test_the_usual_german_headers(tmp_path):
    header = "d;L;Stahl-Holz dünn;Stahl-Holz dick;Ausziehen;Kopfdurchzug ohne Scheibe;Kopfdurchzug mit Scheibe"
    result, verdicts = audited(tmp_path, f"{header}\n8;80;4,00;5,11;5,25;2,38;7,08\n8;100;4,00;5,11;5,25;2,38;7,08\n")
    assert list(verdicts.values()) == ["match"] * 10 and result.status == 0


def test_a_missing_length_is_not_taken_from_the_row_above(tmp_path):
    result, verdicts = audited(tmp_path, "d;L;timber_timber\n8;80;2,59\n8;;3,28\n8;120;3,28\n")
    assert "deviates" not in verdicts.values() and verdicts["L=80 column=timber_timber"] == "match"
    assert "unmatched" in verdicts.values() or "by position" in result.err

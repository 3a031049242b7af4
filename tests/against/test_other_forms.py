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

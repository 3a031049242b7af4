import random
import shutil

import pytest
from helpers import edit, one_table, run, write_catalog

import tablegen
from tablegen.catalog.targets import bundled
from tablegen.table.book import compute_books
from tools.error_kinds import KINDS, NOISES
from tools.planted_errors import bundled_prints, measure, measure_chance, starter_prints

UNKNOWN = "Unknown: unexplained by anything that was tried."


@pytest.fixture(scope="module")
def prints():
    return bundled_prints()


def test_planted_errors_are_all_flagged_and_four_in_five_named(prints):
    scores = [measure(prints, kind, trials=3 if "convention" in kind else 12) for kind in KINDS]
    assert [(score.missed_cells, score.false_alarms) for score in scores] == [(0, 0)] * len(KINDS)
    assert sum(score.named for score in scores) >= 0.8 * sum(score.trials for score in scores)


@pytest.mark.parametrize(("noise", "trials"), list(zip(NOISES, (100, 15, 8, 4, 2), strict=True)))
def test_at_most_one_in_twenty_random_deviations_gets_a_cause(prints, noise, trials):
    score = measure_chance(prints, noise, trials)
    assert score.cells > 30 and len(score.with_cause) <= 0.05 * score.cells


def test_the_library_finds_no_cause_for_random_deviations():
    score = measure_chance(starter_prints("nails"), "each cell of a table", 2)
    assert score.cells > 30 and len(score.with_cause) <= 0.05 * score.cells


@pytest.mark.parametrize(
    ("table", "words", "cells"),
    [
        ("spax/7.14", "= 60 instead of 70", 2),
        ("hbs/timber", "= 15 mm instead of 12", 15),
        ("hbs/clt-shear", "mode c left out", 3),
        ("hbs/clt-shear", "mode d worked with the formula of mode e, and t_1 in place of t_2", 7),
        ("hbs/lvl-tension", "b = 55 mm instead of 45", 2),
        ("ec5/example-tab-13-5", "not applied", 1),
    ],
)
def test_the_bundled_misprints_get_their_cause_as_one_finding(table, words, cells):
    audit = tablegen.audit(table)
    found = audit[audit["cause"].str.contains(words)]
    assert len(found) == cells and found["finding"].nunique() == 1


def test_a_changed_spec_is_traced_back_to_the_printed_value(tmp_path):
    shutil.copytree(bundled()["spax"], tmp_path / "spax")
    edit(tmp_path / "spax/steels.csv", "carbon,8,20000", "carbon,8,21700")
    causes = tablegen.audit(tmp_path / "spax/7.3").query("verdict == 'deviates'")["cause"]
    assert len(causes) == 9 and causes.str.contains("M_y = 20000 Nmm instead of 21700").all()


def test_a_changed_convention_is_traced_back_where_the_whole_table_is_one_joint():
    causes = tablegen.audit("spax/7.3", set={"embedment": "bolt-rule"}).query("verdict == 'deviates'")["cause"]
    assert len(causes) > 50 and causes.str.contains("⟨embedment = nail-rule⟩").all()


def test_noise_stays_unexplained(tmp_path):
    shutil.copytree(bundled()["spax"], tmp_path / "spax")
    path, rng = tmp_path / "spax/published/7.3.csv", random.Random(1)
    header, *rows = (line.split(",") for line in path.read_text(encoding="utf-8").splitlines())
    noisy = [[row[0], *(str(round(int(cell) * rng.uniform(1.05, 1.25))) for cell in row[1:])] for row in rows]
    path.write_text("\n".join(map(",".join, [header, *noisy])), encoding="utf-8")
    causes = tablegen.audit(tmp_path / "spax/7.3")["cause"]
    assert (causes == UNKNOWN).mean() >= 0.95 and not causes.str.contains("strong").any()


def causes_of(folder):
    return tablegen.audit(folder).query("verdict == 'deviates'")["cause"]


def misprinted(folder, meant, used):
    """A catalog of the joints `meant`, whose print was computed with the joints `used`. Gives the causes."""
    given = {"rho_k": 350, "rho_a": 350, "f_ax": 12, "f_head": 10}
    given |= {"rho_lvl": 480, "rho_a_lvl": 480, "f_ax_lvl": 13, "f_head_lvl": 20} if "lvl" in meant else {}
    files = {
        "catalog.toml": 'format = 1\ntitle = "T"\nconventions = { diameter = "outer" }\n'
        "[let]\n" + "".join(f"{name} = {value}\n" for name, value in given.items()),
        "screws.csv": "d [mm],d_head [mm],M_y [Nm],f_tens [kN]\n8,14.5,20,20\n10,18,36,31\n",
        "articles.csv": "d [mm],L [mm],b [mm],A [mm]\n"
        + "".join(f"{d},{A + b + 10},{b},{A}\n" for d in (8, 10) for A, b in [(30, 50), (35, 60), (45, 70), (60, 90)]),
    }
    write_catalog(folder, files | {"tables/t.toml": f"joints = [{used}]"})
    (block,) = compute_books([folder])[0].tables[0].blocks
    lines = [[column.id for column in block.columns], *([str(cell.rounded) for cell in r.cells] for r in block.rows)]
    printed = "\n".join(map(",".join, lines))
    return causes_of(write_catalog(folder, {"tables/t.toml": f"joints = [{meant}]", "published/t.csv": printed}))


def test_another_convention_is_one_cause_for_all_its_columns(tmp_path):
    joints = (
        '{ joint = "shear timber-timber", name = "one" %s }, { joint = "shear thick_steel-timber", name = "two" %s }'
    )
    causes = misprinted(tmp_path, joints % ("", ""), joints % ((', embedment = "nail-rule"',) * 2))
    assert (
        len(causes) == 16
        and causes.str.startswith(
            "Likely computed by another rule. Embedment strength ⟨embedment = nail-rule⟩: At every diameter"
        ).all()
    )


@pytest.mark.parametrize(
    ("meant", "used"),
    [
        ("shear thin_steel-timber", "shear thick_steel-timber"),
        ("shear timber-lvl", "shear lvl-timber"),
        ("tension timber-timber", "shear timber-timber"),
    ],
)
def test_another_joint_is_named(tmp_path, meant, used):
    column = '{ joint = "%s", name = "one" }'
    causes = misprinted(tmp_path, column % meant, column % used)
    assert len(causes) == 8 and causes.str.match(f"Likely computed as another joint: Shear, [^⟨]+ ⟨{used}⟩").all()


ROWS = [13.7, 17.9, 21.3, 26.1, 29.9, 34.7, 38.3, 43.1]
COLUMNS = f"""digits = 2
unit = "-"
row = [{{ over = {{ x = {ROWS} }} }}]
let = {{ k = 1.2 }}
column = [{{ name = "a", value = "k * x" }}, {{ name = "b", value = "x + 9" }}, {{ name = "c", value = "x * x / 7" }}]
"""


def printed_as(folder, line):
    lines = [f"{x}," + ",".join(f"{value:.2f}" for value in line(x)) for x in ROWS]
    return causes_of(one_table(folder, COLUMNS, "\n".join(["x,a,b,c", *lines])))


def test_a_column_that_is_off_by_an_odd_factor_is_described_and_not_explained(tmp_path):
    causes = printed_as(tmp_path, lambda x: (1.2 * x * 1.0731, x + 9, x * x / 7))
    assert causes.tolist() == [f"{UNKNOWN} The column “(1)” ⟨a⟩ is about 1.073 times the computed one."] * 8


def test_a_column_that_is_off_by_a_round_value_is_explained(tmp_path):
    causes = printed_as(tmp_path, lambda x: (1.3 * x, x + 9, x * x / 7))
    assert len(causes) == 8 and causes.str.contains("k = 1.3 instead of 1.2").all()


def test_a_copy_of_a_distant_column_is_named(tmp_path):
    causes = printed_as(tmp_path, lambda x: (1.2 * x, x + 9, 1.2 * x))
    assert len(causes) == 8 and causes.str.startswith("Likely a copy of the column “(1)” ⟨a⟩.").all()


def test_a_column_that_repeats_two_others_by_turns_has_one_cause(tmp_path):
    causes = printed_as(tmp_path, lambda x: (1.2 * x, 1.2 * x if ROWS.index(x) % 2 else x * x / 7, x * x / 7))
    assert (
        len(causes) == 8 and causes.str.contains("in some rows of the column .+ ⟨a⟩ and in the others of .+ ⟨c⟩").all()
    )


def test_a_step_that_is_printed_twice_has_its_cause_sought(tmp_path):
    steps = {"a": "2 * x", "b": "a + x", "c": "b + 1"}
    sheet = "[let]\nx = 3\n" + "".join(
        f'[[step]]\nname = "{name}"\ntitle = "Step {name}"\nvalue = "{value}"\nunit = "N"\ndigits = 1\n'
        for name, value in steps.items()
    )
    (tmp_path / "proof.csv").write_text("step,value\na,6.0\nb,9.0\nb,6.0\nc,10.0\n", encoding="utf-8")
    result = run("audit", one_table(tmp_path / "c", sheet), "--against", tmp_path / "proof.csv", "--format", "csv")
    assert [(row["printed"], row["computed"]) for row in result.rows if row["verdict"] == "deviates"] == [
        ("6.0", "9.0")
    ]

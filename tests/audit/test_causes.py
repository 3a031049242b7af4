import random
import shutil

import pytest
from helpers import edit

import tablegen
from tablegen.catalog.targets import bundled
from tools.planted_errors import KINDS, clean_prints, measure


def test_planted_errors_are_all_flagged_and_nine_in_ten_named():
    prints = clean_prints()
    scores = [measure(prints, kind, trials=25) for kind in KINDS]
    assert [(score.missed_cells, score.false_alarms) for score in scores] == [(0, 0)] * len(KINDS)
    assert sum(score.named for score in scores) >= 0.9 * sum(score.trials for score in scores)


@pytest.mark.parametrize(
    ("table", "words", "cells"),
    [
        ("spax/7.14", "= 60 instead of 70", 2),
        ("hbs/timber", "= 15 mm instead of 12", 15),
        ("hbs/clt-shear", "mode c left out", 3),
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


def test_noise_stays_unexplained(tmp_path):
    shutil.copytree(bundled()["spax"], tmp_path / "spax")
    path, rng = tmp_path / "spax/published/7.3.csv", random.Random(1)
    header, *rows = (line.split(",") for line in path.read_text(encoding="utf-8").splitlines())
    noisy = [[row[0], *(str(round(int(cell) * rng.uniform(1.05, 1.25))) for cell in row[1:])] for row in rows]
    path.write_text("\n".join(map(",".join, [header, *noisy])), encoding="utf-8")
    causes = tablegen.audit(tmp_path / "spax/7.3")["cause"]
    assert (causes == "unexplained").mean() > 0.8 and not causes.str.contains("strong").any()

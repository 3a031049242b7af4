"""A table that is a list of joints: its layout, its notes, and the messages for mistakes in it."""

import re
from pathlib import Path

import pytest
from helpers import edit, run, write_catalog

from tablegen.catalog.library import library
from tablegen.errors import InputError
from tablegen.formula.maths import symbol_maths
from tablegen.report.equations import table_equations
from tablegen.table.book import compute_books

SCREWS = {
    "catalog.toml": """format = 1
title = "Screws"
conventions = { embedment = "nail-rule", diameter = "outer" }
let = { rho_k = 385, rho_a = 350, f_ax = 11.7, f_head = 10.5, f_head_panel = 8 }
""",
    "screws.csv": "d [mm],d_head [mm],M_y [Nm],f_tens [kN],t_panel [mm]\n6,12,9.5,11.3,15\n8,14.5,20.1,20.1,\n",
    "articles.csv": "article,d [mm],L [mm],b [mm],A [mm]\nS6100,6,100,50,50\nS880,8,80,52,28\nS8100,8,100,52,48\n",
}


@pytest.fixture
def screws(tmp_path):
    return lambda table, **files: write_catalog(tmp_path / "screws", SCREWS | {"tables/t.toml": table} | files)


def computed(folder, settings=None):
    return compute_books([folder], settings)[0].tables[0]


def notes(table, language="en"):
    return " ".join(note.plain(language) for note in table.notes)


def test_a_list_of_joints_is_a_whole_table(screws):
    table = computed(screws('joints = ["shear timber-timber", "shear osb-timber", "withdrawal timber"]'))
    (block,) = table.blocks
    assert str(table.label.title) == "Shear · Tension: partially threaded screws"
    assert [column.id for column in block.columns] == [
        "d", "article", "L", "b", "A", "t_panel", "shear_timber_timber", "shear_osb_timber", "withdrawal_timber",
    ]  # fmt: skip
    assert [column.label.title.plain("de") for column in block.columns[-2:]] == ["OSB–Holz", "Herausziehen"]
    assert block.columns[-2].label.sketch.members == ["panel", "timber"]
    # As the HBS data sheet prints them.
    assert [str(row.cells[6].rounded) for row in block.rows] == ["2.08", "2.59", "3.28"]
    # A screw without a panel thickness is not offered for panels, which needs no footnote.
    assert [(row.cells[7].has_value, str(row.cells[7].gap)) for row in block.rows] == [(True, "")] + [(False, "")] * 2


def test_a_series_of_plates_changes_with_the_diameter(screws):
    table = computed(
        screws('joints = ["shear steel-timber"]', **{"plates.csv": "d [mm],t_steel [mm]\n6,3\n8,4\n8,8\n"})
    )
    assert [[c.keys["t_steel"] for c in block.columns if c.role == "result"] for block in table.blocks] == [
        ["3"],
        ["4", "8"],
    ]
    assert [str(cell.rounded) for cell in table.blocks[1].rows[1].cells[-2:]] == ["4.00", "5.11"]  # HBS 8 × 100


def test_distances_have_one_row_for_each_diameter(screws):
    assert [row.keys for row in computed(screws('joints = ["spacing timber"]')).blocks[0].rows] == [
        {"d": "6"},
        {"d": "8"},
    ]


def test_the_notes_are_those_of_the_options_that_the_numbers_rest_on(screws):
    folder = screws('joints = ["shear timber-timber"]')
    said = notes(computed(folder))
    assert "that for nails" in said and "outer diameter" in said and "ρ_k = 385 kg/m³" in said and "100 %" in said
    assert "panel" not in said and "2.5 cos" not in said
    changed = computed(folder, {"embedment": "bolt-rule", "k_rope": "0.5"})
    assert "that for bolts" in notes(changed) and "that for nails" not in notes(changed) and "50 %" in notes(changed)
    assert changed.settings == ["embedment", "k_rope"]
    assert "für Bolzen" in notes(changed, "de")


def test_a_rule_that_the_catalog_or_a_setting_replaces_loses_its_sentence(screws):
    folder = screws('joints = ["shear timber-timber"]')
    assert "that for nails" not in notes(computed(folder, {"f_h": "20"}))
    edit(folder / "catalog.toml", "let = { ", "let = { f_h = 20, ")
    table = computed(folder)
    assert "that for nails" not in notes(table)
    assert table.results[1].value == pytest.approx(2.844, abs=0.001)  # (8.6d): 1568 · (√5.923 − 1) + 2383 / 4


def test_a_sentence_for_plates_in_between_needs_such_a_plate(screws):
    def said(plates):
        return "straight line" in notes(
            computed(screws(f'joints = [{{ joint = "shear steel-timber", t_steel = {plates} }}]'))
        )

    assert (said([2, 10]), said([2, 5])) == (False, True)


def test_where_columns_differ_in_a_convention_each_sentence_names_its_columns(screws):
    said = notes(
        computed(screws('joints = ["shear timber-timber", { joint = "shear timber-timber", rope_effect = "none" }]'))
    )
    assert "Shear, Timber–timber: The rope effect adds" in said
    assert "Shear, Timber–timber, without rope effect: Without the rope effect." in said


def test_an_inferred_convention_marks_the_cells_that_rest_on_it(screws):
    folder = screws('joints = ["shear timber-timber", "head timber"]')
    edit(folder / "catalog.toml", '"nail-rule"', '{ option = "nail-rule", inferred = "It fits." }')
    assert [cell.basis for cell in computed(folder).results[:2]] == ["inferred", "stated"]


def test_the_terminal_names_the_convention_that_would_cover_a_joint(screws, tmp_path):
    result = run(
        "build", screws('joints = ["head timber", "withdrawal clt_narrow"]'), "--format", "csv", "-o", tmp_path / "o"
    )
    assert result.status == 0 and "set the convention clt_narrow_face to approval" in result.err


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            'joints = [\n"head timber",\n"sheer timber-timber"]',
            "row 3: There is no joint 'sheer'. Did you mean 'shear'?",
        ),
        ('joints = ["shear timber-steal"]', "Did you mean 'steel'?"),
        ('joints = ["shear timber"]', "takes 2 or 3 members"),
        ('joints = [{ joint = "head timber", washers = "yes" }]', "Choose from: as-head, own-parameter"),
        ('joints = [{ joint = "head timber", epsilom = 0 }]', "Did you mean 'epsilon'?"),
        ('joints = [{ joint = "head timber", epsilon = 0 }]', "'epsilon' changes nothing in 'head timber'"),
        ('joints = [{ joint = "withdrawal timber", washer = true }]', "'washer' changes nothing"),
        ('joints = ["shear lvl-timber"]', "needs rho_lvl [kg/m³] (Characteristic density of LVL)"),
        ('fastener = "srew"\njoints = ["head timber"]', "Did you mean 'screw'?"),
        ('conventions = { embedmnt = "nail-rule" }\njoints = ["head timber"]', "Did you mean 'embedment'?"),
        ('joints = [{ joint = "compression timber", results = ["bucking"] }]', "Did you mean 'buckling'?"),
        ('joints = ["head timber", "head timber"]', "duplicates"),
        ("joints = [7]", "does not fit 'joints'"),
        ('joints = [{ title = "Head" }]', "names no joint"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_remedy(screws, tmp_path, table, message):
    result = run("build", screws(table), "--format", "csv", "-o", tmp_path / "o")
    assert result.status == 2
    assert message in result.err and "t.toml" in result.err


def test_list_shows_every_joint_material_and_option():
    listed = run("list", "--library").out
    options = [option for convention in library().conventions.values() for option in convention.options]
    assert all(name in listed for name in (*library().joints, *library().materials, *library().conventions, *options))
    assert "Nicht vorgebohrt" in run("list", "--library", "--lang", "de").out


def test_the_catalog_in_the_manual_gives_the_value_that_it_names(tmp_path):
    guide = (Path(__file__).parents[2] / "docs/reference/joints.md").read_text(encoding="utf-8")
    book = compute_books([write_catalog(tmp_path, dict(re.findall(r"```\w+ (\S+)\n(.*?)```", guide, re.DOTALL)))])[0]
    values = {cell.id: str(cell.rounded) for cell in book.tables[0].results}
    assert values["d=8 L=100 column=shear_timber_timber"] == "3.28" and "gives 3.28 kN" in guide
    assert len(book.charts) == 1


def test_a_joint_keeps_the_digits_that_stand_beside_it(table_of):
    (cell,) = table_of('{ joint = "withdrawal timber", digits = 1 }').results
    assert str(cell.rounded) == "8.0"  # 10 · 10 · 80 N


def shear_of(catalog_of, definition):
    """Gives the capacities of a table that names the two-hinge joint in its own way."""
    folder = catalog_of("shear timber-timber", method="two-hinge", thin_members="left-to-reader")
    table = compute_books([write_catalog(folder, {"tables/t.toml": 'title = "T"\n' + definition})])[0].tables[0]
    return [cell.value for cell in table.results]


# 1.15 · √(2 · 30 000 · 10 · f_h), with f_h = 0.082 · 350 · 10^-0.3 = 14.384, and predrilled 0.082 · 0.9 · 350 = 25.83
DRIVEN, PREDRILLED = pytest.approx(3.378, abs=1e-3), pytest.approx(4.527, abs=1e-3)
BLOCKS = 'block = [{ name = "a" }, { name = "b", conventions = { predrilling = "predrilled" } }]\n'
ROWS = 'rows = "articles"\n'


@pytest.mark.parametrize(
    "cells",
    [
        'joints = ["shear timber-timber"]',
        ROWS + 'column = ["shear timber-timber"]',
        ROWS + 'joint = "shear timber-timber"',
    ],
)
def test_the_conventions_of_a_block_reach_the_joints_of_its_table(catalog_of, cells):
    assert shear_of(catalog_of, BLOCKS + cells) == [DRIVEN, PREDRILLED]


def test_a_joint_may_fill_a_whole_table(catalog_of):
    assert shear_of(catalog_of, ROWS + 'notes = ["A note."]\njoint = "shear timber-timber"') == [DRIVEN]
    with pytest.raises(InputError, match="several results"):
        shear_of(catalog_of, ROWS + 'joint = "thickness timber-timber"')


def test_both_lists_have_to_say_the_kind_of_thread(screws):
    parameters = "thread,d [mm],d_head [mm]\npartial,6,12\npartial,8,14.5\n"
    result = run("list", screws('joints = ["head timber"]', **{"screws.csv": parameters}))
    assert result.status == 2 and "articles.csv, row 1" in result.err and "'thread' is missing here" in result.err


def test_no_equation_only_renames_an_input(screws):
    table = computed(screws('joints = ["shear timber-timber", "shear osb-timber"]'))
    shown = [equation.maths for equation in table_equations(table, "en")]
    t_1, t_2, length, thickness = map(symbol_maths, ("t_1", "t_2", "L", "A"))
    assert not any(repr(t_1) in repr(maths) for maths in shown)
    assert any(all(repr(part) in repr(maths) for part in (t_2, length, thickness)) for maths in shown)


def test_a_column_that_takes_the_place_of_a_step_is_pointed_out(screws):
    articles = "d [mm],L [mm],b [mm],A [mm],R_ax [kN]\n8,100,52,48,9.99\n"
    result = run("list", screws('joints = ["withdrawal timber"]', **{"articles.csv": articles}))
    assert "column R_ax: This column takes the place of the calculated R_ax" in result.err

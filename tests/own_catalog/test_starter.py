"""`tablegen new`, and what a maker does to its files."""

import re

import openpyxl
import pytest
from helpers import run

from tablegen.catalog.inheritance import STANDARD
from tablegen.errors import InputError

FULL = ["shear-full-thread", "tension-full-thread", "compression-full-thread", "inclined-full-thread"]
CHARTS = ["shear-over-length", "shear-over-length-full-thread"]


def values(book):
    return {(table.id, cell.id): cell.value for table in book.contents for cell in table.results}


@pytest.mark.parametrize("settings", [{}, {"service_class": 2, "duration": "short"}])
def test_every_cell_has_a_value_and_no_warning(starter, settings):
    book = starter.book(**settings)
    assert [table.id for table in book.contents] == ["shear", "tension", *FULL, *CHARTS, "spacing"]
    assert all(cell.value > 0 and not cell.warnings for table in book.contents for cell in table.results)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"strength_class": "GL28h", "service_class": 2, "duration": "medium", "gamma_M2": 1.3},
        {"rho_k": 320, "mu": 0.25, "k_rope": 0.5, "l_ef": 40},
        {"f_tens": 8, "service_class": 1, "duration": "instantaneous"},
    ],
)
def test_the_joints_give_the_values_of_the_standard_tables(starter, standard, settings):
    """Which test_standard_tables.py holds against a hand calculation."""
    new, old = (
        {(table.id, cell.id): cell.value for table in folder.book(**settings).tables for cell in table.results}
        for folder in (starter, standard)
    )
    assert new == pytest.approx(old)


def test_a_setting_leaves_each_block_of_distances_its_kind_of_hole(starter):
    cells = starter.book(predrilling="predrilled").tables[-1].results
    along = {
        c.keys["block"]: c.value for c in cells if (c.keys["row"], c.keys["alpha"], c.keys["d"]) == ("a_1", "0", "8")
    }
    assert along == {"driven": 12 * 8, "driven_dense": 15 * 8, "predrilled": 5 * 8}  # EN 1995-1-1 Tab. 8.2


def test_a_step_that_the_joint_lacks_cannot_be_shown(mine):
    mine.edit("tables/tension.toml", '"l_ef"', '"l_eff"')
    with pytest.raises(InputError, match=r"tension\.toml.*no 'l_eff' to show"):
        mine.book()


@pytest.mark.parametrize("kind", ["screws", "nails", "dowels"])
def test_the_lists_open_in_german_excel(kind):
    """Excel splits at semicolons, assumes Windows-1252, and makes a date of 3.5."""
    for path in (STANDARD / "starters" / kind).glob("*.csv"):
        rows = [line.split(";") for line in path.read_text(encoding="ascii").splitlines() if line and line[0] != "#"]
        assert {len(row) for row in rows} == {len(rows[0])} != {1}
        assert not [cell for row in rows for cell in row if re.fullmatch(r"\d+\.\d+", cell)]


def test_new_never_overwrites(mine, tmp_path):
    mine.write("screws.csv", "my work")
    for arguments in ([mine.path], [mine.path, "--from", "hbs"], [mine.path / "screws.csv"]):
        status, _, message = run("new", *arguments)
        assert (status, "nothing is overwritten" in message) == (2, True)
    assert mine.read("screws.csv") == "my work"
    (tmp_path / "empty").mkdir()
    assert run("new", tmp_path / "empty")[0] == 0


@pytest.mark.parametrize(
    ("dropped", "tables"), [("full;", ["shear", "tension", CHARTS[0]]), ("partial;", [*FULL, CHARTS[1]])]
)
@pytest.mark.parametrize("files", [["articles.csv"], ["articles.csv", "screws.csv"]])
def test_one_kind_of_thread_is_enough(mine, dropped, tables, files):
    for name in files:
        mine.drop_lines(name, dropped)
    assert [table.id for table in mine.book().contents] == [*tables, "spacing"]


def test_a_single_article_builds(mine, tmp_path):
    mine.write("articles.csv", "thread;d [mm];L [mm];b [mm];A [mm];article\nFull;8;200;190;100;Only\n")
    assert run("build", mine.path, "-o", tmp_path / "out")[0] == 0
    assert "Only" in (tmp_path / "out/mine/csv/inclined-full-thread.csv").read_text(encoding="utf-8")


def test_rows_added_at_the_end_join_their_diameter(mine):
    mine.write("screws.csv", mine.read("screws.csv") + "partial;12;7;21;50;10;10;38;;350;440;6;80;;\n")
    mine.write("articles.csv", mine.read("articles.csv") + "partial;12;200;100;100;A\npartial;6;200;70;130;B\n")
    rows = [(row.keys["d"], row.keys["L"]) for row in mine.table("tension").blocks[0].rows]
    assert (rows[3], rows[-1]) == (("6", "200"), ("12", "200"))
    assert mine.newtons("tension", 12, 200)["withdrawal"] == pytest.approx(12_000)
    assert "12" in {cell.keys["d"] for cell in mine.table("spacing").results}


def test_two_product_lines_can_share_a_size(mine):
    for name in ("screws.csv", "articles.csv"):
        header, *rows = mine.read(name).splitlines()
        rows = [f"{series};{row}" for series in "AB" for row in rows if "partial;8;" in row]
        mine.write(name, "\n".join([f"series;{header}", *rows]))
    mine.edit("screws.csv", "B;partial;8;5,3;15", "B;partial;8;5,3;20")
    mine.write("catalog.toml", mine.read("catalog.toml").replace('["thread"', '["series", "thread"'))
    tension = next(table for table in mine.book().tables if table.id == "tension")
    heads = {cell.keys["series"]: cell.value for cell in tension.results if cell.keys["column"] == "head"}
    assert heads == pytest.approx({"A": 2.25, "B": 4})


def test_an_article_without_its_diameter_is_refused(mine):
    mine.drop_lines("screws.csv", "partial;6;")
    with pytest.raises(InputError, match=r"screws\.csv has no row for thread, d = partial, 6"):
        mine.book()


def test_a_list_may_be_a_workbook(mine, starter):
    workbook = openpyxl.Workbook()
    for line in mine.read("screws.csv").splitlines():
        cells = line.split(";")
        workbook.active.append([float(c.replace(",", ".")) if c[:1].isdigit() else c or None for c in cells])
    workbook.save(mine.path / "screws.xlsx")
    (mine.path / "screws.csv").unlink()
    assert values(mine.book()) == values(starter.book())


def test_the_columns_of_every_list_may_be_reordered_and_in_capitals(mine, starter):
    for path in mine.path.glob("*.csv"):
        header, *rows = [line.split(";")[::-1] for line in mine.read(path.name).partition("\n\n")[0].splitlines()]
        # A lone letter stays, since B is another input than b.
        header = [re.sub(r"^\w\w+", lambda name: name[0].upper(), cell) for cell in header]
        mine.write(path.name, "\n".join(map(";".join, [header, *rows])))
    assert values(mine.book()) == values(starter.book())


@pytest.mark.parametrize("name", ["catalog.toml", "tables/shear.toml", "charts/shear-over-length.toml"])
def test_the_lines_that_are_commented_out_work(mine, starter, name):
    text, count = re.subn(r"(?m)^ *# (?=\w+ = |\{)", "", mine.read(name))
    assert count
    mine.write(name, text)
    assert len(mine.book().contents) == len(starter.book().contents)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("screws.csv", "5,3;15;20;", "5,3;15;20000;", "row 3, column M_y: M_y = 20000 Nm is implausible"),
        ("screws.csv", "M_y [Nm]", "M_y [Nmm]", "row 2, column M_y: M_y = 9 Nmm is implausible"),
        ("screws.csv", "full;8;5;", "full;8;8,5;", "row 5, column d_core: d_core = 8.5 mm is implausible"),
        ("screws.csv", "11;10;20;", "11;10;20000;", "f_tens = 20000 kN is implausible"),
        ("screws.csv", "11,5", "115", "f_ax = 115 N/mm² is implausible"),
        ("screws.csv", "24;15;8", "24;15;80", "f_head_panel = 80 N/mm² is implausible"),
        ("screws.csv", "440;6;24", "440;36;24", "n_pen = 36 is implausible"),
        ("screws.csv", "350;440", "350;4400", "rho_max = 4400 kg/m³ is implausible"),
        ("articles.csv", "6;80;48", "6;80;84", "row 2, column b: b = 84 mm is implausible"),
        ("articles.csv", "80;48;30", "80;48;80", "A = 80 mm is implausible"),
        ("articles.csv", "full;8;160", "Voll;8;160", "row 11, column thread: 'Voll' is no kind of thread"),
        ("timber.csv", "C24;350", "C24;3500", "rho_k = 3500 kg/m³ is implausible"),
    ],
)
def test_implausible_specs_are_questioned(mine, name, old, new, message):
    mine.edit(name, old, new)
    with pytest.raises(InputError, match=f"{name}.*{re.escape(message)}"):
        mine.book()


def test_a_questioned_number_can_be_accepted(mine):
    mine.edit("screws.csv", "11,5", "115")
    mine.edit("catalog.toml", "[spec.screws]\n", '[spec.screws]\naccept = ["f_ax"]\n')
    assert mine.newtons("tension", 6, 80)["withdrawal"] == pytest.approx(115 * 6 * 48)

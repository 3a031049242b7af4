"""A dash, a message or a note says what the user needs to know, and nothing about other joints."""

import warnings

import pytest
from helpers import write_catalog

from tablegen.api.new import _STARTERS
from tablegen.errors import InputError, InputWarning
from tablegen.formula.maths import symbol_maths
from tablegen.report.equations import table_equations
from tablegen.table.book import compute_books

FULL = {"fastener": "full-thread-screw", "b": 190, "A": 100}
NAIL = {"fastener": "nail", "d": 4, "L": 100, "A": 40, "d_head": 9, "M_y": 6000, "f_ax": None, "f_head": None}


def notes(table, language="en"):
    return " ".join(note.plain(language) for note in table.notes)


def test_each_empty_cell_that_costs_a_value_is_pointed_out(catalog_of):
    catalog = catalog_of("shear timber-timber", **NAIL | {"M_y": None, "d_head": None})
    write_catalog(catalog, {"nails.csv": "d [mm],f_ax [N/mm2],d_head [mm],M_y [Nmm]\n4,,,\n"})
    with pytest.warns(InputWarning) as caught:
        compute_books([catalog])
    said = sorted(str(warning.message).rpartition(": ")[2].split()[0] for warning in caught)
    assert said == ["M_y", "d_head"]  # a smooth nail can do without f_ax
    assert all("nails.csv" in str(warning.message) and "row 2" in str(warning.message) for warning in caught)


def test_a_joint_that_is_not_offered_gives_no_warning(catalog_of):
    catalog = write_catalog(catalog_of("head osb", t_panel=None), {"screws.csv": "d [mm],t_panel [mm]\n10,\n"})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not compute_books([catalog])[0].tables[0].results[0].has_value


def test_a_misspelt_column_is_named_in_its_own_file(catalog_of):
    catalog = catalog_of("shear timber-timber", d_core=None, diameter="core")
    with pytest.raises(InputError, match=r"screws\.csv.*'dcore'.*rename it to d_core"):
        compute_books([write_catalog(catalog, {"screws.csv": "d [mm],dcore [mm]\n10,6\n"})])


@pytest.mark.parametrize(
    ("joint", "changes", "reason"),
    [
        ("withdrawal timber", {"A": 200}, "too short to reach"),
        ("shear timber-timber", {"A": 210, "method": "two-hinge"}, "too short to reach"),
        ("inclined timber-timber", {"A": 150}, "too short to reach"),
        ("tension timber-timber", FULL | {"A": 10}, "no thread lies in the member under the head"),
        ("withdrawal timber", NAIL | {"fastener": "profiled-nail", "f_ax": 6, "b": 23}, "6 d of the nail's profile"),
        ("head osb", {"set": {"service_class": 3, "duration": "short"}}, "may not be used in service class 3"),
    ],
)
def test_a_dash_has_its_reason_in_the_words_of_the_trade(table_of, joint, changes, reason):
    assert reason in str(table_of(joint, **changes).results[0].gap)


@pytest.mark.parametrize("changes", [{"d": 7, "L": 200, "M_y": 30000}, {"rho_k": 510}])
def test_the_terminal_names_the_option_for_predrilling(table_of, changes):
    with pytest.warns(InputWarning, match='predrilling = "predrilled"'):
        assert "predrilled" in str(table_of("shear timber-timber", **NAIL | changes).results[0].gap)


def test_several_values_in_a_note_read_as_alternatives(table_of):
    table = table_of('{ joint = "inclined timber-timber", theta = [45, 30, 60] }', **FULL | {"A": 60})
    assert "θ = 30, 45 or 60°" in notes(table) and "θ = 30, 45 oder 60°" in notes(table, "de")


@pytest.mark.parametrize("joint", ["thickness timber-timber", "inclined timber-timber", "inclined-parts timber-timber"])
def test_no_equation_defines_a_symbol_by_itself(table_of, joint):
    sides = [repr(equation.maths) for equation in table_equations(table_of(joint), "en")]
    for name in ("t_1,req", "t_2,req", "R_ax,k"):
        assert sides and all(side.count(repr(symbol_maths(name))) <= 1 for side in sides)


def test_notes_speak_only_of_the_joint_at_hand(table_of):
    assert "screw" not in notes(table_of("spacing timber", predrilling="predrilled", **NAIL))
    assert "distances for bolts" in notes(table_of("spacing timber", predrilling="predrilled"))
    assert "thin" not in notes(table_of("shear timber-steel-timber", fastener="dowel", t_steel=8))
    assert "thin up to 0.5 d" in notes(table_of("shear steel-timber", t_steel=8))


def test_distances_are_listed_for_the_tables_own_fastener(catalog_of):
    dowels = {"dowels.csv": "fastener,d [mm],f_u [N/mm2]\ndowel,8,360\nbolt,12,400\ndowel,16,360\n"}
    catalog = write_catalog(catalog_of("spacing timber", fastener="dowel"), dowels)
    assert {cell.keys["d"] for cell in compute_books([catalog])[0].tables[0].results} == {"8", "16"}


def test_excel_reads_the_umlauts_of_every_starter():
    contents = [path.read_bytes() for path in _STARTERS.glob("*/*.csv")]
    assert contents and all(content.isascii() or content.startswith(b"\xef\xbb\xbf") for content in contents)

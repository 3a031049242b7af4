"""`diff` lists what the author changed in a catalog of joints, and nothing that the library made of it."""

import pytest
from helpers import edit, run, write_catalog
from library.test_tables_of_joints import SCREWS

TABLE = """joints = [
  "shear timber-timber",
  { joint = "shear steel-timber", t_steel = [4, 8] },
  { joint = "head timber", name = "head" },
]
"""


def changed_inputs(*arguments):
    """The lines under the header of the first list."""
    result = run("diff", *arguments)
    assert result.status == 0, result.err
    listed = result.out.partition("Changed input")[2].partition("\n\n")[0]
    return [" ".join(line.split()) for line in listed.splitlines()[1:] if any(map(str.isalnum, line))]


@pytest.mark.parametrize(
    ("file", "old", "new", "line"),
    [
        ("catalog.toml", " }\nlet", ', rope_effect = "none" }\nlet', "rope_effect catalog.toml weakest none"),
        ("catalog.toml", '"nail-rule"', '"bolt-rule"', "embedment catalog.toml nail-rule bolt-rule"),
        ("tables/t.toml", "timber-timber", "osb-timber", "joint t.toml shear timber-timber shear osb-timber"),
        ("tables/t.toml", "joints = [", 'joints = ["withdrawal timber",', "joint t.toml – withdrawal timber"),
        ("tables/t.toml", "head timber", "head osb", "joint t.toml head head timber head osb"),
        (
            "tables/t.toml",
            "[4, 8]",
            "[4, 6]",
            "joint t.toml shear steel-timber, t_steel = 4; 8 shear steel-timber, t_steel = 4; 6",
        ),
    ],
    ids=["default left", "other option", "other joint", "joint put first", "named joint", "other plates"],
)
def test_one_change_is_one_line(tmp_path, file, old, new, line):
    before, after = (write_catalog(tmp_path / name, SCREWS | {"tables/t.toml": TABLE}) for name in ("old", "new"))
    edit(after / file, old, new)
    assert changed_inputs(before, after) == [line]


def test_a_convention_set_for_one_run_stands_beside_the_option_that_it_replaces(tmp_path):
    folder = write_catalog(tmp_path / "screws", SCREWS | {"tables/t.toml": TABLE})
    assert changed_inputs(folder, "--set", "rope_effect=none") == ["rope_effect --set weakest none"]

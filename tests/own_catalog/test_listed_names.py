"""What `list` prints can be pasted into another command."""

import shlex
from pathlib import Path

import pytest
from helpers import SMALL, run, write_catalog
from workbooks import three_screws

import tablegen


@pytest.mark.parametrize("target", ["own.xlsx", "our work/own.xlsx", "our work/folder"])
def test_a_listed_name_is_a_target(tmp_path, monkeypatch, target):
    monkeypatch.chdir(tmp_path)
    write_catalog(tmp_path / "our work/folder", SMALL)
    if target.endswith(".xlsx"):
        (tmp_path / target).write_bytes(three_screws())
    name = shlex.split(run("list", target).out.splitlines()[1])[0]
    assert name.startswith(f"{target}/")
    assert tablegen.list(target)["target"][0].split("/")[0] == Path(target).stem  # as scripts know it
    assert run("build", name, "--format", "csv").status == 0

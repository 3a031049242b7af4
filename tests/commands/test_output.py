"""Outputs are replaced all or none, and CSV opens in Excel with its umlauts."""

import codecs
import os
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from helpers import run, snapshot

from tablegen import InputError
from tablegen.api.output import write_files

OLD = {"a.pdf": b"old", "b.xlsx": b"old", "c.csv": b"old"}
NEW = dict.fromkeys(["a.pdf", "new/d.csv", "b.xlsx", "c.csv"], b"new")
MOVES = len(OLD) + len(NEW)


def write(folder, files):
    write_files({folder / name: content for name, content in files.items()})


def before_move(monkeypatch, number, action):
    replace, calls = Path.replace, count()

    def disturbed(source, target):
        if next(calls) == number:
            action()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", disturbed)


@pytest.mark.parametrize("number", range(MOVES))
def test_a_file_that_cannot_be_moved_leaves_all_as_they_were(number, tmp_path, monkeypatch):
    def refuse():
        raise PermissionError(13, "Access is denied")

    write(tmp_path, OLD)
    before_move(monkeypatch, number, refuse)
    with pytest.raises(InputError, match="close it"):
        write(tmp_path, NEW)
    assert snapshot(tmp_path) == OLD and not (tmp_path / "new").exists()


@pytest.mark.parametrize("number", range(MOVES))
@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_waits_until_all_are_replaced(number, tmp_path, monkeypatch):
    write(tmp_path, OLD)
    before_move(monkeypatch, number, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        write(tmp_path, NEW)
    assert snapshot(tmp_path) == NEW


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has sharing modes")
@pytest.mark.parametrize("sharing", range(8))
def test_a_file_that_is_open_in_any_sharing_mode(sharing, tmp_path):
    import _winapi

    shares_writing_and_deleting = sharing & 6 == 6
    write(tmp_path, OLD)
    handle = _winapi.CreateFile(str(tmp_path / "b.xlsx"), _winapi.GENERIC_READ, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        write(tmp_path, NEW)
    except InputError as error:
        assert error.place.file.name == "b.xlsx"
    finally:
        _winapi.CloseHandle(handle)
    assert snapshot(tmp_path) in ([OLD, NEW] if shares_writing_and_deleting else [OLD])


@pytest.fixture
def cases(tmp_path):
    """With 40,001 densities, the umlaut comes only after the first block of a sweep is out."""
    (tmp_path / "cases.csv").write_text("name,d\nFichte,6\nLärche,8\n", encoding="utf-8")
    return tmp_path / "cases.csv"


def redirected(path, *arguments, mode="wb"):
    with path.open(mode) as file:
        file.seek(0, os.SEEK_END)
        subprocess.run([sys.executable, "-m", "tablegen", *arguments], stdout=file, check=True)
    return path.read_bytes()


def test_redirected_csv_begins_with_a_mark_if_it_needs_one(cases, tmp_path):
    path, sweep = tmp_path / "out.csv", ["sweep", "embedment_driven", "rho_k=300:500:0.005"]
    for arguments in (
        ["extract", cases],
        [*sweep, "--cases", cases],
        ["audit", "spax/7.14", "--format=csv", "--lang=de"],
    ):
        content = redirected(path, *arguments)
        assert content.startswith(codecs.BOM_UTF8) and not content[3:].isascii()
    assert redirected(path, *sweep, "d=8,20").isascii()
    assert redirected(path, "audit", "spax/7.14", "--format=json", "--lang=de").startswith(b"[")


def test_a_warning_late_in_a_sweep_brings_the_mark(tmp_path):
    content = redirected(tmp_path / "out.csv", "sweep", "embedment_driven", "d=8", "rho_k=300:501:0.005")
    assert content.startswith(codecs.BOM_UTF8) and "500 kg/m³".encode() in content[-100:]


def test_appended_csv_gets_no_mark_in_the_middle(cases, tmp_path):
    first = redirected(tmp_path / "out.csv", "extract", cases, mode="ab")
    assert redirected(tmp_path / "out.csv", "extract", cases, mode="ab") == first + first[3:]


def test_a_pipe_gets_the_mark_only_on_windows(cases):
    content = subprocess.run(
        [sys.executable, "-m", "tablegen", "extract", cases], capture_output=True, check=True
    ).stdout
    assert content.startswith(codecs.BOM_UTF8) == (sys.platform == "win32") and "Lärche".encode() in content


def test_a_sweep_written_to_a_file_gets_the_mark(cases, tmp_path):
    assert run("sweep", "embedment_driven", "rho_k=350", "--cases", cases, "-o", tmp_path / "out.csv").status == 0
    assert (tmp_path / "out.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"name,d,")


def test_one_table_that_replaces_a_whole_booklet_is_mentioned(small, tmp_path):
    first, second = (
        run("build", target, "--format", "pdf", "-o", tmp_path / "out") for target in (small, small / "timber")
    )
    assert "Only what" not in first.err and "Only what you named is now in small.pdf." in second.err

import json
import os
import subprocess
import sys

import pytest
from helpers import edit, run, snapshot

import tablegen
from tablegen.api.output import write_files

FIELDS = ["table", "cell", "printed", "computed", "unit", "verdict", "direction", "basis", "cause", "warning", "note"]


def as_process(*arguments, **environment):
    command = [sys.executable, "-m", "tablegen", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=300, check=False)


def test_help_and_version():
    assert run("--version").out == f"tablegen {tablegen.__version__}\n"
    for command in ("list", "build", "audit", "explain", "fit", "extract", "sweep", "diff", "new"):
        assert command in run("--help").out and run(command, "--help").status == 0
        assert callable(getattr(tablegen, command))


def test_help_imports_nothing_heavy():
    code = "import sys, tablegen.cli.app; print([m for m in ('numpy', 'pandas', 'pydantic') if m in sys.modules])"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip() == "[]"
    )


WRITERS = ["pandas", "matplotlib", "typst", "xlsxwriter", "openpyxl", "docx", "pypdf", "pypdfium2", "PIL", "rich"]


@pytest.mark.parametrize(
    ("command", "needless"),
    [
        ("build hbs/timber --format csv", ["tablegen.checking", "tablegen.catalog.workbook"]),
        ("explain hbs/timber d=8 L=100 column=head", ["tablegen.checking.causes", "tablegen.catalog.workbook"]),
    ],
)
def test_a_command_imports_only_what_it_uses(command, needless, tmp_path):
    code = "import atexit, sys, tablegen.cli; atexit.register(lambda: print(*sys.modules)); tablegen.cli.main()"
    result = subprocess.run(
        [sys.executable, "-c", code, *command.split()], capture_output=True, encoding="utf-8", check=True, cwd=tmp_path
    )
    imported = set(result.stdout.splitlines()[-1].split())
    assert "tablegen.table.book" in imported
    assert not imported & {*WRITERS, *needless}


def test_list():
    assert "spax/7.3b" in run("list", "spax").out
    assert "withdrawal(d [mm], l_ef [mm], f_ax [N/mm²]" in run("list", "--formulas").out
    assert tablegen.list("spax/7.17")[["kind", "cells"]].values.tolist() == [["table", 120]]


def test_the_audit_as_csv_and_json():
    rows, objects = (
        run("audit", "spax/7.17", "--format", "csv", "--lang", "de").rows,
        json.loads(run("audit", "spax/7.17", "--format", "json").out),
    )
    assert (
        list(rows[0])[: len(FIELDS)] == list(objects[0])[: len(FIELDS)] == FIELDS and len(rows) == len(objects) == 120
    )
    assert (objects[2]["table"], objects[2]["printed"], objects[2]["basis"]) == ("spax/7.17", "13600", "inferred")
    assert float(rows[2]["computed"]) == objects[2]["computed"] == pytest.approx(13600, abs=50)
    assert objects[2]["computed"] % 1 > 0


def test_unsafe_findings_come_first():
    result = run("audit", "spax")
    directions = [line.split()[2] for line in result.out.splitlines() if " deviates, " in line]
    assert result.status == 0 and set(directions) == {"unsafe", "conservative"}
    assert directions == sorted(directions, reverse=True)
    assert run("audit", "spax", "--strict").status == 1 and run("audit", "spax/7.3", "--strict").status == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("build spx", "Did you mean 'spax'"),
        ("build spax/7.4", "has no table '7.4'"),
        ("build spax --format odt", "xlsx, pdf"),
        ("build spax --lang xx", "en, de, fr, it"),
        ("build spax --theme nowhere.toml", "nowhere.toml"),
        ("build spax --set rho_k", "NAME=VALUE"),
        ("audit spax --format xml", "csv"),
        ("audit spax/a2", "chart"),
        ("extract nowhere.pdf", "nowhere.pdf"),
        ("explain spax d=8", "Name one table"),
        ("diff spax", "nothing to compare"),
    ],
)
def test_bad_arguments(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments.split())
    assert (result.status, result.out) == (2, "") and words in result.err and not any(tmp_path.iterdir())


def test_a_console_without_greek_letters():
    result = as_process("audit", "spax/7.14", PYTHONIOENCODING="cp1252", PYTHONUTF8="0", LC_ALL="C")
    assert result.returncode == 0 and "▽ deviates" in result.stdout.decode("utf-8")


def test_two_processes_give_the_same_bytes_as_one(tmp_path):
    targets = ["spax/7.14", "spax/k_ax", "hbs/example"]
    assert as_process("build", *targets, "-o", tmp_path / "a", PYTHONHASHSEED="7").returncode == 0
    tablegen.build(*targets, output=tmp_path / "b")
    assert len(snapshot(tmp_path / "a")) == 15 and snapshot(tmp_path / "a") == snapshot(tmp_path / "b")


def test_an_interruption_leaves_the_earlier_files(tmp_path):
    def interrupted():
        yield b"half"
        raise KeyboardInterrupt

    write_files({tmp_path / "a": b"old", tmp_path / "b": b"old"})
    with pytest.raises(KeyboardInterrupt):
        write_files({tmp_path / "a": b"new", tmp_path / "b": interrupted()})
    assert snapshot(tmp_path) == {"a": b"old", "b": b"old"}


def test_workers_start_as_on_windows_and_hand_their_errors_back(small, tmp_path):
    start = "import multiprocessing as m, tablegen.cli; m.set_start_method('spawn'); tablegen.cli.main()"
    command = [sys.executable, "-c", start, "build", "spax/7.3", small, "-o", tmp_path / "out", "--format", "csv"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0
    edit(small / "screws.csv", "[Nm]", "[kN]")
    failed = subprocess.run(command, capture_output=True, check=False)
    assert failed.returncode == 2 and b"column M_y" in failed.stderr and b"Traceback" not in failed.stderr


def test_a_missing_file_is_called_so(tmp_path):
    (tmp_path / "sheet.csv.txt").write_text("d,R", encoding="utf-8")
    result = run("audit", tmp_path / "sheet.csv")
    assert result.status == 2 and "There is no such file. Did you mean 'sheet.csv.txt'?" in result.err

"""Ctrl-C, a closed pipe and a full disk end a command quietly or with one message, and leave nothing behind."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import edit, snapshot

pytestmark = pytest.mark.usefixtures("ctrl_c")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="this needs POSIX signals and limits")
SWEEP = ["sweep", "embedment_driven", "d=8"]
BUFFERED = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
AS_MODULE = "import runpy; runpy.run_module('tablegen', run_name='__main__')"
AS_SCRIPT = "from tablegen.cli import main; main()"


def as_process(*arguments, before="", start=AS_SCRIPT, **options):
    command = [sys.executable, "-c", f"import os, signal, sys\n{before}\n{start}", *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": BUFFERED} | options
    return subprocess.run(command, timeout=300, check=False, **options)


def on_import(module, action="signal.raise_signal(signal.SIGINT)"):
    return f"sys.addaudithook(lambda event, about: event == 'import' and about[0] == {module!r} and {action})"


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("start", [AS_MODULE, AS_SCRIPT])
@pytest.mark.parametrize("module", ["dataclasses", "typer", "numpy._core.multiarray", "pydantic"])
def test_ctrl_c_during_an_import(start, module):
    result = as_process("list", "spax/7.3", before=on_import(module), start=start)
    assert (result.returncode, result.stderr) == (130, b"")


def test_ctrl_c_that_a_library_turns_into_another_error():
    before = """
class Interrupted:
    def __set_name__(self, owner, name):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError
""" + on_import("pydantic", "type('A', (), {'a': Interrupted()})")
    result = as_process("list", "spax/7.3", before=before)
    assert (result.returncode, result.stderr) == (130, b"")


@posix_only
@pytest.mark.parametrize(("method", "module"), [("spawn", "tablegen"), ("spawn", "numpy"), ("fork", None)])
def test_ctrl_c_while_workers_start_or_work(method, module, tmp_path):
    """As from a terminal, the signal goes to the whole process group, which here is one made for the test."""
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    in_worker = "(os.getpid() != os.getpgrp() and os.killpg(0, signal.SIGINT))"
    at_work = f"sys.addaudithook(lambda event, about: event == 'open' and '.typ' in str(about) and {in_worker})"
    script = f"""import multiprocessing, os, signal, sys
{on_import(module, in_worker) if module else at_work}
import tablegen
if __name__ == "__main__":
    os.cpu_count = lambda: 2
    multiprocessing.set_start_method({method!r})
    {AS_SCRIPT}
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    command = [sys.executable, tmp_path / "script.py", "build", "spax/k_ax", "assy/k_ax", "-o", tmp_path / "out"]
    environment = BUFFERED | {"TMPDIR": str(temporary)}
    result = subprocess.run(command, capture_output=True, env=environment, start_new_session=True, check=False)
    assert (result.returncode, result.stderr) == (128 + signal.SIGINT, b"")
    assert not (tmp_path / "out").exists() and not any(temporary.iterdir())


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["--version"],
        ["list", "--formulas"],
        ["audit", "spax/7.3"],
        ["audit", "spax/7.17", "--format", "json"],
        ["explain", "hbs/timber", "d=8", "L=100", "column=head"],
        ["diff", "spax/7.3", "--set", "rho_k=420", "--format", "csv"],
        [*SWEEP, "rho_k=300:500:0.01"],
    ],
    ids=" ".join,
)
def test_a_closed_pipe(arguments, closed_pipe):
    result = as_process(*arguments, stdout=closed_pipe)
    assert (result.returncode, result.stderr) == (141, b"")


def test_a_closed_pipe_does_not_turn_a_finding_into_success(small, closed_pipe):
    edit(small / "published/timber.csv", "2.59", "2.95")
    assert as_process("audit", small).returncode == 1
    assert as_process("audit", small, stdout=closed_pipe).returncode == 141


@pytest.mark.parametrize("arguments", [["list", "nowhere"], ["--nonsense"]])
def test_a_closed_pipe_for_messages(arguments, closed_pipe):
    assert as_process(*arguments, stderr=closed_pipe).returncode == 141


def test_no_console_at_all():
    assert as_process("list", "spax/7.3", before="sys.stdout = sys.stderr = None").returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="this needs /dev/full")
@pytest.mark.parametrize("arguments", [["--version"], ["audit", "spax/7.3"], [*SWEEP, "rho_k=300:500:0.01"]])
def test_standard_output_on_a_full_disk(arguments):
    with Path("/dev/full").open("wb") as full:
        result = as_process(*arguments, stdout=full)
    [message] = result.stderr.decode().splitlines()
    assert result.returncode == 2 and "incomplete" in message and "Make room" in message


@posix_only
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([*SWEEP, "rho_k=300:500:0.1", "-o", "new/sweep.csv"], "sweep.csv"),
        ([*SWEEP, "rho_k=300:500:0.1", "-o", "sweep.xlsx"], "temporary folder"),
        ([*SWEEP, "rho_k=350", "-o", "sweep.xlsx"], "temporary folder"),
        (["build", "spax/7.3", "hbs/example", "--format", "pdf"], "temporary folder"),
    ],
)
def test_files_on_a_full_disk(arguments, words, tmp_path):
    """A limit on the size of files fails a write as a full disk does."""
    (tmp_path / "sweep.xlsx").write_bytes(b"old")
    before = "import resource; sys.dont_write_bytecode = True; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    result = as_process(*arguments, before=before, cwd=tmp_path, env=BUFFERED | {"TMPDIR": str(tmp_path)})
    [message] = [line for line in result.stderr.decode().splitlines() if " % " not in line]
    assert result.returncode == 2 and words in message and "Make room" in message
    assert snapshot(tmp_path) == {"sweep.xlsx": b"old"} and len(list(tmp_path.iterdir())) == 1

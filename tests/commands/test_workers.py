"""Jobs go to worker processes where those can start, and get done in any case."""

import subprocess
import sys

import pytest
from helpers import edit

SCRIPT = """
import multiprocessing, os, sys
from tablegen.api.cores import across_cores

def square(number):
    in_worker = multiprocessing.parent_process() is not None
    if in_worker and number in {deadly}:
        os._exit(1)
    return number**2, in_worker

def refuse(*_):
    raise BlockingIOError

if __name__ == "__main__":
    os.cpu_count = lambda: 2
    multiprocessing.set_start_method("spawn")
    {setting}
    with across_cores(square, range(5), parallel=True) as results:
        print(*(f"{{square}}{{'w' * in_worker}}" for square, in_worker in results))
"""
SURROUNDINGS = {
    "ordinary": ("", [], "0w 1w 4w 9w 16w"),
    "no semaphores": ("sys.modules['multiprocessing.synchronize'] = None", [], "0w 1w 4w 9w 16w"),
    "frozen": ("sys.frozen = True", [], "0 1 4 9 16"),
    "embedded": ("sys.executable = 'cad.exe'", [], "0 1 4 9 16"),
    "no executable": ("sys.executable = None", [], "0 1 4 9 16"),
    "no more processes": ("multiprocessing.Process.start = refuse", [], "0 1 4 9 16"),
    "one worker dies": ("", [1], "0w 1 4w 9w 16w"),
    "all workers die": ("", [0, 1], "0 1 4 9 16"),
}


@pytest.mark.parametrize(("setting", "deadly", "expected"), SURROUNDINGS.values(), ids=SURROUNDINGS)
def test_every_job_is_done_in_order(setting, deadly, expected, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT.format(setting=setting, deadly=deadly), encoding="utf-8")
    result = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=300)
    assert (result.stdout.strip(), result.stderr) == (expected, "")


def test_a_warning_in_a_worker_is_said_plainly(small, tmp_path):
    edit(small / "catalog.toml", "value = 350", "value = 35")
    start = "import multiprocessing as m, tablegen.cli; m.set_start_method('spawn'); tablegen.cli.main()"
    command = [sys.executable, "-c", start, "build", "spax/7.3", small, "-o", tmp_path / "out", "--format", "csv"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    [warning] = [line for line in result.stderr.splitlines() if "rho_a" in line]
    assert warning.startswith("Warning: ") and ".py" not in result.stderr

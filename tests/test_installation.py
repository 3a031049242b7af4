"""The package as a user gets it. Its dependencies are borrowed from this environment, so no registry is needed."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
NO_NETWORK = "import sys; sys.addaudithook(lambda event, _: sys.exit('network') if event == 'socket.connect' else None)"


@pytest.mark.skipif(not find_spec("pip"), reason="this Python has no pip to install with")
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_it_builds_in_an_empty_folder_without_a_network(source, tmp_path):
    if source == "git" and not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is no git checkout")
    origin = f"git+{ROOT.as_uri()}" if source == "git" else ROOT
    subprocess.run([*PIP, "wheel", *OFFLINE, "-w", tmp_path, origin], check=True)
    venv.create(tmp_path / "venv")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "venv", "platbase": tmp_path / "venv"})
    python = shutil.which("python", path=paths["scripts"])
    subprocess.run([*PIP, "--python", python, "install", *OFFLINE, *tmp_path.glob("*.whl")], check=True)
    borrowed = f"{sysconfig.get_path('purelib')}\n{NO_NETWORK}\n"
    (Path(paths["purelib"]) / "borrowed.pth").write_text(borrowed, encoding="utf-8")
    empty = tmp_path / "empty"
    empty.mkdir()
    options = {"cwd": empty, "check": True, "capture_output": True, "env": os.environ | {"PYTHONPATH": ""}}
    where = subprocess.run([python, "-c", "import tablegen; print(tablegen.__file__)"], **options).stdout
    assert str(tmp_path) in os.fsdecode(where)
    program = shutil.which("tablegen", path=paths["scripts"])
    subprocess.run([program, "build", *(["spax/7.3"] if source == "git" else [])], **options)
    built = {path.name for path in empty.glob("output/*/*.pdf")}
    assert len(built) == (2 if source == "git" else 8) and {"spax.pdf", "spax-audit.pdf"} <= built
    if source == "wheel":  # git installs the last commit, which the guides in the working tree may be ahead of
        followed = subprocess.run([python, ROOT / "tests" / "guides.py"], **options | {"check": False})
        assert followed.returncode == 0, followed.stderr.decode(errors="replace")
        assert (empty / "check-a-data-sheet" / "checked").is_dir()

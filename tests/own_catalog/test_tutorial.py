"""Follows docs/guides/catalog-in-a-folder.md: runs its commands, and saves its lists as German Excel does."""

import re
import shlex
from pathlib import Path

from helpers import run
from PIL import Image
from pypdf import PdfReader

PAGE = (Path(__file__).parents[2] / "docs/guides/catalog-in-a-folder.md").read_text(encoding="utf-8")


def change_lines(path, lines):
    text = path.read_text(encoding="utf-8")
    for line in lines:
        text, count = re.subn(rf"(?m)^(# )?{line.split()[0]} =.*", line, text, count=1)
        assert count, f"{path.name} has no line to change into: {line}"
    path.write_text(text, encoding="utf-8-sig", newline="\r\n")


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = {}
    for before, kind, body in re.findall(r"(.*?)```(\w+)\n(.*?)```", PAGE, re.DOTALL):
        if "Copy your `logo.png`" in before:
            Image.new("RGB", (60, 20), "red").save("my-screws/logo.png")
        if kind == "console":
            for program, *arguments in map(shlex.split, body.splitlines()):
                status, printed[arguments[0]], message = run(*arguments)
                assert (program, status) == ("tablegen", 0), message
            continue
        path = Path(re.findall(rf"`(\S+\.{kind})`", before)[-1])
        if kind == "csv":
            path.write_text(body, encoding="cp1252", newline="\r\n")
        else:
            change_lines(path, body.splitlines())

    for named in re.findall(r"`((?:output|revision)/\S+)`", PAGE):
        assert Path(named).is_file()
    booklet = text_of("output/my-screws/my-screws.pdf")
    for words in ("Föhre & Lärche", "Föhre 4,5×60", "Beispiel GmbH · Musterstraße 1", "ETA-00/0001", "6.16"):
        assert words in booklet
    assert "Made-up" not in booklet
    # 11 · 8 · 70 = 6160 N; times (385/350)^0.8; times 0.8/1.3.
    for folder, withdrawal in {"german": "6.16", "glulam": "6.65", "densities": "6.65", "design": "3.79"}.items():
        rows = Path(folder, "my-screws/csv/tension.csv").read_text(encoding="utf-8-sig")
        assert f"Föhre 8×120,120,70,50,70,{withdrawal}," in rows
    assert re.search(r"3\.14\skN", printed["explain"])
    assert re.search(r"f_ax.*11\sN/mm².*10\.5\sN/mm²", printed["diff"])
    assert re.search(r"withdrawal.*6\.16\skN.*5\.88\skN", printed["diff"])

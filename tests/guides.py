"""Follows a guide of the manual in the current folder, as its reader would, and checks what the page promises.

| On the page | Is |
| a `console` block | run. Its last command ends with the "exit status N" that the section names around it, or with 0 |
| a `text` block | found in the output of the last command. `...` stands for anything, and spacing does not count |
| a `csv NAME` block | saved as Excel saves it |
| a `toml NAME` block | saved, or its lines are changed in the file that is there |
| a table row `Sheet, Cell, meaning, value` | entered in the workbook |
| a `folder/file.ending` in the prose | there in the end |

As a script it follows all guides, so that an installed tablegen can be put through them.
"""

import re
import shlex
from contextlib import chdir
from pathlib import Path

import openpyxl
from helpers import run
from PIL import Image

GUIDES = sorted((Path(__file__).parents[1] / "docs" / "guides").glob("*.md"))
BLOCK = re.compile(r"(?P<prose>.*?)^```(?P<kind>\w+) ?(?P<name>\S*)\n(?P<body>.*?)^```", re.DOTALL | re.MULTILINE)


def follow(guide):
    page = guide.read_text(encoding="utf-8")
    output = ""
    for section in page.split("\n## "):
        blocks = list(BLOCK.finditer(section))
        last_commands = next((block for block in reversed(blocks) if block["kind"] == "console"), None)
        for block in blocks:
            _do_by_hand(block["prose"])
            if block["kind"] == "console":
                named = block is last_commands and re.search(r"exit\sstatus\s(\d)", section)
                output = _run(block["body"].splitlines(), int(named[1]) if named else 0)
            elif block["kind"] == "text":
                _find(block["body"], output)
            else:
                _save(Path(block["name"]), block["body"])
        _do_by_hand(section[blocks[-1].end() :] if blocks else section)
    missing = [name for name in re.findall(r"`([\w-]+/[\w./-]+\.\w+)`", page) if not Path(name).is_file()]
    assert not missing, f"{guide.name} names files that are not there: {missing}"


def _run(commands, last_status):
    for command in commands:
        program, *arguments = shlex.split(command)
        status, out, err = run(*arguments)
        assert (program, status) == ("tablegen", last_status if command == commands[-1] else 0), (command, out, err)
    return out + err


def _find(shown, output):
    pieces = (re.escape(" ".join(piece.split())) for piece in shown.split("..."))
    printed = " ".join(output.replace("\\", "/").split())
    assert re.search(".*".join(filter(None, pieces)), printed), f"The page shows\n{shown}\nbut this came:\n{output}"


def _save(path, lines):
    if path.suffix == ".toml" and path.exists():
        text = path.read_text(encoding="utf-8")
        for line in lines.splitlines():
            text, count = re.subn(rf"(?m)^(# )?{line.split()[0]} =.*", line, text, count=1)
            assert count, f"{path.name} has no line to change into: {line}"
        lines = text
    path.write_text(lines, encoding="cp1252" if path.suffix == ".csv" else "utf-8-sig", newline="\r\n")


def _do_by_hand(prose):
    for logo in re.findall(r"Copy your logo to `(\S+)`", prose):
        Image.new("RGB", (60, 20), "red").save(logo)
    if entries := re.findall(r"(?m)^\| (\w+) \| ([A-Z]\d+) \|.*\| `(.*)` \|$", prose):
        (path,) = Path().glob("*.xlsx")
        workbook = openpyxl.load_workbook(path)
        for sheet, cell, value in entries:
            workbook[sheet][cell] = int(value) if value.isdigit() else value
        workbook.save(path)


if __name__ == "__main__":
    for each in GUIDES:
        Path(each.stem).mkdir()
        with chdir(each.stem):
            follow(each)

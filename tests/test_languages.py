"""The product's own words: every message stands in every file under locale/."""

import ast
import re
import shutil
import subprocess
import sys
from pathlib import Path

import polib
import pytest

import tablegen

PACKAGE = Path(tablegen.__file__).parent
MARKUP = re.compile(r"[_^]?\{[^{}]+\}")
# Their texts are marked where they are written, or hold no words.
PASSED_ON = {"definition.py", "ranges.py"}


def messages():
    for path in PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("phrase", "Caveat", "translatable"):
                if not isinstance(call.args[0], ast.Constant):
                    assert path.name in PASSED_ON, f"{path}:{call.lineno} has a message that no translator can find"
                elif re.search(r"\w", MARKUP.sub("", call.args[0].value)):
                    yield call.args[0].value


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("locale/*.po")), ids=lambda path: path.name)
def test_a_language_has_every_message_and_no_other(path):
    translated = {entry.msgid: entry.msgstr for entry in polib.pofile(str(path)).translated_entries()}
    assert translated.keys() == set(messages())
    assert [en for en, text in translated.items() if set(MARKUP.findall(en)) != set(MARKUP.findall(text))] == []


def test_a_new_language_is_one_file(small, tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "tablegen", ignore=shutil.ignore_patterns("__pycache__"))
    words = 'msgid "1,234.5"\nmsgstr "1 234·5"\n\nmsgid "Input"\nmsgstr "Enigo"\n'
    (copy / "locale" / "eo.po").write_text(words, encoding="utf-8")
    command = [sys.executable, "-m", "tablegen", "explain", small / "timber", "d=8", "L=100", "--lang", "eo"]
    shown = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True).stdout
    assert "Enigo" in shown and "3·28" in shown and "Result" in shown

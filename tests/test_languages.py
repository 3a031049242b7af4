"""The product's own words stand in every language, and a catalog's fall back with one warning."""

import ast
import pickle
import re
import shutil
import subprocess
import sys
import tomllib
import warnings
from decimal import Decimal
from pathlib import Path

import polib
import pytest
from helpers import edit, run

import tablegen
from tablegen.locale import LANGUAGES, translation
from tablegen.text import format_number, join, literal, phrase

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
    assert {en: translation(en, path.stem) for en in translated} == translated  # as polib reads it


def test_a_new_language_is_one_file(small, tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "tablegen", ignore=shutil.ignore_patterns("__pycache__"))
    words = 'msgid "1,234.5"\nmsgstr "1 234·5"\n\nmsgid "Input"\nmsgstr ""\n"Eni"\n"go"\n\n'
    words += '#, fuzzy\nmsgid "Result"\nmsgstr "Rezulto"\n'
    (copy / "locale" / "eo.po").write_text(words, encoding="utf-8")
    command = [sys.executable, "-m", "tablegen", "explain", small / "timber", "d=8", "L=100", "--lang", "eo"]
    shown = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True).stdout
    assert "Enigo" in shown and "3·28" in shown and "Result" in shown and "Rezulto" not in shown


def texts_in(value):
    if isinstance(value, dict) and not value.keys().isdisjoint(LANGUAGES):
        yield {language: text for language, text in value.items() if language in LANGUAGES}
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts_in(item)


def standard_texts():
    for path in PACKAGE.glob("standard/**/*.toml"):
        yield from texts_in(tomllib.loads(path.read_text(encoding="utf-8")))


def test_standard_texts_have_every_language_with_the_same_placeholders_and_figures():
    def marks(text):
        return set(re.findall(r"_?\{[^\W\d][^{}]*\}|\d+(?:\.\d+)?", re.sub(r"(?<=\d),(?=\d)", ".", text)))

    texts = list(standard_texts())
    assert len(texts) > 400
    assert [text for text in texts if text.keys() != set(LANGUAGES)] == []
    assert [text for text in texts if any(marks(each) != marks(text["en"]) for each in text.values())] == []


def test_french_has_a_no_break_space_before_its_double_signs():
    french = [text["fr"] for text in standard_texts()]
    french += [entry.msgstr for entry in polib.pofile(str(PACKAGE / "locale" / "fr.po"))]
    assert join(": ", ["d", join("; ", ["6", "8"])]).plain("fr") == "d\u00a0: 6\u00a0; 8"
    assert [text for text in french if re.search(r"(?:[a-zé ][:;]| [%»])(?: |$)|« ", text)] == []


@pytest.mark.parametrize(
    ("language", "written"), [("en", "12,345.60"), ("de", "12.345,60"), ("fr", "12\u00a0345,60"), ("it", "12.345,60")]
)
def test_number_formats(language, written):
    assert format_number(Decimal("12345.60"), language, grouped=True) == written


def test_phrases_are_equal_if_they_read_alike_in_every_language():
    page = phrase("page {n}", n=1.5)
    by_hand = join(" ", [literal("page", "Seite", "page", "pagina"), phrase("{x}", x=1.5)])
    assert len({page, by_hand, pickle.loads(pickle.dumps(page))}) == 1
    assert page != literal("page 1.5") and page != join(" ", [literal("page", "Seite", "page", "foglio"), "1.5"])
    assert pickle.loads(pickle.dumps(page)).plain("it") == "pagina 1,5"


@pytest.mark.parametrize("language", ["fr", "it"])
@pytest.mark.parametrize("kind", ["screws", "nails", "dowels", "anchors"])
def test_a_starter_lacks_no_language(kind, language, tmp_path):
    starter = PACKAGE / "standard" / "starters" / kind
    result = run("build", starter, "--lang", language, "--format", "xlsx", "--values", "-o", tmp_path)
    assert result.status == 0 and "Warning" not in result.err


@pytest.mark.parametrize(
    "command",
    [
        "build {0} --format xlsx,csv -o {1}",
        "audit {0} -o {1}",
        "explain {0}/timber d=8 L=100",
        "diff {0} --set rho_k=350 -o {1}",
    ],
    ids=lambda command: command.split()[0],
)
def test_a_command_warns_once_of_a_text_that_falls_back(small, tmp_path, command):
    edit(small / "published" / "timber.csv", "3.28", "3.82")  # so that the audit shows the table
    result = run(*(word.format(small, tmp_path / "out") for word in command.split()), "--lang", "fr")
    assert result.status != 2 and result.err.count("Warning") == 1
    said = " ".join(result.err.split())
    assert "timber.toml, key 'title', row 9: This text is not given in 'fr'" in said and 'Add fr = "..."' in said


def test_texts_of_tables_and_specs_are_counted_together(small):
    (small / "screws.csv").write_text("d [mm],M_y [Nm],f_ax [N/mm2],f_head [N/mm2],d_head [mm],kind.de,kind.it\n")
    with (small / "screws.csv").open("a") as file:
        file.write("6,9.5,11.7,10.5,12,klein,\n8,20.1,11.7,10.5,14.5,gross,grande\n")
    edit(small / "tables" / "timber.toml", "[[column]]", '[[column]]\nname = "size"\ntext = "{kind}"\n[[column]]')
    with pytest.warns(tablegen.InputWarning, match="screws.csv, row 2, column kind: 2 texts") as caught:
        shown = repr(tablegen.compute(small / "timber", lang="it"))
    assert len(caught) == 1
    assert all(text in shown for text in ("klein", "grande", "Timber to timber"))


def test_no_warning_if_all_that_is_shown_has_the_language(small):
    with warnings.catch_warnings(action="error", category=tablegen.InputWarning):
        assert "Holz-Holz" in repr(tablegen.compute(small / "timber", lang="de"))
        assert list(tablegen.list(small, lang="fr").title) == ["Timber"]  # a plain title, and no column's

"""An error in a TOML file names the file and line on which the fault stands. `# <-` marks that line."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from helpers import edit, one_table, run, write_catalog
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.catalog.catalog import load_catalog
from tablegen.tomlfile.lines import key_lines

MAIN = 'format = 1\ntitle = "T"\n'
HEAD = 'title = "T"\nunit = "N"\ndigits = 0\n'
A, B, C = (f'[[column]]\nname = "{name}"\nvalue = "1"\n' for name in "abc")
TABLE, BASE = "tables/t.toml", "tables/_base.toml"
FAULTS = {
    "second of a key": {TABLE: f"{HEAD}{A}digits = 1\n{B}digits = 1.5 # <-"},
    "third column": {TABLE: f"{HEAD}{A}{B}{C}merge = 1 # <-"},
    "nested column": {TABLE: f'{HEAD}{A}{B}[[column.column]]\n[[column.column]]\nunit = "Nn" # <-'},
    "inline table": {TABLE: f"{HEAD}column = [\n{{ value = 1, digits = 1 }},\n{{ value = 1, digits = 99 }}, # <-\n]"},
    "dotted key": {TABLE: f'{HEAD}{A}sketch.kind = "head"\n{B}sketch.kind = "head"\nsketch . washer = 3 # <-'},
    "quoted key": {TABLE: f'{HEAD}{A}"di\\u0067its" = true # <-'},
    "same string twice": {TABLE: f'{HEAD}{A}symbol = "oops"\n[[column]]\nname = "b"\nvalue = "oops" # <-'},
    "key in a comment": {TABLE: f"# merge = 1\n{HEAD}{A}merge = 1 # <-"},
    "key in a long text": {TABLE: f"{HEAD}notes = '''\n[[column]]\nmerge = 1\n'''\n{A}merge = 1 # <-"},
    "long expression": {TABLE: f'{HEAD}{A}[[column]]\nname = "b"\nvalue = """ # <-\n1 +\n"""'},
    "missing key": {TABLE: f'{HEAD}{A}[[cell]]\nwhere = "1 > 0"\n[[cell]] # <-\ndigits = 1'},
    "item of a list": {TABLE: f'{HEAD}notes = [\n"fine",\n"{{oops}}", # <-\n]\n{A}'},
    "language": {TABLE: f'{HEAD}{A}[column.note]\nen = "a"\nxx = "b" # <-'},
    "axis": {TABLE: f"{HEAD}{A}[[row]]\n[row.over]\nd = [1]\nL = [] # <-"},
    "rows": {TABLE: f"{HEAD}rows = 3 # <-\n{A}"},
    "unit of a let": {TABLE: f'{HEAD}{A}[let.x]\nvalue = 1\nunit = "Nn" # <-'},
    "key of a let": {TABLE: f"{HEAD}{A}[let]\nx = {{ value = 1 }}\ny = {{ value = 1, digits = 1 }} # <-"},
    "step": {TABLE: f'{HEAD}[[step]]\nname = "x"\nvalue = 1\n[[step]]\nname = "x" # <-\nvalue = 2'},
    "in the base": {TABLE: f'use = "_base"\n{A}digits = 1', BASE: f"{HEAD}{B}digits = 1.5 # <-"},
    "in the base of a changed column": {TABLE: f'use = "_base"\n{A}', BASE: f'{HEAD}{A}when = "oops" # <-'},
    "in the change": {TABLE: f'use = "_base"\n{B}digits = 1.5 # <-', BASE: f"{HEAD}{A}{B}digits = 1"},
    "in the base's let": {TABLE: 'use = "_base"\nlet.y = 1', BASE: f'{HEAD}value = "x"\nlet.x = "y + oops" # <-'},
    "after an omitted column": {TABLE: 'use = "_base"\nomit = "a"', BASE: f"{HEAD}{A}{B}merge = 1 # <-"},
    "added note": {TABLE: 'use = "_base"\nnotes = [\n3, # <-\n]', BASE: f'{HEAD}notes = ["a", "b"]\n{A}'},
    "omit": {TABLE: 'use = "_base"\nomit = [\n"a",\n"z", # <-\n]', BASE: f"{HEAD}{A}{B}"},
    "omit without use": {TABLE: f'{HEAD}omit = "a" # <-\n{A}'},
    "what a standard table lacks": {TABLE: 'title = "T"\n\nuse = "tension" # <-'},
    "spec": {"catalog.toml": f"{MAIN}[let]\nnails = 1\n[spec.nails] # <-"},
    "introduction": {"catalog.toml": f'{MAIN}introduction = [\n"a",\n3, # <-\n]'},
    "inferred": {"catalog.toml": f'{MAIN}[spec.s.inferred]\na = "a"\nb = 3 # <-'},
    "finding": {"findings.toml": '[[finding]]\ntable = "t"\nnote = "n"\ncells = [\n{ cell = "a" }, # <-\n]'},
    "font": {
        "catalog.toml": f'{MAIN}theme = "theme.toml"',
        "theme.toml": 'format = 1\n[font]\nfiles = [\n"none.ttf", # <-\n]',
    },
    "unclosed long text": {TABLE: f'{HEAD}notes = """a # <-\n{A}'},
    "unclosed text": {TABLE: f"{HEAD}notes = 'a # <-\n{A}"},
    "repeated key": {TABLE: f"{HEAD}digits = 1 # <-\n{A}"},
}


@pytest.mark.parametrize("files", FAULTS.values(), ids=FAULTS)
def test_an_error_names_the_line_of_the_fault(files, tmp_path):
    folder = write_catalog(tmp_path / "c", {"catalog.toml": MAIN, TABLE: HEAD + A} | files)
    [(name, text)] = [(name, text) for name, text in files.items() if "# <-" in text]
    with pytest.raises(tablegen.InputError) as caught:
        tablegen.build(folder, output=tmp_path / "out", formats=["csv"])
    place = caught.value.place
    assert (Path(place.file), place.row) == (folder / name, text.partition("# <-")[0].count("\n") + 1), caught.value


def test_each_datum_has_its_own_line(tmp_path):
    columns = "".join(f'[[column]]\nname = "{name}"\nvalue = "k"\n[column.let]\nk = 2\n' for name in "ab")
    [table] = load_catalog(one_table(tmp_path, f'unit = "N"\ndigits = 0\n{columns}')).tables
    assert [column.let["k"].place.row for column in table.column] == [8, 13]


@pytest.mark.parametrize("version", ['"1"', "1.0", "true", "0", "-1"])
def test_a_format_that_is_no_version_is_shown_as_written(small, version):
    edit(small / "catalog.toml", "format = 1", f"# Screws\nformat = {version}")
    result = run("list", small)
    assert result.status == 2 and f"row 2: {version} is no format version" in result.err


def test_a_number_in_quotes_is_shown_with_them(small):
    edit(small / "tables/timber.toml", "digits = 2", 'digits = "2"')
    assert "\"2\" does not fit 'digits'" in run("list", small).err


@pytest.mark.parametrize("space", ["\u00a0", "\u202f", "\u2009", "\u3000", "\u200b", "\ufeff", "\u00ad", "\u200e"])
def test_invisible_characters_are_read_as_they_look_but_stay_in_text(space, tmp_path):
    table = f'{space}unit{space}={space}"N"{space}\ndigits = 0\nnotes = "8{space}mm"\nvalue = "{space}2{space}+ 3"\n'
    folder = one_table(tmp_path, table)
    assert tablegen.compute(f"{folder}/t").cells["value"].tolist() == [5]
    assert load_catalog(folder).tables[0].notes[0].texts[0] == f"8{space}mm"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("note = „Größe“", ["column 8", "U+201E", "straight quote"]),
        ('note = "Größe – 2”', ["column 18", "U+201D", "straight quote"]),
        ("digits = −1", ["minus sign", "Type -"]),
        ('value = "2 × 3"', ["multiplication sign", "Type *"]),
        ('value = "3 – 2"', ["en dash", "Type -"]),
        ('value = "d²"', ["Type **2"]),
        ('when = "kind == ‘a’"', ["U+2018", "straight quote"]),
        ("when = \"kind == '–' +\"", ["not a complete expression"]),
        ("note = 8 × 100", ["Text needs"]),
        ('note = "C:\\Users"', ["backslash"]),
        ('title = "„Again“"', ["only once"]),
    ],
)
def test_a_character_that_only_looks_right_is_named(line, words, tmp_path):
    result = run("list", one_table(tmp_path, f"{line}\n"))
    assert result.status == 2 and [word for word in ["row 2", *words] if word not in result.err] == [], result.err


_TRICKY = st.text("ab \"'\\#=,.[]{}\n", max_size=6)
_VALUES = st.recursive(
    st.none() | _TRICKY, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_TRICKY, inner, max_size=3)
)


def _written(value):
    """TOML in which each None is a placeholder for the number of its line."""
    if isinstance(value, list):
        return "[ # ]'\n" + "".join(f"{_written(item)},\n" for item in value) + "]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_written(item)}" for key, item in value.items()) + "}"
    if value is None:
        return "LINE"
    return f"'''{value}'''" if "'''" not in value else json.dumps(value)


def _numbers(value, path=()):
    if isinstance(value, int):
        yield path, value
    elif not isinstance(value, str):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers(item, (*path, step))


@given(st.lists(_VALUES, min_size=1, max_size=4))
def test_lines_are_found_whatever_stands_before_them(values):
    text = "".join(f"[[a]]\n[[a.b]]\nx.y = {_written(value)}\n[a.b.c]\nz = LINE\n" for value in values)
    text = re.sub("LINE", lambda found: str(text.count("\n", 0, found.start()) + 1), text)
    expected, lines = dict(_numbers(tomllib.loads(text))), key_lines(text)
    assert {path: lines[path] for path in expected} == expected

import os
import re
from typing import get_args

import nbformat
import pytest
from nbclient import NotebookClient
from typer.main import get_group
from wine import IS_WINE

from tablegen.catalog import schema
from tablegen.catalog.library.former import Former
from tablegen.cli.app import app
from tablegen.render.theme import _ThemeFile
from tablegen.tomlfile.validation import Strict
from tools.write_docs import REFERENCE, ROOT, pages

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def test_the_generated_pages_are_current():
    stale = [path.name for path, text in pages().items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run: python -m tools.write_docs"


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def links(page):
    """Yields the file and the anchor of each link."""
    for file, anchor in re.findall(r"(?<!\\)\]\(([\w./-]*)(?:#([\w-]+))?\)", prose(page)):
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    """The headings, as GitHub names them."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    broken = [(to.name, at) for to, at in links(page) if not to.exists() or (at and at not in anchors(to))]
    assert broken == []


def test_the_readme_lists_every_page():
    assert set(PAGES) - {file for file, _ in links(README)} == {README}


def test_every_command_that_a_page_shows_has_those_options():
    commands = get_group(app).commands
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    shown = re.findall(r"(?m)(?:^(?=tablegen .* -)|`)tablegen ([a-z]+)([^`\n]*)", text)
    assert len(shown) > 30
    for name, arguments in shown:
        options = {option for parameter in commands[name].params for option in parameter.opts} | {"--help"}
        assert set(re.findall(r" (--?[a-z][\w-]*)", arguments)) <= options, name + arguments


def keys_of(annotation, seen):
    """Yields the keys of the models in an annotation, and of those within them."""
    for inner in get_args(annotation):
        yield from keys_of(inner, seen)
    if isinstance(annotation, type) and issubclass(annotation, Strict) and annotation not in seen:
        seen.add(annotation)
        annotation.model_rebuild()
        for key, field in annotation.model_fields.items():
            yield key
            yield from keys_of(field.annotation, seen)


@pytest.mark.parametrize(
    ("model", "page"),
    [
        (schema.About, "catalog-format.md"),
        (schema.ChartDefinition, "catalog-format.md"),  # a chart has all keys of a table
        (schema.KnownDeviations, "catalog-format.md"),
        (Former, "catalog-format.md"),
        (_ThemeFile, "themes.md"),
    ],
)
def test_every_key_is_documented(model, page):
    text = (REFERENCE / page).read_text(encoding="utf-8")
    keys = set(keys_of(model, set()))
    assert len(keys) > 5
    assert {key for key in keys if not re.search(rf"[`[]{key}[]`.]|\b{key} = ", text)} == set()


def test_the_python_example_runs():
    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", (REFERENCE / "python.md").read_text(encoding="utf-8"))[1], names)
    assert names["newtons"] == pytest.approx(5253, abs=1)  # 11.7 · 8 · 52 · (385/350)^0.8


@pytest.mark.parametrize("page", ["architecture.md", "glossary.md"])
def test_the_modules_and_names_that_a_page_cites_exist(page):
    cited = set(re.findall(r"`([\w./]+)`", (ROOT / "docs" / page).read_text(encoding="utf-8")))
    paths = {name for name in cited if "/" in name} - {"published/"}
    assert (
        paths and [path for path in paths if not any((top / path).exists() for top in (ROOT, ROOT / "tablegen"))] == []
    )
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "tablegen").rglob("*.py"))
    names = [name for name in cited if re.fullmatch(r"[A-Z][a-z]\w+|[a-z]{2,}_\w+", name)]
    assert names and [name for name in names if not re.search(rf"^(class |def )?{name}\b", source, re.MULTILINE)] == []


@pytest.mark.skipif(IS_WINE, reason="Wine ends Jupyter's kernel as it starts")
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_shows_its_results(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])))
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    assert any({"text/html", "image/png", "image/svg+xml"} & data.keys() for data in shown)

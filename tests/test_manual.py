import os
import re

import nbformat
import pytest
from nbclient import NotebookClient

from tools.write_docs import ROOT, pages

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def test_the_generated_pages_are_current():
    stale = [path.name for path, text in pages().items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run: python -m tools.write_docs"


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))], ids=lambda path: path.name
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./-]+\.\w+|[\w./-]+/)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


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


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_shows_its_results(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])))
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", ()) if "data" in output]
    assert any({"text/html", "image/png", "image/svg+xml"} & data.keys() for data in shown)

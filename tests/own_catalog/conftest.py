import shutil
from pathlib import Path

import pytest

import tablegen
from tablegen.table.book import compute_books

STORED = Path(__file__).parents[1] / "stored" / "format-1"


class Folder:
    """A catalog that `tablegen new` wrote."""

    def __init__(self, path: Path, source: Path | None = None):
        self.path = tablegen.new(path, source=source)

    def read(self, name):
        return (self.path / name).read_text(encoding="utf-8")

    def write(self, name, text):
        (self.path / name).write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new, 1))

    def drop_lines(self, name, part):
        self.write(name, "".join(line for line in self.read(name).splitlines(True) if part not in line))

    def let(self, line):
        self.edit("catalog.toml", "[let]\n", f"[let]\n{line}\n")

    def keep_only(self, *tables):
        """With the chart. A small catalog is quicker to typeset."""
        for path in (self.path / "tables").iterdir():
            if path.stem not in tables:
                path.unlink()
        self.write("catalog.toml", self.read("catalog.toml").partition("\n[[section]]")[0])

    def book(self, **settings):
        return compute_books([self.path], settings)[0]

    def table(self, name, **settings):
        return compute_books([self.path / name], settings)[0].contents[0]

    def row(self, name, d, length, **settings):
        """The result cells of one article, by column."""
        cells = self.table(name, **settings).results
        return {
            cell.keys["column"]: cell for cell in cells if (cell.keys["d"], cell.keys["L"]) == (str(d), str(length))
        }

    def newtons(self, name, d, length, **settings):
        return {column: 1000 * cell.value for column, cell in self.row(name, d, length, **settings).items()}


@pytest.fixture
def mine(tmp_path):
    return Folder(tmp_path / "mine")


@pytest.fixture(scope="session")
def starter(tmp_path_factory):
    """For tests that change nothing."""
    return Folder(tmp_path_factory.mktemp("starter") / "mine")


def _of_standard_tables(path):
    folder = Folder(path, STORED)
    shutil.rmtree(folder.path / "published")
    (folder.path / "findings.toml").unlink()
    return folder


@pytest.fixture
def my_standard(tmp_path):
    """The starter of format 1, whose tables `use` the standard ones."""
    return _of_standard_tables(tmp_path / "mine")


@pytest.fixture(scope="session")
def standard(tmp_path_factory):
    """The same, for tests that change nothing."""
    return _of_standard_tables(tmp_path_factory.mktemp("standard") / "mine")

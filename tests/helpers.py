"""What many tests need: the command line in this process, small catalogs, and the text of a PDF."""

import csv
import io
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from typing import NamedTuple

import pypdfium2

from tablegen.catalog.targets import bundled
from tablegen.cli import app
from tablegen.table.book import compute_books

CATALOGS = list(bundled())

SMALL = {
    "catalog.toml": """format = 1
title = "Small"
[spec.articles]
key = ["d", "L"]
[let]
rho_k = { value = 385, unit = "kg/m3" }
rho_a = { value = 350, unit = "kg/m3" }
""",
    "screws.csv": """d [mm],d_head [mm],M_y [Nm],f_ax [N/mm2],f_head [N/mm2]
6,12,9.5,11.7,10.5
8,14.5,20.1,11.7,10.5
""",
    "articles.csv": "d [mm],L [mm],b [mm],A [mm]\n6,100,50,50\n8,80,52,28\n8,100,52,48\n",
    "tables/timber.toml": """title = "Timber"
rows = "articles"
[let]
f_h = "embedment_driven(rho_k, d)"
R_ax = "withdrawal(d, b, f_ax, rho_k, rho_a, k_ax=1)"
R_head = "head_pull_through(d_head, f_head, rho_k, rho_a)"
[[column]]
name = "timber_timber"
title = { de = "Holz-Holz", en = "Timber to timber" }
value = "johansen_single_shear(d, A, L - A, f_h, f_h, M_y, F_ax=min(R_ax, R_head), rope_cap=1)"
unit = "kN"
digits = 2
""",
    # As the HBS data sheet prints them.
    "published/timber.csv": "d,L,timber_timber\n6,100,2.08\n8,80,2.59\n8,100,3.28\n",
}


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


def run(*arguments):
    out, err, status = io.StringIO(), io.StringIO(), 0
    with redirect_stdout(out), redirect_stderr(err):
        try:
            app.run([str(argument) for argument in arguments])
        except SystemExit as ending:
            status = ending.code
    return Run(status, out.getvalue(), err.getvalue())


def write_catalog(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def one_table(folder, table, printed=None, **specs):
    """A catalog whose only table is `t`."""
    files = {"catalog.toml": 'format = 1\ntitle = "T"\n', "tables/t.toml": 'title = "T"\n' + table}
    files |= {f"{name}.csv": text for name, text in specs.items()}
    return write_catalog(folder, files | ({"published/t.csv": printed} if printed else {}))


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def pdf_pages(path):
    document = pypdfium2.PdfDocument(path.read_bytes())
    return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


@cache
def book(name):
    return compute_books([name])[0]

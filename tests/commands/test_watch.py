"""`build --watch` follows each save, and says what it changed.

The withdrawal capacities are worked by hand: f_ax · d · b, which for 6 × 100 is 10 · 6 · 50 = 3.00 kN.
"""

import gc
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from threading import Timer

import pytest
from helpers import edit, run, snapshot, write_catalog
from watching import Session
from workbooks import Workbook, png, three_screws

from tablegen.api.watch import inputs, rebuilding
from tablegen.render.theme import Theme
from tablegen.table.model import Book

TABLE = """title = "Pull"
rows = "articles"
[[column]]
name = "R"
title = "Withdrawal"
value = "withdrawal(d, b, f_ax, 350, 350, k_ax=1)"
unit = "kN"
digits = 2
"""
FILES = {
    "catalog.toml": 'format = 1\ntitle = "Screws"\n[spec.articles]\nkey = ["d", "L"]\n',
    "screws.csv": "d [mm],f_ax [N/mm2]\n6,10\n8,10\n",
    "articles.csv": "d [mm],L [mm],b [mm]\n6,100,50\n8,100,50\n8,120,50\n",
    "tables/pull.toml": TABLE,
}
CHART = 'title = "Curve"\ntable = "pull"\ncolumns = ["R"]\nx = "L"\n'
PRINT = "d,L,R\n6,100,3.00\n8,100,4.00\n8,120,4.00\n"


@pytest.fixture
def own(tmp_path):
    return write_catalog(tmp_path / "own", FILES)


@pytest.fixture
def session(own, tmp_path):
    return Session(own, output=tmp_path / "out")


def test_the_less_safe_change_comes_first_and_before_any_file(own, session):
    before, when_told = snapshot(session.output), []
    session.on_line = lambda text: "→" in text and when_told.append(snapshot(session.output))
    edit(own / "screws.csv", "6,10\n8,10", "6,12\n8,9")
    said = session.wait()
    assert "f_ax: 10 N/mm² → 9 N/mm²" in said
    assert (
        "3 values changed in 1 table: 2 fell, 1 rose. Lower capacities or larger least distances: 2.\n"
        "  Pull\n"
        "    8 × 100, Withdrawal: 4.00 kN → 3.60 kN (−10.0 %), also in 1 more row\n"
        "    6 × 100, Withdrawal: 3.00 kN → 3.60 kN (+20.0 %)\n"
    ) in said
    assert when_told == [before] and snapshot(session.output) == session.fresh() != before


def test_of_many_changes_the_largest_are_named_and_the_rest_counted(own, session):
    def articles(thread):
        rows = "".join(f"8,{100 + n},{thread(n)}\n" for n in range(14))
        (own / "articles.csv").write_text(f"d [mm],L [mm],b [mm]\n{rows}")
        return session.wait()

    articles(lambda _: 80)
    said = articles(lambda n: 79 - n)
    assert "  Pull\n    8 × 113, Withdrawal: 6.40 kN → 5.28 kN" in said and "\n  ... and 4 more.\n" in said


def test_a_title_changes_no_value_and_no_csv_file(own, session):
    written = (session.output / "own/csv/pull.csv").stat()
    edit(own / "catalog.toml", "Screws", "Our screws")
    said, now = session.wait(), (session.output / "own/csv/pull.csv").stat()
    assert "No value changed." in said and "is up to date" in said
    assert (now.st_ino, now.st_mtime_ns) == (written.st_ino, written.st_mtime_ns)


def test_after_each_kind_of_edit_the_folder_is_that_of_a_fresh_build(own, tmp_path):
    theme = 'format = 1\nlogo = "art/logo.png"\n'
    write_catalog(own, {"theme.toml": theme, "art/screw.svg": drawing(5), "published/pull.csv": PRINT})
    (own / "art/logo.png").write_bytes(png("red"))
    edit(own / "catalog.toml", "[spec", 'theme = "theme.toml"\n[[product]]\ndrawing = "art/screw.svg"\n[spec')
    session = Session(own, output=tmp_path / "out", formats="pdf,xlsx,csv")
    cell = '{ cell = "d=6 L=100 column=R", printed = "3.30", computed = "3.00" }'
    finding = f'[[finding]]\ntable = "pull"\ncells = [{cell}]\nnote = "A misprint."\n'
    for change, expected in [
        (lambda: edit(own / "published/pull.csv", "3.00", "3.30"), "6 × 100, Withdrawal: match → deviates"),
        (lambda: (own / "art/logo.png").write_bytes(png("blue")), "No value changed."),
        (lambda: (own / "findings.toml").write_text(finding), "1 deviates → deviates (known)"),
        (lambda: shutil.rmtree(own / "published"), "Removed"),
        (lambda: (own / "art/screw.svg").write_text(drawing(9)), "No value changed."),
        (lambda: (own / "tables/pull.toml").rename(own / "tables/tension.toml"), "3 removed, 3 added"),
    ]:
        before = snapshot(session.output)
        change()
        assert expected in session.wait()
        assert snapshot(session.output) == session.fresh() != before


def drawing(height):
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 50 10"><rect width="50" height="{height}"/></svg>'


def test_a_font_that_is_replaced_is_measured_anew(own, tmp_path):
    write_catalog(own, {"charts/curve.toml": CHART})
    look = write_catalog(tmp_path / "look", {"a.toml": 'format = 1\n[font]\nfiles = ["a.ttf"]\n'})
    plain, bold = (Theme().font_files[-1].with_name(f"DejaVuSerif{weight}.ttf") for weight in ("", "-Bold"))
    shutil.copy(plain, look / "a.ttf")
    session = Session(own, output=tmp_path / "out", formats="svg", theme=look / "a.toml")
    before = snapshot(session.output)
    shutil.copy(bold, look / "a.ttf")
    session.wait()
    session.theme = shutil.copytree(look, tmp_path / "unseen") / "a.toml"
    assert snapshot(session.output) == session.fresh() != before


def test_a_chart_that_alone_changes_is_named(own, tmp_path):
    axes = 'title = "Curve"\nx = { show = "n", title = "n" }\ny = { title = "Factor", unit = "-", digits = 1 }\n'
    write_catalog(own, {"charts/curve.toml": axes + '[[series]]\nvalue = "11 * n"\npoints = { n = "1:3:1" }\n'})
    session = Session(own, output=tmp_path / "out")
    edit(own / "charts/curve.toml", "11", "12")
    said = session.wait()
    assert "Chart with other values: Curve" in said and "No value" not in said


def test_only_what_a_save_can_affect_is_done_again(own, tmp_path, monkeypatch):
    other = write_catalog(tmp_path / "other", FILES)
    write_catalog(own, {"published/pull.csv": PRINT, "look.toml": "format = 1\n"})
    session = Session(own, other, output=tmp_path / "out", theme=own / "look.toml")
    computed, compute = [], rebuilding.WatchedCatalog._build
    monkeypatch.setattr(
        rebuilding.WatchedCatalog, "_build", lambda *given: computed.append(given[0]) or compute(*given)
    )
    books = [catalog.book for catalog in session.watch._catalogs]
    edit(own / "published/pull.csv", "3.00", "3.30")
    session.wait()
    assert [catalog.target.path for catalog in computed] == [own]
    edit(own / "look.toml", "\n", '\npaper = "a5"\n')
    session.wait()
    assert len(computed) == 3 and [catalog.book for catalog in session.watch._catalogs] == books


def test_only_its_own_unchanged_outputs_are_removed(own, tmp_path):
    write_catalog(own, {"tables/a.toml": TABLE, "tables/b.toml": TABLE})
    folder = write_catalog(tmp_path / "out/own/csv", {"mine.csv": "mine"})
    session = Session(own, output=tmp_path / "out")
    (folder / "b.csv").write_text("with my notes")
    (own / "tables/a.toml").unlink()
    (own / "tables/b.toml").unlink()
    assert "3.00 kN → –" in session.wait()
    assert sorted(snapshot(folder)) == ["b.csv", "mine.csv", "pull.csv"]


def test_what_is_no_input_and_a_save_without_a_change_start_no_build(own):
    session = Session(own, output=own / "output")
    litter = [
        "~$screws.xlsx",
        ".~lock.screws.csv#",
        "8F3A21B0",
        "lu41x7.tmp",
        "tables/.pull.toml.swp",
        "tables/a.toml~",
    ]
    write_catalog(own, dict.fromkeys(litter, "x") | FILES)
    assert session.wait(6) == "" and session.builds == 1


def test_a_workbook_is_saved_as_excel_does_it(tmp_path):
    workbook = Workbook(tmp_path / "own.xlsx", three_screws())
    path = workbook.save()
    session = Session(path, output=tmp_path / "out")
    workbook.setting("strength_class", "C24")
    workbook.path = tmp_path / "5E1C7A00"
    workbook.save()
    path.rename(tmp_path / "9B2D41C7.tmp")
    assert session.wait(1) == ""
    workbook.path.rename(path)
    assert "fell" in session.wait() and session.builds == 2
    assert snapshot(session.output) == session.fresh()
    path.unlink()
    assert "The workbook is gone." in session.wait()


def test_a_file_is_not_read_while_it_grows(own, session):
    text = FILES["screws.csv"].replace("8,10", "8,11")
    (own / "screws.csv").write_text("")
    assert session.wait(1) == ""
    for end in range(5, len(text) + 1):
        (own / "screws.csv").write_text(text[:end])
        assert session.wait(0.2) == ""
    assert "4.00 kN → 4.40 kN" in session.wait() and session.builds == 2


def test_a_second_save_that_a_coarse_clock_hides(own, tmp_path, monkeypatch):
    stamp = inputs._stamp
    monkeypatch.setattr(inputs, "_stamp", lambda path: (s := stamp(path)) and s._replace(modified=0, changed=0))
    session = Session(own, output=tmp_path / "out")
    edit(own / "screws.csv", "8,10", "8,11")
    assert "4.00 kN → 4.40 kN" in session.wait()


def test_a_save_during_a_build_is_not_lost(own, session):
    session.on_line = lambda text: "→ 4.40" in text and edit(own / "screws.csv", "8,11", "8,12.5")
    edit(own / "screws.csv", "8,10", "8,11")
    said = session.wait()
    assert "4.00 kN → 4.40 kN" in said and "4.40 kN → 5.00 kN" in said
    assert snapshot(session.output) == session.fresh()


@pytest.mark.parametrize("glimpse", ["8,12.5", "8,x"])
def test_what_stood_in_a_file_only_while_it_was_read_is_not_built(own, session, monkeypatch, glimpse):
    compute = rebuilding.WatchedCatalog._build

    def disturbed(*given):
        monkeypatch.undo()
        edit(own / "screws.csv", "8,11", glimpse)
        compute(*given)

    monkeypatch.setattr(rebuilding.WatchedCatalog, "_build", disturbed)
    edit(own / "screws.csv", "8,10", "8,11")
    said = session.wait(0.4)
    edit(own / "screws.csv", glimpse, "8,11")
    assert "Error" not in said and "→" not in said and "4.00 kN → 4.40 kN" in session.wait()


def test_after_an_error_the_last_good_build_stays_and_is_compared_with(own, session):
    good = snapshot(session.output)
    edit(own / "screws.csv", "8,10", "8,x")
    assert "screws.csv, row 3, column f_ax: 'x' is no number" in session.wait()
    assert snapshot(session.output) == good
    edit(own / "screws.csv", "8,x", "8,11")
    assert "4.00 kN → 4.40 kN" in session.wait()


def test_a_first_build_that_lacks_a_logo_follows_when_it_comes(own, tmp_path):
    look = write_catalog(tmp_path / "look", {"a.toml": 'format = 1\nlogo = "logo.png"\n'})
    session = Session(own, output=tmp_path / "out", theme=look / "a.toml")
    assert "'logo.png' is not a file here" in session.first and not session.output.exists()
    (look / "logo.png").write_bytes(png("red"))
    assert "Wrote 1 file" in session.wait()


def test_a_warning_is_said_when_it_is_new(own, session):
    def is_warned(old, new):
        edit(own / "tables/pull.toml", old, new)
        return "Warning: " in session.wait()

    saves = [("f_ax, 350", "f_ax, 35"), ("Pull", "Tension"), ("35,", "350,"), ("f_ax, 350", "f_ax, 35")]
    assert [is_warned(*save) for save in saves] == [True, False, False, True]


def test_one_catalog_that_reads_a_setting_is_enough(own, tmp_path):
    other = write_catalog(tmp_path / "other", FILES)
    session = Session(own, other, output=tmp_path / "out", settings={"share": "0.5"})
    assert "Nothing reads 'share'" in session.first and not session.output.exists()
    write_catalog(other, {"tables/pull.toml": TABLE.replace('"withd', '"share * withd') + "[let]\nshare = 1\n"})
    session.wait()
    assert b"1.50" in snapshot(session.output)["other/csv/pull.csv"]
    assert b"3.00" in snapshot(session.output)["own/csv/pull.csv"]


@pytest.fixture
def hold(monkeypatch):
    """Opens a file as a viewer on Windows does, and gives the function that closes it."""

    def really(path):
        return path.open("rb").close

    def as_if(path):
        replace = Path.replace

        def refusing(source, target):
            if source == path:
                raise PermissionError(13, "The file is being used by another process")
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", refusing)
        return monkeypatch.undo

    return really if sys.platform == "win32" else as_if


def test_an_output_that_is_held_open_follows_when_it_is_free(own, tmp_path, hold):
    write_catalog(own, {"tables/twin.toml": TABLE})
    session = Session(own, output=tmp_path / "out")
    folder = session.output / "own/csv"
    close = hold(folder / "pull.csv")
    edit(own / "screws.csv", "8,10", "8,11")
    assert session.wait().count("pull.csv is open in another program") == 1
    assert {name: b"4.40" in content for name, content in snapshot(folder).items()} == {
        "pull.csv": False,
        "twin.csv": True,
    }
    close()
    assert "pull.csv, which is free again" in session.wait()
    assert snapshot(session.output) == session.fresh()


def test_earlier_builds_are_let_go(own, session):
    def books_after(saves):
        for number in saves:
            write_catalog(own, {"screws.csv": f"d [mm],f_ax [N/mm2]\n6,10\n8,{10 + number / 10}\n"})
            session.wait()
        gc.collect()
        return sum(type(each) is Book and each.catalog.path == own for each in gc.get_objects())

    assert books_after(range(1, 6)) == 1


@pytest.mark.parametrize("wrong", [["nowhere"], ["spax", "--format", "doc"], ["spax", "--lang", "xx"]])
def test_a_wrong_command_line_ends_it(wrong):
    assert run("build", "--watch", *wrong).status == 2


@pytest.mark.skipif(sys.platform == "win32", reason="this needs POSIX signals")
@pytest.mark.usefixtures("ctrl_c")
def test_through_a_pipe_until_ctrl_c(own, tmp_path):
    command = [sys.executable, "-m", "tablegen", "build", own, "--watch", "--format", "csv", "-o", tmp_path / "out"]
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, env=buffered, encoding="utf-8") as process:
        deadline = Timer(120, process.kill)
        deadline.start()
        try:
            assert any(line.startswith("Watching") for line in process.stderr)
            edit(own / "screws.csv", "8,10", "8,11")
            assert any("4.40" in line for line in process.stdout)
            assert any(line.startswith("Wrote 1 file") for line in process.stderr)
        finally:
            process.send_signal(signal.SIGINT)
            process.wait()
            deadline.cancel()
        assert process.returncode == 130 and "Traceback" not in process.stderr.read()
    assert list(snapshot(tmp_path / "out")) == ["own/csv/pull.csv"]


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_while_an_earlier_build_is_let_go(own, tmp_path):
    """Python drops an exception that arises in a finalizer, and a watch would then never end."""
    script = """import signal, weakref
from tablegen.api.watch import Watch
from tablegen.cli import main
def step(watch, now):
    Watch.step = lambda *_: False
    weakref.finalize(set(), signal.raise_signal, signal.SIGINT)
Watch.step = step
main()"""
    command = [sys.executable, "-c", script, "build", own, "--watch", "-o", tmp_path / "out"]
    ended = subprocess.run(command, capture_output=True, timeout=60, check=False)
    assert (ended.returncode, ended.stderr) == (130, b"")

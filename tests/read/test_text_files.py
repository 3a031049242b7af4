import csv
import io
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.errors import InputError, Place
from tablegen.read import limits, read_grids


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("text") / "t.csv"


def texts(file, content):
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    (grid,) = read_grids(file)
    return grid.texts()


@given(
    st.lists(
        st.tuples(
            st.text('abä ,;"\n²', max_size=6).map(str.strip),
            st.from_regex(r"[0-9]{1,3}([.,][0-9]{1,2})?", fullmatch=True),
            st.sampled_from(["", "–", "8", "3,2 f)"]),
        ),
        max_size=5,
    ),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_every_dialect_gives_the_same_grid(file, rows, delimiter, encoding, ending, quoting):
    rows = [["Größe", "d [mm]", "R [kN]"], *map(list, rows)]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
    assert texts(file, text.getvalue().encode(encoding)) == rows


@given(st.binary(max_size=60) | st.text(',;"\n\r\t1a#= ', max_size=40).map(str.encode))
def test_any_bytes_give_a_rectangle_or_an_input_error(file, content):
    try:
        rows = texts(file, content)
    except InputError as error:
        assert error.place and error.remedy
    else:
        assert len(set(map(len, rows))) == 1


def test_blank_rows_and_places_are_kept(file):
    assert texts(file, 'sep=;\nTitel\n\n"a\nb";1\nc; 2 \n') == [
        ["", ""],
        ["Titel", ""],
        ["", ""],
        ["a\nb", "1"],
        ["c", "2"],
    ]
    assert read_grids(file)[0].rows[4][1].place == Place(file, 6, 2)


def test_decimal_commas_are_no_delimiters(file):
    assert texts(file, "d [mm]\n3,5\n4\n") == [["d [mm]"], ["3,5"], ["4"]]
    assert texts(file, "3,5;4,5\n1,5;2,5\n") == [["3,5", "4,5"], ["1,5", "2,5"]]
    assert texts(file, "d,L\n3,5\n") == [["d", "L"], ["3", "5"]]


def archive(name):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        zipped.writestr(name, "x")
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf;;\r\n", "empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "picture"),
        (b"GIF89a\x01\x00\x01\x00\x80\x00\x00", "no CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged"),
        (archive("content.xml"), "damaged"),
        (archive("a.txt"), "no .xlsx workbook"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"%PDF-1.7 cut off", "damaged"),
        (b"article;d [mm]\nHBS 8 x 100\x00;8\n", "row 2: .*control character"),
        (b"<html><table>", "HTML"),
        (b'\xef\xbb\xbf<meta charset="utf-8"><table>', "HTML"),
        (b"MIME-Version: 1.0\r\nX-Document-Type: Workbook", "HTML"),
        (b'a;b\n"open;1\n2;3\n', "row 2: A quotation mark"),
        (b"a;b\n1;" + b"x" * 200_000, "row 2: A cell in this row has more than 131,072 characters"),
        ("ä;1\n".encode() + "ö;2\n".encode("cp1252"), "neither wholly UTF-8"),
        ("Länge;1\n".encode("cp850"), "neither wholly UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_files_name_their_cause(file, content, message):
    with pytest.raises(InputError, match=message):
        texts(file, content)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_grids(tmp_path / "none.csv")
    with pytest.raises(InputError, match="a folder"):
        read_grids(tmp_path)


@pytest.mark.parametrize("limit", ["FILE_SIZE", "TEXT_SIZE", "CELLS"])
def test_limits(file, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, getattr(limits, limit)._replace(most=0))
    with pytest.raises(InputError, match="exceeds the limit"):
        texts(file, "a;b\n1;2\n")


def test_a_million_empty_rows_do_not_count(file):
    assert texts(file, "a;b\n1;2\n" + ";\n" * 1_048_000) == [["a", "b"], ["1", "2"]]


def test_a_text_that_quotes_the_start_of_a_pdf_is_none(file):
    assert texts(file, "file;pages\nsaved as %PDF-1.7;8\n") == [["file", "pages"], ["saved as %PDF-1.7", "8"]]


def test_reading_a_csv_imports_no_heavy_library_and_no_other_reader(file):
    texts(file, "d [mm]\n8\n")
    program = (
        "import sys, pathlib, tablegen.read; tablegen.read.read_records(pathlib.Path(sys.argv[1]));"
        "readers = [f'tablegen.read.{name}' for name in ('pdf', 'layout', 'scan', 'workbook')];"
        "sys.exit(any(name in sys.modules for name in ('numpy', 'pandas', 'pypdfium2', 'openpyxl', *readers)))"
    )
    assert subprocess.run([sys.executable, "-c", program, file], check=False).returncode == 0

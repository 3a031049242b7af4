import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.errors import InputError
from tablegen.read import read_records

SCREWS = [{"article": "A 1", "d": 3.5, "M_y": 1187.0}, {"article": "B", "d": 8.0, "M_y": None}]
HEADER = "article;d [mm];M_y [Nmm]\n"
ROWS = "A 1;3,5;1.187\nB;8;–\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    file = tmp_path_factory.mktemp("records") / "t.csv"

    def read(text, expected=("article", "d", "M_y"), **options):
        file.write_text(text, encoding="utf-8")
        return read_records(file, expected, **options)

    return read


def values(records):
    return [record.values for record in records.rows]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        "article,d [mm],M_y [Nmm]\nA 1,3.5,1187\nB,8,\n",
        "sep=;\n" + HEADER + ROWS,
        "Schrauben [2024], verzinkt\nStand;2024\n\n" + HEADER + "\n" + ROWS,
        "# Kommentar, mit; Zeichen\n" + HEADER + "# C;10;5\n" + ROWS,
        HEADER + ROWS + "\nWerte nach Zulassung\n1) verzinkt;;\n",
        HEADER + ROWS + "Quelle: ETA-11/0030\n",
        "article;d;M_y\n;[mm];[Nmm]\n" + ROWS,
        HEADER + ";mm;Nmm\n" + ROWS,
        HEADER + ROWS.replace(" ", "\u00a0"),
        "article;d;M_y\n;mm;Nmm\n" + ROWS,
        " Article ; D[ mm ] ;m_y  [Nmm]\n A 1 ; 3,5 ;1 187\nB;8;\n",
        ";article;d [mm];M_y [Nmm];\n;A 1;3,5;1187;\n;B;8;;\n",
        HEADER + "A 1;3,5;1.187\n" + HEADER + "B;8;-\n",
    ],
)
def test_forms_of_one_file(read, text):
    records = read(text)
    assert values(records) == SCREWS
    assert [column.unit for column in records.columns] == [None, "mm", "Nmm"]


def test_rows_are_numbered_as_in_the_file(read):
    assert [record.row for record in read("Titel\n\n" + HEADER + "# c\n" + ROWS).rows] == [5, 6]


def test_an_exact_name_wins(read):
    def names(header, expected):
        return [column.name for column in read(header, expected).columns]

    assert names("A [mm];a [mm];L [mm]", ["a", "A", "l"]) == ["A", "a", "l"]
    assert names("L [mm];l [mm]", ["l"]) == ["L", "l"]
    assert names("?_k [kg/m3];d [mm]", ["ρ_k"]) == ["ρ_k", "d"]


def test_a_column_without_unit_is_text(read):
    assert values(read("article;k [-]\n007;1\n'=A1;2\n;3\n")) == [
        {"article": "007", "k": 1.0},
        {"article": "=A1", "k": 2.0},
        {"article": None, "k": 3.0},
    ]
    assert values(read("d;note\n3,5;8\n", numeric=["d"])) == [{"d": 3.5, "note": "8"}]


@pytest.mark.parametrize("last", ["C;;", "\nHBS 8 x 100;;", "#10;4,8;5", "Note A;8;5", "\n;;5", "* neu;8;5"])
def test_a_data_row_is_never_taken_for_a_note(read, last):
    assert len(read(HEADER + ROWS + last).rows) == 3


def test_numbers_like_1187(read):
    assert values(read("a,d [mm]\nx,1.187\n"))[0]["d"] == 1.187
    assert values(read("a;d [mm]\nx;1.187\n", decimal="comma"))[0]["d"] == 1187
    for text in ("a;d [mm]\nx;1.187\n", 'a,d [mm]\nx,"1,187"\n'):
        with pytest.raises(InputError, match="--decimal"):
            read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "A;03. Mai;1\n", "row 2, column d: '03. Mai' is a date"),
        (HEADER + "A;03.05.2024;1\n", "is a date"),
        (HEADER + "A;Apr 50;1\n", "is a date"),
        (HEADER + "A;8 mm;1\n", "'8 mm' is no number"),
        (HEADER + "A;8*;1\n", "carries the mark"),
        (HEADER + "A;#WERT!;1\n", "Excel's error"),
        ("d [mm];L [mm]\n#NV;1\n", "Excel's error"),
        (HEADER + "A;3,5;2,5\nB;4.5;1\n", "row 3, column d: .* decimal comma"),
        ("article,d [mm],L [mm]\nA,3,5,40\n", "without a header.*decimal comma"),
        ("article,d [mm],L [mm]\nA,3,5,\nB,4,5,\nC,1,2,3\n", "without a header"),
        ("article,d [mm],L [mm]\nA,3,5,\nB,4,5\n", "row 2: .*more cells"),
        (HEADER + "A;8\n", "row 2: The row ends before column 'M_y'"),
        ("d [mm];d [cm]\n1;2\n", "also heads column 1"),
        ("d [mm;L [mm]\n1;2\n", "cannot be read"),
        (ROWS + HEADER, "looks like data"),
        (HEADER + ROWS + "Summe;11,5;1187\n", "totals"),
        ("1;2\n3;4\n", "no header"),
        ("# nothing\n", "only comments"),
    ],
)
def test_bad_files_name_place_and_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@given(
    st.lists(st.tuples(st.text("ab *):.1", min_size=1, max_size=12), st.integers(0, 999), st.booleans()), max_size=6)
)
def test_no_row_with_a_number_is_lost(read, rows):
    text = HEADER + "".join("\n" * gap + f"{name};{number};\n" for name, number, gap in rows)
    assert [record.values["d"] for record in read(text).rows] == [number for _, number, _ in rows]


@given(
    st.lists(st.lists(st.sampled_from(["", "d", "d [mm]", "[mm]", "1,5", "1.187", "# x", "-", "a b c"]), max_size=3))
)
def test_any_grid_gives_records_or_an_input_error(read, rows):
    try:
        records = read("\n".join(map(";".join, rows)))
    except InputError as error:
        assert error.place and error.remedy
    else:
        assert all(list(record.values) == [column.name for column in records.columns] for record in records.rows)

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.errors import InputError, Place
from tablegen.read import Entry, Notation, detect_notation
from tablegen.read.keys import split_key

POINT, COMMA = Notation("."), Notation(",")


def entries(*texts):
    return [Entry(text, Place("t.csv", row, 1)) for row, text in enumerate(texts, 1)]


def read(text, notation=COMMA):
    return entries(text)[0].read(notation)


@pytest.mark.parametrize(
    ("text", "digits", "mark"),
    [
        ("2,80", "2.80", ""),
        ("13.600", "13600", ""),
        ("1'187,5", "1187.5", ""),
        ("1\u202f187", "1187", ""),
        ("−0,6", "-0.6", ""),
        ("-0,0", "0.0", ""),
        (",5", "0.5", ""),
        ("2,10E+05", "210000", ""),
        ("2.80", "2.80", ""),
        ("0.5600000000000001", "0.56", ""),
        ("1199,9999999999998", "1200", ""),
        ("0.5552640126562794", "0.5552640126562794", ""),
        ("3,2 f)", "3.2", "f)"),
        ("3,2 1)", "3.2", "1)"),
        ("3,2¹⁾", "3.2", "¹⁾"),
        ("3,2 (4)", "3.2", "(4)"),
        ("3,2**", "3.2", "**"),
        ("3,2?", "3.2", "?"),
    ],
)
def test_numbers_keep_their_digits(text, digits, mark):
    printed = read(text)
    assert (printed.kind, printed.digits, printed.mark) == ("number", digits, mark)
    assert printed.decimals == len(digits.partition(".")[2])


@pytest.mark.parametrize(
    "text", ["3,21)", "3,28 3,28", "1.2.3", "03.05", "03. Mai", "12 34", "8x100", "nan", "٣", "1_000"]
)
def test_what_is_no_single_number_is_text(text):
    assert read(text).kind == "text"


def test_dashes_and_blanks():
    assert [read(text).kind for text in ("-", "–", "—", "-----", "– a)", "")] == ["dash"] * 5 + ["blank"]


def test_the_whole_table_decides():
    assert detect_notation(entries("1.187", "3,5")) == COMMA
    assert detect_notation(entries("1.187", "0.423")) == POINT
    assert detect_notation(entries("1,187", "1,234,567")) == POINT
    assert detect_notation(entries("1.187", "7.3", *["2,5"] * 11)) == COMMA
    assert Notation.named("comma") == COMMA


@pytest.mark.parametrize("texts", [("8", "1.187"), ("8", "1,187"), ("2.5", "1.187", "3,5")])
def test_ambiguity_names_the_cell_and_the_flag(texts):
    with pytest.raises(InputError, match=r"row 2.*1187.*--decimal point\|comma"):
        detect_notation(entries(*texts))


@given(
    st.lists(st.tuples(st.integers(-(10**8), 10**8), st.integers(0, 4)), min_size=1, max_size=4),
    st.sampled_from(".,"),
    st.sampled_from(["", "other mark", "'", " ", "\u2009", "\u00a0"]),
    st.sampled_from(["", "*", " f)", "¹⁾", "?"]),
)
def test_a_table_is_read_rightly_or_refused(numbers, decimal, grouping, mark):
    values = [Decimal(number).scaleb(-places) for number, places in numbers]
    grouping = {".": ",", ",": "."}[decimal] if grouping == "other mark" else grouping
    cells = entries(*(f"{value:,f}".translate({ord(","): grouping, ord("."): decimal}) + mark for value in values))
    try:
        notation = detect_notation(cells)
    except InputError:
        notation = Notation(decimal)
    assert [cell.read(notation).digits for cell in cells] == [f"{value:f}" for value in values]


@given(st.text("0123456789.,' -–eE*)(x÷=°?¹", max_size=14) | st.text(max_size=8))
def test_any_text_gets_an_answer(text):
    printed = read(text)
    assert printed.value.is_finite() == (printed.kind == "number")
    key = split_key(text, COMMA)
    assert key is None or all(value.is_finite() for value in key.values)


@pytest.mark.parametrize(
    ("text", "values", "kind", "name", "relation", "unit"),
    [
        ("8x100", "8 100", "product", "", "", ""),
        ("Ø 3,5 × 40 mm", "3.5 40", "product", "Ø", "", "mm"),
        ("0 ÷ 60", "0 60", "range", "", "", ""),
        ("15°-45°", "15 45", "range", "", "", "°"),
        ("30 bis 90", "30 90", "range", "", "", ""),
        ("6 / 8", "6 8", "list", "", "", ""),
        ("45°", "45", "single", "", "", "°"),
        ("d1 = 10 mm", "10", "single", "d1", "=", "mm"),
        ("ρk <= 420 kg/m³", "420", "single", "ρk", "≤", "kg/m³"),
        ("≥ 1.200", "1200", "single", "", "≥", ""),
    ],
)
def test_keys(text, values, kind, name, relation, unit):
    key = split_key(text, COMMA)
    assert key.values == tuple(map(Decimal, values.split()))
    assert (key.kind, key.name, key.relation, key.unit) == (kind, name, relation, unit)


@pytest.mark.parametrize("text", ["Holz", "", "8 x 100 - 120", "1-2-3", "8 und mehr als 3"])
def test_other_labels_are_no_keys(text):
    assert split_key(text, COMMA) is None

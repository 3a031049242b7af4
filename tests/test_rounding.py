from decimal import Decimal

import pytest
from helpers import one_table
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.rounding import Precision, round_to, roundest, to_decimal
from tablegen.text import format_number, phrase


@pytest.mark.parametrize(
    ("value", "decimals", "printed"),
    [(2.675, 2, "2.68"), (62.5, 0, "63"), (11.7 * 10 * 45 / 1000, 2, "5.27"), (2234.498, 0, "2234"),
     (1.494497, 3, "1.494"), (145927.0, -1, "145930"), (-0.001, 2, "0.00"), (-2.5, 0, "-3")],
)  # fmt: skip
def test_rounds_once_and_half_up(value, decimals, printed):
    assert format(round_to(value, decimals), "f") == printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [(13649.9, "13600"), (9996, "10000"), (0.012345, "0.0123"), (9.996, "10.0"), (9.96, "9.96"), (0, "0.00")],
)
def test_significant_digits(value, printed):
    assert format(Precision(significant=3).round(value), "f") == printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [(52.0, "52"), (4.5, "4.5"), (0.1 + 0.2, "0.3"), (2 / 3, "0.666667"), (12345678.0, "12345678")],
)
def test_without_a_rule_a_number_is_as_short_as_it_goes(value, printed):
    assert str(Precision().round(value)) == printed


def test_a_number_has_no_exponent_and_zero_no_sign():
    assert (str(round_to(145927.0, -1)), str(to_decimal(-0.0))) == ("145930", "0")


@given(st.integers(0, 10**7), st.integers(0, 4))
def test_every_tie_goes_up(units, decimals):
    assert round_to((units + 0.5) / 10**decimals, decimals) == Decimal(units + 1).scaleb(-decimals)


@pytest.mark.parametrize(
    ("low", "high", "value"),
    [(19999.97, 20000.6, 20000), (5491, 5501, 5500), (8.52, 8.61, 8.6), (8.52e-7, 8.61e-7, 8.6e-7),
     (21, 27, 25), (61, 79, 70), (20, 24, 20),
     (16, 20, 20), (6, 10, 10), (0.9, 33, 20), (-33, -0.9, -20), (-0.9, 30, 0), (-30, 0.9, 0),
     (1.00000000001, 1.00000000001, 1.00000000001)],
)  # fmt: skip
def test_the_roundest_value(low, high, value):
    assert float(roundest(low, high)) == value


@given(st.floats(1e-3, 1e6), st.floats(1e-6, 1))
def test_the_roundest_value_lies_in_its_interval(low, share):
    assert low <= roundest(low, low * (1 + share)) <= low * (1 + share)


def calculated(folder, expression):
    """The value of a catalog's expression, in which x is 2 and `lost` has no value."""
    table = f'rows = "s"\n[[column]]\nname = "y"\nvalue = "{expression}"\nunit = "-"\ndigits = 2\n'
    return tablegen.compute(one_table(folder, table, s="x [-],lost [-]\n2,\n") / "t").cells["value"][0]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("round(1.3375 * x, 2)", 2.68), ("round(0.5025 * x, 2)", 1.01), ("round(-1.25 * x, 0)", -3),
        ("round(1.2499999995 * x, 0)", 2), ("round(1.24999999995 * x, 0)", 3), ("round(617 * x, -1)", 1230),
        ("ceil(1.1 * x)", 3), ("ceil((0.1 + 0.1 * x) * 10)", 3), ("floor(1.4 * x)", 2), ("floor(0.145 * x * 100)", 29),
        ("min(x, 3)", 2), ("max(x, 3)", 3), ("x ** 3", 8), ("3 / x", 1.5), ("sin(15 * x)", 0.5), ("cos(30 * x)", 0.5),
        ("x < 2", 0), ("x <= 2", 1), ("x > 2", 0), ("x >= 2", 1), ("not x > 2", 1), ("not x >= 2", 0),
        ("given(x)", 1), ("given(lost)", 0), ("5 if x > 1 else 7", 5), ("5 if x > 3 else 7", 7),
        ("5 if lost > 1 else 7", None), ("lost ** (x - 2)", None), ("(x - 1) ** lost", None),
        ("min(1 / (x - 2), 5)", None),
    ],
)  # fmt: skip
def test_an_expression_rounds_and_compares_as_a_person_does(tmp_path, expression, value):
    assert calculated(tmp_path, expression) == (value and pytest.approx(value, rel=1e-12))


def test_each_language_has_its_marks():
    assert [format_number(Decimal("13600.50"), lang, grouped=True) for lang in ("en", "de")] == [
        "13,600.50",
        "13.600,50",
    ]


@given(st.text())
def test_a_value_in_a_text_is_never_markup(value):
    assert phrase("{x}", x=value).plain() == value

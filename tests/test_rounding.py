from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.rounding import Precision, round_to, roundest
from tablegen.text import format_number, phrase


@pytest.mark.parametrize(
    ("value", "decimals", "printed"),
    [(2.675, 2, "2.68"), (62.5, 0, "63"), (11.7 * 10 * 45 / 1000, 2, "5.27"), (2234.498, 0, "2234"),
     (1.494497, 3, "1.494"), (145927.0, -1, "145930"), (-0.001, 2, "0.00"), (-2.5, 0, "-3")],
)  # fmt: skip
def test_rounds_once_and_half_up(value, decimals, printed):
    assert format(round_to(value, decimals), "f") == printed


@pytest.mark.parametrize(("value", "printed"), [(13649.9, "13600"), (9996, "10000"), (0.012345, "0.0123")])
def test_significant_digits(value, printed):
    assert format(Precision(significant=3).round(value), "f") == printed


@given(st.integers(0, 10**7), st.integers(0, 4))
def test_every_tie_goes_up(units, decimals):
    assert round_to((units + 0.5) / 10**decimals, decimals) == Decimal(units + 1).scaleb(-decimals)


@pytest.mark.parametrize(("low", "high", "value"), [(19999.97, 20000.6, 20000), (5491, 5501, 5500), (8.52, 8.61, 8.6)])
def test_the_roundest_value(low, high, value):
    assert float(roundest(low, high)) == value


@given(st.floats(1e-3, 1e6), st.floats(1e-6, 1))
def test_the_roundest_value_lies_in_its_interval(low, share):
    assert low <= roundest(low, low * (1 + share)) <= low * (1 + share)


def test_each_language_has_its_marks():
    assert [format_number(Decimal("13600.50"), lang, grouped=True) for lang in ("en", "de")] == [
        "13,600.50",
        "13.600,50",
    ]


@given(st.text())
def test_a_value_in_a_text_is_never_markup(value):
    assert phrase("{x}", x=value).plain() == value

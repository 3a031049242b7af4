import math

import ironcalc
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen import kernel
from tablegen.errors import InputError
from tablegen.formula import FORMULAS
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.excel import excel_formula
from tablegen.formula.maths import linear, symbol_maths, to_maths
from tablegen.formula.operators import OPERATORS
from tablegen.formula.syntax import parse
from tablegen.formula.terms import Input, as_term, operation, walk

TYPICAL = {"mm": (2, 40), "mm²": (100, 900), "kg/m³": (300, 520), "N/mm²": (5, 30), "Nmm": (1e3, 1e5), "N": (1e2, 1e4)}
TYPICAL |= {"°": (0, 100), "-": (0.5, 1.4), "m/s²": (9.8, 10)}


@pytest.mark.parametrize("formula", FORMULAS.values(), ids=FORMULAS)
@settings(max_examples=15)
@given(st.data())
def test_a_record_gives_the_number_of_a_direct_call_and_none_where_that_refuses(formula, data):
    values = [data.draw(st.floats(*TYPICAL[quantity.unit])) for quantity in formula.parameters.values()]
    recorded = Evaluation(formula(*(Input("x", values=value) for value in values)), 1).results[0]
    try:
        direct = formula(*values)
    except kernel.OutOfRange:
        assert math.isnan(recorded)
    else:
        assert recorded == pytest.approx(direct, rel=1e-12)


@pytest.mark.parametrize("formula", FORMULAS.values(), ids=FORMULAS)
def test_every_formula_says_what_it_is_and_reads_all_its_inputs(formula):
    root = formula.in_symbols()
    assert formula.source and formula.description and formula.symbol
    narrowed = [limit.subject for limit in root.limits if not limit.physical]
    assert set(root.arguments) <= set(walk(root.body, *narrowed))


def test_arrays_broadcast_across_blocks():
    d, rho = np.linspace(3, 12, 200)[:, None], np.linspace(300, 500, 101)
    assert kernel.embedment_driven(rho, d) == pytest.approx(0.082 * rho * d**-0.3)


def test_one_bad_case_in_a_late_block_is_named():
    d = np.full(50_000, 8.0)
    d[-1] = -3
    with pytest.raises(kernel.OutOfRange, match="d = -3"):
        kernel.embedment_driven(350, d)


@pytest.mark.parametrize("operator", ["+", "-", "*", "/", "^", "min", "max", "<", ">=", "==", "!=", "and", "or"])
@pytest.mark.parametrize("other", [0.0, 1.0, 5.0])
def test_a_missing_value_spreads(operator, other):
    missing, known = np.float64("nan"), np.float64(other)
    assert np.isnan(OPERATORS[operator](missing, known)) and np.isnan(OPERATORS[operator](known, missing))


def test_a_division_by_zero_does_not_drop_out_of_a_minimum():
    assert np.isnan(Evaluation(operation("min", 1 / Input("x", values=0.0), 5), 1).results[0])


def test_a_branch_that_is_not_taken_neither_spreads_nor_counts():
    x, y = Input("x", values=[1.0, 9.0]), Input("y", values=np.nan)
    evaluation = Evaluation(np.where(x < 5, x, y), 2)
    assert evaluation.results[0] == 1 and np.isnan(evaluation.results[1])
    assert [evaluation.uses(y, case) for case in (0, 1)] == [False, True]


X, Y = Input("x", values=2.5), Input("y", values=-1.75)
TERMS = st.recursive(
    st.sampled_from([X, Y, as_term(3), as_term(-2), as_term(0.5)]),
    lambda inner: (
        st.builds(operation, st.sampled_from(["+", "-", "*", "/", "min", "max"]), inner, inner)
        | st.builds(operation, st.sampled_from(["neg", "abs", "sqrt", "cos", "ceil", "floor"]), inner)
        | st.builds(lambda base, power: base**power, inner, st.sampled_from([2, -1, 3]))
        | st.builds(lambda a, b, c: np.where(a < 1.234, b, c), inner, inner, inner)
    ),
    max_leaves=8,
)


@settings(max_examples=200)
@given(TERMS)
def test_excel_computes_what_numpy_does(term):
    model = ironcalc.create("test", "en", "UTC", "en")
    text = excel_formula(term, (), {X: "A1", Y: "A2"}.__getitem__)
    for row, content in enumerate(["2.5", "-1.75", f'=IFERROR({text},"none")'], 1):
        model.set_user_input(0, row, 1, content)
    model.evaluate()
    expected = Evaluation(term, 1).results[0]
    assert model.get_cell_value(0, 3, 1) == ("none" if np.isnan(expected) else pytest.approx(expected, abs=1e-9))


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (X - (Y - 1), "x − (y − 1)"),
        ((X + Y) / (X * Y), "(x + y) / (x · y)"),
        (X * Y / 2, "x · y / 2"),
        ((X / Y) ** 0.8, "(x / y)^0.8"),
        (np.minimum(X, np.sqrt(Y)), "min(x; √(y))"),
        ((5 + 0 * X) * 1 * Y, "5 · y"),
    ],
)
def test_readable_maths_has_the_brackets_it_needs(term, text):
    assert linear(to_maths(term, lambda leaf: symbol_maths(leaf.symbol), "en")).plain() == text


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')", "d.real", "[d]", "d[0]", "lambda: 1", "(x := 1)", "f'{d}'", "eval('1')", "min(*d)",
        "at(d, **d)", "d if d", "d ^ 2", "1,5", "1e999", "None", "d % 2", "", "-" * 100 + "1", "1+" * 2000 + "1",
    ],
)  # fmt: skip
def test_an_expression_can_only_do_maths(text):
    with pytest.raises(InputError):
        parse(text)

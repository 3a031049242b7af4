"""Sharing work among cells must change nothing: each is compared with the same cell worked out alone."""

import math
import re
from itertools import product

import pytest
from helpers import CATALOGS, book, one_table
from hypothesis import example, given, settings
from hypothesis import strategies as st
from table.plain_evaluator import Evaluator

from tablegen.catalog.bindings import Definition
from tablegen.catalog.schema import ColumnChart, Node
from tablegen.formula.terms import Operation, Step
from tablegen.table.book import _members, compute_books
from tablegen.table.cells import shown_term
from tablegen.table.expansion import expand


def results_in_order(catalog, definition, member, work):
    """The nodes around each result, innermost first, and its bindings."""
    plain = [Node.of()]
    for block in expand(definition.block, "block", member.as_outer(), work) or [member.as_outer()]:
        node = block.path[-1] if block.path else plain[0]
        rows = expand(node.row or definition.row or plain, "row", block.as_outer(), work)
        columns = expand(node.column or definition.column or plain, "column", block.as_outer(), work)
        for row, column in product(rows, columns):
            nodes = [*column.path[::-1], *row.path[::-1], node, definition]
            if not any(each.show or each.text for each in nodes):
                yield nodes, row.case | column.bound


def bare(text):
    """Names are written `l_ef/d` in the kernel, and with Greek letters and commas on the page."""
    for letter, name in {"α": "alpha", "β": "beta", "γ": "gamma", "ρ": "rho"}.items():
        text = text.replace(letter, name)
    return re.sub("[_,]", "", text)


def clauses(cell, term, seen):
    """Of the formulas that the catalog calls for this cell; what a formula calls in turn is its own affair."""
    if term in seen:
        return set()
    seen.add(term)
    source = term.source if isinstance(term, Step) else ""
    operands = term.operands[:-1] if source else term.operands
    if isinstance(term, Operation) and term.operator == "if":
        operands = operands[0], operands[1 if cell.evaluation.value(operands[0], cell.case) else 2]
    return {source, *(clause for operand in operands for clause in clauses(cell, operand, seen))} - {""}


def assert_same_alone(cell, nodes, bindings, catalog, waived):
    expression = next(node.value for node in nodes if node.value)
    alone = Evaluator(catalog, bindings | {"value": Definition("value", expression)}, waived)
    if not all(abs(alone.aside(node.when.tree)) > 0 for node in nodes if node.when):
        assert (cell.has_value, str(cell.gap), cell.warnings) == (False, "", [])
        return
    if unmet := next(
        (need for node in nodes for need in node.needs if not abs(alone.aside(need.holds.tree)) > 0), None
    ):
        assert not cell.has_value and not cell.warnings
        assert math.isnan(alone.aside(unmet.holds.tree)) or str(cell.gap)[:25] == unmet.reason.texts[0][:25]
        return
    value = alone(expression.tree)
    if math.isnan(value):
        reasons = [bare(reason) for reason in alone.trail.refused] or ["no result"]
        assert not cell.has_value and not cell.warnings
        assert any(reason in bare(str(cell.gap)) for reason in reasons), (cell.gap, reasons)
        return
    assert cell.value * cell.unit.factor == pytest.approx(value, rel=1e-11)
    assert clauses(cell, shown_term(cell.evaluation.root), set()) == alone.trail.clauses
    expected = [f"Beyond the formula's range {limit}." for limit in alone.trail.extrapolated] + alone.trail.caveats
    for check in (check for node in nodes for check in node.check if alone.breaks(check.holds.tree)):
        values = [alone.shown(*each.partition(":")[::2]) for each in check.warning.placeholders]
        expected.append(str(check.warning.filled(values)))
    assert {bare(str(warning)) for warning in cell.warnings} == set(map(bare, expected))


def assert_points_are_cells(chart, table):
    """Such a chart has no expressions of its own, and its table is compared cell by cell."""
    cells = {cell.id: cell for cell in table.results}
    assert chart.results
    for point in chart.results:
        cell = cells[point.id.replace("column=y", f"column={chart.definition.columns[0].text}")]
        assert point.value == pytest.approx(cell.value, rel=1e-11, nan_ok=True)
        assert point.warnings == cell.warnings


def compare(computed):
    tables, count = {table.id: table for table in computed.contents}, 0
    for identifier, definition, member, work in _members(computed.catalog):
        if isinstance(definition, ColumnChart):
            assert_points_are_cells(tables[identifier], tables[definition.table.text])
            continue
        cells = [cell for cell in tables[identifier].cells() if cell.role == "result"] if identifier in tables else []
        for cell, (nodes, bindings) in zip(
            cells, results_in_order(computed.catalog, definition, member, work), strict=True
        ):
            try:
                assert_same_alone(cell, nodes, bindings, computed.catalog, set(definition.extrapolate))
            except AssertionError as error:
                error.add_note(f"{identifier} {cell.id}")
                raise
            count += 1
    return count


@pytest.mark.parametrize("name", CATALOGS)
def test_every_bundled_cell(name):
    assert compare(book(name)) > 900


def either(values):
    """One of two values, by the row's text, by one of its numbers, or by which is less."""
    forms = ["({} if method == 'a' else {})", "({} if d < 7 else {})", "({} if given(M_y) else {})", "min({}, {})"]
    return st.builds(str.format, st.sampled_from(forms), values, values)


# Several of these have one body under other limits and clauses.
EMBEDMENT = st.sampled_from(
    ["embedment_driven(rho_k, d)", "embedment_driven_nail(rho_k, d)", "embedment_predrilled(rho_k, d)",
     "at(embedment_driven_nail(rho_k, d), d=6)", "embedment_narrow_face(d)"]
)  # fmt: skip
CAPACITY = st.sampled_from(
    ["R_v", "mode(R_v, 'f')", "mode(R_d, 'd')", "mode(0.5 * min(R_v, at(R_v, rho_k=420)), 'f')", "at(R_v, d=8)", "R_d",
     "R_ax", "R_pick", "design_value(R_ax, 0.8, gamma_M)", "design_value_annex(R_ax, 0.8, gamma_M)"]
)  # fmt: skip
COLUMN = st.tuples(
    CAPACITY | either(CAPACITY),
    st.sampled_from(["1 == 1", "d > 5", "method == 'b'", "embedment_narrow_face(d) > 6", "given(F_max)"]),
    st.sampled_from(["value <= F_max", "d <= 8 and value <= F_max", "method == 'a' or 500 <= value <= F_max"]),
)
SCREWS = "d [mm],M_y [Nm],F_max [kN]\n4,3,1\n6,9.5,\n8,20,2.5\n12,,3\n16,100,9\n"


@settings(max_examples=80)
@given(
    EMBEDMENT | either(EMBEDMENT),
    st.lists(COLUMN, min_size=1, max_size=3),
    st.lists(st.sampled_from([350, 480, 550]), min_size=1, unique=True),
    st.sampled_from([1, 1.1, 1.3]),
    st.sampled_from([[], ["embedment_driven_nail.d"], ["design_value.gamma_M", "embedment_driven.d"]]),
)
@example("embedment_driven(rho_k, d)", [("R_pick", "1 == 1", "value <= F_max")], [350], 1.1, [])
def test_generated_catalogs(tmp_path_factory, f_h, columns, densities, gamma_M, waived):
    table = f"""unit = "N"
digits = 0
extrapolate = {waived}
rows = {{ method = ["a", "b"], d = "screws.d", rho_k = {densities} }}
use = "_shared"
"""
    for number, (value, when, holds) in enumerate(columns):
        table += f"""[[column]]
name = "c{number}"
value = "{value}"
when = "{when}"
check = [{{ holds = "{holds}", warning = "Over {{F_max}} kN for {{method}}." }}]
"""
    folder = one_table(tmp_path_factory.mktemp("generated"), table, screws=SCREWS)
    lets = f"""[let]
gamma_M = {gamma_M}
f_h = "{f_h}"
R_ax = "withdrawal(d, 10 * d, 11, rho_k, 350, 1)"
R_v = "johansen_single_shear(d, 40, 60, f_h, f_h, M_y, R_ax, 1)"
R_d = "design_value(R_v, 0.8, gamma_M)"
R_pick = "design_value_annex(R_ax, 0.8, gamma_M) if method == 'a' else design_value(R_ax, 0.8, gamma_M)"
"""
    (folder / "tables" / "_shared.toml").write_text(lets, encoding="utf-8")
    assert compare(compute_books([folder])[0]) == 10 * len(densities) * len(columns)

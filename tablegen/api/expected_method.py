"""Tells an audit which formulas a booklet prints."""

from collections.abc import Sequence
from itertools import groupby

from tablegen.checking.surroundings.method.expected import ExpectedFormula
from tablegen.table.model import Table
from tablegen.text import Language


def expected_formulas(tables: Sequence[Table], language: Language) -> list[ExpectedFormula]:
    # Only a proof with a method section needs these.
    from tablegen.report.method import method_parts
    from tablegen.report.own_formulas import own_formulas

    parts = method_parts({table: own_formulas(table, language) for table in tables}, language)
    return [
        ExpectedFormula(caption, source, [equation.maths for equation in equations], language)
        for part in parts
        for (caption, source), equations in groupby(part.equations, lambda each: (each.applies_to, each.source))
    ]

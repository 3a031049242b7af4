"""Formulas that compute when given numbers, and record what they do when given terms."""

from tablegen.formula.definition import FORMULAS, Caveat, Formula, OutOfRange, Quantity, Value, formula, governing, step
from tablegen.formula.ranges import Range, above, at_least, at_most, between

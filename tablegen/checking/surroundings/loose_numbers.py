"""Finds numbers outside the tables that look like results."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from tablegen.checking.model import Objection
from tablegen.checking.plain_text import WORD, plain
from tablegen.checking.statements import NUMBER
from tablegen.checking.surroundings.quotations import Quotations
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.surroundings.values import agrees
from tablegen.checking.ticks import ticks_among
from tablegen.checking.vocabulary import is_conditional, is_equation, says
from tablegen.classes import cached_property
from tablegen.formula.terms import Constant, Input
from tablegen.read import Entry
from tablegen.read.numbers import values_of
from tablegen.table.model import Table
from tablegen.text import phrase
from tablegen.units import LOADS, find_printed_unit

OUTSIDE_TABLES = Objection(
    phrase("This stands in no table of the catalog. Print it in its row and column, or choose a --page."),
    verdict="unchecked",
)
_LOAD = re.compile(rf"({NUMBER}) ?(kN|N|daN|kg|kp|lbf?s?|kips?)(?![\w/])")
_FRACTION = re.compile(r"(?<![\w.,/-])\d{1,3}[.,]\d\d(?![\w%°]|[.,/-]\d| ?(?:[%°]|[mc]m|d\b))")
_CITATION = re.compile(
    r"\((?:[A-Z]{1,2}\.\d+(?:\.\d+)?|[A-Z]?\d+\.\d+[a-z]?)\)"  # an equation
    r"|\b(?:(?:EN|DIN|ETA|ISO|Tab\w*|Gl|Eq|Fig\w*|Bild)\b\.? ?)+[-\w./:+]+|\b\d{3,5}(?:-\d+){2}[\w/:+]*"
    r"|\b[A-Z]{1,3}-\d[-\d./]+"  # an approval
    r"|\b\d{1,2}(?:\.\d{1,2}){2,}\b"  # a clause
)
_FORMULA = re.compile(r"[=≤≥√·+{}]")
_PRICE = re.compile("[€$£]")
_NUMBERED_HEADING = re.compile(r"\d+\.\d+ [^\W\d]{3}\D*")
_CONTACT = re.compile(r"(?i)\b(?:t[eé]l|fax|phone|iban)|^\+\d")
_FEWEST_FIGURES, _FEWEST_WHOLE = 2, 3  # in a line, for it to be a row of a table; `4 / 18` is a page number
_KG_PER_KN = 98, 102  # in a rule of thumb


def figures(text: str) -> list[str]:
    return re.findall(NUMBER, _CITATION.sub(" ", plain(text)))


def numbers_in_equations(tables: Iterable[Table]) -> set[Decimal]:
    """Gives the numbers that the equations of these tables can show."""
    terms = {term for table in tables for batch in table.batches("result") for term in batch.evaluation.terms}
    values = {term.value for term in terms if isinstance(term, Constant)}
    inputs = [term for term in terms if isinstance(term, Input)]
    values |= {term.values for term in inputs if isinstance(term.values, float)}
    # An equation gives a catalog's coefficient by its value.
    values |= {v for term in inputs if len(set(term.origins)) == 1 and isinstance(v := term.origin(0).value, float)}
    return {Decimal(f"{abs(value):.10g}") for value in values if not math.isnan(value)}


class LooseNumbers:
    """Tells the numbers of charts, equations and running text from those that a reader would take for results."""

    def __init__(self, contents: Sequence[Table], quotations: Quotations, lines: Iterable[Entry]) -> None:
        self._contents, self._quotations, self._lines = contents, quotations, lines
        self._ids = {table.id for table in contents}

    @cached_property
    def _ticks(self) -> dict[int | None, set[Decimal]]:
        by_page: dict[int | None, list[str]] = defaultdict(list)
        for line in (line for line in self._lines if line.page and not _FORMULA.search(line.text)):
            by_page[line.page] += figures(line.text)
        return {page: ticks_among(numbers) for page, numbers in by_page.items()}

    @cached_property
    def _constants(self) -> set[Decimal]:
        return numbers_in_equations(self._contents)

    @cached_property
    def _keys(self) -> set[Decimal]:
        keys = {key for table in self._contents for cell in table.results for key in cell.keys.values()}
        return {value for key in keys for value in values_of(key)}

    def look_like_results(self, line: Entry, rest: str, subjects: Sequence[Subject]) -> bool:
        """Tells whether a line has such numbers in the `rest` of it that no true statement accounts for."""
        if rest.partition(" ")[0].rstrip(":") in self._ids:
            rest = rest.partition(" ")[2]
        if _CITATION.match(rest):  # `Tables 7.1, 7.2`
            rest = " ".join(word for word in rest.split() if word.rstrip(",:") not in self._ids)
        numbers = figures(rest)
        if not numbers or _CONTACT.search(rest):
            return False
        if self._has_unknown_load(rest, subjects):
            return True
        if line.is_from_picture and _CITATION.match(rest):  # small type loses the points of its clause numbers
            return False
        words = WORD.findall(_CITATION.sub(" ", rest))
        known = self._ticks.get(line.page, set()) | (self._constants if line.page or is_equation(rest) else set())
        known |= self._keys if ";" in rest else set()  # a list of sizes
        strange = [number for number in numbers if known.isdisjoint(values_of(number))]
        fractions = [number for number in _FRACTION.findall(_CITATION.sub(" ", rest)) if number in strange]
        if not words and not _FORMULA.search(rest) and not rest.endswith("."):
            is_row = len(numbers) >= (_FEWEST_FIGURES if re.search(r"\d[.,]\d", rest) else _FEWEST_WHOLE)
            return bool(fractions or (is_row and strange))
        if is_conditional(rest) or says("trade", rest) or says("weight", rest) or _PRICE.search(rest):
            return False
        unquoted = [number for number in fractions if number not in self._quotations.numbers]
        is_explained = says("coefficient", rest) or _FORMULA.search(rest) or _NUMBERED_HEADING.fullmatch(rest)
        return bool(unquoted) and (not is_explained or says("load", rest) or len(unquoted) > len(words))

    def _has_unknown_load(self, text: str, subjects: Sequence[Subject]) -> bool:
        loads = [(number, unit) for number, name in _LOAD.findall(text) if (unit := find_printed_unit(name))]
        amounts = {unit.kernel: float(max(values_of(number), default=0)) * unit.factor for number, unit in loads}
        kg_per_kn = 1000 * amounts["kg"] / (amounts["N"] or 1) if len(loads) == len(amounts) > 1 else 0
        if _KG_PER_KN[0] <= kg_per_kn <= _KG_PER_KN[1]:
            return False
        if not loads or (says("weight", text) and not says("load", text) and "N" not in amounts):
            return False
        tables = [subject.known.table for subject in subjects] or self._contents
        data = [datum for table in tables for datum in table.data_read if datum.unit and datum.unit.kernel in LOADS]
        inputs = {datum.value for datum in data if isinstance(datum.value, float)}
        quoted = Quotations(note for s in subjects for note in s.known.notes) if subjects else self._quotations
        return any(
            number.replace(",", ".") not in quoted.numbers and not any(agrees(number, v / unit.factor) for v in inputs)
            for number, unit in loads
        )

"""Holds the printed values of a product's parameters against its specs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tablegen.catalog.bindings import Datum
from tablegen.checking.align.options import IGNORE, Override
from tablegen.checking.model import NumberKind, Objection, Remainder
from tablegen.checking.parameters.labels import has_other_symbol, parameters_named
from tablegen.checking.parameters.lines import Line, SizedBlock
from tablegen.checking.plain_text import plain
from tablegen.checking.sight import objection_to
from tablegen.checking.surroundings.directions import results_if, worst_direction
from tablegen.checking.surroundings.subjects import Fact
from tablegen.checking.vocabulary import says
from tablegen.formula.terms import Input
from tablegen.read import Entry
from tablegen.read.grid import Obstruction
from tablegen.read.words import squashed
from tablegen.rounding import round_to
from tablegen.table.products import Product, ProductParameter
from tablegen.table.products.model import kernel_value
from tablegen.text import DASH, Phrase, as_phrase, join, phrase, symbol
from tablegen.units import NO_UNIT, Unit, find_printed_unit

_FEWEST_DIGITS = 2  # `8.5` may stand for 8.544, but `9` not
# How the kinds of parameters begin. For any other, the catalog's tables are computed with the printed value.
_MORE_IS_UNSAFE = ("M_y", "f_", "F_ki", "N_max", "rho_max", "d_core", "d_shank", "d_head", "d_washer", "t_washer", "b")
_LESS_IS_UNSAFE = ("t_min", "rho_a", "d_hole")  # a capacity grows with ρ_k / ρ_a, and a washer bears around its hole


def ignores(override: Override, labels: Sequence[Entry]) -> bool:
    texts = [label.text for label in labels]
    return override.id == IGNORE and squashed(override.column) in {*map(squashed, (*texts, " ".join(texts)))} - {""}


@dataclass
class BlockJudge:
    """`editions` are the product as booklets of some of the tables show it, with fewer values and narrower ranges."""

    block: SizedBlock
    product: Product
    editions: Sequence[Product]
    overrides: Sequence[Override]

    def judge(self) -> Remainder:
        remainder, sizes = Remainder(), self.block.sizes
        remainder.numbers["input"] += len(sizes.values)
        self._check_labels(sizes, self.product.diameter, remainder)
        for entry in sizes.values.values():
            remainder.objections += [objection.to(entry, None)] if (objection := objection_to(entry)) else []
        for line in self.block.lines:
            meant = parameters_named(line.texts, line.heading, self.product)
            tried = (self._line(line, parameter) for parameter in meant)
            remainder += min(tried, key=lambda each: len(each.objections)) if meant else self._strange_line(line)
        return remainder

    def _is_ignored(self, *labels: Entry) -> bool:
        return any(ignores(override, labels) for override in self.overrides)

    def _strange_line(self, line: Line) -> Remainder:
        text, remainder = " ".join(line.texts), Remainder()
        numbers = [entry for entry in dict.fromkeys(line.values.values()) if any(map(str.isdigit, entry.text))]
        if self._is_ignored(*line.labels) or says("trade", plain(text)) or says("weight", plain(text)):
            remainder.numbers["no result"] += len(numbers)
            return remainder
        cause = phrase(
            "{product}: the catalog has no parameter '{x}'. If it needs no check, take it out with "
            '--column "HEADER=ignore".',
            product=self.product.name,
            x=text,
        )
        remainder.objections += [Objection(cause, verdict="unchecked").to(entry, None) for entry in numbers]
        remainder.numbers["unchecked"] += len(numbers)
        return remainder

    def _check_labels(self, line: Line, parameter: ProductParameter, remainder: Remainder) -> Unit | None:
        """Gives the unit of the line, unless that is of another quantity."""
        for label in (label for label in line.labels if label.obstruction is not Obstruction.HIDDEN):
            remainder.objections += [objection.to(label, None)] if (objection := objection_to(label)) else []
        unit = find_printed_unit(line.units[-1]) if line.units else parameter.unit
        is_alike = unit is not None and unit.kernel == parameter.unit.kernel
        is_right = unit is parameter.unit if parameter.kind == "d" else is_alike
        if not is_right or has_other_symbol(line.texts, parameter, self.product):
            right = join(" ", [parameter.title, symbol(parameter.symbol), f"[{parameter.unit.label}]"])
            objection = Objection(phrase("The catalog has '{x}'.", x=right))
            remainder.objections.append(
                objection.to((line.labels or [*line.values.values()])[0], None, words=" ".join(line.texts))
            )
        return unit if is_alike else None

    def _line(self, line: Line, parameter: ProductParameter) -> Remainder:
        remainder = Remainder()
        unit = self._check_labels(line, parameter, remainder)
        decimals = max(entry.read(self.block.notation).decimals or 0 for entry in line.values.values())
        for place, entry in line.values.items():
            size = self.block.sizes.values.get(place)
            if entry.obstruction is Obstruction.HIDDEN:
                continue
            is_ignored = self._is_ignored(*line.labels) or (size is not None and self._is_ignored(size))
            objection = None
            if unit and not is_ignored:
                objection = objection_to(entry) or self._value(entry, place, parameter, unit, decimals)
            remainder.objections += [objection.to(entry, None)] if objection else []
            is_unchecked = objection is not None and objection.verdict == "unchecked"
            kind: NumberKind = "no result" if is_ignored else "unchecked" if is_unchecked else "input"
            remainder.numbers[kind] += any(map(str.isdigit, entry.text))
        return remainder

    def _value(
        self, entry: Entry, place: int, parameter: ProductParameter, unit: Unit, decimals: int
    ) -> Objection | None:
        number, key = entry.read(self.block.notation), entry.key(self.block.notation)
        diameter = self.block.diameter(place) if place in self.block.sizes.values else 0
        if diameter not in self.product.diameter.values:
            cause = phrase("{product}: the catalog has no such diameter.", product=self.product.name)
            return None if number.kind == "dash" else Objection(cause, verdict="unchecked")
        printed = [number.value] if number.kind == "number" else list(key.values) if key else []
        if not printed and number.kind != "dash":
            return Objection(phrase("This is no number."), verdict="unreadable")
        own = number.unit or (key.unit if key else "")
        stated = find_printed_unit(own) if own else unit
        # The last edition is that of the tables in the file, and so says what should be printed.
        versions = [parameter.at(diameter), *(_at(each, parameter.name, diameter) for each in self.editions)]
        is_plain = not (key and (key.relation or key.name)) and stated is not None and stated.kernel == unit.kernel
        if is_plain and any(_agree(printed, data, stated or unit, decimals) for data in versions):
            return None
        right = versions[-1] or versions[0]
        claimed = [float(value) * stated.factor for value in printed] if stated and stated.kernel == unit.kernel else []
        direction = self._direction(parameter, right, claimed) if len(claimed) == len(right) else ""
        title = join(" ", [parameter.title, symbol(parameter.symbol)])
        subject = phrase("{product}, {title} for d = {d} mm", product=self.product.name, title=title, d=diameter)
        value = _shown(parameter, right, unit)
        cause = phrase("{subject}: the catalog has {x}.", subject=subject, x=value)
        return Objection(cause, direction, subject=subject, right=value)

    def _direction(self, parameter: ProductParameter, data: list[Datum], claimed: list[float]) -> str:
        """Tells on which side a reader errs who computes with the printed values."""
        wrong = [pair for pair in zip(data, claimed, strict=True) if not math.isclose(kernel_value(pair[0]), pair[1])]
        if parameter.kind.startswith((*_MORE_IS_UNSAFE, *_LESS_IS_UNSAFE)):
            is_more_unsafe = parameter.kind.startswith(_MORE_IS_UNSAFE)
            return worst_direction((value > kernel_value(datum)) == is_more_unsafe for datum, value in wrong)
        results = results_if(change for datum, value in wrong for change in self._changes(datum, value))
        return worst_direction((result > cell.value) == (cell.unsafe == "higher") for cell, result in results)

    def _changes(self, datum: Datum, printed: float) -> Iterator[tuple[Fact, float]]:
        """Yields each cell that rests on the datum, with the value that the print claims for it."""
        for batch in (b for table in self.product.tables if datum in table.data_read for b in table.batches("result")):
            for term in (t for t in batch.evaluation.terms if isinstance(t, Input) and datum in t.origins):
                cells = (cell for cell in batch.cells if cell.has_value and term.origin(cell.case) is datum)
                yield from ((Fact(kernel_value(datum), 1, cell, term), printed) for cell in cells)


def _shown(parameter: ProductParameter, data: list[Datum], unit: Unit) -> Phrase:
    numbers = (parameter.shown(d) if unit is parameter.unit else kernel_value(d) / unit.factor for d in data)
    values = join(DASH if parameter.is_ranged else "; ", map(as_phrase, numbers))
    return join(" ", [values, "" if unit is NO_UNIT else unit.label]) if values else phrase("no value")


def _at(product: Product, name: str, diameter: float) -> list[Datum]:
    return next((each.at(diameter) for each in product.parameters if each.name == name), [])


def _agree(printed: list[Decimal], data: list[Datum], unit: Unit, decimals: int) -> bool:
    """A number may be rounded, but only to the finest place of its line: `20` beside `9.5` is not 20.1."""

    def is_same(number: Decimal, value: float) -> bool:
        may_be_rounded = len(number.as_tuple().digits) >= _FEWEST_DIGITS
        return math.isclose(number, value) or (may_be_rounded and round_to(value, decimals) == number)

    values = [kernel_value(datum) / unit.factor for datum in data]
    return len(printed) == len(values) and all(map(is_same, printed, values))

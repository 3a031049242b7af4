"""Which column of a table each printed column is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from tablegen.audit.align.expected import ExpectedColumn, ExpectedTable
from tablegen.audit.align.options import IGNORE, Override
from tablegen.audit.align.sections import Section
from tablegen.audit.align.ties import best, by_order
from tablegen.audit.align.words import split_units, squashed, tokens_of, words_of
from tablegen.read import Notation
from tablegen.units import find_unit

Headers = dict[int, tuple[str, ...]]

_UNIT_COLUMN = ("unit", "units", "einheit")
_IRRELEVANT = re.compile(
    r"art|arti[ck]el\w*|code|ean|gtin|nr|no|pos|ve|vpe|pu|pack\w*|verpackung\w*|box|pcs|pieces|qty|quantity|menge|stk"
    r"|stueck\w*|price|preis|weight|gewicht|drive|antrieb|bit|page|seite|basis|remarks?|bemerkung\w*|notes?|comments?"
)


@dataclass
class Columns:
    """The columns of a section, by their index in its rows."""

    headers: Headers
    slots: dict[int, ExpectedColumn] = field(default_factory=dict)
    by_position: set[int] = field(default_factory=set)
    by_user: dict[int, Override] = field(default_factory=dict)
    labels: list[int] = field(default_factory=list)  # say which row it is, but are no key
    ignored: list[int] = field(default_factory=list)
    strangers: list[int] = field(default_factory=list)  # may hold results that the table lacks
    unit: int | None = None

    @property
    def results(self) -> list[int]:
        return [index for index, slot in self.slots.items() if slot.role == "result"]

    @property
    def telling(self) -> list[int]:
        """Those that say which row it is."""
        first = min(self.results, default=0)
        known = [i for i, slot in self.slots.items() if slot.is_key or (slot.role == "input" and i < first)]
        return sorted({*known, *self.labels})

    @property
    def pattern(self) -> object:
        """Is the same for all pages of a table, even if a column of inputs is empty on one."""
        return [(index, self.slots.get(index)) for index in self.telling], [self.slots[i] for i in self.results]

    @property
    def are_ids(self) -> bool:
        named = (self.headers[i] and split_units(self.headers[i][-1])[0] == slot.id for i, slot in self.slots.items())
        return all(named)

    def name(self, index: int) -> str:
        return " ".join(" ".join(self.headers[index]).split()) or f"#{index + 1}"


class _Matcher:
    def __init__(self, section: Section, outline: ExpectedTable, notation: Notation) -> None:
        self.section = section
        self.outline = outline
        self.notation = notation

    def match(self, overrides: Sequence[Override], *, by_shape: bool) -> Columns:
        plain, spread = self.section.headers(), self.section.headers(spread=True)
        columns = Columns(plain)
        self._take_given(columns, overrides)
        self._take_ids(columns)
        rest = [i for i in plain if i not in columns.slots and i not in columns.ignored and i != columns.unit]
        # In a spreadsheet a spanner stands in its first cell. In a PDF it may be centred just as well.
        trials = [plain, spread] if self.section.first.page else [spread, plain]
        weighed = []
        for headers in trials[: 1 if plain == spread else 2]:
            options = {index: self._options(index, headers[index]) for index in rest}
            weighed.append((headers, options, self._unrivalled(options, headers, columns)))
        complete = [
            (headers, options, sure)
            for headers, options, sure in weighed
            if all(i in sure for i in rest if options[i] and i in self.section.numeric)
        ]
        columns.headers, options, sure = max(complete, key=lambda trial: len(trial[2]), default=weighed[0])
        columns.slots |= sure
        numeric = {index: own for index, own in options.items() if index in self.section.numeric and own}
        settled = by_order(numeric, columns.slots, list(self.outline.slots.values()))
        columns.slots |= settled
        columns.by_position.update(settled)
        if by_shape:
            self._take_shape(columns, options)
        columns.slots = dict(sorted(columns.slots.items()))
        self._sort_out(columns)
        return columns

    def _take_given(self, columns: Columns, overrides: Sequence[Override]) -> None:
        for override in (own for own in overrides if own.id == IGNORE or own.id in self.outline.slots):
            for index in override.find(columns.headers, self.section.addresses()):
                columns.by_user[index] = override
                if override.id == IGNORE:
                    columns.ignored.append(index)
                else:
                    columns.slots[index] = self.outline.slots[override.id]

    def _take_ids(self, columns: Columns) -> None:
        names = {i: split_units(stack[0])[0] for i, stack in columns.headers.items() if len(stack) == 1}
        counts = Counter(names.values())
        for index, stack in columns.headers.items():
            name = names.get(index, "")
            slot = self.outline.slots.get(name)
            if index in columns.by_user:
                continue
            if slot and counts[name] == 1 and slot not in columns.slots.values() and self._has_its_unit(slot, stack):
                columns.slots[index] = slot
            elif stack and squashed(stack[-1]) in _UNIT_COLUMN:
                columns.unit = index

    def _has_its_unit(self, slot: ExpectedColumn, stack: tuple[str, ...]) -> bool:
        """The lowest unit in a header is the column's own. One of another kind makes it another column."""
        units = [unit for text in stack for unit in split_units(text)[1]]
        if not units or slot.role == "text":
            return True
        unit = find_unit(units[-1])
        if slot.cells and split_units(stack[-1])[0] == slot.id:
            # After an id such as `d=4` the unit is that of the cells, and not of the diameter.
            return any(unit and unit.kernel == cell.unit.kernel for cell in slot.cells)
        if unit and unit.kernel in slot.dimensions:
            return True
        return units[-1].casefold() in slot.units_in_titles

    def _is_excluded(self, slot: ExpectedColumn, stack: tuple[str, ...]) -> bool:
        return slot.names.contradicts(words_of(stack, self.notation)) or not self._has_its_unit(slot, stack)

    def _options(self, index: int, stack: tuple[str, ...]) -> list[ExpectedColumn]:
        words = words_of(stack, self.notation)
        slots = [s for s in self.outline.slots.values() if not self._is_excluded(s, stack)]
        return best(slots, lambda slot: slot.names.score(words))

    def _unrivalled(
        self, options: dict[int, list[ExpectedColumn]], headers: Headers, columns: Columns
    ) -> dict[int, ExpectedColumn]:
        """Of two headers that name one column, the closer gets it. If they are equally close, neither does."""
        claims: dict[ExpectedColumn, list[int]] = {}
        for index, slots in options.items():
            if len(slots) == 1 and slots[0] not in columns.slots.values():
                claims.setdefault(slots[0], []).append(index)
        sure = {}
        for slot, indices in claims.items():
            words = {index: words_of(headers[index], self.notation) for index in indices}
            scores = {index: slot.names.score(own) * (1 + 1 / (9 + len(own.tokens))) for index, own in words.items()}
            if len(closest := best(indices, scores.__getitem__)) == 1:
                sure[closest[0]] = slot
        return sure

    def _take_shape(self, columns: Columns, options: dict[int, list[ExpectedColumn]]) -> None:
        """All columns by position, if there are just as many as the table has and no header speaks against it."""
        printed = [i for i in columns.headers if i in columns.slots or not self._is_aside(columns, i)]
        if all(index in columns.slots for index in printed if index in self.section.numeric):
            return

        def may_be(index: int, slot: ExpectedColumn) -> bool:
            if index in columns.slots:
                return columns.slots[index] is slot
            lowest = columns.headers[index][-1:]
            if self._is_excluded(slot, lowest) or (slot.role == "result" and index not in self.section.numeric):
                return False
            return not options[index] or slot.names.score(words_of(lowest, self.notation)) > 0 or not slot.swept

        shapes = [
            shape for shape in self.outline.shapes() if len(shape) == len(printed) and all(map(may_be, printed, shape))
        ]
        if len(shapes) == 1:
            columns.by_position.update(index for index in printed if index not in columns.slots)
            columns.slots |= dict(zip(printed, shapes[0], strict=True))

    @staticmethod
    def _is_aside(columns: Columns, index: int) -> bool:
        tokens = [token for text in columns.headers[index][-2:] for token in tokens_of(text)]
        irrelevant = any(map(_IRRELEVANT.fullmatch, tokens))
        return irrelevant or index in columns.ignored or index == columns.unit

    def _sort_out(self, columns: Columns) -> None:
        """In doubt a column of numbers may hold results, because to ignore it would let them pass unchecked."""
        first = min(columns.results, default=0)
        dimensions = {cell.unit.kernel for cell in self.outline.table.results}
        keyed = any(slot.is_key for slot in columns.slots.values())
        for index, stack in columns.headers.items():
            slot = columns.slots.get(index)
            if slot or index in columns.ignored or index == columns.unit:
                columns.labels += [index] if slot and slot.role == "text" and not slot.is_key else []
                continue
            units = [find_unit(unit) for text in stack[-2:] for unit in split_units(text)[1]]
            is_load = any(unit is None or unit.kernel in {*dimensions, "N", "kg"} for unit in units)
            if self._is_aside(columns, index) and not any(unit and unit.kernel in dimensions for unit in units):
                columns.ignored.append(index)
            elif index not in self.section.numeric:
                (columns.labels if index < first or not keyed else columns.ignored).append(index)
            elif index < first and not is_load and not self._has_all_keys(columns):
                (columns.strangers if words_of(stack, self.notation).numbers else columns.labels).append(index)
            elif units and not is_load and not words_of(stack, self.notation).numbers:
                columns.ignored.append(index)
            else:
                columns.strangers.append(index)

    def _has_all_keys(self, columns: Columns) -> bool:
        return all(slot in columns.slots.values() for slot in self.outline.slots.values() if slot.is_key)


def match_columns(
    section: Section, outline: ExpectedTable, notation: Notation, overrides: Sequence[Override], *, by_shape: bool
) -> Columns:
    return _Matcher(section, outline, notation).match(overrides, by_shape=by_shape)

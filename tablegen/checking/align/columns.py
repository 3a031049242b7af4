"""Which column of a table each printed column is."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from tablegen.checking.align.expected import ExpectedColumn, ExpectedTable
from tablegen.checking.align.names import best, by_order
from tablegen.checking.align.options import IGNORE, Override
from tablegen.checking.align.titles import NEAREST_LINES
from tablegen.checking.plain_text import plain
from tablegen.checking.vocabulary import names_of, quantity_named, quantity_of, says, situations_in
from tablegen.read import Notation
from tablegen.read.printed import Header, Headers, PrintedTable
from tablegen.read.words import squashed, words_of
from tablegen.units import LOADS, find_printed_unit

Candidates = dict[int, list[ExpectedColumn]]

_NAME_AND_UNIT = 2  # the lowest lines of a header are about its column alone
_IN_OTHER_WORDS = 0.1  # the score of a header that shares no word with its column; less than that of any word
_BREVITY = 9  # damps the bonus of a short header to a tenth at most, so that it only settles near ties


@dataclass
class ColumnMap:
    """What each column of a printed table is, by its index in the rows."""

    headers: Headers
    expected: dict[int, ExpectedColumn] = field(default_factory=dict)
    by_position: set[int] = field(default_factory=set)
    swapped: tuple[int, ...] = ()  # two keys, each under the header of the other
    by_user: dict[int, Override] = field(default_factory=dict)
    labels: list[int] = field(default_factory=list)  # say which row it is, but are no key
    ignored: list[int] = field(default_factory=list)  # as the user says, or because they clearly hold no results
    others: list[int] = field(default_factory=list)  # hold text, or inputs that the table does not show
    strangers: list[int] = field(default_factory=list)  # may hold results that the table lacks
    unit: int | None = None

    @property
    def results(self) -> list[int]:
        return [index for index, column in self.expected.items() if column.role == "result"]

    @property
    def keys(self) -> dict[int, str]:
        return {index: column.id for index, column in self.expected.items() if column.is_key}

    @property
    def naming(self) -> list[int]:
        """The columns that say which row it is: keys, labels, and the inputs before the first result."""
        first = min(self.results, default=0)
        inputs = [index for index, column in self.expected.items() if column.role == "input" and index < first]
        return sorted({*self.keys, *self.labels, *inputs})

    @property
    def pattern(self) -> object:
        """A value that is equal for all pages of a table, even if a column of inputs is empty on one."""
        return [(index, self.expected.get(index)) for index in self.naming], [self.expected[i] for i in self.results]

    @property
    def are_ids(self) -> bool:
        return all(self.headers[index].name == column.id for index, column in self.expected.items())

    def name(self, index: int) -> str:
        return " ".join(" ".join(self.headers[index].texts).split()) or f"#{index + 1}"

    def is_open(self, index: int) -> bool:
        return index not in self.expected and index not in self.ignored and index != self.unit


def is_no_result(header: Header, *, has_masses: bool) -> bool:
    """Tells whether a header is clearly that of trade data. Beside loads in kg, a bare `Weight` is not."""
    lowest = header.lowest(_NAME_AND_UNIT)
    text, kinds = plain(" ".join(lowest.texts)), {u.kernel for u in map(find_printed_unit, lowest.units) if u}
    if says("load", plain(lowest.name)) or "N" in kinds:
        return False
    is_weight = says("weight", text) or "kg" in kinds
    return (says("trade", text) and (says("weight", text) or not (is_weight and has_masses))) or (
        says("weight", text) and not has_masses
    )


def align_columns(
    printed: PrintedTable, table: ExpectedTable, overrides: Sequence[Override], *, by_shape: bool
) -> ColumnMap:
    """Takes what the user says first, then ids, then the words of the headers, and last the columns' positions."""
    columns = ColumnMap(printed.headers)
    for override in overrides:
        for index in override.find(printed) if override.id == IGNORE or override.id in table.columns else ():
            columns.by_user[index] = override
            if override.id == IGNORE:
                columns.ignored.append(index)
            else:
                columns.expected[index] = table.columns[override.id]
    _take_ids(columns, table)
    candidates = _take_words(columns, printed, table)
    numeric = {index: found for index, found in candidates.items() if found and index in printed.numeric}
    settled = by_order(numeric, columns.expected, list(table.columns.values()))
    settled |= _by_shape(columns, columns.expected | settled, printed, table, candidates) if by_shape else {}
    columns.by_position = settled.keys() - columns.expected.keys()
    columns.expected = dict(sorted((columns.expected | settled).items()))
    _sort_out(columns, printed, table)
    return columns


def _take_ids(columns: ColumnMap, table: ExpectedTable) -> None:
    names = Counter(header.name for header in columns.headers.values() if len(header.texts) == 1)
    for index, header in columns.headers.items():
        if index in columns.by_user or not header.texts:
            continue
        column = table.columns.get(header.name) if len(header.texts) == names[header.name] == 1 else None
        if column and column not in columns.expected.values() and _has_its_unit(column, header):
            columns.expected[index] = column
        elif squashed(header.texts[-1]) in names_of("column of units"):
            columns.unit = index


def _has_its_unit(column: ExpectedColumn, header: Header) -> bool:
    """Tells whether the lowest unit in a header suits the column. One of another kind makes it another column.

    Forces and masses count as one kind here, as one is easily printed for the other.
    """
    if not header.units or column.role == "text":
        return True
    unit = find_printed_unit(header.units[-1])
    if unit and unit.kernel in LOADS and not LOADS.isdisjoint(column.dimensions):
        return True
    if column.cells and header.name == column.id:
        # After an id such as `d=4` the unit is that of the cells, and not of the diameter.
        return any(unit and unit.kernel == cell.unit.kernel for cell in column.cells)
    return bool(unit and unit.kernel in column.dimensions) or header.units[-1].casefold() in column.units_in_titles


def _may_head(header: Header, column: ExpectedColumn) -> bool:
    return not (column.swept and column.names.contradicts(header.words)) and _has_its_unit(column, header)


def _take_words(columns: ColumnMap, printed: PrintedTable, table: ExpectedTable) -> Candidates:
    """Takes the columns that a header names clearly, in the header tree that names most. Gives all candidates."""
    title = tuple(line.text for line in printed.title[-NEAREST_LINES:])

    def candidates_for(index: int, header: Header) -> list[ExpectedColumn]:
        possible = [column for column in table.columns.values() if _may_head(header, column)]
        if index in printed.numeric and header.units:
            possible = [column for column in possible if not table.is_named_key(column)]
        found = best(possible, lambda column: column.names.score(header.words))
        if not any(header.words.covered_by(column.names.whole.keys()) for column in found):
            found = _by_quantity(header, possible) or found or _by_situation(header.texts, possible)
        if len(found) > 1:
            found = _by_situation(header.texts, found) or found
        if len(found) > 1:
            found = _by_title(title, found, printed.notation) or found
        return found

    # In a spreadsheet a spanner stands in its first cell. In a PDF it may be centred just as well.
    merged, spread = printed.headers, printed.spread_headers
    trials, complete = [], []
    for headers in [merged] if merged is spread else [merged, spread] if printed.first.page else [spread, merged]:
        candidates = {
            index: candidates_for(index, header) for index, header in headers.items() if columns.is_open(index)
        }
        sure = _unrivalled(candidates, headers, columns)
        trials.append((headers, candidates, sure))
        complete += trials[-1:] if all(index in sure for index in printed.numeric if candidates.get(index)) else []
    columns.headers, candidates, sure = max(complete, key=lambda trial: len(trial[2]), default=trials[0])
    columns.expected |= sure
    return candidates


def _by_quantity(header: Header, columns: list[ExpectedColumn]) -> list[ExpectedColumn]:
    """Finds the inputs that a header names in words: `Thread length` for b."""
    quantity = quantity_named(plain(header.name)) if not says("load", header.name) else None
    return [c for c in columns if c.role == "input" and quantity_of(c.id) is quantity] if quantity else []


def _by_situation(texts: Sequence[str], columns: list[ExpectedColumn]) -> list[ExpectedColumn]:
    """Finds the columns that most of the texts speak of in other words: `Schmalseite` for `narrow face`."""
    printed = situations_in(" ".join(texts))
    return best(columns, lambda column: len(column.situations & printed)) if printed else []


def _by_title(title: tuple[str, ...], columns: list[ExpectedColumn], notation: Notation) -> list[ExpectedColumn]:
    """Tells twins apart by what the title says for all columns, such as `α = 0°`."""
    runs = {run for run, tokens in words_of(title, notation).runs.items() if len(tokens) > 1 and "#" in run[1:]}
    found = best(columns, lambda column: len(runs & column.names.whole.keys())) or columns
    return _by_situation(title, found) if len(found) == len(columns) else found


def _unrivalled(candidates: Candidates, headers: Headers, columns: ColumnMap) -> dict[int, ExpectedColumn]:
    """Gives each column to the closest of the headers that name it alone, or to none if two are equally close."""
    claims: dict[ExpectedColumn, dict[int, float]] = defaultdict(dict)
    for index, found in candidates.items():
        if len(found) == 1 and found[0] not in columns.expected.values():
            words = headers[index].words
            claims[found[0]][index] = (found[0].names.score(words) or _IN_OTHER_WORDS) * (
                1 + 1 / (_BREVITY + len(words.tokens))
            )
    closest = {column: best(scores, scores.__getitem__) for column, scores in claims.items()}
    return {indices[0]: column for column, indices in closest.items() if len(indices) == 1}


def _by_shape(
    columns: ColumnMap, taken: dict[int, ExpectedColumn], printed: PrintedTable, table: ExpectedTable, found: Candidates
) -> dict[int, ExpectedColumn]:
    """All columns by position, if there are just as many as the table has and no header speaks against it."""
    trade = {i for i, header in columns.headers.items() if is_no_result(header, has_masses=table.has_masses)}
    indices = [i for i in printed.columns if i in taken or (columns.is_open(i) and i not in trade)]
    if printed.numeric.intersection(indices) <= taken.keys():
        return {}

    def may_be(index: int, column: ExpectedColumn) -> bool:
        if index in taken:
            return taken[index] is column
        lowest = columns.headers[index].lowest(1)
        if not _may_head(lowest, column) or (column.role == "result" and index not in printed.numeric):
            return False
        return not found[index] or column.names.score(lowest.words) > 0 or not column.swept

    shapes = [shape for shape in table.shapes if len(shape) == len(indices) and all(map(may_be, indices, shape))]
    return dict(zip(indices, shapes[0], strict=True)) if len(shapes) == 1 else {}


def _sort_out(columns: ColumnMap, printed: PrintedTable, table: ExpectedTable) -> None:
    """Sorts the remaining columns. In doubt one is a stranger, so that no result passes unchecked."""
    first = min(columns.results, default=0)
    dimensions = table.dimensions
    for index, header in columns.headers.items():
        if not columns.is_open(index):
            column = columns.expected.get(index)
            columns.labels += [index] if column and column.role == "text" and not column.is_key else []
            continue
        kinds = {unit.kernel if unit else None for unit in map(find_printed_unit, header.lowest(_NAME_AND_UNIT).units)}
        is_load = not kinds.isdisjoint({*dimensions, "N", "kg", None})
        if is_no_result(header, has_masses=table.has_masses) and kinds.isdisjoint(dimensions - LOADS):
            columns.ignored.append(index)
        elif index not in printed.numeric:
            (columns.labels if index < first or not columns.keys else columns.others).append(index)
        elif index < first and not is_load and not set(table.keys) <= set(columns.expected.values()):
            (columns.strangers if header.words.numbers else columns.labels).append(index)
        else:
            (columns.others if kinds and not is_load else columns.strangers).append(index)

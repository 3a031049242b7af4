"""Tells the user how a file was aligned, or why it was not."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from tablegen.checking.align.alignment import FEWEST_COLUMNS, align
from tablegen.checking.align.search import Parts, Search
from tablegen.checking.model import Pairing
from tablegen.errors import InputError, Place
from tablegen.read.printed import PrintedTable, filled, text_of
from tablegen.text import Phrase, join, phrase

_MOST_LISTED, _MOST_IDS, _MOST_ROWS = 8, 24, 3  # so that a message keeps to a few lines
_FULL_ROWS = 2 / 3  # of a table; the figures of a chart or a formula are few and scattered


def _listed(items: Iterable[Phrase | str], most: int | None = None) -> Phrase:
    distinct = list(dict.fromkeys(items))
    return join("; ", distinct if most is None or len(distinct) <= most else [*distinct[:most], "…"])


def _where(tables: Iterable[PrintedTable]) -> Phrase:
    def place(printed: PrintedTable) -> Phrase:
        first = printed.first
        if first.page:
            return phrase("page {n}", n=first.page)
        sheet = phrase("sheet '{x}'", x=first.sheet) if first.sheet else ""
        return join(", ", [sheet, phrase("row {n}", n=first.place.row or 1)])

    return _listed(map(place, tables), _MOST_LISTED)


def how_aligned(parts: Parts, pairings: Sequence[Pairing], *, briefly: bool) -> Iterator[Phrase]:
    """The remarks on one print. `briefly` only counts the headers that are word for word the catalog's."""
    by_header, by_position, by_user, verbatim = [], [], [], set()
    ignored, strangers, rows = [], [], []
    for part in parts:
        columns, are_ids = part.columns, part.columns.are_ids
        for index, column in columns.expected.items():
            pair = f"'{columns.name(index)}' → {column.id}"
            if index in columns.by_user:
                by_user.append(pair)
            elif index in columns.by_position:
                by_position.append(pair)
            elif are_ids or (briefly and (part.known_words(index) == 1 or not columns.headers[index].words.tokens)):
                verbatim.add(column.id)
            else:
                by_header.append(pair)
        ignored += [f"'{columns.name(index)}'" for index in columns.ignored if index in part.printed.numeric]
        strangers += [f"'{columns.name(index)}'" for index in columns.strangers]
        placed = [(row.naming, row.expected.row.keys) for row in part.rows if row.expected and row.by_position]
        rows += [f"'{text_of(naming.values())}' → {' '.join(keys.values())}" for naming, keys in placed]
    counted = phrase("{n} named as in the catalog", n=len(verbatim)) if verbatim else ""
    turned = phrase("transposed") if any(part.printed.is_transposed for part in parts) else ""
    place = join(", ", [_where(part.printed for part in parts), turned])
    columns_text = _listed([counted, *by_header])
    yield join(". ", [place, columns_text and phrase("Columns: {x}", x=columns_text)])
    units = [f"{p.converted_from.label} → {p.cell.unit.label}" for p in pairings if p.cell and p.converted_from]
    if by_user:
        yield phrase("Columns as given: {x}", x=_listed(by_user))
    if by_position:
        yield phrase("Columns by position, please check: {x}", x=_listed(by_position))
    if rows:
        yield phrase("Rows by position, please check: {x}", x=_listed(rows))
    if ignored:
        yield phrase("Ignored: {x}", x=_listed(ignored))
    if units:
        yield phrase("Converted: {x}", x=_listed(units))
    if strangers:
        yield phrase(
            'No column of the table: {x}. Say what it is with --column "HEADER=ID" or "HEADER=ignore".',
            x=_listed(strangers),
        )


def _looks_like_table(printed: PrintedTable) -> bool:
    full = sum(sum(entry.is_figure for entry in row) > 1 for row in printed.rows)
    has_header = sum(len(filled(row)) for row in printed.header) > 1
    return bool(printed.numeric) and (not printed.first.page or (has_header and full / len(printed.rows) > _FULL_ROWS))


def passed_over(search: Search) -> Iterator[Phrase]:
    passed = [(printed, like) for printed, like in search.passed_over if _looks_like_table(printed)]
    if others := [printed for printed, like in passed if not like]:
        yield phrase("Other numbers in the file, not audited: {x}", x=_where(others))
    if unclear := [(printed, like) for printed, like in passed if set(like) & set(search.wanted)]:
        yield phrase(
            "Not audited, as no title says which table it is: {x} (like {ids})",
            x=_where(printed for printed, _ in unclear),
            ids=_listed((table.id for _, like in unclear for table in like), _MOST_LISTED),
        )


def nothing_found(search: Search, tables: Sequence[PrintedTable], path: Path) -> InputError:
    """The error that says best why the file holds none of the wanted tables."""
    first = search.wanted[0]
    for printed, like in search.passed_over:
        if len(names := [each.table.name for each in like if each in search.wanted]) > 1:
            problem = f"This could be any of these tables: {_listed(names, _MOST_LISTED)}."
            return InputError(problem, "Name one of them as the target, or put its id above it.", printed.place)
    name = first.table.name if len(search.wanted) == 1 else f"any table of {first.table.catalog.name}"
    if search.prints:
        others = _listed((parts[0].expected.table.name for parts in search.prints), _MOST_LISTED)
        return InputError(f"The file holds {others}, but not {name}.", "Check the target and the file.", Place(path))
    if not any(printed.numeric for printed in tables):
        remedy = "`tablegen extract` shows what was read."
        return InputError("No table of numbers was found in the file.", remedy, Place(path))
    printed = max(tables, key=lambda printed: len(printed.rows) * len(printed.numeric))
    nearest = align(printed, first, search.overrides, by_shape=False)
    headers = _listed((f"'{nearest.columns.name(index)}'" for index in printed.columns), _MOST_LISTED)
    problem = f"This does not look like {name}: its columns are {headers}."
    remedy = "If it is one, name that table as the target."
    if len(search.wanted) == 1:
        remedy = f'If it is, match them with --column "HEADER=ID"; the ids are: {_listed(first.columns, _MOST_IDS)}.'
    if len(search.wanted) == 1 and nearest.column_share >= FEWEST_COLUMNS:
        rows = _listed((f"'{text_of(row.naming.values())}'" for row in nearest.rows if not row.expected), _MOST_ROWS)
        keys = ", ".join(column.id for column in first.keys)
        problem = f"This has columns of {name}, but rows that are not its own or cannot be told apart: {rows}."
        remedy = f'Rows are found by their titles or by: {keys}. Name such a column with --column "HEADER=ID".'
    return InputError(problem, remedy, printed.place)

"""Tells the user how a file was aligned, or why it was not."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from tablegen.checking.align.alignment import FEWEST_COLUMNS, align
from tablegen.checking.align.expected import UNSPOKEN
from tablegen.checking.align.search import Parts, Search
from tablegen.errors import InputError, Place
from tablegen.read.printed import PrintedTable, text_of
from tablegen.text import Phrase, join, phrase

_MOST_LISTED, _MOST_IDS, _MOST_ROWS = 8, 24, 3  # so that a message keeps to a few lines


def listed(items: Iterable[Phrase | str], most: int | None = None) -> Phrase:
    """Joins the distinct items, and cuts them off after `most`."""
    distinct = list(dict.fromkeys(items))
    return join("; ", distinct if most is None or len(distinct) <= most else [*distinct[:most], "…"])


def where(tables: Iterable[PrintedTable]) -> Phrase:
    def place(printed: PrintedTable) -> Phrase:
        first = printed.first
        if first.page:
            return phrase("page {n}", n=first.page)
        sheet = phrase("sheet '{x}'", x=first.sheet) if first.sheet else ""
        return join(", ", [sheet, phrase("row {n}", n=first.place.row or 1)])

    return listed(map(place, tables), _MOST_LISTED)


def how_aligned(parts: Parts, *, briefly: bool) -> Iterator[Phrase]:
    """The remarks on one print. `briefly` only counts the headers that are word for word the catalog's."""
    by_header, by_position, by_user, verbatim = [], [], [], set()
    ignored, rows = [], []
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
        placed = [(row.naming, row.expected.row.keys) for row in part.rows if row.expected and row.by_position]
        rows += [f"'{text_of(naming.values())}' → {' '.join(keys.values())}" for naming, keys in placed]
    counted = phrase("{n} named as in the catalog", n=len(verbatim)) if verbatim else ""
    turned = phrase("transposed") if any(part.printed.is_transposed for part in parts) else ""
    place = join(", ", [where(part.printed for part in parts), turned])
    columns_text = listed([counted, *by_header])
    yield join(". ", [place, columns_text and phrase("Columns: {x}", x=columns_text)])
    if by_user:
        yield phrase("Columns as given: {x}", x=listed(by_user))
    if by_position:
        yield phrase("Columns by position, please check: {x}", x=listed(by_position))
    if rows:
        yield phrase("Rows by position, please check: {x}", x=listed(rows))
    if ignored:
        yield phrase("Ignored: {x}", x=listed(ignored))


def cautions(parts: Parts) -> Iterator[Phrase]:
    """What of the remarks bears on the verdict, in the print's own words."""
    guessed = [part.columns.name(index) for part in parts for index in sorted(part.columns.by_position)]
    guessed += [text_of(row.naming.values()) for part in parts for row in part.rows if row.expected and row.by_position]
    ignored = [part.columns.name(i) for part in parts for i in part.columns.ignored if i in part.printed.numeric]
    if guessed:
        names = listed((f"'{name}'" for name in guessed), _MOST_LISTED)
        yield phrase("Recognised only by their position, so check that they are rightly named: {x}", x=names)
    if ignored:
        yield phrase("Columns left out of the audit: {x}", x=listed(f"'{name}'" for name in ignored))


def nothing_found(search: Search, tables: Sequence[PrintedTable], path: Path) -> InputError:
    """The error that says best why the file holds none of the wanted tables."""
    first = search.wanted[0]
    for printed, like in search.passed_over:
        if len(names := [each.table.name for each in like if each in search.wanted]) > 1:
            problem = f"This could be any of these tables: {listed(names, _MOST_LISTED)}."
            return InputError(problem, "Name one of them as the target, or put its id above it.", printed.place)
    name = first.table.name if len(search.wanted) == 1 else f"any table of {first.table.catalog.name}"
    if search.prints:
        others = listed((parts[0].expected.table.name for parts in search.prints), _MOST_LISTED)
        remedy = "Check the target and the file."
        remedy += f" If it is {name} all the same, write '{first.id}' above it." if len(search.wanted) == 1 else ""
        return InputError(f"The file holds {others}, but not {name}.", remedy, Place(path))
    if not any(printed.numeric for printed in tables):
        remedy = "`tablegen extract` shows what was read."
        return InputError("No table of numbers was found in the file.", remedy, Place(path))
    printed = max(tables, key=lambda printed: len(printed.rows) * len(printed.numeric))
    nearest = align(printed, first, search.overrides, by_shape=False)
    headers = listed((f"'{nearest.columns.name(index)}'" for index in printed.columns), _MOST_LISTED)
    problem = f"This does not look like {name}: its columns are {headers}."
    remedy = "If it is one, name that table as the target."
    if len(search.wanted) == 1:
        remedy = f'If it is, match them with --column "HEADER=ID"; the ids are: {listed(first.columns, _MOST_IDS)}.'
    if len(search.wanted) == 1 and nearest.column_share >= FEWEST_COLUMNS:
        rows = listed((f"'{text_of(row.naming.values())}'" for row in nearest.rows if not row.expected), _MOST_ROWS)
        keys = ", ".join(column.id for column in first.keys if column.id not in UNSPOKEN)
        problem = f"This has columns of {name}, but rows that are not its own or cannot be told apart: {rows}."
        remedy = f'Rows are found by their titles or by: {keys}. Name such a column with --column "HEADER=ID".'
        remedy = remedy if keys else "Rows are found by their labels, as `tablegen build` prints them."
        if titles := listed((f"'{b.label.title}'" for b in first.table.blocks if b.label.title), _MOST_LISTED):
            remedy += f" Put the title of their block above them: {titles}."
    return InputError(problem, remedy, printed.place)

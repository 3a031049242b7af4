"""Accounts for every number in the tables of a file: a result, an input, clearly no result, or else unchecked."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tablegen.checking.align import AlignedFile, AlignedPrint
from tablegen.checking.align.columns import is_no_result
from tablegen.checking.align.options import IGNORE
from tablegen.checking.align.pairing import is_text
from tablegen.checking.align.remarks import listed, where
from tablegen.checking.asides import with_id
from tablegen.checking.model import NumberKind, Objection, Remainder
from tablegen.checking.plain_text import plain
from tablegen.checking.sight import numbers_among
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.loose_numbers import figures
from tablegen.checking.surroundings.passages import is_paragraph
from tablegen.checking.surroundings.values import agrees
from tablegen.checking.vocabulary import says
from tablegen.read import Entry
from tablegen.read.grid import FileContents
from tablegen.read.printed import PrintedTable, filled
from tablegen.read.words import squashed
from tablegen.table.model import Book, Table
from tablegen.table.names import table_name
from tablegen.text import Phrase, literal, phrase

_MOST_LISTED = 8
_SIZE = re.compile(r"\d+(?:[.,]\d)? ?[x×] ?\d+(?:/\d+)?(?: ?mm)?")


def account_for_tables(aligned: AlignedFile, book: Book, scraps: Iterable[PrintedTable]) -> Remainder:
    """Counts the numbers in all tables of a file, and objects to those in tables that were not recognised."""
    search = aligned.search
    remainder = Remainder(numbers=sum(map(_count, aligned.prints), Counter()))
    rows = (filled(row) for grid in aligned.file.listings for row in grid.rows)
    remainder.numbers["no result"] += sum(len(numbers_among(row)) for row in rows if not is_paragraph(row))
    others: dict[PrintedTable, list[Table]] = {}
    for table in (table for table in aligned.file.tables if table not in scraps):
        part = search.placed.get(table)
        like = next((like for printed, like in search.passed_over if printed.first is table.first), [])
        if part and part.expected in search.wanted:
            continue
        if part or (like and set(like).isdisjoint(search.wanted)):
            others[table] = [part.expected.table] if part else [each.table for each in like]
            remainder.numbers["other table"] += len(numbers_among(entry for row in table.rows for entry in row))
            continue
        unchecked = list(_unexplained(table, aligned, book))
        objection = _unrecognised(table, [each.table for each in like])
        remainder.objections += [objection.to(entry, None) for entry in unchecked]
        count = len(numbers_among(entry for row in table.rows for entry in row))
        remainder.numbers.update({"unchecked": len(unchecked), "no result": count - len(unchecked)})
    if others:
        names = _named(each for tables in others.values() for each in tables)
        remainder.remarks.append(phrase("Other tables of the catalog, not audited: {x}", x=names))
    account_for_pictures(aligned.file.contents, remainder)
    return remainder


def account_for_pictures(contents: FileContents, remainder: Remainder) -> None:
    """Objects to the pictures that were not read, and names the pages that were read from one."""
    for picture in contents.pictures:
        unread = Objection(literal(picture.text), verdict="unchecked")
        remainder.objections.append(unread.to(replace(picture, text=""), None))
    if contents.scanned_pages:
        pages = ", ".join(map(str, contents.scanned_pages))
        remainder.remarks.append(phrase("Read from a picture, by text recognition: page {n}.", n=pages))


def _count(aligned: AlignedPrint) -> Counter[NumberKind]:
    kinds: dict[Entry, NumberKind] = {}
    for part in aligned.parts:
        columns = part.columns
        for index in part.printed.columns:
            kind: NumberKind = "result" if index in columns.results else "input"
            entries = numbers_among(row.entries[index] for row in part.rows if not is_text(part, row))
            kinds |= dict.fromkeys(entries, "no result" if index in columns.ignored else kind)
    for pairing in aligned.comparison.pairings:
        if pairing.entry in kinds and pairing.cell and pairing.cell.role != "result":
            kinds[pairing.entry] = "input"
    unchecked = [j.entry for j in aligned.comparison.judgements if j.verdict == "unchecked" and j.entry]
    kinds.update(dict.fromkeys(unchecked, "unchecked"))
    return Counter(kinds.values())


def _unexplained(table: PrintedTable, aligned: AlignedFile, book: Book) -> Iterator[Entry]:
    """Yields the numbers of a strange table, but for sizes, trade data, ignored columns and the points of a chart."""
    known, overrides = aligned.search.known, aligned.search.overrides
    has_masses = any(each.has_masses for each in known)
    harmless = {index for each in overrides if each.id == IGNORE for index in each.find(table)}
    harmless |= {i for i, header in table.headers.items() if is_no_result(header, has_masses=has_masses)}
    if harmless:  # the sizes then only say which article it is
        inputs = [column for each in known for column in each.columns.values() if column.role == "input"]
        keys = {name for column in inputs for name in column.names.whole}
        harmless |= {i for i, h in table.headers.items() if squashed(h.name) in keys or says("length", plain(h.name))}
    points = _chart_values(table, book.charts)
    for entry in numbers_among(row[index] for row in table.rows for index in table.columns if index not in harmless):
        if _SIZE.fullmatch(entry.text):
            continue
        if not points or not all(any(agrees(number, value) for value in points) for number in figures(entry.text)):
            yield entry


def _chart_values(table: PrintedTable, charts: Iterable[Table]) -> set[float]:
    """Gives the values of the chart whose title stands above a table."""
    title = squashed(" ".join(line.text for line in table.title[:4]))
    named = [
        c for c in charts if table.first.sheet == c.id or any(squashed(t) in title for t in spellings([c.label.title]))
    ]
    cells = [cell for chart in named for cell in chart.cells() if cell.has_value]
    return {value for cell in cells for value in (cell.value, float(cell.rounded or 0))}


def _named(tables: Iterable[Table]) -> Phrase:
    return listed((with_id(table_name(table), table.id) for table in tables), _MOST_LISTED)


def _unrecognised(table: PrintedTable, like: list[Table]) -> Objection:
    if like:
        cause = phrase(
            "The table at {place} has the rows and columns of {names}. Put its title above it.",
            place=where([table]),
            names=_named(like),
        )
    else:
        cause = phrase(
            "The table at {place}, headed '{x}', is none of the catalog's. If it is one, put its id above it and name "
            'its columns with --column "HEADER=ID". If not, take them out with --column "HEADER=ignore".',
            place=where([table]),
            x=listed((header.name for header in table.headers.values() if header.name), _MOST_LISTED),
        )
    return Objection(cause, verdict="unchecked")

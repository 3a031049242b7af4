"""Tells the user how a file was matched, or why it was not."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from tablegen.audit.align.alignment import Alignment, fit_section
from tablegen.audit.align.search import Print, Search
from tablegen.audit.align.sections import Section, filled
from tablegen.audit.align.words import words_of
from tablegen.errors import InputError, Place
from tablegen.text import Phrase, join, phrase
from tablegen.units import Unit

_MOST_LISTED = 8


def _listed(items: Iterable[Phrase | str], most: int | None = None) -> Phrase:
    own = list(dict.fromkeys(items))
    return join("; ", own if most is None or len(own) <= most else [*own[:most], "…"])


def _where(sections: Iterable[Section]) -> Phrase:
    def place(section: Section) -> Phrase:
        first = section.first
        if first.page:
            return phrase("page {n}", "Seite {n}", n=first.page)
        sheet = phrase("sheet '{x}'", "Blatt '{x}'", x=first.sheet) if first.sheet else ""
        return join(", ", [sheet, phrase("row {n}", "Zeile {n}", n=first.place.row or 1)])

    return _listed(map(place, sections), _MOST_LISTED)


def _is_verbatim(fit: Alignment, index: int) -> bool:
    words = words_of(fit.columns.headers[index], fit.notation)
    return len(fit.columns.slots[index].names.covered(words)) == len(words.tokens)


def how_matched(found: Print, conversions: Iterable[tuple[Unit, Unit]], *, briefly: bool) -> Iterator[Phrase]:
    """In brief, headers that are word for word the table's own are only counted."""
    by_header, by_position, by_user, verbatim = [], [], [], set()
    for fit in found.fits:
        columns, are_ids = fit.columns, fit.columns.are_ids
        for index, slot in columns.slots.items():
            pair = f"'{columns.name(index)}' → {slot.id}"
            if index in columns.by_user:
                by_user.append(pair)
            elif index in columns.by_position:
                by_position.append(pair)
            elif are_ids or (briefly and _is_verbatim(fit, index)):
                verbatim.add(slot.id)
            else:
                by_header.append(pair)
    counted = phrase("{n} named as in the catalog", "{n} benannt wie im Katalog", n=len(verbatim)) if verbatim else ""
    turned = phrase("transposed", "transponiert") if any(fit.section.is_transposed for fit in found.fits) else ""
    place = join(", ", [_where(fit.section for fit in found.fits), turned])
    columns_text = _listed([counted, *by_header])
    yield join(". ", [place, columns_text and phrase("Columns: {x}", "Spalten: {x}", x=columns_text)])
    ignored = [
        f"'{fit.columns.name(i)}'" for fit in found.fits for i in fit.columns.ignored if i in fit.section.numeric
    ]
    strangers = [f"'{fit.columns.name(i)}'" for fit in found.fits for i in fit.columns.strangers]
    rows = [
        f"'{' '.join(row.texts.values())}' → {' '.join(row.line.row.keys.values())}"
        for fit in found.fits
        for row in fit.rows
        if row.line and row.by_position
    ]
    units = [f"{given.label} → {own.label}" for given, own in conversions]
    for items, en, de in [
        (by_user, "Columns as given: {x}", "Spalten wie angegeben: {x}"),
        (by_position, "Columns by position, please check: {x}", "Spalten nach Position, bitte prüfen: {x}"),
        (rows, "Rows by position, please check: {x}", "Zeilen nach Position, bitte prüfen: {x}"),
        (ignored, "Ignored: {x}", "Ignoriert: {x}"),
        (units, "Converted: {x}", "Umgerechnet: {x}"),
        (
            strangers,
            'No column of the table: {x}. Say what it is with --column "HEADER=ID" or "HEADER=ignore".',
            'Keine Spalte der Tabelle: {x}. Zuordnen mit --column "KOPF=ID" oder "KOPF=ignore".',
        ),
    ]:
        if items:
            yield phrase(en, de, x=_listed(items))


def _looks_like_table(section: Section) -> bool:
    """The figures of a chart or a formula are few and scattered."""
    full = sum(sum(entry.is_figure for entry in row) > 1 for row in section.data)
    return not section.first.page or (
        sum(map(len, map(filled, section.header))) > 1 and 3 * full > 2 * len(section.data)
    )


def passed_over(search: Search) -> Iterator[Phrase]:
    passed = [(section, own) for section, own in search.passed_over if section.numeric and _looks_like_table(section)]
    if others := [section for section, own in passed if not own]:
        yield phrase(
            "Other numbers in the file, not audited: {x}",
            "Weitere Zahlen der Datei, nicht geprüft: {x}",
            x=_where(others),
        )
    if unclear := [(section, own) for section, own in passed if set(own) & set(search.wanted)]:
        yield phrase(
            "Not audited, as no title says which table it is: {x} (like {ids})",
            "Nicht geprüft, da kein Titel die Tabelle nennt: {x} (wie {ids})",
            x=_where(section for section, _ in unclear),
            ids=_listed((outline.table.id for _, own in unclear for outline in own), _MOST_LISTED),
        )


def nothing_found(search: Search, sections: Sequence[Section], path: Path) -> InputError:
    first = search.wanted[0]
    for section, outlines in search.passed_over:
        if len(names := [outline.table.name for outline in outlines if outline in search.wanted]) > 1:
            problem = f"This could be any of these tables: {_listed(names, _MOST_LISTED)}."
            return InputError(problem, "Name one of them as the target, or put its id above it.", section.place)
    name = first.table.name if len(search.wanted) == 1 else f"any table of {first.table.catalog.name}"
    if search.prints:
        others = _listed((found.outline.table.name for found in search.prints), _MOST_LISTED)
        return InputError(f"The file holds {others}, but not {name}.", "Check the target and the file.", Place(path))
    if not any(section.numeric for section in sections):
        remedy = "`tablegen extract` shows what was read."
        return InputError("No table of numbers was found in the file.", remedy, Place(path))
    section = max(sections, key=lambda section: len(section.data) * len(section.numeric))
    fit = fit_section(section, first, search.notation, search.overrides, by_shape=False)
    headers = _listed((f"'{fit.columns.name(index)}'" for index in section.used), _MOST_LISTED)
    problem = f"This does not look like {name}: its columns are {headers}."
    remedy = "If it is one, name that table as the target."
    if len(search.wanted) == 1:
        remedy = f'If it is, match them with --column "HEADER=ID"; the ids are: {_listed(first.slots, 24)}.'
    if len(search.wanted) == 1 and 3 * fit.column_share >= 1:
        rows = _listed((f"'{' '.join(row.texts.values())}'" for row in fit.rows if not row.line), 3)
        keys = ", ".join(slot.id for slot in first.slots.values() if slot.is_key)
        problem = f"This has columns of {name}, but rows that are not its own or cannot be told apart: {rows}."
        remedy = f'Rows are found by their titles or by: {keys}. Name such a column with --column "HEADER=ID".'
    return InputError(problem, remedy, section.place)

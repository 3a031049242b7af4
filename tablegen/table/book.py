"""Computes the tables and charts of a catalog. Nothing here reads the print."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import product
from math import prod

from tablegen.catalog.catalog import Catalog, load_catalog
from tablegen.catalog.schema import ChartDefinition, TableDefinition
from tablegen.catalog.settings import Setting
from tablegen.catalog.targets import Target, TargetName, find_targets
from tablegen.errors import InputError, Place, refusing_depth, suggest
from tablegen.formula import FORMULAS
from tablegen.table.blocks import compute_block, refuse_duplicates
from tablegen.table.cells import design_symbol, wants_design
from tablegen.table.expansion import Instance, expand, refuse_size, root
from tablegen.table.findings import add_printed_notes
from tablegen.table.model import Block, Book, Chapter, Table
from tablegen.table.scope import Work
from tablegen.table.wording import fill, setting_text
from tablegen.text import Phrase, join, phrase

MAX_TABLES = 1000
# An id becomes a file name, on Windows too.
_ID = re.compile(r"(?!(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))\w(?:[\w.,+ -]{0,78}\w)?", re.IGNORECASE)


def compute_books(targets: Sequence[TargetName], settings: Mapping[str, Setting] | None = None) -> list[Book]:
    books = [compute_target(target, settings or {}) for target in find_targets(targets)]
    require_read(settings or {}, [name for book in books for name in book.settings], [b.catalog.names() for b in books])
    return books


def compute_target(target: Target, settings: Mapping[str, Setting]) -> Book:
    return compute_book(load_catalog(target.folder).with_settings(settings), target.tables)


def require_read(settings: Iterable[str], read: Sequence[str], declared: Iterable[set[str]]) -> None:
    """A setting that no table reads would only seem to have been applied."""
    for name in (name for name in settings if name not in read):
        known = sorted(set().union(*declared) - {name})
        raise InputError(f"Nothing reads '{name}' in these tables.", suggest(name, known), Place(f"--set {name}"))


def compute_book(catalog: Catalog, ids: Sequence[str] = (), *, numbers_only: bool = False) -> Book:
    """All tables and charts, or those with the given ids. `numbers_only` spares an audit the charts and notes."""
    members = list(_members(catalog))
    known = [identifier for identifier, *_ in members]
    for identifier in ids:
        if identifier not in known:
            raise InputError(f"{catalog.name} has no table '{identifier}'.", suggest(identifier, known, 30))
    wanted = ids or [
        identifier for identifier, own, *_ in members if not (numbers_only and isinstance(own, ChartDefinition))
    ]
    with refusing_depth(Place(catalog.folder)):
        tables = [_table(*member, prose=not numbers_only) for member in members if member[0] in wanted]
    if not any(table.blocks for table in tables):
        settings = ", ".join(setting_text(data).plain() for data in catalog.settings.values())
        problem = f"No table of {catalog.name} has any rows" + (f" for {settings}." if settings else ".")
        raise InputError(problem, "Check which rows the specs have, and each `where`.", Place(catalog.folder))
    return Book(catalog, _chapters(catalog, [table for table in tables if table.blocks], known))


def _members(catalog: Catalog) -> Iterator[tuple[str, TableDefinition, Instance, Work]]:
    """Each table of each family, not yet computed."""
    seen = set()
    for definition in (*catalog.tables, *catalog.charts):
        family = Work(catalog, _waived(definition))
        for instance in expand([definition], "table", root(family), family):
            identifier = fill(definition.id, family, [instance.case])[0].plain()
            place = definition.title[0].place
            if not _ID.fullmatch(identifier):
                raise InputError(f"'{identifier}' cannot be an id.", "Use letters, digits, dots and hyphens.", place)
            if identifier.casefold() in seen:
                raise InputError(f"The id '{identifier}' stands twice.", 'Give a family one like id = "x-{d}".', place)
            seen.add(identifier.casefold())
            if len(seen) > MAX_TABLES:
                raise InputError(f"The catalog has more than {MAX_TABLES} tables.", "Split it.", place)
            yield identifier, definition, instance, Work(catalog, family.waived, {}, set(family.settings_read))


def _waived(definition: TableDefinition) -> frozenset[str]:
    limits = [f"{formula.name}.{label}" for formula in FORMULAS.values() for label in formula.valid]
    for name in set(definition.extrapolate) - set(limits):
        raise InputError(f"'{name}' is no limit to extrapolate past.", suggest(name, limits), definition.title[0].place)
    return frozenset(definition.extrapolate)


def _table(identifier: str, definition: TableDefinition, instance: Instance, work: Work, *, prose: bool) -> Table:
    outer = instance.as_outer()
    instances = expand(definition.block, "block", outer, work) if definition.block else [outer]
    blocks: list[Block] = []
    for block in (block for each in instances for block in _blocks(definition, each, work)):
        blocks += [block] if block.rows and block.columns else []
        refuse_size(sum(len(block.rows) * len(block.columns) for block in blocks), definition)
    refuse_duplicates(definition, blocks)
    notes = [note for own in definition.notes if prose and (note := fill(own, work, [instance.case])[0])]
    superseded = fill(definition.superseded, work, [instance.case])[0]
    label = instance.label
    if wants_design(work, [definition]):
        label = replace(label, symbol=design_symbol(label.symbol))
    settings = [name for name in work.catalog.settings if any(datum.name == name for datum in work.settings_read)]
    table = Table(work.catalog, identifier, label, definition, blocks, notes, superseded, settings, work.lookup_keys)
    if not settings:
        add_printed_notes(table)
    return table


def _blocks(definition: TableDefinition, instance: Instance, work: Work) -> Iterator[Block]:
    """The block; or one for each value, where it reads as a constant a setting that has several."""
    first = compute_block(definition, instance, work)
    varied = [
        data
        for name, data in work.catalog.settings.items()
        if len(data) > 1 and data[0] in work.settings_read and instance.case.get(name) is data[0]
    ]
    if not varied:
        yield first
        return
    refuse_size(prod(map(len, varied)) * len(first.rows) * len(first.columns), definition)
    for values in product(*varied):
        own = instance.own | {datum.name: datum for datum in values}
        keys = instance.keys | {datum.name: datum.key for datum in values}
        title = join(", ", [instance.label.title, *(setting_text([datum]) for datum in values)])
        variant = replace(instance, own=own, keys=keys, label=replace(instance.label, title=title))
        yield compute_block(definition, variant, work)


def _chapters(catalog: Catalog, tables: list[Table], known: list[str]) -> list[Chapter]:
    left = list(tables)
    chapters = []
    for section in catalog.about.section:
        chosen = []
        for pattern in (*section.tables, *section.charts):
            if not catalog.settings and not any(fnmatchcase(identifier, pattern) for identifier in known):
                place = Place(catalog.folder / "catalog.toml", part="[[section]]")
                raise InputError(f"There is no table or chart '{pattern}'.", suggest(pattern, known), place)
            chosen += [table for table in left if fnmatchcase(table.id, pattern)]
            left = [table for table in left if table not in chosen]
        chapters.append(Chapter(section.title, chosen))
    chapters.append(Chapter(phrase("Further tables", "Weitere Tabellen") if chapters else Phrase(), left))
    return [chapter for chapter in chapters if chapter.tables]


def table_ids(catalog: Catalog) -> list[str]:
    return [identifier for identifier, *_ in _members(catalog)]

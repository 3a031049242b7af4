"""Computes the tables and charts of a catalog. Nothing here reads the print."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import product
from math import prod
from typing import NamedTuple, TypeVar

from tablegen.catalog.bindings import Datum, Template
from tablegen.catalog.catalog import Catalog, load_catalog
from tablegen.catalog.schema import ChartDefinition, ColumnChart, Node, TableDefinition
from tablegen.catalog.settings import Given
from tablegen.catalog.targets import Target, TargetName, find_targets
from tablegen.errors import InputError, InputWarning, Place, refusing_depth, suggest
from tablegen.formula import FORMULAS
from tablegen.progress import Progress
from tablegen.table.blocks import compute_block, refuse_duplicates
from tablegen.table.cells import wants_design
from tablegen.table.column_charts import curves, share_axis, with_its_table
from tablegen.table.design_situation import refuse_fixed_factors
from tablegen.table.expansion import Instance, expand, refuse_size, root
from tablegen.table.findings import add_printed_notes
from tablegen.table.model import Block, Book, Chapter, FixedFactor, Table
from tablegen.table.scope import TableContext
from tablegen.table.sentences import method_notes
from tablegen.table.wording import fill, fill_across, setting_text
from tablegen.text import Phrase, design_symbol, join, phrase

MAX_TABLES = 1000
_MOST_DOUBTS = 10  # in the terminal; the pages mark every cell
T = TypeVar("T")
# An id becomes a file name, on Windows too.
_ID = re.compile(r"(?!(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))\w(?:[\w.,+ -]{0,78}\w)?", re.IGNORECASE)


class _Member(NamedTuple):
    """A table of a family, not yet computed. A lone table is a family of one."""

    id: str
    definition: TableDefinition
    instance: Instance
    family: TableContext


def compute_books(
    targets: Sequence[TargetName], settings: Given | None = None, progress: Progress | None = None
) -> list[Book]:
    books = [compute_target(target, settings or {}, progress) for target in find_targets(targets)]
    require_read_in(books, settings or {})
    return books


def require_read_in(books: Sequence[Book], settings: Given) -> None:
    read = [name for book in books for name in book.settings]
    fixed = [factor for book in books for factor in book.fixed_factors]
    require_read(settings, read, [book.catalog.names() for book in books], fixed)


def compute_target(target: Target, settings: Given, progress: Progress | None = None) -> Book:
    catalog = load_catalog(target.path).with_settings(settings, target.tables)
    return compute_book(catalog, target.tables, progress=progress)


def require_read(
    settings: Iterable[str], read: Sequence[str], declared: Iterable[set[str]], fixed: Iterable[FixedFactor]
) -> None:
    """Refuses a setting that no table reads, since it would only seem to have been applied."""
    if (name := next((name for name in settings if name not in read), None)) is not None:
        refuse_fixed_factors(fixed, [name])
        known = sorted(set().union(*declared) - {name})
        raise InputError(f"Nothing reads '{name}' in these tables.", suggest(name, known), Place(f"--set {name}"))


def compute_book(
    catalog: Catalog, ids: Sequence[str] = (), *, numbers_only: bool = False, progress: Progress | None = None
) -> Book:
    """Computes all tables and charts, or those with these ids. `numbers_only` leaves out charts and notes."""
    with refusing_depth(Place(catalog.path)):
        members = list(_members(catalog))
    known = [member.id for member in members]
    for identifier in ids:
        if identifier not in known:
            raise InputError(f"{catalog.name} has no table '{identifier}'.", suggest(identifier, known, 30))
    wanted = ids or [each.id for each in members if not (numbers_only and isinstance(each.definition, ChartDefinition))]
    tables: list[Table] = []
    for member in (member for member in members if member.id in wanted):
        if progress:
            progress(member.id, len(tables), len(wanted))
        with refusing_depth(Place(catalog.path)), member.family.for_member() as context:
            tables.append(_table(member, context, prose=not numbers_only))
    if not any(table.blocks for table in tables):
        settings = ", ".join(setting_text(data).plain() for data in catalog.settings.values())
        problem = f"No table of {catalog.name} has any rows" + (f" for {settings}." if settings else ".")
        raise InputError(problem, "Check which rows the specs have, and each `where`.", Place(catalog.path))
    _warn(list(dict.fromkeys(doubt for table in tables for doubt in table.doubts)))
    return Book(catalog, _chapters(catalog, [table for table in tables if table.blocks], known))


def _warn(doubts: list[str]) -> None:
    more = len(doubts) - _MOST_DOUBTS
    rest = [f"{more} more values are implausible or missing, and marked on the pages."] * (more > 0)
    for text in doubts[:_MOST_DOUBTS] + rest:
        warnings.warn(text, InputWarning, stacklevel=2)


def _members(catalog: Catalog) -> Iterator[_Member]:
    seen = set()
    charts = [
        with_its_table(chart, catalog.tables) if isinstance(chart, ColumnChart) else chart for chart in catalog.charts
    ]
    for definition in (*catalog.tables, *charts):
        family = TableContext(catalog.as_seen_by(definition), _waived(definition), definition.screw_names)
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
            yield _Member(identifier, definition, instance, family)


def _waived(definition: TableDefinition) -> frozenset[str]:
    for name in definition.extrapolate:
        limits = [f"{formula.name}.{label}" for formula in FORMULAS.values() for label in formula.valid]
        if name not in limits:
            place = definition.title[0].place
            raise InputError(f"'{name}' is no limit to extrapolate past.", suggest(name, limits), place)
    return frozenset(definition.extrapolate)


def _table(member: _Member, context: TableContext, *, prose: bool) -> Table:
    identifier, definition, instance, _ = member
    outer = instance.as_outer()
    instances = expand(definition.block, "block", outer, context) if definition.block else [outer]
    blocks, size = list[Block](), 0
    for block in (block for each in instances for block in _blocks(definition, each, context)):
        blocks += [block] if block.size else []
        size += block.size
        refuse_size(size, definition)
    refuse_duplicates(definition, blocks)
    if isinstance(definition, ColumnChart):
        share_axis(definition, blocks)

    def text(template: Template | None) -> Phrase:
        return _for_whole_table(template, instance, context) if blocks else Phrase()

    notes = [[note] for template in definition.notes if prose and (note := text(template))]
    notes += method_notes(context, blocks) if prose else []
    label = replace(instance.label, title=join(" ", map(text, definition.title)), note=text(definition.note))
    if wants_design(context, [definition, *(block for block in definition.block if block.joint)]):
        label = replace(label, symbol=design_symbol(label.symbol))
    superseded = text(definition.superseded)
    read = {datum.name for datum in context.settings_read} | context.catalog.idle_names(definition)
    settings = [name for name in context.catalog.settings if name in read]
    table = Table(
        context.catalog, identifier, label, definition, blocks, notes, superseded, settings, context.lookup_keys,
        context.data_read, list(context.inspections.values()), list(context.doubts), context.has_design_values,
        context.fixed_factors, [datum for name in instance.keys if isinstance(datum := instance.case.get(name), Datum)],
    )  # fmt: skip
    refuse_fixed_factors(table.fixed_factors, context.catalog.settings if table.has_design_values else settings)
    if not settings:
        add_printed_notes(table)
    return table


def _for_whole_table(template: Template | None, instance: Instance, context: TableContext) -> Phrase:
    """Fills in a title or note. Where the table has several values of a name in it, all are shown."""
    try:
        _, varied = _with_varied_settings(lambda: fill(template, context, [instance.case]), instance, context)
    except InputError as unresolved:
        try:
            return fill_across(template, context, context.row_cases)
        except InputError:
            raise unresolved from None
    refuse_size(prod(map(len, varied)), instance.path[-1])
    return fill_across(template, context, [instance.case | {d.name: d for d in values} for values in product(*varied)])


def _with_varied_settings(
    action: Callable[[], T], instance: Instance, context: TableContext
) -> tuple[T, list[tuple[Datum, ...]]]:
    """Runs the action. Also gives the settings with several values of which it read just the first."""
    before, context.settings_read = context.settings_read, set()
    try:
        result = action()
    finally:
        read, context.settings_read = context.settings_read, before | context.settings_read
    several = [data for data in context.catalog.settings.values() if len(data) > 1]
    return result, [data for data in several if data[0] in read and instance.case.get(data[0].name) is data[0]]


def _blocks(definition: TableDefinition, instance: Instance, context: TableContext) -> Iterator[Block]:
    """Computes the block; or one for each value, where it reads as a constant a setting that has several."""

    def computed(block: Instance) -> list[Block]:
        if isinstance(definition, ColumnChart):
            return list(curves(definition, block, context))
        return [compute_block(definition, block, context)]

    first, varied = _with_varied_settings(lambda: computed(instance), instance, context)
    if not varied:
        yield from first
        return
    refuse_size(prod(map(len, varied)) * sum(block.size for block in first), definition)
    for values in product(*varied):
        variant = replace(
            instance,
            bound=instance.bound | {datum.name: datum for datum in values},
            keys=instance.keys | {datum.name: datum.key for datum in values},
        )
        node = instance.path[-1] if instance.path else Node.of()
        *titles, note = (fill(template, context, [variant.case])[0] for template in (*node.title, node.note))
        title = join(", ", [join(" ", titles), *(setting_text([datum]) for datum in values)])
        variant.label = replace(instance.label, title=replace(title, quotes_inputs=True), note=note)
        yield from computed(variant)


def _chapters(catalog: Catalog, tables: list[Table], known: list[str]) -> list[Chapter]:
    left = list(tables)
    chapters = []
    for section in catalog.about.section:
        chosen = []
        for pattern in (*section.tables, *section.charts):
            if not catalog.settings and not any(fnmatchcase(identifier, pattern) for identifier in known):
                place = Place(catalog.path / "catalog.toml", part="[[section]]")
                raise InputError(f"There is no table or chart '{pattern}'.", suggest(pattern, known), place)
            chosen += [table for table in left if fnmatchcase(table.id, pattern)]
            left = [table for table in left if table not in chosen]
        chapters.append(Chapter(section.title, chosen))
    chapters.append(Chapter(phrase("Further tables") if chapters else Phrase(), left))
    return [chapter for chapter in chapters if chapter.tables]


def table_ids(catalog: Catalog) -> list[str]:
    return [member.id for member in _members(catalog)]

"""What a save has changed, in a few lines for the terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from tablegen.checking.model import FAILURES, Judgement, Report
from tablegen.report.assumptions import with_unit
from tablegen.report.audit_words import percent
from tablegen.report.cell_names import whereabouts
from tablegen.report.revision_note import changed_modes, counted_kinds, value_of
from tablegen.table.input_changes import SET, InputPlace
from tablegen.table.model import Book, Table
from tablegen.table.names import cell_name, position, table_name
from tablegen.table.revision import CellChange, compare_books
from tablegen.text import DASH, Language, Phrase, join

_MOST_CELLS, _MOST_INPUTS, _MOST_VERDICTS = 10, 5, 5  # so that a save fits on a screen


def value_changes(old: Book, new: Book, language: Language) -> list[str]:
    """Lists the changed inputs, then the results with the less safe and the larger changes first, then the charts."""
    if new is old:
        return ["No value changed."]
    revision = compare_books(old, new)
    inputs = [change for change in revision.inputs if change.place != SET]  # both sides have the same settings
    lines = [
        join(": ", [join(", ", [_saved(change.place), change.name]), _arrow(change.old, change.new)]).plain(language)
        for change in inputs[:_MOST_INPUTS]
    ]
    lines += _more(len(inputs) - _MOST_INPUTS)
    if revision.cells:
        lines.append(_count(revision.cells))
        lines += _cell_lines(revision.cells, language)
    charts = list(_chart_changes(old, new, language))
    if not (revision.cells or charts):
        lines.append("No result changed." if inputs else "No value changed.")
    return lines + charts


def _saved(place: InputPlace) -> Phrase | str:
    """Names an input's place as the user has just seen it: by its sheet in a workbook, and else by its file."""
    return join(", ", [f"Sheet '{place.sheet}'", place.words]) if place.sheet else f"Input {place.id}"


def _count(changes: Sequence[CellChange]) -> str:
    kinds = counted_kinds(changes).plain()
    tables = len({change.table.id for change in changes})
    stricter = sum(change.is_stricter for change in changes)
    lead = f"{len(changes)} value{'s' * (len(changes) > 1)} changed in {tables} table{'s' * (tables > 1)}: {kinds}."
    return lead + f" Lower capacities or larger least distances: {stricter}." * bool(stricter)


def _cell_lines(changes: Sequence[CellChange], language: Language) -> list[str]:
    """Gives one line to the cells of a column that change alike, as those of all longer screws often do."""
    groups: dict[object, list[CellChange]] = {}
    for change in changes:
        where = position(change.table, change.cell)
        sides = [cell and (cell.rounded, cell.mode, *cell.warnings) for cell in (change.old, change.new)]
        groups.setdefault((change.table, where and (where.block, where.column), *sides), []).append(change)
    by_table: dict[Table, list[list[CellChange]]] = {}
    for group in groups.values():
        by_table.setdefault(group[0].table, []).append(group)
    # Each table gets its turn, so that many larger distances do not hide a lower capacity.
    turns = [group for turn in zip_longest(*by_table.values()) for group in turn if group][:_MOST_CELLS]
    shown, entries = [group for group in groups.values() if any(group is each for each in turns)], []
    for first, *others in shown:
        alike = f"also in {len(others)} more row{'s' * (len(others) > 1)}" if others else ""
        words = join(": ", [cell_name(first.table, first.cell), _news(first, alike)])
        entries.append((first.table, words))
    return _by_table(entries, language) + _more(len(changes) - sum(map(len, shown)), "  ")


def _news(change: CellChange, alike: str) -> Phrase:
    old, new = change.old, change.new
    if old and new and change.kind == "warning":
        come = [warning for warning in new.warnings if warning not in old.warnings]
        what = join(" ", ["New warning:", *come]) if come else "A warning is gone."
        return join(". ", [join(", ", [value_of(new), alike]), what])
    if change.kind == "mode":
        return join(", ", [value_of(new), changed_modes(change), alike])
    share = join("", ["(", percent(change.printed_share), ")"]) if change.printed_share else ""
    return join(", ", [join(" ", [_arrow(value_of(old), value_of(new)), share]), alike])


def _chart_changes(old: Book, new: Book, language: Language) -> Iterator[str]:
    before, after = ({chart.id: chart for chart in book.charts} for book in (old, new))
    for identifier, chart in (before | after).items():
        name = table_name(chart).plain(language)
        if identifier not in before or identifier not in after:
            yield f"Chart {'added' if identifier in after else 'removed'}: {name}"
        elif _points(before[identifier]) != _points(chart):
            yield f"Chart with other values: {name}"


def _points(chart: Table) -> list[float]:
    return [cell.value * cell.unit.factor for cell in chart.cells() if cell.has_value]


def verdict_changes(old: Report | None, new: Report | None, language: Language) -> list[str]:
    """Lists what the audit now judges otherwise, new failures first."""
    if old is new:
        return []
    before, after = _verdicts(old), _verdicts(new)
    changes = [
        (judgement, _standing(before.get(key)), _standing(after.get(key)))
        for key, judgement in (before | after).items()
        if _standing(before.get(key)) != _standing(after.get(key))
        # What comes or goes with its print or its row is worth a line only if it fails.
        and ((key in before and key in after) or judgement.verdict in FAILURES)
    ]
    changes.sort(key=lambda change: (change[2] not in FAILURES, change[0].urgency))
    if not changes:
        return []
    counts = ", ".join(f"{n} {was} → {now}" for (was, now), n in Counter(change[1:] for change in changes).items())
    shown = [(judgement.table, _verdict_words(judgement, *sides)) for judgement, *sides in changes[:_MOST_VERDICTS]]
    more = _more(len(changes) - _MOST_VERDICTS, "  ")
    return [f"Verdicts changed: {counts}.", *_by_table(shown, language), *more]


def _verdicts(report: Report | None) -> dict[tuple[str, str, int], Judgement]:
    """Finds each judgement by its cell. Where a cell is printed several times, they are counted off."""
    seen, found = Counter[tuple[str, str]](), {}
    for judgement in report.judgements if report else ():
        key = judgement.table_id, judgement.id
        seen[key] += 1
        found[*key, seen[key]] = judgement
    return found


def _standing(judgement: Judgement | None) -> str:
    if judgement is None:
        return DASH
    return judgement.verdict + " (known)" * (judgement.verdict in FAILURES and not judgement.is_new_failure)


def _verdict_words(judgement: Judgement, was: str, now: str) -> Phrase:
    printed = join(" ", ["printed", with_unit(judgement.printed, None)]) if judgement.printed is not None else ""
    return join(": ", [whereabouts(judgement), join(", ", [_arrow(was, now), printed])])


def _by_table(entries: Sequence[tuple[Table | None, Phrase]], language: Language) -> list[str]:
    """Sets each line under its table's name. The table of the first line comes first."""
    groups: dict[tuple[str, str], list[str]] = {}
    for table, words in entries:
        heading = (table.id, table_name(table).plain(language)) if table else ("", "Outside the tables")
        groups.setdefault(heading, []).append(f"    {words.plain(language)}")
    return [line for (_, name), lines in groups.items() for line in (f"  {name}", *lines)]


def _arrow(old: Phrase | str, new: Phrase | str) -> Phrase:
    return join(" → ", [old or DASH, new or DASH])


def _more(count: int, indent: str = "") -> list[str]:
    return [f"{indent}... and {count} more."] * (count > 0)

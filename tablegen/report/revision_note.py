"""The note that goes out with a new edition: what changed, and each table with its changed cells marked."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from tablegen.render.document import Division, Document, Part
from tablegen.render.layout import Box, Layout, Tone, listing
from tablegen.render.words import mode_name
from tablegen.report.assumptions import changes_note, with_unit
from tablegen.report.audit_words import percent
from tablegen.report.parts import about, bare_part
from tablegen.table.model import Cell, Table
from tablegen.table.names import cell_name, table_name
from tablegen.table.revision import CellChange, Revision
from tablegen.text import DASH, Language, Phrase, join, literal, phrase

_KINDS = {
    "fell": phrase("fell"),
    "rose": phrase("rose"),
    "removed": phrase("removed"),
    "added": phrase("added"),
    "mode": phrase("other mode"),
    "warning": phrase("other warning"),
    "notation": phrase("written differently"),
}
_AFTER_A_COUNT = _KINDS | {"mode": phrase("with another governing mode"), "warning": phrase("with other warnings")}
_SIGNS = {"fell": "▼", "rose": "△", "removed": "×", "added": "+", "mode": "◇", "warning": "◇", "notation": "◇"}
_HEADERS = [phrase("Cell"), phrase("Change"), phrase("Old"), phrase("New"), phrase("By"), phrase("Governing mode")]
_KEY = phrase(
    "The new table. In a marked cell the old value follows in brackets. ▼ fell, △ rose, + added, × removed, "
    "◇ same value with another governing mode, warning or notation."
)


def revision_document(revision: Revision, language: Language, most_listed: int | None = None) -> Document:
    changed = {change.table.id for change in revision.cells}
    tables = [_marked(table, revision, language) for table in revision.new.tables if table.id in changed]
    divisions = [
        Division(Phrase(), [summary(revision), *cell_list(revision, most_listed)]),
        Division(phrase("Changed tables"), tables),
    ]
    document = about(revision.new.catalog, phrase("Revision note"), divisions)
    document.banner = changes_note(revision.new.catalog, revision.new.settings)
    return document


def summary(revision: Revision, *, with_ids: bool = False) -> Part:
    stricter = sum(change.is_stricter for change in revision.cells)
    lead = phrase(
        "{changed} cells change and {same} stay. Lower capacities or larger least distances: {stricter}.",
        changed=len(revision.cells),
        same=revision.unchanged,
        stricter=stricter,
    )
    headers = [phrase("Changed input"), phrase("In"), phrase("Old"), phrase("New")]
    rows = []
    for change in revision.inputs:
        place = literal(change.place.id) if with_ids else join(", ", [change.place.holder, change.place.words])
        rows.append([change.name, place, change.old or literal(DASH), change.new or literal(DASH)])
    return Part(
        phrase("Summary"), lead=[lead, counted_kinds(revision.cells)], layouts=[listing(headers, rows)] if rows else []
    )


def counted_kinds(changes: Sequence[CellChange]) -> Phrase:
    counts = Counter(change.kind for change in changes)
    return join(", ", (phrase("{n} {kind}", n=count, kind=_AFTER_A_COUNT[kind]) for kind, count in counts.items()))


def cell_list(revision: Revision, most: int | None, *, with_ids: bool = False) -> list[Part]:
    """Lists the changed cells by their names, or by the ids that other commands take."""
    shown = revision.cells[:most]
    left = len(revision.cells) - len(shown)
    more = phrase("{n} more are in the CSV file and the workbook.", n=left)
    layout = _by_id(shown) if with_ids else _by_name(shown)
    return [Part(phrase("Changed cells"), layouts=[layout], closing=[more] * bool(left))] if shown else []


def _by_id(changes: Sequence[CellChange]) -> Layout:
    rows = [[literal(change.table.id), literal(change.id), *_facts(change)] for change in changes]
    return listing([phrase("Table"), *_HEADERS], rows)


def _by_name(changes: Sequence[CellChange]) -> Layout:
    """Sets the cells under their tables, of which that with the gravest change comes first."""
    tables: dict[str, list[Sequence[Box | Phrase]]] = {}
    for change in changes:
        if change.table.id not in tables:
            tables[change.table.id] = [[Box("heading", [table_name(change.table)], width=len(_HEADERS), left=True)]]
        tables[change.table.id].append([cell_name(change.table, change.cell), *_facts(change)])
    return listing(_HEADERS, [row for rows in tables.values() for row in rows])


def _facts(change: CellChange) -> list[Phrase]:
    kind, share = join(" ", [_SIGNS[change.kind], _KINDS[change.kind]]), change.printed_share
    return [
        kind,
        value_of(change.old),
        value_of(change.new),
        percent(share) if share else Phrase(),
        changed_modes(change),
    ]


def value_of(cell: Cell | None) -> Phrase:
    return with_unit(cell.rounded, cell.unit) if cell else literal(DASH)


def changed_modes(change: CellChange) -> Phrase:
    old, new = change.old, change.new
    return join(" → ", [mode_name(old.mode), mode_name(new.mode)]) if old and new and old.mode != new.mode else Phrase()


def _marked(table: Table, revision: Revision, language: Language) -> Part:
    changes = {change.id: change for change in revision.cells if change.table.id == table.id}

    def with_old(cell: Cell) -> Box | None:
        change = changes.get(cell.id)
        if change is None or cell.role != change.cell.role:
            return None
        numbers = change.new.rounded if change.new else None, change.old_number
        new, old = (DASH if number is None else number for number in numbers)
        text = phrase("{sign}\u00a0{new}\u00a0({old})", sign=_SIGNS[change.kind], new=new, old=old)
        is_judged = cell.role == "result" and change.kind in ("fell", "rose")
        tone: Tone = "unsafe" if change.is_stricter else "safe" if is_judged else "other"
        return Box("text", [text], tone=tone)

    return replace(bare_part(table, language, with_old), closing=[_KEY])

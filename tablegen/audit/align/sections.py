"""Cuts a file's grids into sections: title lines, header rows, and the rows beneath them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from tablegen.audit.align.expected import ExpectedTable
from tablegen.audit.align.words import split_units, squashed, words_of
from tablegen.errors import Place
from tablegen.read import Entry, Notation
from tablegen.read.grid import Grid
from tablegen.read.remarks import is_comment

# Every entry of a merged range is the one that holds its text.
Row = list[Entry]


def filled(row: Row) -> Row:
    return list({id(entry): entry for entry in row if entry.text}.values())


def is_heading(row: Row) -> bool:
    entries = filled(row)
    return len(entries) == 1 and not entries[0].is_figure


def text_of(row: Row) -> str:
    return " ".join(entry.text for entry in filled(row))


@dataclass(eq=False)
class Section:
    title: list[str]
    header: list[Row] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)  # with its heading rows
    is_transposed: bool = False

    @cached_property
    def data(self) -> list[Row]:
        return [row for row in self.body if not is_heading(row)]

    @cached_property
    def used(self) -> list[int]:
        """The columns in which anything stands."""
        rows = [*self.header[-1:], *self.data]
        return [index for index in range(len(self.body[0])) if any(row[index].text for row in rows)]

    @cached_property
    def numeric(self) -> set[int]:
        return {index for index in self.used if any(row[index].is_figure for row in self.data)}

    @property
    def first(self) -> Entry:
        return filled([*self.header, *self.body][0])[0]

    @property
    def place(self) -> Place:
        place = self.first.place
        return Place(place.file, None if self.first.page else place.row, part=place.part)

    def headers(self, *, spread: bool = False) -> dict[int, tuple[str, ...]]:
        """The texts above each column. `spread` runs a spanner that is not merged on to the next one."""
        stacks: dict[int, dict[str, None]] = {index: {} for index in self.used}
        starts: set[int] = set()
        for row in self.header:
            text, is_units = "", not any(split_units(entry.text)[0] for entry in row)
            for index in self.used:
                # What begins above the first column is that column's name, or a title.
                own = row[index].text if index == self.used[0] or row[index] is not row[self.used[0]] else ""
                runs_on = spread and (row is not self.header[-1] or is_units) and index not in starts
                text = own or (text if runs_on and not row[index].span else "")
                stacks[index].update({text: None} if text else {})
                starts.update([index] if own and row[index] is not row[index - 1] else [])
                text = "" if index == self.used[0] or row[index].span else text
        return {index: tuple(stack) for index, stack in stacks.items()}

    def addresses(self) -> dict[int, str | int | None]:
        """The number or letter of each column in the file."""
        entries = {index: [row[index] for row in self.data if not row[index].span] for index in self.used}
        return {index: own[0].place.column for index, own in entries.items() if own and not self.is_transposed}

    def transposed(self) -> Section:
        rows = [[row[index] for row in (*self.header, *self.data)] for index in self.used]
        return Section(self.title, rows[:1], rows[1:], is_transposed=True)

    def beneath(self, above: Section) -> Section | None:
        """Its rows in the columns of the section above it, if they can stand there."""
        rows = [*self.header, *self.body]
        if (self.first.sheet, self.is_transposed) != (above.first.sheet, above.is_transposed):
            return None
        if self.first.page is None or len(rows[0]) == len(above.body[0]):
            return Section(self.title, above.header, rows) if len(rows[0]) == len(above.body[0]) else None
        middles = {index: x for index in above.used if (x := above.middle(index)) is not None}
        own = {index: x for index in self.used if (x := self.middle(index)) is not None}
        if not middles or len(own) < len(self.used):
            return None
        moves = {min(middles, key=lambda target: abs(middles[target] - x)): index for index, x in own.items()}
        if len(moves) < len(own):
            return None
        blank = Entry("", self.first.place)
        moved = [[row[moves[i]] if i in moves else blank for i in range(len(above.body[0]))] for row in rows]
        return Section(self.title, above.header, moved)

    def middle(self, index: int) -> float | None:
        boxes = [box for row in self.data if (box := row[index].box) and not row[index].span]
        return sum(box.left + box.right for box in boxes) / 2 / len(boxes) if boxes else None


class _Cutter:
    """Figures alone do not tell a header from a row, as diameters head columns. The tables' own names do."""

    def __init__(self, outlines: Sequence[ExpectedTable], notation: Notation) -> None:
        self.outlines = outlines
        self.notation = notation
        self.ids = {name for outline in outlines for name in outline.slots}

    @cached_property
    def column_names(self) -> set[str]:
        return {name for outline in self.outlines for name in outline.column_names if name[0] != "#"}

    def sections(self, grid: Grid, lead: list[str]) -> Iterator[Section]:
        """`lead` is the text since the last table, and is left holding the text after this one."""
        section = Section([*lead, *grid.lead])
        set_off = False
        for row in self._rows(grid):
            if not filled(row):
                set_off = True
                continue
            if self._is_title(row, section):
                section.title += [*map(text_of, section.header), text_of(row)]
                section.header = []
            elif not self._heads(row, section, set_off):
                section.body.append(row)
            elif any(not is_heading(own) for own in section.body):
                done, section = section, self._next(section)
                section.header.append(row)
                yield done
            elif section.body and len(section.header) == 1 and self._names_columns(section.header[0]):
                section.header, section.title = [row], [*section.title, *map(text_of, section.body)]
                section.body = []
            else:
                section.title += map(text_of, [*section.header, *section.body]) if section.body else []
                section.header, section.body = [row] if section.body else [*section.header, row], []
            set_off = set_off and is_heading(row)
        rest = self._next(section)
        lead[:] = [*([] if section.body else section.title), *rest.title, *map(text_of, rest.header)]
        if section.body:
            yield section

    @staticmethod
    def _rows(grid: Grid) -> Iterator[Row]:
        for row in grid.rows:
            if not (grid.delimiter and is_comment(row)):
                yield [grid.anchor(entry) for entry in row]
            elif "# " in row[0].text[:2]:
                yield [replace(row[0], text=text_of(row)[2:]), *[Entry("", row[0].place)] * (len(row) - 1)]

    @staticmethod
    def _next(section: Section) -> Section:
        """Takes the lone lines off a section's end: they are its notes, or the title and spanner of the next."""
        following = Section([])
        while section.body and is_heading(section.body[-1]):
            row = section.body.pop()
            if not row[0].text and not following.title:
                following.header.insert(0, row)
            else:
                following.title.insert(0, text_of(row))
        return following

    def _is_title(self, row: Row, section: Section) -> bool:
        if section.body or any(self._names_columns(own) or len(filled(own)) > 2 for own in section.header):
            return False
        first = filled(row)[0]
        return (is_heading(row) and first is row[0] and len(row) > 1) or (
            first.text.endswith(":") and len(filled(row)) < 3
        )

    def _heads(self, row: Row, section: Section, set_off: bool) -> bool:
        entries = filled(row)
        if is_heading(row):
            return not section.body and (not row[0].text or not section.header)
        if not entries[0].is_figure and self._names_columns(row):
            return True
        follows_row = bool(section.body) and not is_heading(section.body[-1]) and not set_off
        if any(entry.is_figure for entry in entries):
            repeats = any(own[-1].text == row[-1].text and text_of(own) == text_of(row) for own in section.header)
            if follows_row or repeats:
                return repeats
            if self._tells_apart(section, row):
                corners = {"", *(own[0].text for own in section.header)}
                return (
                    bool(section.body) and (row[0].text in corners or self._is_name(row[0].text)) and self._is_axis(row)
                )
            return self._is_axis(row)
        is_labelled = any(squashed(entries[0].text) in outline.row_names for outline in self.outlines)
        if is_labelled and (section.body or any(map(self._names_columns, section.header[-1:]))):
            return False
        return not follows_row

    def _names_columns(self, row: Row) -> bool:
        entries = filled(row)[1:] if row[0].text else filled(row)
        if entries and all(entry.text.partition(" [")[0] in self.ids for entry in entries[:3]):
            return True
        wordy = [entry for entry in entries if not entry.is_figure]
        if len(wordy) < len(entries):
            return False
        known = sum(self._is_name(entry.text) for entry in wordy)
        return 2 * known > len(entries)

    def _is_name(self, text: str) -> bool:
        words = words_of((text,), self.notation)
        covered = {index for name in self.column_names & words.runs.keys() for index in words.runs[name]}
        return 2 * len(covered) > len(words.tokens)

    @staticmethod
    def _tells_apart(section: Section, row: Row) -> bool:
        """Whether the header so far has a text of its own for each figure of the row."""
        columns = [index for index, entry in enumerate(row) if entry.is_figure]
        stacks = [tuple(id(own[index]) for own in section.header if own[index].text) for index in columns]
        return all(stacks) and len(set(stacks)) == len(stacks)

    def _is_axis(self, row: Row) -> bool:
        first = filled(row)[0]
        if not filled(row)[-1].is_figure and sum(entry.is_figure for entry in filled(row)) < 2:
            return False
        figures = [squashed(entry.text, self.notation) for entry in filled(row) if entry.is_figure]
        for outline in self.outlines:
            known = sum(figure in outline.column_names for figure in figures)
            enough = known == len(figures) if first is row[0] and first.is_figure else 2 * known > len(figures)
            if enough and squashed(first.text) not in outline.row_names:
                return True
        return False


def _panels(section: Section) -> Iterator[Section]:
    """A long table is often set in halves side by side, each with its own key columns."""
    names = {index: stack for index, stack in section.headers().items() if stack}
    first, *_ = names.values() or [()]
    starts = [index for index, stack in names.items() if stack == first]
    if len(starts) < 2 or starts[0] != section.used[0] or any(b - a < 2 for a, b in pairwise(starts)):
        yield section
        return
    for start, end in pairwise([*starts, len(section.body[0])]):
        header, body = (
            [row[start:end] for row in rows if filled(row[start:end])] for rows in (section.header, section.body)
        )
        if body:
            yield Section(section.title, header, body)


def cut(grids: Sequence[Grid], outlines: Sequence[ExpectedTable], notation: Notation) -> list[Section]:
    cutter = _Cutter(outlines, notation)
    lead: list[str] = []
    sections: list[Section] = []
    for grid in grids:
        # A title may stand at the foot of the page before, but not on another sheet.
        first = grid.rows[0][0]
        lead = lead if first.page else [first.sheet] if first.sheet else []
        sections += [panel for section in cutter.sections(grid, lead) for panel in _panels(section)]
    return sections

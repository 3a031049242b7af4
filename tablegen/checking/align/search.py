"""Finds the tables of a catalog among the printed tables of a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from tablegen.checking.align.alignment import Alignment, align, lay_rows
from tablegen.checking.align.expected import ExpectedTable
from tablegen.checking.align.names import best
from tablegen.checking.align.options import Override
from tablegen.checking.align.titles import LINES_READ, NEAREST_LINES, formula_headings, gives_id, named, suggested
from tablegen.checking.ticks import is_pair_of_axes
from tablegen.errors import InputError
from tablegen.progress import with_progress
from tablegen.read.printed import Entries, PrintedTable, as_line

# The pages or blocks that together print one table once.
Parts = list[Alignment]

_CLEAR_LEAD = 0.1  # in quality: by less, another table does not take a print from the one that the user named
_GOOD_QUALITY = 0.5  # below it, the print may be transposed
_FEWEST_HEADERS = 1 / 5  # that name a result, for a table to be worth aligning
_FEWEST_ROWS = 3  # less may be a line of text with figures in it


@dataclass
class Search:
    known: Sequence[ExpectedTable]  # all of the catalog, so that a table is not taken for its twin
    wanted: Sequence[ExpectedTable]
    overrides: Sequence[Override]
    file_name: str
    prints: list[Parts] = field(default_factory=list)
    passed_over: list[tuple[PrintedTable, list[ExpectedTable]]] = field(default_factory=list)  # and what it could be
    placed: dict[PrintedTable, Alignment] = field(default_factory=dict)

    def run(self, tables: Sequence[PrintedTable]) -> None:
        above: Alignment | None = None
        lead: Entries = []
        for as_cut in with_progress("Finding the tables", tables, len(tables)):
            printed = replace(as_cut, title=lead + as_cut.title) if lead else as_cut
            if not {line.text for line in as_cut.title}.isdisjoint(formula_headings()):
                above = None
            found = self._place(printed, above, is_alone=len(tables) == 1)
            self.placed |= {as_cut: found} if found else {}
            is_scrap = len(printed.rows) < _FEWEST_ROWS
            # What was no table may hold the title of the next.
            may_be_title = not found and (is_scrap or not printed.first.sheet)
            lead = [*printed.title, *map(as_line, printed.header + printed.body)][-LINES_READ:] if may_be_title else []
            above = found or (above if is_scrap or printed.first.page else None)
        kept = {part for parts in self.prints for part in parts}
        self.placed = {printed: part for printed, part in self.placed.items() if part in kept}
        for parts in self.prints:
            # A page may part a block from its key, so rows under the same columns are aligned again as one run.
            for _, same in groupby(parts, key=lambda part: part.columns.pattern):
                if len(run := list(same)) > 1:
                    lay_rows(run)

    def _align(self, printed: PrintedTable, table: ExpectedTable, *, by_shape: bool) -> Alignment:
        return align(printed, table, self.overrides if table in self.wanted else (), by_shape=by_shape)

    def _plausible(self, printed: PrintedTable, tables: Sequence[ExpectedTable], *, by_shape: bool) -> list[Alignment]:
        tried = (self._align(printed, t, by_shape=by_shape) for t in tables if by_shape or self._is_likely(printed, t))
        return [alignment for alignment in tried if alignment.is_plausible]

    def _either_way(self, printed: PrintedTable, tables: Sequence[ExpectedTable], *, by_shape: bool) -> list[Alignment]:
        """The plausible alignments. A good one of the transposed table goes before a poor one, or one by position."""
        found = self._plausible(printed, tables, by_shape=by_shape)
        is_poor = all(each.is_by_position or each.quality < _GOOD_QUALITY for each in found)
        if tables and is_poor and len(printed.columns) > 1 and printed.transposed.rows:
            turned = self._plausible(printed.transposed, tables, by_shape=False)
            return [each for each in turned if each.quality >= _GOOD_QUALITY] or found
        return found

    def _is_likely(self, printed: PrintedTable, table: ExpectedTable) -> bool:
        """A quick test that spares the work for tables of which too few headers can name a result."""
        naming = sum(bool(table.result_names.score(printed.spread_headers[i].words)) for i in printed.numeric)
        return naming / max(len(printed.numeric), 1) >= _FEWEST_HEADERS or bool(self.overrides and table in self.wanted)

    def _place(self, printed: PrintedTable, above: Alignment | None, *, is_alone: bool) -> Alignment | None:
        """Takes it for the table that its title names, or else for more of the one above, or else for the likest."""
        if is_pair_of_axes(printed):
            return None
        title = [line.text for line in (*printed.title, *map(as_line, printed.header[:-1]))]
        called = named(title, self.known) or named([] if self.prints else [self.file_name], self.known)
        if called and set(called).isdisjoint(self.wanted):
            # The id of a wanted table goes before the title of another, which then is a contradiction.
            called = [t for t in self.wanted if any(gives_id(line, t.id) for line in title[-NEAREST_LINES:])] or called
        found = self._either_way(printed, called, by_shape=True)
        if len(found) == 1:
            found[0].is_named = True
            return self._add(found[0])
        if above and called in ([], [above.expected]) and (part := self._continuation(printed, above)):
            self.prints[-1].append(part)
            return part
        if not found:
            lone = self.wanted if len(self.wanted) == 1 and (is_alone or self.overrides) else []
            found = self._either_way(printed, lone, by_shape=True)
            if not any(each.columns.by_user for each in found):
                found += self._either_way(printed, [table for table in self.known if table not in lone], by_shape=False)
        top = max((each.quality for each in found), default=0)
        found = [each for each in found if each.quality >= top - _CLEAR_LEAD]
        hinted = suggested(title, [each.expected for each in found]) if len(found) > 1 else []
        found = [each for each in found if each.expected in hinted] or found
        found = best([each for each in found if each.expected in self.wanted] or found, lambda each: 1 + each.quality)
        if len(found) == 1:
            return self._add(found[0])
        self.passed_over.append((printed, [each.expected for each in found]))
        return None

    def _continuation(self, printed: PrintedTable, above: Alignment) -> Alignment | None:
        """Aligns it as more rows, columns or blocks of the table above, under a header of its own or under none."""
        by_shape, headings = bool(above.columns.by_position), [*reversed(above.rows[-1].headings)] if above.rows else []
        part = self._align(printed, above.expected, by_shape=by_shape)
        if part.columns.results and not part.is_plausible and headings:
            # A block that is cut, by the page or into pieces of columns, has its title only over the first piece.
            headed = self._align(replace(printed, title=headings + printed.title), above.expected, by_shape=by_shape)
            part = headed if headed.is_plausible else part
        # Rows whose key stands on the page before cannot be told by themselves.
        runs_on = part.columns.pattern == above.columns.pattern and (not printed.title or part.lacks_first_key)
        if not runs_on and not (part.is_plausible and part.quality >= above.quality / 2):
            moved = printed.continuing(above.printed)
            if moved is None:
                return None
            moved.title = headings + moved.title
            part = Alignment(moved, above.expected, above.columns)
            lay_rows([part])
            if not part.is_plausible and (printed.header or printed.title or printed.first.page):
                return None
        return None if _repeats(part, self.prints[-1]) and not part.lacks_first_key else part

    def _add(self, new: Alignment) -> Alignment | None:
        """Adds it to the last print of its table, or else begins another. Of two rivals, the named one counts."""
        earlier = next((parts for parts in reversed(self.prints) if parts[0].expected is new.expected), [])
        if earlier and not _repeats(new, earlier):
            self.prints.remove(earlier)
            self.prints.append([*earlier, new])
            return new
        if earlier and not earlier[0].is_named and not new.is_named and [new.expected] == self.wanted:
            raise InputError(
                f"This looks like {new.expected.table.name}, and so does {earlier[0].printed.place}.",
                "Choose one with --page, or put the table's id above it.",
                new.printed.place,
            )
        if earlier and new.is_named and not earlier[0].is_named:
            self.prints.remove(earlier)
            self.passed_over += [(part.printed, []) for part in earlier]
        elif earlier and (not new.is_named or new.quality < earlier[0].quality - _CLEAR_LEAD):
            self.passed_over.append((new.printed, [new.expected]))
            return None
        self.prints.append([new])
        return new


def _repeats(new: Alignment, parts: Parts) -> bool:
    """Whether most of its cells are printed in those parts already."""
    places = new.places
    return len(places & {place for part in parts for place in part.places}) > len(places) / 2

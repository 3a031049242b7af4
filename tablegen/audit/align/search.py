"""Finds the tables of a catalog among the sections of a file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from tablegen.audit.align.alignment import Alignment, fit_section, lay_rows
from tablegen.audit.align.expected import ExpectedTable
from tablegen.audit.align.options import Override
from tablegen.audit.align.sections import Section, text_of
from tablegen.audit.align.ties import best
from tablegen.audit.align.titles import LINES_READ, named, suggested
from tablegen.audit.align.words import words_of
from tablegen.errors import InputError
from tablegen.read import Notation

_CLEAR_LEAD = 0.1  # in quality: by less, another table does not take a section from the one that the user named


@dataclass(eq=False)
class Print:
    """The sections that together print one table once."""

    outline: ExpectedTable
    fits: list[Alignment]
    is_named: bool

    def repeats(self, fit: Alignment) -> bool:
        return 2 * len(fit.places & {place for own in self.fits for place in own.places}) > len(fit.places)


@dataclass
class Search:
    outlines: Sequence[ExpectedTable]  # all of the catalog, so that a table is not taken for its twin
    wanted: Sequence[ExpectedTable]
    notation: Notation
    overrides: Sequence[Override]
    file_name: str
    prints: list[Print] = field(default_factory=list)
    passed_over: list[tuple[Section, list[ExpectedTable]]] = field(default_factory=list)  # with the tables it could be

    def run(self, sections: Sequence[Section]) -> None:
        above: Alignment | None = None
        lead: list[str] = []
        for section in sections:
            # What was no table may hold the title of the next.
            section.title = [*lead, *section.title]
            fit = self._place(section, above, is_alone=len(sections) == 1)
            same_sheet = not section.first.sheet or len(section.data) < 3
            lead = (
                []
                if fit or not same_sheet
                else [*section.title, *map(text_of, [*section.header, *section.body])][-LINES_READ:]
            )
            above = fit or (above if len(section.data) < 3 or section.first.page else None)
        for own in self.prints:
            # A page may part a block from its key, so rows under the same columns are matched again as one run.
            for _, run in groupby(own.fits, key=lambda fit: fit.columns.pattern):
                if len(fits := list(run)) > 1:
                    lay_rows(fits)

    def _fit(self, section: Section, outline: ExpectedTable, *, by_shape: bool) -> Alignment:
        overrides = self.overrides if outline in self.wanted else ()
        return fit_section(section, outline, self.notation, overrides, by_shape=by_shape)

    def _fits(self, section: Section, outlines: Sequence[ExpectedTable], *, by_shape: bool) -> list[Alignment]:
        """A match by headers, either way round, goes before one by position."""
        tried = outlines if by_shape else self._worth_trying(section, outlines)
        fits = [self._fit(section, outline, by_shape=by_shape) for outline in tried]
        fits = [fit for fit in fits if fit.is_plausible]
        if all(fit.is_by_position or fit.quality < 0.5 for fit in fits) and len(section.used) > 1:
            turned = section.transposed()
            tried = self._worth_trying(turned, outlines) if turned.data else []
            others = [self._fit(turned, outline, by_shape=False) for outline in tried]
            fits = [fit for fit in others if fit.is_plausible and fit.quality >= 0.5] or fits
        return fits

    def _worth_trying(self, section: Section, outlines: Sequence[ExpectedTable]) -> list[ExpectedTable]:
        """Spares the work for tables of which too few headers can name a result."""
        headers = section.headers(spread=True)
        words = [words_of(headers[index], self.notation) for index in section.numeric]
        return [
            outline
            for outline in outlines
            if 5 * sum(bool(outline.result_names.score(own)) for own in words) >= max(len(words), 1)
            or (self.overrides and outline in self.wanted)
        ]

    def _place(self, section: Section, above: Alignment | None, *, is_alone: bool) -> Alignment | None:
        title = [*section.title, *map(text_of, section.header[:-1])]
        called = named(title, self.outlines) or named([self.file_name] * (not self.prints), self.outlines)
        fits = self._fits(section, called, by_shape=True)
        if len(fits) == 1:
            return self._add(fits[0], is_named=True)
        if above and (fit := self._continuation(section, above)) and called in ([], [above.outline]):
            self.prints[-1].fits.append(fit)
            return fit
        if not fits:
            lone = self.wanted if len(self.wanted) == 1 and (is_alone or self.overrides) else []
            fits = self._fits(section, lone, by_shape=True)
            if not any(fit.columns.by_user for fit in fits):
                fits += self._fits(section, [own for own in self.outlines if own not in lone], by_shape=False)
        top = max((fit.quality for fit in fits), default=0)
        fits = [fit for fit in fits if fit.quality >= top - _CLEAR_LEAD]
        hinted = suggested(title, [fit.outline for fit in fits]) if len(fits) > 1 else []
        fits = [fit for fit in fits if fit.outline in hinted] or fits
        fits = best([fit for fit in fits if fit.outline in self.wanted] or fits, lambda fit: 1 + fit.quality)
        if len(fits) == 1:
            return self._add(fits[0], is_named=False)
        self.passed_over.append((section, [fit.outline for fit in fits]))
        return None

    def _continuation(self, section: Section, above: Alignment) -> Alignment | None:
        """More rows, columns or blocks of the table above: under a header of their own, or under none."""
        fit = self._fit(section, above.outline, by_shape=bool(above.columns.by_position))
        # Rows whose key stands on the page before cannot be told by themselves.
        runs_on = fit.columns.pattern == above.columns.pattern and (not section.title or fit.lacks_first_key)
        if not runs_on and not (fit.is_plausible and fit.quality >= above.quality / 2):
            moved = section.beneath(above.section)
            if moved is None:
                return None
            moved.title = [*reversed(above.rows[-1].headings), *moved.title] if above.rows else moved.title
            fit = Alignment(moved, above.outline, above.columns, self.notation)
            lay_rows([fit])
            if not fit.is_plausible and (section.header or section.title or section.first.page):
                return None
        return None if self.prints[-1].repeats(fit) and not fit.lacks_first_key else fit

    def _add(self, fit: Alignment, *, is_named: bool) -> Alignment | None:
        earlier = next((own for own in reversed(self.prints) if own.outline is fit.outline), None)
        if earlier and not earlier.repeats(fit):
            earlier.fits.append(fit)
            self.prints.remove(earlier)
            self.prints.append(earlier)
            return fit
        if earlier and not earlier.is_named and not is_named and [fit.outline] == self.wanted:
            raise InputError(
                f"This looks like {fit.outline.table.name}, and so does {earlier.fits[0].section.place}.",
                "Choose one with --page, or put the table's id above it.",
                fit.section.place,
            )
        if earlier and is_named and not earlier.is_named:
            self.prints.remove(earlier)
            self.passed_over += [(own.section, []) for own in earlier.fits]
        elif earlier and (not is_named or fit.quality < earlier.fits[0].quality - _CLEAR_LEAD):
            self.passed_over.append((fit.section, [fit.outline]))
            return None
        self.prints.append(Print(fit.outline, [fit], is_named))
        return fit

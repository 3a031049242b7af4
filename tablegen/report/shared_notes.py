"""Sets once, under a number, what several tables have to say alike. Each of them then refers to that number."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from tablegen.catalog.bindings import Datum
from tablegen.render.document import Equation
from tablegen.report.assumptions import inferred_names, inferred_reasons, input_values, located_values, value_text
from tablegen.report.own_formulas import inputs_to_name
from tablegen.table.model import Table
from tablegen.table.names import title_of
from tablegen.text import NO_TEXT, Language, Phrase, Run, join, phrase

# In characters. What is shorter, such as "Not predrilled.", is read sooner than a reference is followed.
_SHORTEST_SHARED = 45
_LEAST_SAVED = 70  # by a note, in all of its tables but one
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
# After a long word, a figure or a unit. A shorter word may be an abbreviation.
_FULL_STOP = re.compile(r"(?:(?<=[^\W\d_]{5}\.)|(?<=[)°³²]\.)|(?<=\d\s\w\.)|(?<=\d\s\w\w\.)) (?=[A-ZÀ-Þ])")
_DENSITY = re.compile(r"rho_(?!a)")  # of a member, which a reader always looks for; not that of a declared parameter


class _Remark(NamedTuple):
    """One thing that is said under a table."""

    kind: Literal["sentence", "input", "reason"]
    text: Phrase


class TableNotes(NamedTuple):
    """What stays under one table."""

    paragraphs: list[Phrase]
    inputs: Phrase
    inferred: Phrase
    reference: Phrase


class SharedNotes:
    """The remarks on a booklet's tables.

    `tables` gives the equations that are shown for each. `tabulated` are the inputs that stand with their product.
    """

    def __init__(
        self, tables: Mapping[Table, Sequence[Equation]], tabulated: Collection[Datum], language: Language
    ) -> None:
        self._language = language
        self._inputs = {
            table: input_texts(table, inputs_to_name(table, shown, language), tabulated)
            for table, shown in tables.items()
        }
        self._reasons = {table: inferred_reasons(table) for table in tables}
        # Worked examples keep their premises.
        written = {table: [] if table.is_example else list(_written(table)) for table in tables}
        varied = self._varied(text for texts in written.values() for text in texts)
        cut = {text: self._cut(text) for text in varied}
        differing = self._varied(sentence for sentences in cut.values() for sentence in sentences)
        # What is alike in a note that varies stays together, as its sentences may lean on each other.
        pieces = {text: [join(" ", run) for _, run in groupby(cut[text], differing.__contains__)] for text in varied}
        self._sentences = {
            table: [piece for text in texts for piece in pieces.get(text, [text])] for table, texts in written.items()
        }
        sayers: dict[_Remark, dict[Table, None]] = defaultdict(dict)
        for table, remark in self._shareable():
            sayers[remark][table] = None
        alike: dict[tuple[Table, ...], list[_Remark]] = defaultdict(list)
        for remark, its_tables in sayers.items():
            alike[tuple(its_tables)].append(remark)
        self._notes = [
            (its_tables, remarks)
            for its_tables, remarks in sorted(alike.items(), key=lambda item: -len(item[0]))
            if self._saves_room(len(its_tables), sum(len(self._plain(remark.text)) for remark in remarks))
        ]

    def numbered(self) -> list[Phrase]:
        """Gives the shared notes, each after its number."""
        notes = []
        for number, (tables, remarks) in enumerate(self._notes, 1):
            sentences = [remark.text for remark in remarks if remark.kind == "sentence"]
            inputs = computed_with([remark.text for remark in remarks if remark.kind == "input"])
            reasons = [
                join(" ", [inferred_names(name for table in tables for name in self._reasons[table][text]), text])
                for kind, text in remarks
                if kind == "reason"
            ]
            notes.append(join(" ", [f"({number})", *sentences, inputs, *reasons]))
        return notes

    def of(self, table: Table) -> TableNotes:
        numbers = [number for number, (tables, _) in enumerate(self._notes, 1) if table in tables]
        shared = {remark.text for number in numbers for remark in self._notes[number - 1][1]}
        remains = join(" ", (text for text in self._sentences[table] if text not in shared))
        paragraphs = [*table.notes, *table.caveats] if table.is_example else [remains] * bool(remains)
        said = " ".join(map(self._plain, (title_of(table), *paragraphs)))
        inputs = [text for text in self._inputs[table].values() if text not in shared and not self._is_in(text, said)]
        reasons = self._reasons[table]
        names = inferred_names(name for symbols in reasons.values() for name in symbols)
        inferred = join(" ", [names, *(reason for reason in reasons if reason not in shared)])
        return TableNotes(paragraphs, computed_with(inputs), inferred, _reference(numbers))

    def _shareable(self) -> Iterator[tuple[Table, _Remark]]:
        """Leaves out what has other numbers under another table, since that tells the tables apart."""
        inputs = {table: texts for table, texts in self._inputs.items() if not table.is_example}
        varied = self._varied(text for texts in self._sentences.values() for text in texts)
        varied |= self._varied(text for texts in inputs.values() for text in texts.values())
        for table, sentences in self._sentences.items():
            remarks = [_Remark("sentence", text) for text in sentences if len(self._plain(text)) >= _SHORTEST_SHARED]
            remarks += [_Remark("input", t) for name, t in inputs.get(table, {}).items() if not _DENSITY.match(name)]
            remarks += [_Remark("reason", reason) for reason in self._reasons[table] if reason]
            yield from ((table, remark) for remark in remarks if remark.text not in varied)

    @staticmethod
    def _saves_room(tables: int, length: int) -> bool:
        return length >= _SHORTEST_SHARED and (tables - 1) * length >= _LEAST_SAVED

    def _varied(self, texts: Iterable[Phrase]) -> set[Phrase]:
        """Finds the texts that differ from another only in their numbers."""
        versions: dict[tuple[Run, ...], list[Phrase]] = defaultdict(list)
        for text in dict.fromkeys(texts):
            runs = text.runs(self._language)
            versions[tuple(run if run.position else Run(_NUMBER.sub("#", run.text)) for run in runs)].append(text)
        return {text for alike in versions.values() if len(alike) > 1 for text in alike}

    def _cut(self, text: Phrase) -> list[Phrase]:
        """Cuts a note into its sentences."""
        sentences: list[list[Run]] = [[]]
        for run in text.runs(self._language):
            first, *others = [run.text] if run.position else _FULL_STOP.split(run.text)
            sentences[-1].append(run._replace(text=first))
            sentences += [[Run(other)] for other in others]
        return [Phrase.of(tuple(runs)) for runs in sentences]

    def _plain(self, text: Phrase) -> str:
        return " ".join(text.plain(self._language).split())

    def _is_in(self, value: Phrase, said: str) -> bool:
        return bool(re.search(rf"(?<![\w,]){re.escape(self._plain(value))}(?![.,]?\w)", said))


def _written(table: Table) -> Iterator[Phrase]:
    yield from (text for paragraph in table.paragraphs for text in paragraph)
    yield from () if table.is_chart else table.caveats  # a chart has them in its picture


def input_texts(table: Table, named: Collection[str], tabulated: Collection[Datum]) -> dict[str, Phrase]:
    """Words the inputs. A bare list of several values would say nothing, so it has to say where each holds."""
    texts = {
        given.name: value_text(given) if given.is_unambiguous else located_values(table, given)
        for given in input_values(table)
        if given.name in named and (table.is_example or not all(datum in tabulated for datum in given.data))
    }
    return {name: text for name, text in texts.items() if text}


def computed_with(inputs: Sequence[Phrase]) -> Phrase:
    return phrase("Computed with {values}.", values=join("  ·  ", inputs)) if inputs else NO_TEXT


def _reference(numbers: Sequence[int]) -> Phrase:
    """Words `Notes 1–4, 7 apply too.`"""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    listed = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
    if len(numbers) > 1:
        return phrase("Notes {numbers} apply too.", numbers=listed)
    return phrase("Note {numbers} applies too.", numbers=listed) if numbers else NO_TEXT

"""What the author changed between two revisions of a catalog, as it is written there."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from tablegen.catalog.bindings import Datum, Definition, join_keys
from tablegen.catalog.fields import Axis
from tablegen.catalog.library.choices import all_choices, fastener_of
from tablegen.catalog.schema import Node
from tablegen.catalog.specs import Spec, SpecRow
from tablegen.catalog.workbook.sheets import sheet_name_of
from tablegen.classes import frozen
from tablegen.errors import CellPlace, Place
from tablegen.formula.terms import Input
from tablegen.table.model import Book
from tablegen.table.names import table_name
from tablegen.table.spec_changes import changed_columns, paired_rows
from tablegen.table.wording import key_words, setting_value
from tablegen.text import NO_TEXT, Phrase, join, literal, phrase, symbol


@frozen
class InputPlace:
    """Where an input is written. Its id is the same in both revisions; the rest is for a reader."""

    id: str
    holder: Phrase = field(default=NO_TEXT, compare=False)  # what its sheet or file is for
    words: Phrase = field(default=NO_TEXT, compare=False)  # its row or table there
    sheet: str = field(default="", compare=False)  # as the user has named it, in a catalog workbook


SET = InputPlace("--set", phrase("For all tables"))
_COLUMN, _ROW = phrase("whole column"), phrase("whole row")


@dataclass
class InputChange:
    place: InputPlace
    name: Phrase
    old: Phrase  # empty where there was none
    new: Phrase


class _Written(NamedTuple):
    place: InputPlace
    name: Phrase
    value: object  # what to compare; None if it is left out
    text: Phrase  # what to show


def input_changes(old: Book, new: Book) -> Iterator[InputChange]:
    yield from (_setting_change(name, old, new) for name in new.settings)
    names = old.catalog.specs | new.catalog.specs
    of_specs = (_spec_changes(old.catalog.specs.get(name), new.catalog.specs.get(name)) for name in names)
    # A column that came or went is often a slip in its header, and explains much of the rest.
    yield from sorted(chain(*of_specs), key=lambda change: change.name is not _COLUMN)
    has_files = old.catalog.path.is_dir() and new.catalog.path.is_dir()
    sides: dict[tuple[InputPlace, Phrase], tuple[list[_Written], list[_Written]]] = defaultdict(lambda: ([], []))
    for index, book in enumerate((old, new)):
        for written in _inputs(book, has_files):
            sides[written.place, written.name][index].append(written)
    for (_, name), (before, after) in sides.items():
        gone, come = _only_in(before, after), _only_in(after, before)
        if any(written.value is not None for written in (*gone, *come)):
            texts = (join("; ", [written.text for written in side]) for side in (gone, come))
            yield InputChange((after or before)[0].place, name, *texts)


def _spec_changes(old: Spec | None, new: Spec | None) -> Iterator[InputChange]:
    spec, pairs = new or old, paired_rows(old, new)
    assert spec
    whole = InputPlace(spec.name, sheet_name_of(spec.name) or NO_TEXT, sheet=_sheet(spec.place))
    for names in changed_columns(old, new, pairs) if old and new else ():
        yield InputChange(whole, _COLUMN, *(literal(name) if name else Phrase() for name in names))
    for before, after in pairs:
        if not (before and after):
            yield InputChange(whole, _ROW, _row_words(before, old), _row_words(after, new))
            continue
        for name in (name for name in before if name in after and before[name].value != after[name].value):
            place = replace(whole, id=f"{spec.name} {join_keys(before[name].keys)}", words=_row_words(before, old))
            yield InputChange(place, symbol(name), _value(before[name]), _value(after[name]))


def _row_words(row: SpecRow | None, spec: Spec | None) -> Phrase:
    return join(", ", [key_words(row[name]) for name in spec.key]) if row and spec else Phrase()


def _only_in(these: list[_Written], others: list[_Written]) -> list[_Written]:
    return [written for written in these if all(written.value != other.value for other in others)]


def _setting_change(name: str, old: Book, new: Book) -> InputChange:
    now, about = setting_value(new.catalog.settings[name]), old.catalog.about
    if name not in new.catalog.names():  # it is a convention
        options = (
            all_choices(fastener_of(table.fastener or about.fastener), {**about.conventions, **table.conventions})[name]
            for table in (table.definition for table in old.tables)
        )
        return InputChange(SET, literal(name), literal("; ".join(dict.fromkeys(c.option for c in options))), now)
    terms = (term for table in old.tables for batch in table.batches("result") for term in batch.evaluation.terms)
    read = [datum for term in terms if isinstance(term, Input) and term.name == name for datum in term.origins]
    former = list({datum.value: datum for datum in read if datum.value is not None}.values())
    return InputChange(SET, symbol(name), setting_value(former) if former else Phrase(), now)


def _inputs(book: Book, has_files: bool) -> Iterator[_Written]:
    """Yields each input outside the specs, with its place. A workbook has no files to name."""
    catalog = book.catalog
    about, main = catalog.about, catalog.source.main
    place = InputPlace("catalog.toml" if has_files else "catalog", SET.holder, sheet=_sheet(main.place("title")))
    yield from (_given(place, let) for let in about.let.values())
    if about.fastener:
        yield _word(place, "fastener", about.fastener.text)
    place = replace(place, sheet=_sheet(main.place("conventions")))
    for name, default in all_choices(fastener_of(about.fastener), {}).items():
        option = about.conventions.get(name, default).option
        yield _Written(place, literal(name), None if option == default.option else option, literal(option))
    for table, made in zip(catalog.as_written or catalog.tables, catalog.tables, strict=True):
        assert table.id and table.id.place
        family = [each for each in book.tables if each.definition is made]
        title = table_name(family[0]) if len(family) == 1 else _title(made) or literal(table.id.texts[0])
        identifier = Path(table.id.place.file).name if has_files else table.id.texts[0]
        yield from _node_inputs(table, InputPlace(identifier, words=title, sheet=_sheet(table.id.place)))


def _sheet(place: Place) -> str:
    return place.sheet if isinstance(place, CellPlace) else ""


def _title(node: Node) -> Phrase:
    """Gives a title with symbols for the values that it quotes."""
    return join(
        " ", [text.filled([symbol(name.partition(":")[0]) for name in text.placeholders]) for text in node.title]
    )


def _node_inputs(node: Node, place: InputPlace) -> Iterator[_Written]:
    yield from _own_inputs(node, place)
    for number, child in enumerate(node.children(), 1):
        if child.joint and not child.name:
            yield _unnamed_joint(child, child.joint.text, place)
        else:
            name = child.name or str(number)
            words = join(", ", [place.words, _title(child) or (symbol(child.symbol) if child.symbol else name)])
            yield from _node_inputs(child, replace(place, id=f"{place.id} {name}", words=words))


def _own_inputs(node: Node, place: InputPlace) -> Iterator[_Written]:
    words = {
        "joint": node.joint.text if node.joint else "",
        "washer": "true" if node.washer else "",
        "results": "; ".join(node.results),
        "fastener": node.fastener.text if node.fastener else "",
        "value": node.value.text if node.value else "",
        "show": node.show.text if node.show else "",
        **{name: choice.option for name, choice in node.conventions.items()},
    }
    yield from (_given(place, let) for let in node.let.values())
    yield from (_series(place, axis) for axis in node.over if axis.values and node.joint)
    yield from (_word(place, name, text) for name, text in words.items() if text)


def _unnamed_joint(node: Node, joint: str, place: InputPlace) -> _Written:
    """Takes a joint with all beside it as one input, since its position shifts when another is put before it."""
    beside = [written for written in _own_inputs(node, place) if written.name != literal("joint")]
    text = join(", ", [literal(joint), *(join(" = ", [written.name, written.text]) for written in beside)])
    return _Written(place, literal("joint"), (joint, {written.name: written.value for written in beside}), text)


def _word(place: InputPlace, name: str, text: str) -> _Written:
    return _Written(place, literal(name), text, literal(text))


def _series(place: InputPlace, axis: Axis) -> _Written:
    return _Written(place, symbol(axis.name), [datum.value for datum in axis.values], setting_value(axis.values))


def _given(place: InputPlace, given: Datum | Definition) -> _Written:
    if isinstance(given, Definition):
        return _Written(place, symbol(given.name), given.expression.text, literal(given.expression.text))
    return _Written(place, symbol(given.name), given.value, _value(given))


def _value(datum: Datum) -> Phrase:
    return Phrase() if datum.value is None else setting_value([datum])

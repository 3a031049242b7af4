"""What the author changed between two revisions of a catalog, as it is written there."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tablegen.catalog.bindings import Datum, Definition, join_keys
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.fields import Axis
from tablegen.catalog.library.choices import all_choices, fastener_of
from tablegen.catalog.schema import Node
from tablegen.formula.terms import Input
from tablegen.table.model import Book
from tablegen.table.wording import setting_value
from tablegen.text import Phrase, join, literal, symbol


@dataclass
class InputChange:
    place: str
    name: Phrase
    old: Phrase  # empty where there was none
    new: Phrase


class _Written(NamedTuple):
    place: str
    name: Phrase
    value: object  # what to compare; None if it is left out
    text: Phrase  # what to show


def input_changes(old: Book, new: Book) -> Iterator[InputChange]:
    yield from (_setting_change(name, old, new) for name in new.settings)
    has_files = old.catalog.path.is_dir() and new.catalog.path.is_dir()
    sides: dict[tuple[str, Phrase], tuple[list[_Written], list[_Written]]] = defaultdict(lambda: ([], []))
    for index, book in enumerate((old, new)):
        for written in _inputs(book.catalog, has_files):
            sides[written.place, written.name][index].append(written)
    for key, (before, after) in sides.items():
        gone, come = _only_in(before, after), _only_in(after, before)
        if any(written.value is not None for written in (*gone, *come)):
            yield InputChange(*key, *(join("; ", [written.text for written in side]) for side in (gone, come)))


def _only_in(these: list[_Written], others: list[_Written]) -> list[_Written]:
    return [written for written in these if all(written.value != other.value for other in others)]


def _setting_change(name: str, old: Book, new: Book) -> InputChange:
    now, about = setting_value(new.catalog.settings[name]), old.catalog.about
    if name not in new.catalog.names():  # it is a convention
        options = (
            all_choices(fastener_of(table.fastener or about.fastener), {**about.conventions, **table.conventions})[name]
            for table in (table.definition for table in old.tables)
        )
        return InputChange("--set", literal(name), literal("; ".join(dict.fromkeys(c.option for c in options))), now)
    terms = (term for table in old.tables for batch in table.batches("result") for term in batch.evaluation.terms)
    read = [datum for term in terms if isinstance(term, Input) and term.name == name for datum in term.origins]
    former = list({datum.value: datum for datum in read if datum.value is not None}.values())
    return InputChange("--set", symbol(name), setting_value(former) if former else Phrase(), now)


def _inputs(catalog: Catalog, has_files: bool) -> Iterator[_Written]:
    """Yields each input with its place. A workbook has no files to name."""
    for spec in catalog.specs.values():
        for row in spec.rows.values():
            for name in spec.columns or spec.key:
                yield _given(f"{spec.name} {join_keys(row[name].keys)}", row[name])
    about, place = catalog.about, "catalog.toml" if has_files else "catalog"
    yield from (_given(place, let) for let in about.let.values())
    if about.fastener:
        yield _word(place, "fastener", about.fastener.text)
    for name, default in all_choices(fastener_of(about.fastener), {}).items():
        option = about.conventions.get(name, default).option
        yield _Written(place, literal(name), None if option == default.option else option, literal(option))
    for table in catalog.as_written or catalog.tables:
        assert table.id and table.id.place
        yield from _node_inputs(table, Path(table.id.place.file).name if has_files else table.id.texts[0])


def _node_inputs(node: Node, place: str) -> Iterator[_Written]:
    yield from _own_inputs(node, place)
    for number, child in enumerate(node.children(), 1):
        if child.joint and not child.name:
            yield _unnamed_joint(child, child.joint.text, place)
        else:
            yield from _node_inputs(child, f"{place} {child.name or number}")


def _own_inputs(node: Node, place: str) -> Iterator[_Written]:
    words = {
        "joint": node.joint.text if node.joint else "",
        "washer": "true" if node.washer else "",
        "results": "; ".join(node.results),
        "fastener": node.fastener.text if node.fastener else "",
        "value": node.value.text if node.value else "",
        **{name: choice.option for name, choice in node.conventions.items()},
    }
    yield from (_given(place, let) for let in node.let.values())
    yield from (_series(place, axis) for axis in node.over if axis.values and node.joint)
    yield from (_word(place, name, text) for name, text in words.items() if text)


def _unnamed_joint(node: Node, joint: str, place: str) -> _Written:
    """Takes a joint with all beside it as one input, since its position shifts when another is put before it."""
    beside = [written for written in _own_inputs(node, place) if written.name != literal("joint")]
    text = join(", ", [literal(joint), *(join(" = ", [written.name, written.text]) for written in beside)])
    return _Written(place, literal("joint"), (joint, {written.name: written.value for written in beside}), text)


def _word(place: str, name: str, text: str) -> _Written:
    return _Written(place, literal(name), text, literal(text))


def _series(place: str, axis: Axis) -> _Written:
    return _Written(place, symbol(axis.name), [datum.value for datum in axis.values], setting_value(axis.values))


def _given(place: str, given: Datum | Definition) -> _Written:
    if isinstance(given, Definition):
        return _Written(place, symbol(given.name), given.expression.text, literal(given.expression.text))
    return _Written(place, symbol(given.name), given.value, Phrase() if given.value is None else setting_value([given]))

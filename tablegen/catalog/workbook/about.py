"""The sheets Catalog and Conventions, read as what catalog.toml and the theme would say."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from tablegen.catalog.fields import require_name
from tablegen.catalog.library import library
from tablegen.catalog.schema import FORMAT, HEAD_SHAPES, PAPERS
from tablegen.catalog.workbook.cells import TypedCell
from tablegen.catalog.workbook.forms import FormRow, Written, read_form, table_at, unit_for, written
from tablegen.errors import InputError, suggest
from tablegen.read.grid import Grid
from tablegen.read.records import name_and_unit
from tablegen.text import LANGUAGES
from tablegen.tomlfile.located import Origin, TomlTable

TEXTS = ("title", "subtitle", "approval", "code", "publication", "notice", "introduction")
_COLOURS = ("accent", "tint")
_SWITCHES = ("crop_marks", "cmyk")
_OF_THE_THEME = ("footer", "paper", "logo", *_COLOURS, "bleed", *_SWITCHES)
_SETTINGS = (*TEXTS, "language", "fastener", "head_shape", "accept", *_OF_THE_THEME)
_DESIGN_SITUATION = ("service_class", "duration")
_SHOWS_A_PICTURE = "#VALUE!"  # what Excel stores in a cell into which a picture was placed


class AboutSheet:
    def __init__(self, grid: Grid, tabulated: Collection[str]) -> None:
        """`tabulated` are the names of the specs' columns, of which the sheet may choose a row."""
        form = read_form(grid, ["name", "value"], has_help=True)
        self.place = form.place
        self._rows: dict[str, FormRow] = {}
        for row in form.rows:
            name = name_and_unit(row.required("name").entry)[0]
            _require_known(name, [*_SETTINGS, *library().inputs, *_DESIGN_SITUATION, *tabulated], row["name"])
            if name in self._rows and row.is_filled("value") and self._rows[name].is_filled("value"):
                problem = f"'{name}' also stands in row {self._rows[name].place.row}."
                raise InputError(problem, "Delete one of the two.", row["name"].place)
            if name not in self._rows or row.is_filled("value"):
                self._rows[name] = row

    def about(self) -> TomlTable:
        entries = [written("format", FORMAT, self.place), *self._texts(TEXTS)]
        if not any(key == "title" for key, _, _ in entries):
            place = self._rows["title"]["value"].place if "title" in self._rows else self.place
            raise InputError("The catalog has no title.", "Give it one, in a row with the name 'title'.", place)
        if cell := self._value("language"):
            entries.append(written("languages", [cell.choice(LANGUAGES, "language")], cell.place))
        if cell := self._value("fastener"):
            entries.append(written("fastener", cell.choice(library().fasteners, "fastener"), cell.place))
        if cell := self._value("head_shape"):
            entries.append(written("product", [{"head": cell.choice(HEAD_SHAPES, "shape of head")}], cell.place))
        if cell := self._value("accept"):
            entries.append(written("accept", cell.words(), cell.place))
        inputs = [_input(name, row) for name, row in self._rows.items() if name not in _SETTINGS and row["value"]]
        return table_at(self.place, [*entries, ("let", table_at(self.place, inputs), Origin.at(self.place))])

    def theme(self) -> TomlTable:
        entries = [written("format", FORMAT, self.place), *self._texts(["footer"])]
        if cell := self._value("paper"):
            entries.append(written("paper", cell.choice(PAPERS, "size of paper"), cell.place))
        if (cell := self._value("logo")) and cell.entry.text != _SHOWS_A_PICTURE:
            entries.append(written("logo", cell.text(), cell.place))
        colours = [written(name, _colour(cell), cell.place) for name in _COLOURS if (cell := self._value(name))]
        press = [written(name, cell.truth(), cell.place) for name in _SWITCHES if (cell := self._value(name))]
        if cell := self._value("bleed"):
            press.append(written("bleed", replace(cell, name="bleed").number(), cell.place))
        for name, table in {"colours": colours, "press": press}.items():
            entries.append((name, table_at(self.place, table), Origin.at(self.place)))
        return table_at(self.place, entries)

    def _value(self, name: str) -> TypedCell | None:
        return self._rows[name]["value"] if name in self._rows else None

    def _texts(self, names: Collection[str]) -> Iterator[Written]:
        for name, row in self._rows.items():
            if name in names and row.is_filled("value"):
                yield written(name, row.wording("value"), row["value"].place)


def _require_known(name: str, known: list[str], cell: TypedCell) -> None:
    if name not in known:
        remedy = f"{suggest(name, known)} A note of your own goes into another column."
        raise InputError(f"Nothing reads '{name}'.", remedy, cell.place)


def _input(name: str, row: FormRow) -> Written:
    cell, entry = replace(row["value"], name=name), library().inputs.get(require_name(name, row["name"].place))
    unit = unit_for(row["name"].entry) or (entry and entry.unit)
    let: dict[str, object] = {"value": cell.number()} if unit or cell.entry.is_number else {"text": cell.text()}
    # The library's inputs are in the kernel's units, which need no mention.
    let |= {"unit": unit.label} if unit and not (entry and unit.factor == 1) else {}
    return written(name, let["value"] if list(let) == ["value"] else let, cell.place)


def _colour(cell: TypedCell) -> str:
    text = cell.text()
    if found := re.fullmatch(r"#?([0-9a-fA-F]{6})", text):
        return f"#{found[1].lower()}"
    shares = re.fullmatch(r"(?:rgb)?[ (]*(\d{1,3})[,; ]+(\d{1,3})[,; ]+(\d{1,3})\)?", text, re.IGNORECASE)
    if shares and max(map(int, shares.groups())) < 256:
        return "#" + bytes(map(int, shares.groups())).hex()
    inks = re.fullmatch(r"(?:cmyk)?[ (]*" + "[%,;/ ]+".join([r"(\d{1,3})"] * 4) + r"[ %)]*", text, re.IGNORECASE)
    if inks and max(map(int, inks.groups())) <= 100:
        return f"cmyk({', '.join(inks.groups())})"
    remedy = (
        "Write it as Excel shows it under More Colors, as in #17486b, as red; green; blue, as in 23; 72; 107, "
        "or as C; M; Y; K in percent."
    )
    raise InputError(f"'{text}' is no colour.", remedy, cell.place)


def conventions_on(grid: Grid) -> TomlTable:
    """Reads the options that were chosen. An empty cell leaves the default."""
    form = read_form(grid, ["convention", "option"], has_help=True)
    chosen: dict[str, Written] = {}
    for row in (row for row in form.rows if row["option"]):
        name = row.required("convention").choice(library().conventions, "convention")
        if name in chosen:
            problem = f"'{name}' also stands in row {chosen[name][2].place().row}."
            raise InputError(problem, "Delete one of the two.", row["convention"].place)
        chosen[name] = written(name, option_in(row["option"], name), row["option"].place)
    return table_at(form.place, chosen.values())


def option_in(cell: TypedCell, convention: str) -> str:
    return cell.choice(library().conventions[convention].options, f"option of {convention}")

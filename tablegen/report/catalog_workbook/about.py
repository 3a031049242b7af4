"""The sheets Catalog and Conventions."""

from collections.abc import Iterator, Mapping

from tablegen.catalog.library import library
from tablegen.catalog.library.entries import Convention
from tablegen.catalog.schema import HEAD_SHAPES, PAPERS
from tablegen.catalog.workbook.cells import NO, YES
from tablegen.catalog.workbook.sheets import SHEET_NAMES, mark
from tablegen.locale import LANGUAGES
from tablegen.render.form import Choices, Field, FormColumn, FormKey, FormRow, FormSheet, Heading, Listed
from tablegen.render.theme import Theme
from tablegen.report.catalog_workbook.lists import Lists, said, translation_into
from tablegen.report.catalog_workbook.specs import label_of
from tablegen.text import NO_TEXT, Phrase, join, literal, phrase
from tablegen.tomlfile.located import TomlTable
from tablegen.units import UNITS, parse_unit

_SPARE_INPUTS = 4
_TEXTS = {
    "title": (phrase("Title"), NO_TEXT),
    "subtitle": (phrase("Subtitle"), NO_TEXT),
    "approval": (phrase("Approval"), NO_TEXT),
    "code": (phrase("Design standard"), NO_TEXT),
    "notice": (phrase("Notice"), phrase("Stands on every page. Replace it once the numbers are yours and checked.")),
    "introduction": (phrase("Introduction"), NO_TEXT),
}
_LOGO = phrase("Insert it as a picture anywhere on this sheet, or name a PNG, JPEG or SVG file beside this workbook.")
_HEAD = phrase("For the drawing of the screws. If empty, it leaves the shape open.")
_ACCEPT = phrase("Names of inputs whose values are meant, although the build calls them implausible.")


def about_sheet(about: TomlTable, theme: TomlTable, tabulated: Mapping[str, Listed | None], lists: Lists) -> FormSheet:
    """`tabulated` has the names of the specs' columns, and for each first column the list of its values."""

    def text(name: str, label: Phrase, advice: Phrase, given: TomlTable = about) -> FormRow:
        versions = lists.versions(_as_one(given.get(name, ""), lists))
        return [label, FormKey(name), *(Field(version, is_text=True) for version in versions), advice]

    def single(name: str, label: Phrase, value: str, choices: Choices | None, advice: Phrase = NO_TEXT) -> FormRow:
        return [label, FormKey(name), Field(value, choices, is_text=True), *[NO_TEXT] * len(lists.others), advice]

    fastener = lists.item("fastener", about["fastener"]) if "fastener" in about else ""
    accent = theme.get("colours", {}).get("accent", Theme().colours.accent)
    heads = [product["head"] for product in about.get("product", [])]
    yes_or_no = [word.plain(lists.language) for word in (YES, NO)]
    rows: list[FormRow] = [
        Heading(phrase("The publication")),
        *(text(name, *words) for name, words in _TEXTS.items()),
        single("language", phrase("Language"), lists.language, list(LANGUAGES), phrase("--lang picks another.")),
        Heading(phrase("Your brand")),
        text("footer", phrase("Company"), phrase("Stands at the foot of every page."), theme),
        single("accent", phrase("Colour"), accent, None, phrase("As #17486b, as red; green; blue, or as C; M; Y; K.")),
        single("logo", phrase("Logo"), "", None, _LOGO),
        single("paper", phrase("Paper"), theme.get("paper", Theme().paper), list(PAPERS)),
        Heading(phrase("For a print shop")),
        [phrase("Bleed"), FormKey("bleed [mm]"), Field(), *[NO_TEXT] * len(lists.others), phrase("Usually 3.")],
        single("crop_marks", phrase("Crop marks"), "", yes_or_no),
        single("cmyk", literal("CMYK"), "", yes_or_no, phrase("If empty: yes, where the colour is given as CMYK.")),
        Heading(phrase("For all tables")),
        single(
            "fastener",
            phrase("Fastener"),
            fastener,
            lists.listed("fastener"),
            phrase("For the tables that name none. If empty: screw."),
        ),
        *(single("head_shape", phrase("Shape of the head"), head, list(HEAD_SHAPES), _HEAD) for head in heads),
        *_inputs(about.get("let", {}), tabulated, lists),
        single("accept", phrase("Unusual values"), "; ".join(about.get("accept", [])), None, _ACCEPT),
    ]
    columns = [
        FormColumn(NO_TEXT, width=23),
        FormColumn(phrase("Name"), "name", 25),
        FormColumn(phrase("Value"), "value", 44),
        *(FormColumn(translation_into(other), f"value.{other}", 44) for other in lists.others),
        FormColumn(phrase("Help"), width=58),
    ]
    advice = [
        phrase("Fill in the yellow cells of each sheet and save. Then run: tablegen build, with this file's name."),
        phrase("Keep the grey names, by which the sheets are read. You may add rows, columns and sheets of your own."),
    ]
    return FormSheet(SHEET_NAMES["catalog"], phrase("Your catalog"), advice, columns, rows, mark("catalog"))


def _as_one(text: str | Mapping[str, str] | list[str | Mapping[str, str]], lists: Lists) -> str | Mapping[str, str]:
    """Joins paragraphs, since a cell holds one."""
    if not isinstance(text, list):
        return text
    by_language = zip([lists.language, *lists.others], zip(*map(lists.versions, text), strict=True), strict=False)
    return {language: joined for language, parts in by_language if (joined := " ".join(filter(None, parts)))} or ""


def _inputs(lets: TomlTable, tabulated: Mapping[str, Listed | None], lists: Lists) -> Iterator[FormRow]:
    """Yields the starter's inputs, the density of each material, and rows for any other input."""
    inputs, gap = library().inputs, [NO_TEXT] * len(lists.others)
    densities = [name for name, entry in inputs.items() if entry.unit is UNITS["kg/m³"] and entry.title]
    densities = [name for name in densities if name not in tabulated]
    for name in dict.fromkeys([*lets, *densities]):
        let = lets[name] if isinstance(lets.get(name), dict) else {"value": lets.get(name)}
        unit = parse_unit(str(let["unit"])) if "unit" in let else inputs[name].unit if name in inputs else None
        value = let.get("text", let.get("value"))
        # The library's own default comes with its source.
        value = None if name in inputs and value == inputs[name].default else value
        label, advice = phrase("Density") if name in densities else phrase("Input"), label_of(name)
        if listed := tabulated.get(name):
            label, advice = (
                advice,
                phrase("A row of the sheet {sheet}, where you can add your own.", sheet=listed.sheet),
            )
        yield [
            label,
            FormKey(f"{name} [{unit.label}]" if unit else name),
            Field(value, tabulated.get(name)),
            *gap,
            advice,
        ]
    for index in range(_SPARE_INPUTS):
        advice = NO_TEXT if index else phrase("Choose its name from the list. The last sheet explains them all.")
        yield [phrase("A further input"), Field(None, lists.listed("input")), Field(), *gap, advice]


def conventions_sheet(chosen: Mapping[str, str], lists: Lists) -> FormSheet:
    rows: list[FormRow] = []
    for name, convention in library().conventions.items():
        first, *others = (_option(name, convention, option) for option in convention.options)
        choice = Field(chosen.get(name), list(convention.options), is_text=True)
        rows += [
            Heading(convention.title),
            [FormKey(name), choice, *first],
            *([NO_TEXT, NO_TEXT, *row] for row in others),
        ]
    columns = [
        FormColumn(phrase("Convention"), "convention", 22),
        FormColumn(phrase("Your choice"), "option", 22),
        FormColumn(phrase("Options"), width=30),
        FormColumn(phrase("What the option means, as it will stand under the tables"), width=90),
        FormColumn(phrase("Source"), width=36),
    ]
    advice = [
        phrase("An empty cell takes the default, which follows EN 1995-1-1 wherever that has a rule."),
        phrase("Choose another option only where your approval allows it."),
    ]
    title = phrase("How the capacities are worked out")
    return FormSheet(SHEET_NAMES["conventions"], title, advice, columns, rows, mark("conventions"))


def _option(topic: str, convention: Convention, name: str) -> list[Phrase]:
    takers = [said(each.title) for each in library().fasteners.values() if each.defaults.get(topic) == name]
    label = phrase("{option} (default for {x})", option=name, x=join(", ", takers)) if takers else literal(name)
    label = phrase("{option} (default)", option=name) if name == convention.default else label
    return [label, said(convention.options[name].sentence), convention.options[name].source]

"""The look of all outputs: colours, font, logo, paper and footer, and what a press needs."""

import re
import warnings
from dataclasses import field
from functools import cached_property
from importlib.resources import files
from importlib.util import find_spec
from math import dist
from pathlib import Path
from typing import Annotated

from pydantic import Field, PlainValidator, ValidationInfo

from tablegen.catalog.fields import FixedText
from tablegen.catalog.schema import LOGO_SUFFIXES, ChartSize, Paper
from tablegen.classes import frozen
from tablegen.errors import InputError, InputWarning, Place, suggest
from tablegen.read.grid import Picture
from tablegen.render.inks import Inks, Light, ProcessColour, known_inks, light_of
from tablegen.text import NO_TEXT, Language, Phrase
from tablegen.tomlfile import TomlFile, inside
from tablegen.tomlfile.validation import Strict, as_written, field_origin, validate

FORMAT = 1
HOUSE_FONT = "Source Sans Pro"
POINTS_PER_MM = 72 / 25.4
PAPER_MM = {"a4": (210, 297), "a5": (148, 210), "a3": (297, 420), "letter": (215.9, 279.4)}
WIDEST_BLEED = 10  # mm, by which the templates let a colour overhang the paper

_LEAST_CONTRAST = 2  # against white, as WCAG measures it: a yellow has less, and an orange more
_LEAST_INK = 0.01  # a colour with no more of any ink was typed in fractions, as no press holds such a screen
_LEAST_DISTANCE = 70  # between two curves in RGB; the nearest two of the default palette are 79 apart
_RGB = re.compile(r"#[0-9a-fA-F]{6}")
_CMYK = re.compile(r"cmyk *\(" + ",".join([r" *(\d+(?:\.\d+)?) *%? *"] * 4) + r"\)", re.IGNORECASE)


def _colour(given: object, info: ValidationInfo) -> str:
    """Reads "#rrggbb", "cmyk(c, m, y, k)", or both in one text."""
    text = given if isinstance(given, str) else ""
    on_screen, shares = _RGB.search(text), _CMYK.search(text)
    inks = tuple(float(share) / 100 for share in shares.groups()) if shares else ()
    rest = _CMYK.sub("", _RGB.sub("", text, count=1), count=1).strip()
    if rest or not (on_screen or inks) or any(ink > 1 for ink in inks):
        raise InputError(
            f"{as_written(given)} does not fit '{info.field_name}'.",
            'Write a colour as "#17486b", in percent as "cmyk(100, 60, 10, 40)", or as both in one text.',
            field_origin(info).place(),
        )
    if 0 < max(inks, default=0) <= _LEAST_INK and "%" not in text:
        percents = ", ".join(f"{ink * 10_000:g}" for ink in inks)
        raise InputError(
            f"{as_written(given)} is nearly white, since the inks of '{info.field_name}' are in percent.",
            f'Write "cmyk({percents})". If so little ink is meant, put % behind the numbers.',
            field_origin(info).place(),
        )
    rgb = on_screen[0] if on_screen else ""
    return ProcessColour.of(inks, rgb) if inks else rgb


Colour = Annotated[str, PlainValidator(_colour)]


class Colours(Strict):
    accent: Colour = "#17486b"
    ink: Colour = "#1c2126"
    muted: Colour = "#636c75"
    tint: Colour = "#eef2f5"
    # Blues and oranges only, which colour-blind readers tell apart; neighbours differ in lightness, for greyscale.
    palette: Annotated[list[Colour], Field(min_length=1)] = [
        "#17486b",
        "#d9730d",
        "#1c2126",
        "#4b9fd5",
        "#8a3a12",
        "#7d868e",
    ]

    def of_curve(self, index: int) -> str:
        """Without a palette of its own, a theme draws in its accent, and then in the colours that differ from that."""
        colours = self.palette
        if "palette" not in self.model_fields_set:
            others = (each for each in colours[1:] if dist(light_of(each), light_of(self.accent)) > _LEAST_DISTANCE)
            colours = [self.accent, *others]
        return colours[index % len(colours)]

    def listed(self) -> list[str]:
        return [self.accent, self.ink, self.muted, self.tint, *self.palette]

    def known_inks(self) -> dict[Light, Inks]:
        return known_inks(self.ink, self.muted, self.listed())


class _Font(Strict):
    family: str = ""
    files: list[str] = []


class ChartStyle(Strict):
    size: ChartSize = [160, 85]
    font_size: Annotated[float, Field(ge=4, le=40)] = 9
    transparent: bool = False


class Press(Strict):
    bleed: Annotated[float, Field(ge=0, le=WIDEST_BLEED)] = 0
    crop_marks: bool = False
    cmyk: bool = False

    def __bool__(self) -> bool:
        return bool(self.bleed or self.crop_marks or self.cmyk)


class _ThemeFile(Strict):
    format: int
    paper: Paper = "a4"
    logo: str = ""
    footer: FixedText = Phrase()
    colours: Colours = Colours()
    font: _Font = _Font()
    chart: ChartStyle = ChartStyle()
    press: Press = Press()


@frozen
class Theme:
    colours: Colours = field(default_factory=Colours)
    chart: ChartStyle = field(default_factory=ChartStyle)
    paper: str = "a4"
    footer: Phrase = NO_TEXT
    logo: Picture | None = None
    family: str = HOUSE_FONT
    user_fonts: tuple[Path, ...] = ()
    press: Press = field(default_factory=Press)

    @property
    def font_files(self) -> list[Path]:
        return [*self.user_fonts, *_bundled_fonts()]

    @cached_property
    def breadth(self) -> float:
        """How much wider than the house font its font runs, by which the widths of columns are estimated."""
        if self.family == HOUSE_FONT and not self.user_fonts:
            return 1.0
        from tablegen.render.fonts import Advances

        own, house = Advances(self.font_files, self.families), Advances(_bundled_fonts(), [HOUSE_FONT])
        return max(1.0, sum(own[char] for char in "0ean") / sum(house[char] for char in "0ean"))

    @property
    def families(self) -> list[str]:
        """In the order in which a glyph is looked for."""
        return list(dict.fromkeys([self.family, HOUSE_FONT, "DejaVu Sans"]))


@frozen
class Style:
    """What every renderer needs besides its content."""

    language: Language
    theme: Theme

    def plain(self, text: Phrase) -> str:
        return text.plain(self.language)


def load_theme(file: TomlFile, logo: Picture | None = None) -> Theme:
    """Reads a theme. `logo` is a picture that came with it, and serves unless the theme names a file."""
    file.require_format(FORMAT)
    path, given = file.path, validate(_ThemeFile, file.data)
    if given.logo:
        named = _beside(path, given.logo, LOGO_SUFFIXES, file.place("logo"))
        logo = Picture(named.read_bytes(), named.suffix.lower(), Place(named))
    places = [file.place("font", "files", index) for index in range(len(given.font.files))]
    fonts = tuple(_beside(path, name, (".ttf", ".otf"), at) for name, at in zip(given.font.files, places, strict=True))
    families = [*map(_family_of, fonts, places), HOUSE_FONT, "DejaVu Sans"]
    family = given.font.family or families[0]
    if family not in families:
        raise InputError(
            f"No font file holds the family '{family}'.",
            f"Copy its .ttf files beside the theme, and list them under `files`. {suggest(family, families)}",
            file.place("font", "family"),
        )
    _warn_of_pale_accent(given.colours.accent, file.place("colours", "accent"))
    return Theme(given.colours, given.chart, given.paper, given.footer, logo, family, fonts, _press(given, file))


def _warn_of_pale_accent(accent: str, place: Place) -> None:
    red, green, blue = ((value / 255) ** 2.2 for value in light_of(accent))
    if 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05) < _LEAST_CONTRAST:
        problem = f"Headings and arrows in the colour {accent} are hard to read on white."
        warnings.warn(f"{place}: {problem} Choose a darker shade of it.", InputWarning, stacklevel=2)


def _press(given: _ThemeFile, file: TomlFile) -> Press:
    """Turns CMYK on where a colour is given in it, unless the theme says otherwise."""
    inks: dict[str, Inks] = {}
    for colour in given.colours.listed():
        # In the PDF, only its look on a screen tells one colour from another.
        if isinstance(colour, ProcessColour) and inks.setdefault(colour.lower(), colour.inks) != colour.inks:
            problem = f"Two colours have different inks, but both look like {colour} on a screen."
            raise InputError(problem, "Give them the same inks, or each its own #rrggbb.", file.place("colours"))
    is_said = "cmyk" in given.press.model_fields_set
    return given.press if is_said else given.press.model_copy(update={"cmyk": bool(inks)})


def _beside(theme: Path, name: str, suffixes: tuple[str, ...], place: Place) -> Path:
    path = inside(theme.parent, theme.parent / name.replace("\\", "/"), place)
    if not path.is_file() or path.suffix.lower() not in suffixes:
        raise InputError(
            f"'{name}' is not a file here, or of the wrong kind.", f"Give a {', '.join(suffixes)} file.", place
        )
    return path


def _family_of(font: Path, place: Place) -> str:
    from tablegen.render.fonts import FontFile

    try:
        file = FontFile(font)
        file.advance("0")
        return file.family
    except Exception:  # a damaged font fails in any of its tables, each in its own way
        raise InputError(f"{font.name} is not a font.", "Copy the file again.", place) from None


def house_font(weight: str) -> Path:
    return Path(str(files("font_source_sans_pro"))) / "files" / f"SourceSansPro-{weight}.ttf"


def _bundled_fonts() -> list[Path]:
    package = find_spec("matplotlib")  # importing it would take a quarter of a second
    assert package and package.origin
    fallback = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
    return [
        *map(house_font, ("Regular", "Semibold")),
        *(fallback / name for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")),
    ]

"""The look of all outputs: colours, font, logo, paper and footer."""

from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import Annotated

from pydantic import Field

from tablegen.catalog.fields import FixedText
from tablegen.catalog.schema import LOGO_SUFFIXES, ChartSize, Paper
from tablegen.errors import InputError, Place, suggest
from tablegen.read.grid import Picture
from tablegen.text import NO_TEXT, Language, Phrase
from tablegen.tomlfile import TomlFile, inside
from tablegen.tomlfile.validation import Strict, validate

FORMAT = 1
HOUSE_FONT = "Source Sans Pro"
PAPER_MM = {"a4": (210, 297), "a5": (148, 210), "a3": (297, 420), "letter": (215.9, 279.4)}

Colour = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]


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
        return self.palette[index % len(self.palette)]


class _Font(Strict):
    family: str = ""
    files: list[str] = []


class ChartStyle(Strict):
    size: ChartSize = [160, 85]
    font_size: Annotated[float, Field(ge=4, le=40)] = 9
    transparent: bool = False


class _ThemeFile(Strict):
    format: int
    paper: Paper = "a4"
    logo: str = ""
    footer: FixedText = Phrase()
    colours: Colours = Colours()
    font: _Font = _Font()
    chart: ChartStyle = ChartStyle()


@dataclass(frozen=True)
class Theme:
    colours: Colours = field(default_factory=Colours)
    chart: ChartStyle = field(default_factory=ChartStyle)
    paper: str = "a4"
    footer: Phrase = NO_TEXT
    logo: Picture | None = None
    family: str = HOUSE_FONT
    user_fonts: tuple[Path, ...] = ()

    @property
    def font_files(self) -> list[Path]:
        return [*self.user_fonts, *_bundled_fonts()]

    @cached_property
    def breadth(self) -> float:
        """How much wider than the house font its font runs, by which the widths of columns are estimated."""
        from matplotlib.ft2font import FT2Font, LoadFlags

        def width(path: Path) -> float:
            font = FT2Font(str(path))
            return sum(font.load_char(ord(char), LoadFlags.NO_SCALE).horiAdvance for char in "0ean") / font.units_per_EM

        chosen = next(path for path in self.font_files if FT2Font(str(path)).family_name == self.family)
        return max(1.0, width(chosen) / width(_bundled_fonts()[0]))

    @property
    def families(self) -> list[str]:
        """In the order in which a glyph is looked for."""
        return list(dict.fromkeys([self.family, HOUSE_FONT, "DejaVu Sans"]))


@dataclass(frozen=True)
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
    return Theme(given.colours, given.chart, given.paper, given.footer, logo, family, fonts)


def _beside(theme: Path, name: str, suffixes: tuple[str, ...], place: Place) -> Path:
    path = inside(theme.parent, theme.parent / name.replace("\\", "/"), place)
    if not path.is_file() or path.suffix.lower() not in suffixes:
        raise InputError(
            f"'{name}' is not a file here, or of the wrong kind.", f"Give a {', '.join(suffixes)} file.", place
        )
    return path


def _family_of(font: Path, place: Place) -> str:
    from matplotlib.ft2font import FT2Font

    try:
        return FT2Font(str(font)).family_name
    except (RuntimeError, OSError):
        raise InputError(f"{font.name} is not a font.", "Copy the file again.", place) from None


def _bundled_fonts() -> list[Path]:
    house = Path(str(files("font_source_sans_pro"))) / "files"
    fallback = Path(str(files("matplotlib"))) / "mpl-data" / "fonts" / "ttf"
    return [
        *(house / f"SourceSansPro-{weight}.ttf" for weight in ("Regular", "Semibold")),
        *(fallback / name for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")),
    ]

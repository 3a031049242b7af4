"""The named styles. A layout program maps them to its own, so nothing else carries a font, size or colour."""

from tablegen.classes import frozen
from tablegen.render.layout import BANNER_BAR, BANNER_FILL
from tablegen.render.theme import Style
from tablegen.render.word.markup import TWIPS_PER_MM, TWIPS_PER_POINT, rule, shading, style_id, tag

TABLE_TYPE = 8.5  # pt
TABLE_STYLE, SHORT_TABLE_STYLE = "Load Table", "Load Table Short"
# Word knows its own styles by these names, and shows them in the user's language.
_BUILT_IN = ("Normal", "Title", "Subtitle", "heading", "toc", "TOC", "header", "footer", "footnote")


@frozen
class _ParagraphStyle:
    base: str = "Normal"
    size: float = 0  # pt; 0 inherits
    bold: bool = False
    colour: str = ""
    space: tuple[float, float] | None = None  # pt before and after
    align: str = ""
    sticky: bool = False  # stays with the next paragraph
    frame: str = ""  # its borders and shading
    indent: float = 0  # mm
    level: int = 0  # in the outline

    def xml(self, name: str) -> str:
        before, after = (TWIPS_PER_POINT * points for points in self.space or (0, 0))
        layout = [
            tag("keepNext") * self.sticky,
            self.frame,
            tag("spacing", before=before, after=after) if self.space else "",
            tag("ind", left=self.indent * TWIPS_PER_MM) if self.indent else "",
            tag("jc", val=self.align) if self.align else "",
            tag("outlineLvl", val=self.level - 1) if self.level else "",
        ]
        letters = [
            tag("b") * self.bold,
            tag("color", val=self.colour.lstrip("#")) if self.colour else "",
            tag("sz", val=2 * self.size) if self.size else "",
        ]
        return _style("paragraph", name, self.base, tag("pPr", *layout), tag("rPr", *letters))


class StyleSheet:
    def __init__(self, style: Style) -> None:
        self._style = style
        colours, new = style.theme.colours, _ParagraphStyle
        banner = tag("pBdr", rule("left", 2, BANNER_BAR, space=4)) + shading(BANNER_FILL)
        self._paragraphs = {
            "Title": new(size=28, bold=True, colour=colours.accent, space=(24, 8)),
            "Subtitle": new(size=14, space=(0, 18)),
            "Body Text": new(space=(0, 5)),
            "Banner": new(size=9, bold=True, space=(4, 6), sticky=True, frame=banner, indent=2),
            "TOC Heading": new(size=15, bold=True, colour=colours.accent, space=(24, 4), sticky=True),
            "toc 1": new(bold=True, colour=colours.accent, space=(6, 1), sticky=True),
            "toc 2": new(space=(0, 1)),
            "heading 1": new(size=15, bold=True, colour=colours.accent, space=(18, 0), sticky=True, level=1),
            "heading 2": new(size=10.5, bold=True, space=(14, 4), sticky=True, level=2),
            "Table Subtitle": new(size=8.5, colour=colours.muted, space=(0, 4), sticky=True),
            "Table Lead": new(size=8.5, space=(0, 4), sticky=True),
            "Table Title": new(size=9, bold=True, colour=colours.accent, space=(4, 3), sticky=True),
            "Table Text": new(size=TABLE_TYPE, space=(1, 1), align="center"),
            "Table Label": new("Table Text", align="left"),
            "Table Figure": new("Table Text", align="left"),
            "Table Header": new("Table Text", bold=True, sticky=True),
            "Table Header Left": new("Table Header", align="left"),
            "Table Spanner": new("Table Header", frame=tag("pBdr", rule("bottom", 0.5, colours.muted, space=2))),
            "Table Group": new("Table Header Left"),
            "Table Banner": new("Table Header Left", frame=shading(BANNER_FILL)),
            "Table End": new(size=4),
            "Table Note": new(size=8, space=(0, 3)),
            "Table Source": new("Table Note", colour=colours.muted),
            "Equation Caption": new(size=8.5, bold=True, space=(5, 1), sticky=True),
            "Equation": new(size=8.5, space=(1, 2), indent=4),
            "Conclusion": new(size=9, space=(4, 4), frame=shading(colours.tint)),
            "Picture": new(space=(2, 6), sticky=True),
            "header": new(size=8, colour=colours.muted),
            "Logo": new("header", align="right"),
            "footer": new(size=7.5, colour=colours.muted),
            "Page Count": new(size=8.5, align="right"),
            "footnote text": new(size=8, space=(0, 1)),
        }

    def sized(self, name: str, size: float) -> str:
        """Names the style of a cell in a table with smaller type, and adds it when it is first asked for."""
        return name if size == TABLE_TYPE else self._added(f"{name} {size:g} pt", _ParagraphStyle(name, size))

    def indented(self, name: str, digits: float, indent: float) -> str:
        """Names the style of a figure that is so many digits, or `indent` mm, shorter than its column's longest."""
        return self._added(f"{name} Indent {digits:g}", _ParagraphStyle(name, indent=indent)) if digits else name

    def _added(self, name: str, style: _ParagraphStyle) -> str:
        self._paragraphs.setdefault(name, style)
        return name

    def xml(self) -> str:
        theme, locale = self._style.theme, _locale(self._style.language)
        font = tag("rFonts", ascii=theme.family, hAnsi=theme.family, cs=theme.family)
        letters = font + tag("color", val=theme.colours.ink[1:]) + tag("sz", val=19) + tag("lang", val=locale)
        raised, muted = tag("vertAlign", val="superscript"), tag("color", val=theme.colours.muted[1:])
        characters = {
            "Subscript": tag("vertAlign", val="subscript"),
            "Superscript": raised,
            "footnote reference": raised,
            "Emphasised Figure": tag("b"),
            "Muted": muted,
        }
        return "".join(
            [
                tag("docDefaults", tag("rPrDefault", tag("rPr", letters))),
                _style("paragraph", "Normal", "", default=1),
                *(style.xml(name) for name, style in self._paragraphs.items()),
                *(_style("character", name, "", tag("rPr", look)) for name, look in characters.items()),
                _style("table", TABLE_STYLE, "", self._table_look()),
                _style("table", SHORT_TABLE_STYLE, TABLE_STYLE, tag("pPr", tag("keepNext")), self._table_look()),
            ]
        )

    def _table_look(self) -> str:
        colours = self._style.theme.colours
        rules = tag("tblBorders", rule("top", 1, colours.accent), rule("bottom", 1, colours.accent))
        tinted = tag("tblStylePr", tag("tcPr", shading(colours.tint)), type="band2Horz")
        return tag("tblPr", tag("tblStyleRowBandSize", val=1), rules) + tinted


def _style(kind: str, name: str, base: str, *look: str, **attributes: int) -> str:
    attributes |= {} if name.startswith(_BUILT_IN) or name == "Body Text" else {"customStyle": 1}
    based = tag("basedOn", val=style_id(base)) if base else ""
    return tag(
        "style", tag("name", val=name), based, tag("qFormat"), *look, type=kind, styleId=style_id(name), **attributes
    )


def _locale(language: str) -> str:
    """Adds the country, without which Word finds no dictionary."""
    return f"{language}-{'GB' if language == 'en' else language.upper()}"

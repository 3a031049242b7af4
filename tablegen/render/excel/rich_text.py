"""A text with subscripts as the XML of a shared string. XlsxWriter would spell out the font anew for each run."""

from functools import lru_cache
from html import escape
from typing import NamedTuple

from tablegen.render.excel.sheet import escaped
from tablegen.text import Run, Runs

EXCELS_FONT = "Calibri"
_POSITIONS = {"": "", "sub": '<vertAlign val="subscript"/>', "sup": '<vertAlign val="superscript"/>'}


class RunFont(NamedTuple):
    family: str
    points: object
    colour: str  # as #rrggbb
    is_bold: bool


def rich_xml(runs: Runs, font: RunFont) -> str:
    return "".join([_run_xml(run, font) for run in runs])


@lru_cache(maxsize=4096)
def _run_xml(run: Run, font: RunFont) -> str:
    look = f'{"<b/>" * font.is_bold}{_POSITIONS[run.position]}<sz val="{font.points}"/>'
    look += f'<color rgb="FF{font.colour[1:].upper()}"/><rFont val="{escape(font.family)}"/><family val="2"/>'
    look += '<scheme val="minor"/>' * (font.family == EXCELS_FONT)
    space = ' xml:space="preserve"' * (run.text != run.text.strip())
    return f"<r><rPr>{look}</rPr><t{space}>{escaped(run.text)}</t></r>"

"""The files of a chart. Typst makes the PDF and the PNG from the SVG, so all three show the same."""

import struct
import zlib
from collections.abc import Collection
from dataclasses import replace

from tablegen.render.charts.arrangement import Arrangement
from tablegen.render.charts.lettering import Lettering
from tablegen.render.charts.scene import POINTS_PER_MM, Scene
from tablegen.render.charts.svg import scene_svg
from tablegen.render.plot import Plot
from tablegen.render.theme import Style
from tablegen.render.typesetting import PICTURE_PPI, typeset

_SMALLEST_TYPE = 6  # points; less is not read in print
_SHRINKING = 0.92
_LEAST_HEIGHT_SHARE = 0.4  # of the page, for the axes, while the type can still shrink
_PPI = 300
_PNG_HEAD = 33  # bytes of the signature and the first chunk


def draw(plot: Plot, style: Style) -> Scene:
    """Arranges the plot at its size, in smaller type if the axes would else be squeezed."""
    width, height = (side * POINTS_PER_MM for side in plot.size or style.theme.chart.size)
    letters = Lettering(style, style.theme.chart.font_size, tuple(style.theme.font_files))
    while True:
        can_shrink = letters.size > _SMALLEST_TYPE
        scene = Arrangement(plot, letters, width, height).settled()
        is_roomy = (scene.width, scene.height) == (width, height)
        if not can_shrink or (is_roomy and scene.frame.area.height >= _LEAST_HEIGHT_SHARE * height):
            return scene
        letters = replace(letters, size=max(_SMALLEST_TYPE, letters.size * _SHRINKING))


def chart_files(scene: Scene, style: Style, kinds: Collection[str]) -> dict[str, bytes]:
    """Writes the scene as SVG, and as PDF and PNG if they are among the kinds."""
    svg, width = scene_svg(scene, style.theme), scene.width / POINTS_PER_MM
    files = {"svg": svg.encode()}
    if "png" in kinds:
        enlarged = {"svgs": [(svg, width * _PPI / PICTURE_PPI)], "logo": ""}
        files["png"] = _with_resolution(typeset("pictures.typ", enlarged, style.theme, "png"))
    if "pdf" in kinds:
        files["pdf"] = typeset("pictures.typ", {"svgs": [(svg, width)], "logo": ""}, style.theme)
    return files


def _with_resolution(png: bytes) -> bytes:
    """Adds the chunk by which a layout program places the picture at its size."""
    per_metre = round(_PPI / 0.0254)
    chunk = b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1)
    framed = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_PNG_HEAD] + framed + png[_PNG_HEAD:]

"""The files of a chart. Typst makes the PDF and the PNG from the SVG, so all three show the same."""

from collections.abc import Collection
from dataclasses import replace

from tablegen.render.charts.arrangement import Arrangement
from tablegen.render.charts.lettering import Lettering
from tablegen.render.charts.scene import Scene
from tablegen.render.charts.svg import scene_svg
from tablegen.render.fonts import Advances
from tablegen.render.plot import Plot
from tablegen.render.png import PRINT_PPI, with_resolution
from tablegen.render.theme import POINTS_PER_MM, Style
from tablegen.render.typesetting import typeset

_SMALLEST_TYPE = 6  # points; less is not read in print
_SHRINKING = 0.92
_LEAST_HEIGHT_SHARE = 0.4  # of the page, for the axes, while the type can still shrink


def draw(plot: Plot, style: Style) -> Scene:
    """Arranges the plot at its size, in smaller type if the axes would else be squeezed."""
    width, height = (side * POINTS_PER_MM for side in plot.size or style.theme.chart.size)
    letters = Lettering(style, style.theme.chart.font_size, Advances(style.theme.font_files, style.theme.families))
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
    page = {"svgs": [(svg, width)], "logo": ""}
    if "png" in kinds:
        files["png"] = with_resolution(typeset("pictures.typ", page, style.theme, "png", PRINT_PPI))
    if "pdf" in kinds:
        files["pdf"] = typeset("pictures.typ", page, style.theme)
    return files

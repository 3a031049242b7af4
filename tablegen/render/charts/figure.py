"""A scene as a matplotlib figure for a notebook. Its curves are lines of the axes, in the units of the chart."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.transforms import Affine2D

from tablegen.render.charts.lettering import Lettering
from tablegen.render.charts.scene import SCRIPT_SIZE, SHIFT, Element, Patch, Scene, Stroke, Text, Trace
from tablegen.render.charts.traces import LINE_WIDTH, marker
from tablegen.render.fonts import Advances
from tablegen.render.inks import PAPER
from tablegen.render.theme import Style
from tablegen.text import Phrase


@cache
def _register(font: Path) -> None:
    font_manager.fontManager.addfont(font)


def figure_of(scene: Scene, style: Style) -> Figure:
    for font in style.theme.font_files:
        _register(font)
    paper = "none" if style.theme.chart.transparent else PAPER
    figure = Figure((scene.width / 72, scene.height / 72), dpi=144, facecolor=paper)
    area, limits = scene.frame
    axes = figure.add_axes(
        (area.left / scene.width, area.bottom / scene.height, area.width / scene.width, area.height / scene.height)
    )
    axes.set(xlim=(limits.left, limits.right), ylim=(limits.bottom, limits.top))
    axes.set_axis_off()
    for trace in scene.traces:
        _plot(axes, trace)
    of_modes = [shape for trace in scene.traces for shape in trace.markers if shape.width]
    in_front: list[Element] = [*scene.keys, *of_modes, *scene.sketch, *scene.texts]
    letters = Lettering(style, style.theme.chart.font_size, Advances(style.theme.font_files, style.theme.families))
    for layer, elements in ((-1, scene.axes), (1, in_front)):
        for element in elements:
            _paint(figure, element, letters, layer)
    return figure


def _line_style(dashes: tuple[float, ...], width: float) -> str | tuple[float, tuple[float, ...]]:
    return (0, tuple(length / width for length in dashes)) if dashes else "-"


def _plot(axes: Axes, trace: Trace) -> None:
    curve, look = trace.curve, trace.look
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    # Only what leaves the axes is clipped, so that a point on their edge stays whole.
    leaves = any(x < left or x > right or y < bottom or y > top for x, y in zip(curve.x, curve.y, strict=True))
    pattern = "none" if look.dashes is None else _line_style(look.dashes, LINE_WIDTH)
    (line,) = axes.plot(curve.x, curve.y, color=look.colour, linewidth=LINE_WIDTH, linestyle=pattern, clip_on=leaves)
    given = np.pad(np.isfinite(curve.y), 1)
    alone = given[1:-1] & (look.dashes is None or ~(given[:-2] | given[2:]))
    corners = marker(look.marker, (0, 0), look.colour).points
    size = 2 * np.abs(corners).max()
    line.set(marker=[*corners, corners[0]], markersize=size, markeredgewidth=0, markevery=alone.tolist())


def _paint(figure: Figure, element: Element, letters: Lettering, layer: int) -> None:
    points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
    match element:
        case Stroke(positions, colour, width, dashes, opacity):
            line = Line2D(*np.transpose(positions), color=colour, alpha=opacity, transform=points, zorder=layer)
            line.set(linewidth=width, linestyle=_line_style(dashes, width), solid_capstyle="butt")
            figure.add_artist(line)
        case Patch(positions, fill, outline, width, opacity):
            shape = Polygon(positions, facecolor=(fill, opacity), edgecolor=outline, linewidth=width, zorder=layer)
            shape.set(transform=points, fill=fill != "none")
            figure.add_artist(shape)
        case Text(runs, x, baseline, _, size, colour):
            # Subscripts are text of their own and not matplotlib's maths, so that a `$` stays a `$`.
            letters = replace(letters, size=size)
            for run in runs:
                end = x + letters.width(Phrase.of((run,)))
                words = run._replace(text=run.text.lstrip(" "))
                start = end - letters.width(Phrase.of((words,)))
                text = figure.text(start, baseline + SHIFT[run.position] * size, words.text, parse_math=False)
                text.set(
                    transform=points, color=colour, va="baseline", family=letters.style.theme.families, usetex=False
                )
                text.set_fontsize(size * (SCRIPT_SIZE if run.position else 1))
                x = end

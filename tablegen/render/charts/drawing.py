"""Draws a plot at an exact size, with its curves labelled directly."""

import io
import math
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from tablegen.catalog.schema import ChartAxis
from tablegen.formula.terms import Numbers
from tablegen.render.charts.labels import Lettering, Rectangle, place_labels
from tablegen.render.plot import Curve, Plot
from tablegen.render.theme import Style
from tablegen.render.typesetting import typeset
from tablegen.render.words import mode_name
from tablegen.text import Phrase, format_number, literal, phrase

Look = dict[str, Any]  # keyword arguments of matplotlib
_POINTS_PER_MM = 72 / 25.4
_DASHES: dict[str, object] = {"solid": "-", "dashed": (0, (4, 2)), "dotted": (0, (1, 1.6)), "points": "none"}
_MODE_MARKERS = "sD^xo+v<>*"
_MOST_TICKS = 40
_SAVING: dict[str, Look] = {
    "svg": {"metadata": {"Date": None, "Creator": None}},  # so that two builds give the same bytes
    "png": {"pil_kwargs": {"compress_level": 3}},
}


class _LegendEntry(NamedTuple):
    text: Phrase
    look: Look | None = None


@cache
def _register(font: Path) -> None:
    font_manager.fontManager.addfont(font)


@contextmanager
def _settings(style: Style) -> Iterator[None]:
    """Applies matplotlib's defaults and not the user's, so that a chart looks the same on every machine."""
    for font in style.theme.font_files:
        _register(font)
    settings: Any = {
        "font.family": style.theme.families,
        "font.size": style.theme.chart.font_size,
        "svg.fonttype": "none",
        "svg.hashsalt": "tablegen",
    }
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def chart_files(figure: Figure, style: Style, kinds: Collection[str]) -> dict[str, bytes]:
    """Saves the figure as SVG, and as PDF and PNG if they are among the kinds."""
    files = {}
    for kind in ("svg", "png") if "png" in kinds else ("svg",):
        file = io.BytesIO()
        with _settings(style):
            figure.savefig(file, format=kind, dpi=300, transparent=style.theme.chart.transparent, **_SAVING[kind])
        files[kind] = file.getvalue()
    if "pdf" in kinds:
        # Typst embeds the fonts as TrueType in a tenth of the time that matplotlib takes to subset them.
        page = files["svg"].decode(), figure.get_figwidth() * 25.4
        files["pdf"] = typeset("pictures.typ", {"svgs": [page], "logo": ""}, style.theme)
    return files


def draw(plot: Plot, style: Style) -> Figure:
    with _settings(style):
        width, height = (side * _POINTS_PER_MM for side in plot.size or style.theme.chart.size)
        figure = Figure((width / 72, height / 72), dpi=144)
        letters, colours = Lettering(figure, style), style.theme.colours
        size = letters.size
        x_ticks = _ticks([x for curve in plot.curves for x, _ in _points(curve)], plot.x_axis, max(3, width / size / 6))
        y_ticks = _ticks([y for curve in plot.curves for y in curve.y], plot.y_axis, max(3, height / size / 4))
        labelled = [curve for curve in plot.curves if curve.title and not curve.in_legend and _points(curve)]
        markers = dict(
            zip(sorted({mode for curve in plot.curves for mode in curve.modes if mode}), cycle(_MODE_MARKERS))
        )
        left = max(letters.width(literal(_tick_text(tick, y_ticks, style))) for tick in y_ticks) + size
        remarks = [
            line for remark in (*plot.banners, *plot.footnotes) for line in letters.wrapped(remark, width - left - size)
        ]
        foot = _legend(letters, _keys(plot, markers, style), remarks, left, width)
        area = Rectangle(
            left, foot + 3.5 * size, width - _right_margin(labelled, x_ticks, letters, width), height - 2.2 * size
        )
        area = area._replace(bottom=min(area.bottom, area.top - size))
        axes = figure.add_axes(
            (left / width, area.bottom / height, (area.right - left) / width, (area.top - area.bottom) / height)
        )
        _frame(axes, x_ticks, y_ticks, style)
        for curve in plot.curves:
            _draw_curve(axes, curve, markers, style)
        letters.write(plot.y_title, 1, height - 1.1 * size, colours.ink)
        letters.write(
            plot.x_title, (left + area.right - letters.width(plot.x_title)) / 2, foot + 0.6 * size, colours.ink
        )
        _label_curves(axes, labelled, plot.curves, letters, Rectangle(left, area.bottom, width, area.top + size))
    return figure


def _points(curve: Curve) -> list[tuple[float, float]]:
    return [(x, y) for x, y in zip(curve.x, curve.y, strict=True) if math.isfinite(x + y)]


def _ticks(values: list[float], axis: ChartAxis, about: float) -> list[float]:
    finite = [value for value in values if math.isfinite(value)] or [0.0]
    low, high = min(finite) if axis.min is None else axis.min, max(finite) if axis.max is None else axis.max
    low, high = (low, high) if low < high else (low - 1, low + 1)
    step = axis.step
    if step is None or (high - low) / step > _MOST_TICKS:
        automatic = MaxNLocator(int(about), steps=[1, 2, 5, 10]).tick_values(low, high)
        step = float(automatic[1] - automatic[0])
    first = math.floor(low / step + 1e-9) * step if axis.min is None else low
    return [round(first + index * step, 10) for index in range(math.ceil((high - first) / step - 1e-9) + 1)]


def _tick_text(tick: float, ticks: list[float], style: Style) -> str:
    decimals = max(len(format_number(each).partition(".")[2]) for each in ticks)
    return format_number(Decimal(f"{tick + 0.0:.{decimals}f}"), style.language, grouped=True).replace("-", "−")


def _right_margin(labelled: list[Curve], x_ticks: list[float], letters: Lettering, width: float) -> float:
    """Measures the room for labels of curves that run to the right edge. A point is labelled inside the plot."""
    span = x_ticks[-1] - x_ticks[0]
    beyond = [
        letters.width(curve.title) - (x_ticks[-1] - _points(curve)[-1][0]) / span * width / 2
        for curve in labelled
        if curve.style != "points"
    ]
    return min(max([letters.size * 0.6, *beyond]) + letters.size * 0.9, 0.4 * width)


def _frame(axes: Axes, x_ticks: list[float], y_ticks: list[float], style: Style) -> None:
    colours = style.theme.colours
    axes.set_xticks(x_ticks, [_tick_text(tick, x_ticks, style) for tick in x_ticks])
    axes.set_yticks(y_ticks, [_tick_text(tick, y_ticks, style) for tick in y_ticks])
    axes.set(xlim=(x_ticks[0], x_ticks[-1]), ylim=(y_ticks[0], y_ticks[-1]), axisbelow=True)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set(color=colours.muted, linewidth=0.6)
    axes.tick_params(color=colours.muted, labelcolor=colours.ink, width=0.6, length=3)
    axes.tick_params(axis="y", length=0, pad=4)
    axes.grid(axis="y", color="#d5dade", linewidth=0.5)


def _look(curve: Curve, style: Style) -> Look:
    look = {"color": style.theme.colours.of_curve(curve.colour), "linestyle": _DASHES[curve.style], "linewidth": 1.5}
    return (
        look | {"marker": "o", "markersize": 5, "zorder": 3} if curve.style == "points" or len(curve.x) == 1 else look
    )


def _mode_look(marker: str, colour: str) -> Look:
    return {"linestyle": "none", "marker": marker, "markersize": 4, "color": colour, "markerfacecolor": "white"}


def _draw_curve(axes: Axes, curve: Curve, markers: dict[str, str], style: Style) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    # Only what leaves the axes is clipped, so that a point on their edge stays whole.
    leaves = any(not (left <= x <= right and bottom <= y <= top) for x, y in _points(curve))
    look = _look(curve, style)
    axes.plot(curve.x, curve.y, clip_on=leaves, **look)
    for mode, marker in markers.items():
        x, y = np.array([curve.x, curve.y])[:, [i for i, label in enumerate(curve.modes) if label == mode]]
        axes.plot(x, y, clip_on=leaves, **_mode_look(marker, look["color"]))


def _keys(plot: Plot, markers: dict[str, str], style: Style) -> list[_LegendEntry]:
    keys = [_LegendEntry(curve.title, _look(curve, style)) for curve in plot.curves if curve.in_legend]
    if markers:
        keys.append(_LegendEntry(phrase("Governing failure mode:")))
        ink = style.theme.colours.ink
        keys += [_LegendEntry(mode_name(mode), _mode_look(marker, ink)) for mode, marker in markers.items()]
    return keys


def _legend(letters: Lettering, keys: list[_LegendEntry], remarks: list[Phrase], left: float, width: float) -> float:
    """Sets the keys, then the remarks, at the foot of the figure, and gives the height that they take."""
    size, x, line = letters.size, left, 0
    places = []
    for key in keys:
        sample = 0 if key.look is None else size * (1 if key.look["linestyle"] == "none" else 2.6)
        extent = sample + letters.width(key.text)
        x, line = (left, line + 1) if x + extent > width and x > left else (x, line)
        places.append((key, x, line, sample))
        x += extent + 1.4 * size
    places += [(_LegendEntry(remark), left, index, 0) for index, remark in enumerate(remarks, line + bool(keys))]
    line = max((place[2] for place in places), default=0)
    for key, x, key_line, sample in places:
        baseline = (line - key_line) * 1.4 * size + 0.45 * size
        if key.look is not None:
            xs = [x + 0.3 * size] if key.look["linestyle"] == "none" else [x, x + sample - 0.5 * size]
            _line(letters.figure, xs, [baseline + 0.3 * size] * len(xs), key.look)
        letters.write(key.text, x + sample, baseline, letters.style.theme.colours.ink)
    return (line + 1) * 1.4 * size + 0.3 * size if places else 0


def _line(figure: Figure, x: list[float], y: list[float], look: Look) -> None:
    figure.add_artist(Line2D(np.divide(x, 72), np.divide(y, 72), transform=figure.dpi_scale_trans, **look))


def _label_curves(axes: Axes, labelled: list[Curve], curves: list[Curve], letters: Lettering, room: Rectangle) -> None:
    if not labelled:
        return

    def on_page(curve: Curve) -> Numbers:
        return axes.transData.transform(_points(curve)) * 72 / letters.figure.dpi

    paths = [on_page(curve) for curve in curves if _points(curve)]
    between = np.linspace(0, 1, 12)[:, None, None]
    ink = np.concatenate([*paths, *((p[:-1] * between + p[1:] * (1 - between)).reshape(-1, 2) for p in paths)])
    ends = [tuple(np.clip(on_page(curve)[-1], room[:2], room[2:])) for curve in labelled]
    places = place_labels(ends, [letters.width(curve.title) for curve in labelled], letters.size, ink, room)
    for curve, (x, y), place in zip(labelled, ends, places, strict=True):
        middle = (place.bottom + place.top) / 2
        letters.write(curve.title, place.left, middle - 0.3 * letters.size, letters.style.theme.colours.ink)
        if abs(middle - y) > 0.3 * letters.size and curve.style != "points":
            edge = place.left - 1 if place.left > x else place.right + 1
            colour = letters.style.theme.colours.of_curve(curve.colour)
            _line(letters.figure, [x, edge], [y, middle], {"color": colour, "linewidth": 0.4})

"""Puts the axes, curves, labels, sketch and foot of a plot on a page, so that nothing touches anything else.

A label that finds no room goes to the legend, and a sketch beside or below the axes. Where the axes would then be too
small, the page grows.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from tablegen.render.charts.axis_sketches import SKETCH_EMS, sketch_elements
from tablegen.render.charts.labels import FreeRoom, Placement, column_gap
from tablegen.render.charts.legend import foot_of
from tablegen.render.charts.lettering import LEADING, Lettering
from tablegen.render.charts.scales import Scale, scale_for
from tablegen.render.charts.scene import DESCENT, CurveLook, PlotFrame, Rectangle, Scene, Stroke, Text, Trace
from tablegen.render.charts.traces import MARKER_RADIUS, looks_of, trace
from tablegen.render.plot import Plot
from tablegen.text import Phrase

GRID = "#d5dade"
_EDGE = 1.5  # points that stay empty around the page
_TICK = 3  # points
_LEAST_AREA = 10, 7  # in type sizes
_WIDEST_LABEL = 0.33  # of the page, in the margin
_SKETCH_SCALES = (1.2, 1, 0.85)
_WIDE_PAGE = 3.6  # sketches; on a narrower page a sketch goes below the axes


class Arrangement:
    def __init__(self, plot: Plot, letters: Lettering, width: float, height: float) -> None:
        self.plot, self.letters, self.size = plot, letters, letters.size
        self.page = width, height
        # The mode that governs most often gets the quietest marker.
        by_frequency = Counter(mode for curve in plot.curves for mode in curve.modes if mode).most_common()
        self.modes = dict(sorted((mode, rank) for rank, (mode, _) in enumerate(by_frequency)))
        self.in_legend = {index for index, curve in enumerate(plot.curves) if curve.in_legend and curve.title}
        self.is_sketch_outside = False

    def settled(self) -> Scene:
        """Tries until all has found room. Each failure moves something out of the axes, so this ends."""
        while (scene := self._attempt()) is None:
            pass
        return scene

    def _attempt(self) -> Scene | None:
        plot, letters, size, colours = self.plot, self.letters, self.size, self.letters.style.theme.colours
        width, height = self.page
        looks = looks_of(plot.curves, self.in_legend, colours)
        keyed = [(plot.curves[index].title, looks[index]) for index in sorted(self.in_legend)]
        foot = foot_of(keyed, self.modes, [*plot.banners, *plot.footnotes], letters, _EDGE, width - _EDGE)
        sketch_width, sketch_height = (side * size * self.is_sketch_outside for side in SKETCH_EMS)
        is_beside = width >= _WIDE_PAGE * sketch_width
        aside, below = (sketch_width + size * bool(sketch_width), 0) if is_beside else (0, sketch_height + size / 2)
        y_title, x_title = (letters.wrapped(each, width - aside - 2 * _EDGE) for each in (plot.y_title, plot.x_title))

        floor = foot.height + below + len(x_title) * LEADING * size + 0.2 * size
        bottom, head = floor + 1.5 * size + _TICK, _EDGE + (len(y_title) * LEADING + 0.9) * size
        height = max(height, bottom + _LEAST_AREA[1] * size + head)
        frame, x_scale, y_scale = self._frame(looks, Rectangle(0, bottom, width - aside, height - head))
        area = frame.area
        width = max(width, area.right + aside + self._overhang(x_scale))
        traces = [trace(curve, look, frame, self.modes) for curve, look in zip(plot.curves, looks, strict=True)]

        bounds = Rectangle(area.left + 1, area.bottom + 1, width - aside - _EDGE, area.top + 0.7 * size)
        room = FreeRoom(traces, bounds, size)
        if (labels := self._labels(traces, room, area)) is None:
            return None
        outside = (width - sketch_width - _EDGE, area.top - sketch_height) if is_beside else (area.left, foot.height)
        corner = Rectangle(*outside, outside[0] + sketch_width, outside[1] + sketch_height)
        if plot.sketch and not self.is_sketch_outside:
            places = (room.corner(SKETCH_EMS[0] * size * by, SKETCH_EMS[1] * size * by, area) for by in _SKETCH_SCALES)
            if (found := next(filter(None, places), None)) is None:
                self.is_sketch_outside = True
                return None
            corner = found

        texts = [
            letters.text(line, _EDGE, height - _EDGE - (0.85 + n * LEADING) * size) for n, line in enumerate(y_title)
        ]
        texts += self._tick_texts(frame, x_scale, y_scale)
        for number, line in enumerate(x_title, 1):
            half = letters.width(line) / 2 + _EDGE
            middle = min(max((area.left + area.right) / 2, half), width - aside - half)
            texts.append(letters.text(line, middle, floor + (0.3 - number * LEADING) * size, 0.5))
        texts += [
            letters.text(plot.curves[i].title, at.box.left, at.box.bottom + DESCENT * size) for i, at in labels.items()
        ]
        leaders = [Stroke(at.leader, looks[index].colour, 0.4) for index, at in labels.items() if at.leader]
        axes = [*_grid(frame, y_scale, room.taken), *_x_axis(frame, x_scale, colours.muted)]
        sketch = sketch_elements(plot.sketch, corner, letters) if plot.sketch else []
        keys, description = [*leaders, *foot.samples], letters.style.plain(plot.description)
        return Scene(width, height, frame, axes, traces, keys, texts + foot.texts, sketch, description)

    def _overhang(self, x_scale: Scale) -> float:
        return max([MARKER_RADIUS, *(self.letters.width(text) / 2 for text in x_scale.ticks.values())]) + _EDGE

    def _frame(self, looks: list[CurveLook], room: Rectangle) -> tuple[PlotFrame, Scale, Scale]:
        """Fits the axes between the figures on their left and the labels on their right."""
        plot, letters, size = self.plot, self.letters, self.size
        scale = partial(scale_for, language=letters.style.language)

        def widest(texts: Iterable[Phrase]) -> float:
            return max(map(letters.width, texts), default=0)

        ys = [y for curve in plot.curves for y in curve.y]
        y_scale = scale(ys, plot.y_axis, length=room.height, pitch=lambda _: 1.4 * size, comfort=2.4 * size)
        left = _EDGE + widest(y_scale.ticks.values()) + MARKER_RADIUS + 0.3 * size
        xs = [x for curve in plot.curves for x, y in zip(curve.x, curve.y, strict=True) if not math.isnan(y)]
        right = room.right - _EDGE
        while True:  # the margin depends on the ticks, and these on what the margin leaves
            length = max(right - left, _LEAST_AREA[0] * size)
            x_scale = scale(xs, plot.x_axis, length=length, pitch=lambda texts: widest(texts) + size, comfort=4 * size)
            limits = Rectangle(x_scale.low, y_scale.low, x_scale.high, y_scale.high)
            frame = PlotFrame(Rectangle(left, room.bottom, left + length, room.top), limits)
            overhang = self._overhang(x_scale)
            wanted = room.right - max(overhang, self._margin(looks, frame, room.right))
            if left >= overhang and right <= wanted + 0.01:
                return frame, x_scale, y_scale
            left, right = max(left, overhang), min(right, wanted - 0.5)

    def _margin(self, looks: list[CurveLook], frame: PlotFrame, width: float) -> float:
        """Measures how far the labels of curves reach beyond the axes. A lone point is labelled within."""
        ends = [
            (end, extent)
            for index, (curve, look) in enumerate(zip(self.plot.curves, looks, strict=True))
            if index not in self.in_legend and len(curve.x) > 1
            if 0 < (extent := self.letters.width(curve.title)) <= _WIDEST_LABEL * width
            if (end := trace(replace(curve, modes=[]), look, frame, {}).end)
        ]
        gap = column_gap([y for (x, y), _ in ends if x >= frame.area.right - 1], self.size)
        return max((x + gap + extent + 2 * _EDGE - frame.area.right for (x, _), extent in ends), default=0)

    def _labels(self, traces: list[Trace], room: FreeRoom, area: Rectangle) -> dict[int, Placement] | None:
        """Places the labels, or moves those without room to the legend and gives None."""
        ends = {
            i: each.end for i, each in enumerate(traces) if each.end and each.curve.title and i not in self.in_legend
        }
        widths = {index: self.letters.width(traces[index].curve.title) for index in ends}
        placed = room.column(
            {index: widths[index] for index, (x, _) in ends.items() if x >= area.right - 1}, area.right
        )
        for index in sorted(ends.keys() - placed.keys(), key=lambda index: ends[index]):
            if placement := room.beside(index, widths[index]):
                placed[index] = placement
        self.in_legend |= ends.keys() - placed.keys()
        return dict(sorted(placed.items())) if len(placed) == len(ends) else None

    def _tick_texts(self, frame: PlotFrame, x_scale: Scale, y_scale: Scale) -> Iterator[Text]:
        area, size = frame.area, self.size
        for tick, text in reversed(y_scale.ticks.items()):
            right = area.left - MARKER_RADIUS - 0.3 * size
            yield self.letters.text(text, right, frame.place(0, tick)[1] - 0.3 * size, 1)
        for tick, text in x_scale.ticks.items():
            yield self.letters.text(text, frame.place(tick, 0)[0], area.bottom - _TICK - 1.1 * size, 0.5)


def _x_axis(frame: PlotFrame, scale: Scale, colour: str) -> Iterator[Stroke]:
    area = frame.area
    yield Stroke([(area.left, area.bottom), (area.right, area.bottom)], colour, 0.6)
    for x, _ in (frame.place(tick, 0) for tick in scale.ticks):
        yield Stroke([(x, area.bottom), (x, area.bottom - _TICK)], colour, 0.6)


def _grid(frame: PlotFrame, scale: Scale, taken: list[Rectangle]) -> Iterator[Stroke]:
    """Yields the level lines, which stop short of each label and of the sketch."""
    for _, y in (frame.place(0, tick) for tick in scale.ticks):
        start = frame.area.left
        gaps = sorted((box.left - 3, box.right + 3) for box in taken if box.bottom - 1 < y < box.top + 1)
        for left, right in [*gaps, (frame.area.right, frame.area.right)]:
            if (end := min(left, frame.area.right)) > start + 2:
                yield Stroke([(start, y), (end, y)], GRID, 0.5)
            start = max(start, right)

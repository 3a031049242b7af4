"""Nothing on a chart touches anything else. The geometry here shares no code with the placement."""

import io
import math
import random
from dataclasses import replace
from itertools import combinations, pairwise
from typing import get_args

import numpy as np
import pypdfium2
import pytest
from helpers import CATALOGS, book
from PIL import Image

from tablegen.catalog.schema import AxisSketchKind, ChartAxis
from tablegen.render.charts.drawing import chart_files, draw
from tablegen.render.charts.scene import Stroke, Text
from tablegen.render.plot import AxisSketch, Curve, Plot
from tablegen.render.theme import ChartStyle, Style, Theme
from tablegen.report.single_table import single_chart
from tablegen.text import literal, phrase, symbol

ENGLISH = Style("en", Theme())
SKETCHES = get_args(AxisSketchKind)
WORDS = ["d = 8 mm", "Vollgewinde", "=1+1", "<script>", "#panic()", "Abschertragfähigkeit", "Kupplung, 13 kN", "W" * 30]


def crosses(box, points, margin):
    """By separating axes: the two of the box, and the normal of each segment."""
    left, bottom, right, top = box.left - margin, box.bottom - margin, box.right + margin, box.top + margin
    for (x0, y0), (x1, y1) in pairwise(points):
        if max(x0, x1) > left and min(x0, x1) < right and max(y0, y1) > bottom and min(y0, y1) < top:
            sides = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x in (left, right) for y in (bottom, top)]
            if min(sides) <= 0 <= max(sides):
                return True
    return False


def outline(element):
    return element.points if isinstance(element, Stroke) else [*element.points, element.points[0]]


def words(text):
    return "".join(run.text for run in text.runs)


def faults(scene):
    texts = [each for each in scene.elements if isinstance(each, Text)]
    drawn = [each for each in scene.elements if not isinstance(each, Text)]
    found = [f"{words(a)} on {words(b)}" for a, b in combinations(texts, 2) if a.box.overlaps(b.box)]
    found += [f"{words(t)} on ink" for t in texts for each in drawn if crosses(t.box, outline(each), each.width / 2)]
    corners = [at for text in texts for at in (text.box[:2], text.box[2:])] + [at for d in drawn for at in d.points]
    found += [f"{x}, {y} clipped" for x, y in corners if not (0 <= x <= scene.width and 0 <= y <= scene.height)]
    if shapes := [at for each in scene.sketch if not isinstance(each, Text) for at in each.points]:
        box = type(scene.frame.area)(*np.min(shapes, axis=0), *np.max(shapes, axis=0))
        found += ["ink on the sketch" for each in drawn if each not in scene.sketch and crosses(box, outline(each), 0)]
        found += [f"{words(text)} on the sketch" for text in scene.texts if text.box.overlaps(box)]
    return found


def generated(seed):
    dice = random.Random(seed)

    def text(most):
        return literal(" ".join(dice.choices(WORDS, k=dice.randint(1, most))))

    unit, stretch, has_modes = 10.0 ** dice.randint(-3, 5), 10.0 ** dice.randint(-2, 3), dice.random() < 0.2
    curves = []
    for index in range(dice.randint(1, 10)):
        start, end, count = dice.choice([0, 0, 3]), dice.choice([10, 10, dice.uniform(4, 10)]), dice.choice([1, 2, 9])
        level, slope, wave = dice.uniform(-1, 5), dice.uniform(-0.4, 0.4), dice.choice([0, 0, 1])
        xs = np.linspace(start, end, count).tolist()
        ys = [unit * (level + slope * x + wave * math.sin(x)) if dice.random() > 0.05 else math.nan for x in xs]
        style = dice.choice(["solid", "solid", "dashed", "dotted", "points"])
        modes = dice.choices("adf", k=count) if has_modes else []
        title = literal(f"{index}:") + text(dice.choice([1, 1, 3]))
        curves.append(Curve(title, [x * stretch for x in xs], ys, index, style, dice.random() < 0.1, modes))
    y_axis = dice.choice([ChartAxis(), ChartAxis(min=0), ChartAxis(min=unit, max=3 * unit, step=unit / 10)])
    sketch = AxisSketch(dice.choice(SKETCHES), symbol(dice.choice(["alpha", "beta_k,max", "L"])))
    remarks = [text(12) for _ in range(dice.choice([0, 0, 2]))]
    plot = Plot(text(3), text(3), curves, None, ChartAxis(), y_axis, [], remarks, dice.choice([sketch, None]))
    size = dice.choice([[160, 85], [160, 85], [80, 60], [250, 160], [40, 40], [170, 45]])
    return plot, Style(dice.choice(["en", "de"]), Theme(chart=ChartStyle(size=size, font_size=dice.choice([6, 9, 14]))))


@pytest.mark.parametrize("seed", range(40))
def test_a_generated_chart_is_clear_and_names_each_curve(seed):
    plot, style = generated(seed)
    scene = draw(plot, style)
    assert faults(scene) == []
    named = "".join(map(words, scene.texts))
    assert all(f"{index}:" in named for index, trace in enumerate(scene.traces) if trace.end)
    assert bool(scene.sketch) == bool(plot.sketch)


@pytest.mark.parametrize("name", CATALOGS)
def test_bundled_charts_are_clear_at_their_size_and_in_a_column(name):
    for plot in (single_chart(book(name), chart, "de") for chart in book(name).charts):
        for language, size in (("en", plot.size or (160, 85)), ("de", (85, 75)), ("de", (250, 140))):
            scene = draw(replace(plot, size=size), Style(language, Theme()))
            assert faults(scene) == []
            assert [scene.width, scene.height] == pytest.approx([side * 72 / 25.4 for side in size])


def lines(count, **options):
    return [Curve(literal(f"line {n}"), [0, 1], [n, 5 + n / 100], n, **options) for n in range(count)]


def plot_with(curves, **options):
    return Plot(literal("x"), literal("y"), curves, **options)


def test_the_check_sees_a_label_on_a_line_on_a_label_and_off_the_page():
    scene = draw(plot_with(lines(2)), ENGLISH)
    *others, first, second = scene.texts
    x, y = scene.frame.place(0.5, 2.5)
    for moved, fault in [
        (first._replace(left=x - 5, baseline=y - 2), "line 0 on ink"),
        (first._replace(baseline=second.baseline + 3), "line 0 on line 1"),
        (first._replace(left=scene.width - 5), "clipped"),
    ]:
        assert fault in " ".join(faults(replace(scene, texts=[*others, moved, second])))


def test_lines_that_end_together_are_labelled_in_their_order():
    scene = draw(plot_with(lines(8), size=(120, 70)), ENGLISH)
    labels = [text for text in scene.texts if words(text).startswith("line")]
    assert faults(scene) == [] and all(text.left > scene.frame.area.right for text in labels)
    assert [words(text)[-1] for text in sorted(labels, key=lambda text: text.baseline)] == list("01234567")


@pytest.mark.parametrize("style", ["solid", "dashed", "dotted", "points"])
def test_the_series_of_a_legend_differ_without_colour(style):
    scene = draw(plot_with(lines(6, style=style, in_legend=True)), ENGLISH)
    assert len({(trace.look.dashes, trace.look.marker) for trace in scene.traces}) == 6


@pytest.mark.parametrize(
    ("xs", "axis", "size", "ticks"),
    [
        ([3, 97], ChartAxis(), (60, 60), "0 50 100"),
        ([0, 90], ChartAxis(step=15), (160, 85), "0 15 30 45 60 75 90"),
        ([0, 240], ChartAxis(step=20), (60, 60), "0 40 80 120 160 200 240"),
        ([7, 38], ChartAxis(min=7, max=38), (60, 60), "10 20 30"),
        ([-0.1, 0.2], ChartAxis(), (60, 60), "−0.1 0.0 0.1 0.2"),
    ],
)
def test_ticks_are_round_and_thin_out_on_a_small_chart(xs, axis, size, ticks):
    scene = draw(plot_with([Curve(literal(""), xs, [1, 2], 0)], size=size, x_axis=axis), ENGLISH)
    below = [words(text) for text in scene.texts if text.box.top < scene.frame.area.bottom]
    assert " ".join(below) == f"{ticks} x"


def test_the_pdf_sets_text_within_the_measured_boxes():
    plot = plot_with(lines(3), footnotes=[phrase("R_{v,k} AVATAR  Tür α_{k} 10^{3} ≥ ✓ <&> ") + "Wort " * 40])
    scene = draw(plot, ENGLISH)
    files = chart_files(scene, ENGLISH, ["pdf", "png"])
    page = pypdfium2.PdfDocument(files["pdf"])[0].get_textpage()
    glyphs = [page.get_charbox(n) for n in range(page.count_chars()) if page.get_text_range(n, 1).strip()]
    boxes = [text.box.grown(1.2) for text in scene.texts]
    assert len(glyphs) > 200 and all(any(box.contains(type(box)(*glyph)) for box in boxes) for glyph in glyphs)
    assert Image.open(io.BytesIO(files["png"])).info["dpi"] == pytest.approx((300, 300), abs=0.01)


def test_a_chart_is_described_by_its_axes_and_series():
    plot = Plot(literal("Length [mm]"), literal("Load [kN]"), lines(2))
    assert plot.description.plain() == "Chart of Load [kN] over Length [mm]. Series: line 0; line 1."

"""The foot of a chart: its legend, then the remarks that travel with it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tablegen.render.charts.lettering import LEADING, Lettering
from tablegen.render.charts.scene import CurveLook, Patch, Stroke, Text
from tablegen.render.charts.traces import LINE_WIDTH, MARKER_RADIUS, marker
from tablegen.render.words import mode_name
from tablegen.text import Phrase, phrase

_REMARK_SIZE = 0.88  # of the chart's type
_SHORTEST_SAMPLE = 22  # points


class Foot(NamedTuple):
    height: float
    samples: list[Stroke | Patch]
    texts: list[Text]


class _Key(NamedTuple):
    text: Phrase
    look: CurveLook | None = None
    is_mode: bool = False


def foot_of(
    series: Sequence[tuple[Phrase, CurveLook]],
    modes: Mapping[str, int],
    remarks: Sequence[Phrase],
    letters: Lettering,
    left: float,
    right: float,
) -> Foot:
    ink, size = letters.style.theme.colours.ink, letters.size
    of_modes = [_Key(mode_name(mode), CurveLook(ink, None, index), is_mode=True) for mode, index in modes.items()]
    rows = [[_Key(*each) for each in series], [_Key(phrase("Governing failure mode:")), *of_modes] if modes else []]
    samples: list[Stroke | Patch] = []
    texts, baseline = [], 0.0
    for keys in filter(None, rows):
        x, baseline = left, baseline - LEADING * size
        for key in keys:
            extent = min(_sample_width(key.look), (right - left) / 2)
            indent = extent + 0.4 * size * bool(extent)
            if x > left and x + indent + letters.width(key.text) > right:
                x, baseline = left, baseline - LEADING * size
            samples += _sample(key, x, extent, baseline + 0.3 * size)
            for number, line in enumerate(letters.wrapped(key.text, right - x - indent + 0.01)):
                baseline -= LEADING * size * bool(number)
                texts.append(letters.text(line, x + indent, baseline))
            x += indent + letters.width(key.text) + 1.4 * size
    small = replace(letters, size=_REMARK_SIZE * size)
    baseline -= 0.2 * size * bool(baseline and remarks)
    for line in (line for remark in remarks for line in small.wrapped(remark, right - left)):
        baseline -= LEADING * small.size
        texts.append(small.text(line, left, baseline))
    height = 0.45 * size - baseline if baseline else 0
    return Foot(
        height,
        [sample._replace(points=[(x, y + height) for x, y in sample.points]) for sample in samples],
        [text._replace(baseline=text.baseline + height) for text in texts],
    )


def _sample_width(look: CurveLook | None) -> float:
    """Makes a line long enough to show its whole pattern."""
    if look is None:
        return 0
    return 2 * MARKER_RADIUS if look.dashes is None else max(_SHORTEST_SAMPLE, sum(look.dashes) + sum(look.dashes[:1]))


def _sample(key: _Key, left: float, width: float, middle: float) -> list[Stroke | Patch]:
    if key.look is None:
        return []
    if key.look.dashes is None:
        return [marker(key.look.marker, (left + width / 2, middle), key.look.colour, hollow=key.is_mode)]
    return [Stroke([(left, middle), (left + width, middle)], key.look.colour, LINE_WIDTH, key.look.dashes)]

"""What a chart shows, whoever draws it: matplotlib or Excel."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tablegen.catalog.schema import AxisSketchKind, ChartAxis
from tablegen.classes import frozen
from tablegen.text import Phrase, join, phrase


@dataclass
class Curve:
    title: Phrase
    x: list[float]
    y: list[float]
    colour: int  # its place in the theme's palette
    style: str = "solid"
    in_legend: bool = False
    modes: list[str] = field(default_factory=list)  # the governing one at each point, if the chart shows them


@frozen
class AxisSketch:
    kind: AxisSketchKind
    symbol: Phrase  # of the x axis


@dataclass(eq=False)
class Plot:
    x_title: Phrase
    y_title: Phrase
    curves: list[Curve]
    size: Sequence[float] | None = None  # in mm, if not the theme's
    x_axis: ChartAxis = field(default_factory=ChartAxis)
    y_axis: ChartAxis = field(default_factory=ChartAxis)
    # A chart travels alone, so these go with it.
    banners: list[Phrase] = field(default_factory=list)
    footnotes: list[Phrase] = field(default_factory=list)
    sketch: AxisSketch | None = None

    @property
    def description(self) -> Phrase:
        """What a reader who cannot see the chart is told of it."""
        axes = phrase("Chart of {y} over {x}.", y=self.y_title, x=self.x_title)
        series = join("; ", dict.fromkeys(curve.title for curve in self.curves))
        return join(" ", [axes, phrase("Series: {series}.", series=series)]) if series else axes

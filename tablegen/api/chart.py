"""A chart in a notebook."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from tablegen.api import File, Names
from tablegen.api.options import one_table, style_for, warning_of_fallbacks
from tablegen.catalog.settings import Setting
from tablegen.errors import InputError
from tablegen.render.charts.drawing import draw
from tablegen.render.charts.figure import figure_of
from tablegen.report.single_table import single_chart


def chart(
    name: File,
    *,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    lang: str | None = None,
    theme: File | None = None,
) -> Figure:
    """Draws one chart of a catalog as a matplotlib figure."""
    book, computed = one_table(name, set, accept)
    if not computed.is_chart:
        raise InputError(f"{computed.name} is a table.", "`tablegen.list()` shows the charts.")
    style = style_for(book.catalog, lang, theme)
    with warning_of_fallbacks(book.catalog, style.language):
        return figure_of(draw(single_chart(book, computed, style.language), style), style)

"""A few settings side by side: every run as a dot, and their mean with its 95% interval."""

import math
from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from ssmfas.plots.layout import new_figure, plain
from ssmfas.plots.marks import Dot, add_dots, add_means, add_optimum, fit_ties, spread
from ssmfas.plots.theme import Palette


def error_bars(
    groups: Mapping[str, Sequence[float | Dot]],
    palette: Palette,
    *,
    axis: str = "Tour length",
    optimum: float | None = None,
    least: float = -math.inf,
    height: int | None = None,
) -> go.Figure:
    """One row for each of `groups`, which maps a setting's name to its runs' values.

    No interval reaches below `least`.
    """
    figure = new_figure(palette, x=axis, height=height or max(220, 110 + 56 * len(groups)))
    rows = [[run if isinstance(run, Dot) else Dot(run) for run in runs] for runs in groups.values()]
    dots = [dot for row in rows for dot in row]
    across = [place + shift for place, row in enumerate(rows) for shift in spread(len(row), 0.5)]
    add_dots(figure, [dot.value for dot in dots], across, dots, palette)
    samples = [[dot.value for dot in row] for row in rows]
    add_means(figure, range(len(rows)), samples, palette, lying=True, least=least)
    if optimum is not None and dots:
        add_optimum(figure, optimum, palette, lying=True)
    fit_ties(figure, "x", *([] if optimum is None else [optimum]))
    figure.update_xaxes(showticklabels=bool(dots))
    figure.update_yaxes(
        tickvals=list(range(len(rows))),
        ticktext=[plain(name) + "  " for name in groups],
        tickfont={"color": palette.ink, "size": 14},
        range=[len(rows) - 0.5, -0.5],
        showgrid=False,
    )
    return figure

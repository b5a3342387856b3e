"""Theorem 1: the share of seeds that have found the shortest tour, above Eq 47."""

import plotly.graph_objects as go

from ssmfas.plots.layout import faded
from ssmfas.plots.theme import Palette
from ssmfas.plots.theory_timeline import add_bounds, add_line, add_moments, timeline
from ssmfas.teaching.theory.discovery import SEEDS_FOUND
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace


def theory_seeds(trace: Trace, finding: Finding, palette: Palette) -> go.Figure:
    figure = timeline(trace, palette, "Found the shortest tour by t")
    add_line(
        figure,
        SEEDS_FOUND,
        finding.observed[SEEDS_FOUND],
        line={"color": palette.ants, "width": 2.5, "shape": "hv"},
        fill="tozeroy",
        fillcolor=faded(palette.ants, 0.12),
    )
    add_bounds(figure, finding, palette)
    add_moments(figure, trace, finding, palette)
    figure.update_yaxes(range=[-0.03, 1.04], tickformat=".0%", hoverformat=".1%")
    return figure

"""Corollary 1: how often ants build the shortest tour, and their exact chance, against Eq 66."""

import numpy as np
import plotly.graph_objects as go

from ssmfas.plots.theme import Palette
from ssmfas.plots.theory_timeline import add_bounds, add_line, add_moments, timeline
from ssmfas.teaching.theory.discovery import ANTS_BUILDING, EXACT_CHANCE
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace

_LEAST_RANGE = 0.05


def theory_ants(trace: Trace, finding: Finding, palette: Palette) -> go.Figure:
    figure = timeline(trace, palette, "Builds the shortest tour")
    dots = {"color": palette.ants, "size": 5, "opacity": 0.55}
    add_line(figure, ANTS_BUILDING, finding.observed[ANTS_BUILDING], mode="markers", marker=dots)
    line = {"color": palette.ants, "width": 2.5}
    add_line(figure, EXACT_CHANCE, finding.observed[EXACT_CHANCE], line=line)
    if finding.outcome == "vacuous":
        figure.add_annotation(
            x=1, y=1, xref="paper", yref="paper", xanchor="right", yanchor="bottom",
            text="Eq 66 lies below 0, off the chart", showarrow=False,
        )  # fmt: skip
    else:
        add_bounds(figure, finding, palette)
    add_moments(figure, trace, finding, palette)
    highest = max(_LEAST_RANGE, *(np.nanmax(each.y) for each in figure.data))
    figure.update_yaxes(
        range=[-0.03 * highest, 1.05 * highest], tickformat=".0%", hoverformat=".2%"
    )
    return figure

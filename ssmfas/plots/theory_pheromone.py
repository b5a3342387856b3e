"""Pheromone on the optimal edges and on the others, under a statement's bounds."""

import numpy as np
import plotly.graph_objects as go

from ssmfas.plots.layout import faded
from ssmfas.plots.theme import Palette
from ssmfas.plots.theory_timeline import add_bounds, add_line, add_moments, timeline
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace


def theory_pheromone(trace: Trace, finding: Finding, palette: Palette) -> go.Figure:
    figure = timeline(trace, palette, "Pheromone τ / τmax")
    _add_band(figure, "Other edges", trace.on_others / trace.tau_max, palette.muted)
    _add_band(figure, "Optimal edges", trace.on_optimal / trace.tau_max, palette.pheromone)
    add_bounds(figure, finding, palette, unit=trace.tau_max)
    if finding.offenders is not None and finding.offenders.any():
        worst = np.where(finding.offenders, trace.pheromone, -1).max(axis=1)
        add_line(
            figure,
            "Contradiction",
            np.where(worst < 0, np.nan, worst / trace.tau_max),
            mode="markers",
            marker={"symbol": "x-thin", "size": 5, "line": {"color": palette.ink, "width": 1.2}},
            hoverinfo="skip",
        )
    add_moments(figure, trace, finding, palette)
    highest = max(np.nanmax(line.y) for line in figure.data)
    figure.update_yaxes(range=[0, 1.06 * highest], hoverformat=".3~r")
    return figure


def _add_band(figure: go.Figure, name: str, trails: np.ndarray, colour: str) -> None:
    """From the weakest edge to the strongest."""
    line = {"color": colour, "width": 2.5}
    add_line(figure, f"{name}, weakest", trails.min(axis=1), line=line, showlegend=False)
    add_line(
        figure, name, trails.max(axis=1), line=line, fill="tonexty", fillcolor=faded(colour, 0.2)
    )

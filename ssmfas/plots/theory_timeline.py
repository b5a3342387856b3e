"""What the Theory page's figures share: a time axis at a known place, bounds and moments."""

import numpy as np
import plotly.graph_objects as go

from ssmfas.plots.layout import new_figure
from ssmfas.plots.theme import Palette
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace

# Fixed, in pixels, so that the page can move a cursor over the chart without redrawing it.
MARGINS = {"l": 58, "r": 14, "t": 22, "b": 44}
HEIGHT = 310

_DASHES = ("dash", "dot")


def timeline(trace: Trace, palette: Palette, y: str) -> go.Figure:
    figure = new_figure(palette, x="Iteration t", y=y, height=HEIGHT)
    figure.update_layout(margin={**MARGINS, "autoexpand": False}, showlegend=False)
    figure.update_layout(hovermode="x unified", hoverlabel_namelength=-1)
    figure.update_xaxes(range=[0, trace.end], automargin=False, showspikes=False)
    figure.update_yaxes(automargin=False)
    return figure


def add_line(figure: go.Figure, name: str, values: np.ndarray, **look: object) -> None:
    figure.add_scatter(y=values, name=name, **({"mode": "lines", "cliponaxis": False} | look))


def add_bounds(figure: go.Figure, finding: Finding, palette: Palette, unit: float = 1) -> None:
    for (name, values), dash in zip(finding.bounds.items(), _DASHES, strict=False):
        add_line(figure, name, values / unit, line={"color": palette.ink, "width": 2, "dash": dash})


def add_moments(figure: go.Figure, trace: Trace, finding: Finding, palette: Palette) -> None:
    """Marks t* and t* + t₀. Their labels point away from each other."""
    for name, t, side in (("t*", trace.found, "right"), ("t* + t₀", finding.deadline, "left")):
        if t is not None and t <= trace.end:
            figure.add_shape(
                x0=t, x1=t, y0=0, y1=1, yref="paper", type="line",
                line={"color": palette.accent, "width": 1.5},
            )  # fmt: skip
            figure.add_annotation(
                x=t, y=1, yref="paper", text=f"<b>{name}</b>", showarrow=False,
                xanchor=side, yanchor="bottom", font={"color": palette.accent},
            )  # fmt: skip

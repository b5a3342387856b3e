"""The weights of Eq 20, as bars."""

import plotly.graph_objects as go

from ssmfas.plots.layout import new_figure
from ssmfas.plots.theme import Palette
from ssmfas.solver import Params, fractional_weights


def weight_bars(params: Params, palette: Palette) -> go.Figure:
    weights = fractional_weights(params.nu, params.neighbours).tolist()
    figure = new_figure(palette, x="Term k", y="Weight wₖ", height=560)
    figure.add_bar(
        x=list(range(len(weights))),
        y=weights,
        text=[f"{weight:.3g}" for weight in weights],
        textposition="outside",
        textfont={"size": 22},
        marker={"color": palette.ants},
        hoverinfo="skip",
    )
    large = {"tickfont": {"size": 18}, "title": {"font": {"size": 20}}}
    figure.update_xaxes(dtick=1, **large)
    figure.update_yaxes(range=[0, 1.1], **large)
    return figure

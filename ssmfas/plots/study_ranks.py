"""Fig. 5: how each method's mean ranks, over the small instances."""

import plotly.graph_objects as go

from ssmfas.experiments.findings.panel import Panel
from ssmfas.experiments.findings.rivals import with_ours
from ssmfas.experiments.published import SMALL_MEANS
from ssmfas.experiments.results import Measure, Results
from ssmfas.experiments.statistics import tied_ranks
from ssmfas.plots.layout import faded, new_figure
from ssmfas.plots.theme import Palette


def study_ranks(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    figure = new_figure(palette, y="Rank of the mean length (1 is best)", height=320)
    ranks = tied_ranks(with_ours(Panel(results), SMALL_MEANS))
    for column, name in enumerate(SMALL_MEANS.columns):
        colour = palette.muted if column else palette.accent
        figure.add_box(
            y=ranks[:, column].tolist(),
            name=f"{name}<br>({'quoted' if column else 'here'})",
            line={"color": colour, "width": 1.5},
            fillcolor=faded(colour, 0.18),
            marker_color=colour,
            boxmean=True,
            hoverinfo="skip",
        )
    figure.update_yaxes(range=[0.5, len(SMALL_MEANS.columns) + 0.5], dtick=1)
    figure.update_layout(showlegend=False, margin_t=8)
    return figure

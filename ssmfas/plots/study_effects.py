"""Each gain that the paper claims, beside the difference that we measure and its interval."""

import plotly.graph_objects as go

from ssmfas.experiments.findings.effects import effects
from ssmfas.experiments.results import Measure, Results
from ssmfas.experiments.verdict import brief, percent
from ssmfas.plots.layout import new_figure, plain
from ssmfas.plots.theme import Palette


def study_effects(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    tested = effects(results, "calibrated")
    figure = new_figure(palette, x="Change in tour length, %", height=110 + 24 * len(tested))
    claimed = [effect.final.claimed or 0.0 for effect in tested]
    figure.add_scatter(
        x=claimed,
        y=list(range(len(tested))),
        mode="markers",
        name="Claimed by the paper",
        marker={"color": palette.ink, "size": 11, "symbol": "circle-open", "line": {"width": 2}},
        unselected={"marker": {"opacity": 1}},
        hovertext=[f"The paper: {percent(size)}" for size in claimed],
        hoverinfo="text",
    )
    found = [
        (row, e.final, e.final.difference) for row, e in enumerate(tested) if e.final.difference
    ]
    figure.add_scatter(
        x=[interval.mean for _, _, interval in found],
        y=[row for row, _, _ in found],
        error_x={
            "array": [interval.margin for _, _, interval in found],
            "color": palette.accent,
            "thickness": 2,
            "width": 4,
        },
        mode="markers",
        name="Measured, with its 95% interval",
        marker={"color": palette.accent, "size": 9, "symbol": "diamond"},
        unselected={"marker": {"opacity": 1}},
        hovertext=[f"{verdict.on_claim}<br>{brief(verdict)}" for _, verdict, _ in found],
        hoverinfo="text",
    )
    figure.update_xaxes(zeroline=True, zerolinecolor=palette.muted, zerolinewidth=1.5)
    figure.update_yaxes(
        tickvals=list(range(len(tested))),
        ticktext=[plain(effect.subject) + "  " for effect in tested],
        tickfont={"color": palette.ink, "size": 14},
        range=[len(tested) - 0.5, -0.5],
    )
    return figure

"""Instance by instance: our runs, the paper's mean and its rivals', above the optimum."""

import plotly.graph_objects as go

from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.findings.rivals import MEANS
from ssmfas.experiments.results import Measure, Results
from ssmfas.experiments.studies import OURS
from ssmfas.experiments.tables import number
from ssmfas.plots.layout import new_figure
from ssmfas.plots.marks import add_dots, add_means, add_quoted, fit_ties, spread
from ssmfas.plots.run_dots import run_dot
from ssmfas.plots.theme import Palette


def study_gaps(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    panel, quoted = Panel(results), MEANS[results.experiment.kind]
    names = panel.instances
    figure = new_figure(palette, y="% above the optimum")
    rows = [
        [run_dot(run, OURS, gap(name, run.outcome.length)) for run in panel.runs(OURS, [name])]
        for name in names
    ]
    dots = [dot for row in rows for dot in row]
    ours = [x - 0.2 for x in range(len(names))]
    places = [
        x + shift for x, row in zip(ours, rows, strict=True) for shift in spread(len(row), 0.3)
    ]
    add_dots(figure, places, [dot.value for dot in dots], dots, palette, name="One of our runs")
    add_means(figure, ours, [[dot.value for dot in row] for row in rows], palette, least=0)

    theirs = [(name, quoted.get(name, OURS) or 0.0) for name in names]
    add_quoted(
        figure,
        [x + 0.1 for x in range(len(names))],
        [gap(name, mean) for name, mean in theirs],
        [number(mean) for _, mean in theirs],
        palette,
    )
    printed = [(n, rival, quoted.get(n, rival)) for n in names for rival in quoted.columns[1:]]
    live = [(n, label, panel.mean(n, label)) for n in names for label in panel.labels[1:]]
    for legend, symbol, entries in (
        ("Rivals (quoted)", "line-ew-open", printed),
        ("OR-Tools, run here", "x-thin-open", live),
    ):
        known = [(name, rival, mean) for name, rival, mean in entries if mean]
        figure.add_scatter(
            x=[names.index(name) + 0.3 for name, _, _ in known],
            y=[gap(name, mean) for name, _, mean in known],
            mode="markers",
            name=legend,
            marker={"color": palette.muted, "symbol": symbol, "size": 10, "line": {"width": 2}},
            unselected={"marker": {"opacity": 1}},
            hovertext=[f"{rival}: {number(mean)}" for _, rival, mean in known],
            hoverinfo="text",
        )
    for x in range(1, len(names)):
        figure.add_shape(
            type="line", x0=x - 0.5, x1=x - 0.5, y0=0, y1=1, yref="paper", line_color=palette.grid
        )
    figure.update_shapes(line_width=1, layer="below")
    figure.update_xaxes(
        tickvals=list(range(len(names))),
        ticktext=names,
        range=[-0.5, len(names) - 0.5],
        showgrid=False,
    )
    fit_ties(figure, "y")
    return figure

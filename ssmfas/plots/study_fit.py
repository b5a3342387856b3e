"""The calibrated preset beside the paper's mean, on the training half and on the held-out half."""

import plotly.graph_objects as go

from ssmfas.experiments.calibration import HELD_OUT, TRAINING, published_gap
from ssmfas.experiments.findings.fit import LABELS
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import Measure, Results
from ssmfas.experiments.studies import CALIBRATED
from ssmfas.plots.layout import new_figure
from ssmfas.plots.marks import add_dots, add_quoted, spread
from ssmfas.plots.run_dots import run_dot
from ssmfas.plots.theme import Palette


def study_fit(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    panel, label = Panel(results), LABELS[CALIBRATED]
    names, figure = panel.instances, new_figure(palette, y="% above the optimum")
    rows = [
        [run_dot(run, label, gap(name, run.outcome.length)) for run in panel.runs(label, [name])]
        for name in names
    ]
    dots = [dot for row in rows for dot in row]
    places = [x + shift for x, row in enumerate(rows) for shift in spread(len(row), 0.5)]
    add_dots(figure, places, [dot.value for dot in dots], dots, palette, name="One of our runs")
    theirs = [published_gap(name) for name in names]
    add_quoted(figure, range(len(names)), theirs, [f"{x:.2f}%" for x in theirs], palette)
    for title, (small, _) in (("The choice", TRAINING), ("The check", HELD_OUT)):
        if small[0] in names:
            edge = names.index(small[0]) - 0.5
            figure.add_vline(edge, line_color=palette.muted, line_width=1, annotation_text=title)
    figure.update_xaxes(
        tickvals=list(range(len(names))),
        ticktext=names,
        range=[-0.5, len(names) - 0.5],
        showgrid=False,
    )
    return figure

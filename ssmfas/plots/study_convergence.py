"""Fig. 4: the best length so far on each instance, with a dot where each run found its best."""

import numpy as np
import plotly.graph_objects as go

from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import Finished, Measure, Results
from ssmfas.experiments.studies import OURS
from ssmfas.plots.layout import new_figure
from ssmfas.plots.marks import add_dots, fit_ties
from ssmfas.plots.run_dots import run_dot
from ssmfas.plots.theme import Palette

_COLUMNS = 5


def study_convergence(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    panel = Panel(results)
    names, iterations = panel.instances, results.experiment.trials[0].iterations
    columns = min(_COLUMNS, len(names))
    rows = -(-len(names) // columns)
    figure = new_figure(palette, height=90 + 165 * rows)
    figure.set_subplots(rows, columns, subplot_titles=names, shared_yaxes="all")
    for place, name in enumerate(names):
        runs = panel.runs(OURS, [name])
        dots = [run_dot(run, OURS, gap(name, run.outcome.length)) for run in runs]
        found = [run.outcome.records[-1][0] for run in runs]
        heights = [dot.value for dot in dots]
        add_dots(figure, found, heights, dots, palette, name="Where a run found its best tour")
        lengths = np.mean([_best_so_far(run) for run in runs], axis=0) if runs else []
        figure.add_scatter(
            x=list(range(1, len(lengths) + 1)),
            y=[round(gap(name, length), 4) for length in lengths],
            mode="lines",
            line={"color": palette.ink, "width": 2, "shape": "hv"},
            name="Mean of the best so far",
            hoverinfo="skip",
        )
        axes = str(place + 1) if place else ""
        for trace in figure.data[-2:]:
            trace.update(xaxis=f"x{axes}", yaxis=f"y{axes}", showlegend=not place)
    figure.update_xaxes(
        type="log",
        range=[-0.12, np.log10(iterations) + 0.12],
        tickvals=[10**power for power in range(len(str(iterations)))],
    )
    figure.update_xaxes(title_text="Iteration", row=rows)
    figure.update_yaxes(title_text="% above optimum", col=1)
    figure.update_annotations(font_size=13)
    figure.update_layout(margin_t=60, legend_y=1 + 0.16 / rows)
    fit_ties(figure, "y")
    return figure


def _best_so_far(run: Finished) -> np.ndarray:
    times, lengths = zip(*run.outcome.records, strict=True)
    return np.repeat(lengths, np.diff([*times, run.trial.iterations + 1]))

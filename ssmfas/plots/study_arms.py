"""An ablation: each setting's runs on all instances, in percent above the optimum."""

import plotly.graph_objects as go

from ssmfas.experiments.findings.arms import quoted_mean
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import MEASURES, Measure, Results
from ssmfas.plots.error_bars import error_bars
from ssmfas.plots.marks import add_quoted, fit_ties
from ssmfas.plots.run_dots import run_dot
from ssmfas.plots.theme import Palette


def study_arms(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    panel = Panel(results)
    groups = {
        label: [
            run_dot(run, label, gap(run.trial.site.name, results.value(run, measure)))
            for run in panel.runs(label)
        ]
        for label in panel.labels
    }
    axis = f"{MEASURES[measure.kind]}, % above the optimum"
    figure = error_bars(groups, palette, axis=axis, least=0)
    quoted = [
        [gap(name, mean) for name in panel.instances if (mean := quoted_mean(results, name, label))]
        for label in panel.labels
    ]
    means = {row: sum(gaps) / len(gaps) for row, gaps in enumerate(quoted) if gaps}
    if measure.kind == "length" and means:
        add_quoted(figure, means.values(), means, [f"{m:.2f}%" for m in means.values()], palette)
    fit_ties(figure, "x")
    return figure

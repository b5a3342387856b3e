"""Table 3 as a picture: the mean length at each level of δ, μ and ν."""

import plotly.graph_objects as go

from ssmfas.experiments import published
from ssmfas.experiments.design import setting_label
from ssmfas.experiments.findings.orthogonal import design_cells, level_by_seed
from ssmfas.experiments.results import MEASURES, Measure, Results
from ssmfas.experiments.tables import number
from ssmfas.plots.layout import new_figure
from ssmfas.plots.marks import add_dots, add_means, add_quoted, fit_ties, spread
from ssmfas.plots.run_dots import measured_dot
from ssmfas.plots.theme import Palette


def study_levels(results: Results, measure: Measure, palette: Palette) -> go.Figure:
    figure = new_figure(palette, y=f"{MEASURES[measure.kind]} on eil51", height=340)
    ticks, samples, quoted, places, dots = {}, [], [], [], []
    for column, (factor, means) in enumerate(published.LEVEL_MEANS.items()):
        for step, level in enumerate(sorted(means)):
            x = column * (len(means) + 0.7) + step
            ticks[x] = setting_label({factor: level})
            samples.append(list(level_by_seed(results, factor, level, measure).values()))
            quoted.append(means[level])
            here = [
                measured_dot(results, run, cell.label, measure)
                for cell in design_cells(results)
                if cell.values[column] == level
                for run in results.runs[cell]
            ]
            dots += here
            places += [x + shift for shift in spread(len(here), 0.6)]
    add_dots(figure, places, [dot.value for dot in dots], dots, palette)
    add_means(figure, ticks, samples, palette, least=published.OPTIMA["eil51"])
    if measure.kind == "length":
        add_quoted(figure, ticks, quoted, map(number, quoted), palette)
    figure.update_xaxes(tickvals=list(ticks), ticktext=list(ticks.values()), showgrid=False)
    fit_ties(figure, "y")
    return figure

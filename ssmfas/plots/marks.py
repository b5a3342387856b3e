"""What the figures of many runs are made of: a dot for a run, and a mean with its interval."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from ssmfas.experiments.statistics import mean_interval
from ssmfas.experiments.tables import number
from ssmfas.plots.layout import faded, plain
from ssmfas.plots.theme import Palette

_GOLDEN = 0.6180339887


@dataclass(frozen=True)
class Dot:
    """One run. A click reports `key` as the point's custom data; `lines` show on hover."""

    value: float
    key: str = ""
    lines: tuple[str, ...] = ()

    @property
    def hover(self) -> str:
        return "<br>".join(map(plain, self.lines)) or number(self.value)


def spread(count: int, width: float) -> list[float]:
    """Offsets that keep equal values apart, and do not move as more runs arrive."""
    return [width * ((0.5 + _GOLDEN * index) % 1 - 0.5) for index in range(count)]


def add_dots(
    figure: go.Figure,
    x: Sequence[float],
    y: Sequence[float],
    dots: Sequence[Dot],
    palette: Palette,
    *,
    name: str = "One run",
) -> None:
    figure.add_scatter(
        x=list(x),
        y=list(y),
        mode="markers",
        name=plain(name),
        marker={"color": faded(palette.accent, 0.5), "size": 8},
        unselected={"marker": {"opacity": 1}},
        customdata=[[dot.key] for dot in dots],
        hovertext=[dot.hover for dot in dots],
        hoverinfo="text",
    )


def add_means(
    figure: go.Figure,
    places: Iterable[float],
    samples: Iterable[Sequence[float]],
    palette: Palette,
    *,
    lying: bool = False,
    least: float = -math.inf,
) -> None:
    """Each sample's mean and 95% interval, which stops at the `least` value that can occur.

    They take no hover, so the dots below stay in reach.
    """
    found = [(at, mean_interval(s)) for at, s in zip(places, samples, strict=True) if len(s)]
    along, across = ("x", "y") if lying else ("y", "x")
    margins = [interval.margin if interval.count > 2 else 0 for _, interval in found]
    below = [min(m, max(0, i.mean - least)) for m, (_, i) in zip(margins, found, strict=True)]
    figure.add_scatter(
        mode="markers",
        name="Mean, with its 95% interval",
        marker={"color": palette.ink, "size": 9, "symbol": "diamond"},
        unselected={"marker": {"opacity": 1}},
        hoverinfo="skip",
        **{
            along: [interval.mean for _, interval in found],
            across: [at for at, _ in found],
            f"error_{along}": {
                "array": margins,
                "arrayminus": below,
                "color": palette.ink,
                "thickness": 1.5,
                "width": 5,
            },
        },
    )


def add_quoted(
    figure: go.Figure,
    x: Iterable[float],
    y: Iterable[float],
    figures: Iterable[str],
    palette: Palette,
) -> None:
    """The paper's own means, hollow because we did not measure them."""
    figure.add_scatter(
        x=list(x),
        y=list(y),
        mode="markers",
        name="The paper's mean (quoted)",
        marker={"color": palette.ink, "size": 11, "symbol": "circle-open", "line": {"width": 2}},
        unselected={"marker": {"opacity": 1}},
        hovertext=[f"The paper's mean: {text}" for text in figures],
        hoverinfo="text",
    )


def add_optimum(figure: go.Figure, length: float, palette: Palette, *, lying: bool = False) -> None:
    line = {"color": palette.muted, "dash": "dot", "width": 1.5}
    add = figure.add_vline if lying else figure.add_hline
    add(length, line=line, name="Optimum", showlegend=True, layer="below")


def fit_ties(figure: go.Figure, axis: str, *more: float) -> None:
    """Where all values along `axis` ("x" or "y") and `more` are equal, labels that one alone.

    Plotly would span a unit to either side, where no run lies and often none can.
    """
    values = [*more, *(value for trace in figure.data for value in trace[axis] or ())]
    update = figure.update_xaxes if axis == "x" else figure.update_yaxes
    if values and math.isclose(min(values), max(values), rel_tol=1e-10):
        tie, room = values[0], abs(values[0]) or 1.0
        update(range=[tie - room / 4, tie + room], tickvals=[tie], ticktext=[number(tie)])
    else:  # More may have been drawn since the last call.
        update(range=None, tickvals=None, ticktext=None)

"""A finding as HTML."""

from html import escape

import plotly.graph_objects as go

from ssmfas.plots.theory_timeline import MARGINS
from ssmfas.teaching.theory.finding import Finding

_OUTCOMES = {
    "holds": "Holds in this run",
    "fails": "Fails in this run",
    "vacuous": "Vacuous",
    "undecided": "Undecided",
}


def verdict(finding: Finding) -> str:
    return (
        f'<p class="theory-verdict" role="status" data-outcome="{finding.outcome}">'
        f"<strong>{_OUTCOMES[finding.outcome]}</strong> <span>{escape(finding.summary)}</span></p>"
    )


def assumption_list(finding: Finding) -> str:
    items = "".join(
        f'<li data-met="{str(each.met).lower()}"><b>{"Met" if each.met else "Broken"}</b>'
        f"<span>{escape(each.needs)}. <small>{escape(each.evidence)}</small></span></li>"
        for each in finding.assumptions
    )
    return f'<h2>What the proof needs</h2><ul class="theory-needs">{items}</ul>'


def number_list(finding: Finding) -> str:
    items = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
        for name, value in finding.numbers.items()
    )
    return f'<h2>In this run</h2><dl class="theory-numbers">{items}</dl>'


def legend(figure: go.Figure) -> str:
    """Plotly's own would wrap into the chart, whose margins are fixed."""
    keys = []
    for line in figure.data:
        if line.showlegend is not False:
            if line.mode == "markers":
                colour, sign = (line.marker.color, "●") if line.marker.color else ("inherit", "✕")
                swatch = f'<i aria-hidden="true" style="color:{colour}">{sign}</i>'
            else:
                stroke = {"dash": "2px dashed", "dot": "2px dotted"}.get(
                    line.line.dash, "3px solid"
                )
                swatch = f'<i class="stroke" style="border-top:{stroke} {line.line.color}"></i>'
            keys.append(f"<li>{swatch}{escape(line.name)}</li>")
    return f'<ul class="theory-legend">{"".join(keys)}</ul>'


def margin_style() -> str:
    sizes = "".join(f"--margin-{side}:{pixels}px;" for side, pixels in MARGINS.items())
    return f"<style>.st-key-theory {{{sizes}}}</style>"

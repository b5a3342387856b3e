"""The look that every figure shares, and users' text made safe for it."""

import html

import plotly.graph_objects as go

from ssmfas.plots.theme import Palette

FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif'
CLEAR = "rgba(0,0,0,0)"

# For st.plotly_chart(config=...) and Figure.to_html(config=...).
CONFIG = {"displayModeBar": False, "responsive": True}


def plain(text: str) -> str:
    """`text` as Plotly will show it letter for letter: no tags, %{templates} or $formulas$."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def faded(colour: str, opacity: float) -> str:
    """A palette's `#rrggbb` colour, made translucent."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def new_figure(palette: Palette, *, x: str = "", y: str = "", height: int = 380) -> go.Figure:
    """An empty figure on a clear background, with axis titles `x` and `y` and a legend on top.

    It carries its whole look: show it with `st.plotly_chart(figure, theme=None, config=CONFIG)`.
    """
    axis = {
        "gridcolor": palette.grid,
        "linecolor": palette.grid,
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,  # A finger on a chart scrolls the page.
        "tickfont": {"color": palette.muted},
        "title": {"font": {"color": palette.muted, "size": 14}, "standoff": 10},
        "separatethousands": True,
        "exponentformat": "none",
    }
    look = {
        "font": {"family": FONT, "color": palette.ink, "size": 13},
        "colorway": [palette.accent, palette.ants, palette.slime, palette.pheromone, palette.muted],
        "xaxis": axis,
        "yaxis": axis,
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": palette.panel,
            "bordercolor": palette.muted,
            "font": {"family": FONT, "color": palette.ink, "size": 13},
            "align": "left",
        },
    }
    return go.Figure(
        layout={
            "template": {"layout": look},
            "paper_bgcolor": CLEAR,
            "plot_bgcolor": CLEAR,
            "margin": {"l": 8, "r": 12, "t": 30, "b": 8},
            "height": height,
            "xaxis": {"title": {"text": plain(x)}},
            "yaxis": {"title": {"text": plain(y)}},
        }
    )

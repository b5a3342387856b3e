"""What stands beside a step's text, and its controls."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ssmfas.plots.layout import CONFIG
from ssmfas.teaching.stage_names import PANELS, TOOLS
from ssmfas.ui.explore.controls import parameter_control, seed_control
from ssmfas.ui.explore.handler import StageHandler
from ssmfas.ui.explore.protocol import StageOptions
from ssmfas.ui.lab.protocol import LabOptions
from ssmfas.ui.lab.view import growth_control, lab
from ssmfas.ui.lessons.progress import Progress
from ssmfas.ui.live.component import live_view
from ssmfas.ui.look import palette
from ssmfas.ui.theme_watch import follow_theme
from ssmfas.ui.widgets import show_refusal


def show_view(progress: Progress, controls: DeltaGenerator) -> None:
    """The controls wait until the prediction has been asked for, which needs their room."""
    setup = progress.step.setup
    is_asking = progress.part == "ask" and progress.step.prediction
    names = () if is_asking else setup.controls
    if setup.view == "experiment":
        from ssmfas.ui.lessons.experiment import show_experiment  # loads the statistics

        show_experiment(setup)
    elif setup.view == "lab":
        options = LabOptions(concealed=setup.conceal)
        lab(progress.lab, options, f"lesson_lab_{progress.view_key}")
        with controls:
            for name in names:
                growth_control(progress.lab, name)
    else:
        (_weights if setup.view == "weights" else _stage)(progress)
        with controls:
            for name in names:
                if name == "seed":
                    seed_control(progress.session)
                else:
                    parameter_control(progress.session, name)
            show_refusal()
    if names and progress.part != "explain":
        controls.button(
            "Restore the lesson's values",
            icon=":material/history:",
            type="tertiary",
            on_click=progress.restore,
        )


def _stage(progress: Progress) -> None:
    chosen = progress.step.setup.stage
    offered = {*chosen.get("tools", ()), chosen.get("tool")}
    tools = tuple(tool for tool in TOOLS if tool in offered)
    options = StageOptions(**{"panels": PANELS, **chosen, "tools": tools})
    key = f"lesson_stage_{progress.view_key}"
    live_view("explore/stage.js", key, StageHandler, progress.session, options)


def _weights(progress: Progress) -> None:
    from ssmfas.plots.lesson_weights import weight_bars  # loads Numba

    params = progress.session.params
    figure = weight_bars(params, palette())
    st.subheader(f"The weights at ν = {params.nu:g}", anchor=False)
    description = f"A bar for each weight: {', '.join(figure.data[0].text)}."
    st.plotly_chart(figure, theme=None, config=CONFIG, key="lesson_weights", alt=description)
    follow_theme()

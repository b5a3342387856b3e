"""What stands beside a step's text, and its controls."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ssmfas.plots.layout import CONFIG
from ssmfas.runs.run import LARGEST_SEED
from ssmfas.ui.controls import bound, parameter_control, show_refusal
from ssmfas.ui.lab import embedded_lab
from ssmfas.ui.lab.controls import growth_control
from ssmfas.ui.lessons.progress import Progress
from ssmfas.ui.live.session import LiveSession
from ssmfas.ui.look import palette
from ssmfas.ui.stage import TOOLS, StageOptions, stage
from ssmfas.ui.theme_watch import follow_theme

HEIGHT = "max(540px, 100dvh - 4.9rem)"


def show_view(progress: Progress, controls: DeltaGenerator) -> None:
    """The controls wait until the prediction has been asked for, which needs their room."""
    setup = progress.step.setup
    is_asking = progress.part == "ask" and progress.step.prediction
    names = () if is_asking else setup.controls
    if setup.view == "experiment":
        from ssmfas.ui.lessons.experiment import show_experiment  # loads the statistics

        show_experiment(setup)
    elif setup.view == "lab":
        lab = embedded_lab(setup.lab, progress.lab_key, height=HEIGHT, concealed=setup.conceal)
        with controls:
            for name in names:
                growth_control(lab, name)
    else:
        (_weights if setup.view == "weights" else _stage)(progress)
        with controls:
            for name in names:
                _control(progress.session, name)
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
    tools = [tool for tool in TOOLS if tool in offered]
    options = StageOptions(**{**chosen, "tools": tools}, height=HEIGHT)
    name = progress.session.token[:8]
    stage(progress.session, options, key=f"lesson_stage_{name}")


def _weights(progress: Progress) -> None:
    from ssmfas.plots.lesson_weights import weight_bars  # loads Numba

    params = progress.session.params
    figure = weight_bars(params, palette())
    st.subheader(f"The weights at ν = {params.nu:g}", anchor=False)
    description = f"A bar for each weight: {', '.join(figure.data[0].text)}."
    st.plotly_chart(figure, theme=None, config=CONFIG, key="lesson_weights", alt=description)
    follow_theme()


def _control(session: LiveSession, name: str) -> None:
    if name != "seed":
        return parameter_control(session, name)
    st.number_input(
        "Seed",
        min_value=0,
        max_value=LARGEST_SEED,
        help="The same seed gives the same run. Changing it starts again.",
        **bound(session, "seed", session.run.seed, lambda seed: session.reset(seed=seed)),
    )

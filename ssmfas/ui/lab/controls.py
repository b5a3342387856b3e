"""The controls for how the tubes grow."""

from dataclasses import replace

import streamlit as st

from ssmfas.teaching.lab.growth import CONTROLS
from ssmfas.ui.lab.session import LabSession


def growth_control(session: LabSession, name: str) -> None:
    """Moving it changes the slime's growth from the step on screen onwards."""
    parameter, growth = CONTROLS[name], session.culture.growth
    key = f"lab-{name}-{session.token[:8]}"
    st.session_state[key] = getattr(growth, name)

    def apply() -> None:
        changed = replace(session.culture.growth, **{name: st.session_state[key]})
        session.change(lambda culture: culture.with_growth(changed), parameter.symbol)

    label = f"**{parameter.symbol}** {parameter.label}"
    if parameter.kind == "choice":
        st.segmented_control(
            label,
            parameter.choices,
            format_func=str.capitalize,
            required=True,
            width="stretch",
            key=key,
            help=parameter.help,
            on_change=apply,
        )
    else:
        st.slider(
            label,
            float(parameter.low),
            float(parameter.high),
            step=float(parameter.step),
            format="%g",
            disabled=name == "exponent" and growth.response == "linear",
            key=key,
            help=parameter.help,
            on_change=apply,
        )

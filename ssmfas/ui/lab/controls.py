"""The controls for how the tubes grow."""

from dataclasses import replace
from typing import Any

import streamlit as st

from ssmfas.teaching.lab.growth import CONTROLS
from ssmfas.ui.lab.session import LabSession
from ssmfas.ui.tying import tie


def growth_control(session: LabSession, name: str) -> None:
    """Moving it changes the slime's growth from the step on screen onwards."""
    parameter, growth = CONTROLS[name], session.culture.growth
    key, value = f"lab-{name}-{session.token[:8]}", getattr(growth, name)

    def apply(choice: Any) -> None:
        changed = replace(session.culture.growth, **{name: choice})
        session.change(lambda culture: culture.with_growth(changed), parameter.symbol)

    label = f"**{parameter.symbol}** {parameter.label}"
    if parameter.kind == "choice":
        st.segmented_control(
            label,
            parameter.choices,
            format_func=str.capitalize,
            required=True,
            width="stretch",
            help=parameter.help,
            **tie(key, value, apply, "default"),
        )
    else:
        st.slider(
            label,
            float(parameter.low),
            float(parameter.high),
            step=float(parameter.step),
            format="%g",
            disabled=name == "exponent" and growth.response == "linear",
            help=parameter.help,
            **tie(key, float(value), apply),
        )

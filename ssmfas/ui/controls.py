"""A control for any declared parameter, tied to a live session."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ssmfas.errors import InputError
from ssmfas.runs.changes import value_text
from ssmfas.solver import PARAMETERS, Parameter, Params
from ssmfas.ui.live.session import LiveSession
from ssmfas.ui.text import literal
from ssmfas.ui.tying import Arguments, among, tie

_SLIME_IS_OFF = "The slime is off, so this does nothing. Switch it on under More ▸ Slime model."


def is_idle(name: str, params: Params) -> bool:
    """Whether the parameter belongs to a slime that is switched off."""
    is_slimes = name in ("mu", "delta") or PARAMETERS[name].group in ("gamma", "sigma", "slime")
    return is_slimes and name != "slime" and params.slime == "off"


def parameter_control(session: LiveSession, name: str, label: str | None = None) -> None:
    """Shows the value at the iteration on screen; moving it changes the run from there on."""
    parameter = PARAMETERS[name]
    value = getattr(session.params, name)
    shared = bound(session, name, value, lambda new: _set_parameter(session, name, new))
    shared |= {"label": label or _label(parameter), "help": _help(parameter)}
    if is_idle(name, session.params):
        shared |= {"disabled": True, "help": f"{_SLIME_IS_OFF}\n\n{shared['help']}"}
    if parameter.kind == "switch":
        st.toggle(**shared)
    elif parameter.kind == "choice":
        st.selectbox(**among(parameter.choices, shared))
    elif parameter.stops:
        # A link may bring a value that lies between two stops.
        stops = sorted({*parameter.stops, value})
        st.select_slider(options=stops, format_func=_stop_text, **shared)
    else:
        number = int if parameter.kind == "int" else float
        low, high, step = map(number, (parameter.low, parameter.high, parameter.step))
        st.slider(min_value=low, max_value=high, step=step, format="%g", **shared)


def bound(session: LiveSession, name: str, value: Any, apply: Callable[[Any], None]) -> Arguments:
    """Ties a widget to one session's `value`. `show_refusal` tells if `apply` refuses a choice."""

    def attempt(choice: Any) -> None:
        try:
            apply(choice)
        except InputError as error:
            st.session_state.refusal = str(error)

    return tie(f"{name}-{session.token[:8]}", value, attempt)


def show_refusal() -> None:
    """Says why the last change was refused. Call it wherever controls are drawn."""
    if refusal := st.session_state.pop("refusal", None):
        st.toast(literal(refusal), icon=":material/error:", duration="long")


def _set_parameter(session: LiveSession, name: str, value: Any) -> None:
    session.set_params({name: value, **_pushed_along(session.params, name, value)})


def _pushed_along(params: Params, name: str, value: Any) -> dict[str, float]:
    """Eq 18 needs γ end ≤ γ start, so either slider pushes the other ahead of it."""
    if name == "gamma_start" and value < params.gamma_end:
        return {"gamma_end": value}
    if name == "gamma_end" and value > params.gamma_start:
        return {"gamma_start": value}
    return {}


def _label(parameter: Parameter) -> str:
    return f"{parameter.symbol} · {parameter.label}" if parameter.symbol else parameter.label


def _help(parameter: Parameter) -> str:
    return f"**{parameter.label}.** {parameter.help}"


def _stop_text(stop: float) -> str:
    # Streamlit tells stops apart by their text, so a value between two needs all its digits.
    sixtieths = stop * 60
    return value_text(stop) if abs(sixtieths - round(sixtieths)) < 1e-9 else f"{stop:g}"

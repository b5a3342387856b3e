"""A lab inside another page."""

from collections.abc import Sequence

import streamlit as st

from ssmfas.teaching.lab import LabSettings, grow
from ssmfas.ui.lab.component import PANELS, lab
from ssmfas.ui.lab.controls import growth_control
from ssmfas.ui.lab.session import LabSession


def embedded_lab(
    settings: LabSettings,
    key: str,
    controls: Sequence[str] = (),
    height: str = "560px",
    panels: Sequence[str] = PANELS,
    concealed: bool = False,
) -> LabSession:
    """Its state is `st.session_state[key]`: drop that, or pass other settings, to start afresh."""
    if key not in st.session_state or st.session_state[key][0] != settings:
        st.session_state[key] = settings, LabSession(grow(settings))
    session: LabSession = st.session_state[key][1]
    if controls:
        widths = [2 if name == "response" else 1 for name in controls]
        for name, column in zip(controls, st.columns(widths), strict=True):
            with column:
                growth_control(session, name)
    lab(session, f"{key}_view", height, panels, concealed)
    return session

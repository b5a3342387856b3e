"""The frame that every page shares."""

import streamlit as st

from ssmfas.plots.theme import DARK, LIGHT, Palette
from ssmfas.ui.site import ASSETS


def apply_look() -> None:
    icon = str(ASSETS / "icon.svg")
    st.set_page_config(
        page_title="SSMFAS explorer", page_icon=icon, layout="wide", initial_sidebar_state=300
    )
    st.logo(str(ASSETS / "logo.svg"), icon_image=icon)
    st.html(ASSETS / "app.css")


def palette() -> Palette:
    return DARK if st.context.theme.type == "dark" else LIGHT

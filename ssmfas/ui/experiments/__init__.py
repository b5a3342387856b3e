"""The Experiments page. This module is its door from Explore, and is quick to import."""

from typing import NoReturn

import streamlit as st

from ssmfas.runs import Run
from ssmfas.ui.experiments.form import visitor_form


def try_on_seeds(run: Run, other: Run | None = None) -> NoReturn:
    """Go to Experiments and repeat `run` on 20 seeds, beside the parameters of `other` if given."""
    visitor_form().take_over(run, other)
    st.switch_page("pages/experiments.py")

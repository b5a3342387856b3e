"""Limits how many tabs use the server at once."""

import threading

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ssmfas.ui.live.limits import max_visitors

_admitted: set[str] = set()
_lock = threading.Lock()


def admit_visitor() -> None:
    """Ends the page if the server is full. A visitor who was let in once is never turned away."""
    context = get_script_run_ctx()
    if context is None or not Runtime.exists():
        return
    is_known = "admitted" in st.session_state
    with _lock:
        runtime = Runtime.instance()
        _admitted.difference_update(
            [tab for tab in _admitted if not runtime.is_active_session(tab)]
        )
        if has_room := is_known or len(_admitted) < max_visitors():
            _admitted.add(context.session_id)
    if not has_room:
        st.title("The explorer is full", anchor=False)
        st.markdown(
            f"This server is at its limit of open tabs, which is {max_visitors()}. If you have "
            "others open, close them. Otherwise try again in a minute. Your link still works then."
        )
        st.button("Try again", type="primary")
        st.stop()
    st.session_state.admitted = True

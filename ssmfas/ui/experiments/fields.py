"""Ties a widget to a field of the form, which Streamlit would forget on another page."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def tied(
    owner: object, name: str, key: str = "", apply: Callable[[Any], None] | None = None
) -> dict[str, Any]:
    """A widget's arguments, such that it shows `owner.name` and sets it, or calls `apply`."""
    key = f"experiment_{name}{key}"
    value = getattr(owner, name)
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def on_change() -> None:
        if apply:
            apply(st.session_state[key])
        else:
            setattr(owner, name, st.session_state[key])

    return {"key": key, "on_change": on_change}


def choice(label: str, titles: dict[str, str], **arguments: Any) -> None:
    """A row of buttons, of which one is always down."""
    st.segmented_control(
        label,
        titles,
        format_func=titles.__getitem__,
        required=True,
        label_visibility="collapsed",
        **arguments,
    )

"""Ties a widget to a field of the form, which Streamlit would forget on another page."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st


def tied(
    owner: object,
    name: str,
    argument: str = "value",
    *,
    key: str = "",
    apply: Callable[[Any], None] | None = None,
) -> dict[str, Any]:
    """A widget's arguments, such that it shows `owner.name` and sets it, or calls `apply`.

    The value goes in as the widget's default, under `argument`, and a field that changed by other
    means gets a new widget. A value set through the session state would be lost whenever a second
    run of the page overtook the first, as it does when an experiment starts.
    """
    value, stem = getattr(owner, name), f"experiment_{name}{key}"
    editions = st.session_state.setdefault("experiment_editions", {})
    if st.session_state.get(f"{stem}_{editions.setdefault(stem, 0)}", value) != value:
        editions[stem] += 1
    widget = f"{stem}_{editions[stem]}"

    def on_change() -> None:
        if apply:
            apply(st.session_state[widget])
        else:
            setattr(owner, name, st.session_state[widget])

    return {argument: value, "key": widget, "on_change": on_change}


def tied_among(options: Iterable[Any], owner: object, name: str, **more: Any) -> dict[str, Any]:
    """The same for a menu or radio buttons, which take their default as an index."""
    arguments, choices = tied(owner, name, **more), list(options)
    return {"options": choices, "index": choices.index(arguments.pop("value")), **arguments}


def choice(label: str, titles: dict[str, str], owner: object, name: str, **look: Any) -> None:
    """A row of buttons, of which one is always down."""
    st.segmented_control(
        label,
        titles,
        format_func=titles.__getitem__,
        required=True,
        label_visibility="collapsed",
        **look,
        **tied(owner, name, "default"),
    )

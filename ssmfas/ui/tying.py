"""Ties a widget to a value that lives elsewhere, and that other things may change.

Never set such a widget through the session state. The browser sends every widget's value with each
move, so a quick second move would bring the old value back as if the user had chosen it. Here the
value is the widget's default, and a value that changed by other means gets a new widget.
"""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

Arguments = dict[str, Any]
_GONE = object()


def tie(name: str, value: Any, apply: Callable[[Any], None], argument: str = "value") -> Arguments:
    """A widget's arguments, such that it shows `value` and hands the user's choice to `apply`."""
    editions = st.session_state.setdefault("widget_editions", {})
    if st.session_state.get(f"{name}_{editions.get(name, 0)}", _GONE) != value:
        editions[name] = editions.get(name, 0) + 1
    edition = editions[name]
    key = f"{name}_{edition}"

    def on_change() -> None:
        if editions[name] == edition:  # the browser may still report a widget that was replaced
            apply(st.session_state[key])

    return {argument: value, "key": key, "on_change": on_change}


def among(options: Iterable[Any], tied: Arguments) -> Arguments:
    """The same for a menu or radio buttons, which take their default as an index."""
    choices, rest = list(options), dict(tied)
    value = rest.pop("value")
    return {"options": choices, "index": None if value is None else choices.index(value), **rest}

"""Keeps the Theory page's choices in its address, where links and a restarted server find them."""

import json
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from ssmfas.errors import InputError
from ssmfas.solver import PARAMETERS
from ssmfas.teaching.theory.statements import STATEMENTS
from ssmfas.ui.theory.desk import Desk
from ssmfas.ui.theory.sidebar import can_show


def visitor_desk() -> Desk:
    """A first visit opens what the address names. From then on, the address follows the page."""
    if "theory_desk" not in st.session_state:
        desk, complaint = from_query(st.query_params.to_dict())
        st.session_state.theory_desk = desk
        if complaint:
            st.toast(complaint)
    desk = st.session_state.theory_desk
    if st.query_params.to_dict() != (query := to_query(desk)):
        st.query_params.from_dict(query)
    return desk


def to_query(desk: Desk) -> dict[str, str]:
    """The statement, and whatever differs from its first example."""
    first, query = desk.statement.examples[0], {"statement": desk.key}
    if desk.map_key != first.map_key:
        query["map"] = desk.map_key
    if desk.seed != Desk.seed:
        query["seed"] = str(desk.seed)
    for name, value in desk.params.differences(first.params).items():
        query[name] = value if isinstance(value, str) else json.dumps(value)
    return query


def from_query(query: dict[str, str]) -> tuple[Desk, str]:
    """Also what is wrong with the query, if anything."""
    desk, key = Desk(), query.get("statement") or next(iter(STATEMENTS))
    if key not in STATEMENTS:
        desk.turn_to(next(iter(STATEMENTS)))
        return desk, f"The link names no statement of the paper. Here is {desk.statement.name}."
    desk.turn_to(key)
    with suppress(InputError, ValueError, RecursionError):
        values = {
            name: text if PARAMETERS[name].kind == "choice" else json.loads(text)
            for name, text in query.items()
            if name in PARAMETERS
        }
        asked = replace(
            desk,
            map_key=query.get("map", desk.map_key),
            params=desk.params.updated(values),
            seed=int(query.get("seed", desk.seed)),
        )
        if can_show(asked):
            return asked, ""
    return desk, "The link has settings that this page does not offer. Here is the first example."

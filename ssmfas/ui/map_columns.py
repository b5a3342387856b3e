"""The form in which a visitor says which columns of a table are which."""

import html
from collections.abc import Callable
from typing import Literal

import streamlit as st

from ssmfas.maps.options import Preview, ReadOptions
from ssmfas.maps.tables.headings import role
from ssmfas.maps.tables.numbers import is_number

_GLOBE, _PLANE, _MATRIX = "Latitude and longitude", "x and y", "Distance matrix"
_MARKS: dict[str, Literal[".", ","] | None] = {"Automatic": None, "Point": ".", "Comma": ","}
_ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Western European (old Mac)",
}
_CELL = "padding:.1rem .6rem;text-align:left;white-space:nowrap;border-bottom:1px solid #8884"


def column_form(
    preview_of: Callable[[str | None], Preview | None],
    on_submit: Callable[[ReadOptions], None],
    key: str,
) -> None:
    options: ReadOptions = {}
    preview = preview_of(None)
    if preview and len(preview.sheets) > 1:
        options["sheet"] = sheet = st.selectbox("Sheet", preview.sheets, key=f"{key}_sheet")
        preview, key = preview_of(sheet), f"{key}_{sheet}"
    if preview and preview.headings:
        st.html(_as_html(preview))
        options |= _choices(preview, key)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if preview and preview.encoding_guessed and (encoding := _encoding(key)):
            options["encoding"] = encoding
        st.button("Use these columns", type="primary", key=key, on_click=on_submit, args=(options,))


def _encoding(key: str) -> str | None:
    return st.selectbox(
        "Text encoding",
        _ENCODINGS,
        None,
        _ENCODINGS.__getitem__,
        f"{key}_encoding",
        placeholder="Automatic",
    )


def _titles(preview: Preview) -> list[str]:
    return [
        f"{number}: {heading}" if heading else f"Column {number}"
        for number, heading in enumerate(preview.headings, start=1)
    ]


def _as_html(preview: Preview) -> str:
    """Streamlit's own table would read the cells as Markdown."""
    lines = [("th", _titles(preview)), *(("td", row) for row in preview.rows)]
    rows = "".join(
        "<tr>"
        + "".join(f'<{tag} style="{_CELL}">{html.escape(c)}</{tag}>' for c in cells)
        + "</tr>"
        for tag, cells in lines
    )
    return (
        '<div style="overflow-x:auto" tabindex="0" role="group" aria-label="The first rows">'
        f'<table style="font-size:.85rem;border-collapse:collapse">{rows}</table></div>'
    )


def _choices(preview: Preview, key: str) -> ReadOptions:
    titles, roles = _titles(preview), [role(heading) for heading in preview.headings]
    columns = range(len(titles))
    numeric = [c for c in columns if any(is_number(row[c]) for row in preview.rows)]
    numbers = [c for c in numeric if roles[c] != "id"]
    kinds = [_GLOBE, _PLANE, _MATRIX]
    likely = (
        _PLANE if "lat" not in roles and ("x" in roles or len(numeric) == len(titles)) else _GLOBE
    )
    kind = st.radio("The table holds", kinds, kinds.index(likely), horizontal=True, key=f"{key}_is")

    def pick(label: str, wanted: str, position: int) -> int:
        """Counted from 1, starting at the likeliest column."""
        guesses = [c for c in columns if roles[c] == wanted] + numbers[position:] + [0]
        return 1 + st.selectbox(
            label, columns, guesses[0], titles.__getitem__, key=f"{key}_{wanted}"
        )

    options: ReadOptions = {"matrix": True}
    with st.container(horizontal=True):
        if kind == _GLOBE:
            options = {"lat": pick("Latitude", "lat", 0), "lon": pick("Longitude", "lon", 1)}
        elif kind == _PLANE:
            options = {"x": pick("x", "x", 0), "y": pick("y", "y", 1)}
        if kind != _MATRIX:
            names = st.selectbox(
                "Names", columns, None, titles.__getitem__, f"{key}_names", placeholder="Automatic"
            )
            if names is not None:
                options["names"] = names + 1
        if kind != _GLOBE and (
            mark := _MARKS[st.selectbox("Decimal mark", _MARKS, key=f"{key}_mark")]
        ):
            options["decimal"] = mark
    return options

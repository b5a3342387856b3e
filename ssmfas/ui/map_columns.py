"""The form in which a visitor says how to read a file, and sees the map that results."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import streamlit as st

from ssmfas.errors import InputError
from ssmfas.maps.options import (
    PICK_COLUMNS,
    PICK_DISTANCE,
    TAKE_MEAN,
    AmbiguousError,
    Preview,
    ReadOptions,
)
from ssmfas.maps.tables.headings import role
from ssmfas.maps.tables.numbers import is_number
from ssmfas.ui.map_file import MapFile
from ssmfas.ui.map_thumbnail import show_reading
from ssmfas.ui.text import literal

_AUTOMATIC, _GLOBE, _PLANE = "Automatic", "Latitude and longitude", "x and y"
_MATRIX, _PAIRS = "Distance matrix", "Pairs of cities"
# Each kind of table, and an option that picks it.
_KINDS = {_AUTOMATIC: "", _GLOBE: "lat", _PLANE: "x", _MATRIX: "matrix", _PAIRS: "distance"}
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
    file: MapFile, on_submit: Callable[[ReadOptions], None], key: str, said: str
) -> None:
    """Shows the map that the choices give, or else their fault, unless that is already `said`."""
    outcome = st.container(gap="xsmall")
    options: ReadOptions = {"symmetric": "mean"} if file.options.get("symmetric") else {}
    preview = file.preview()
    if preview and len(preview.sheets) > 1:
        shown = preview.sheets.index(
            str(file.options.get("sheet", preview.sheet or preview.sheets[0]))
        )
        options["sheet"] = sheet = st.selectbox("Sheet", preview.sheets, shown, key=f"{key}_sheet")
        preview, key = file.preview(sheet), f"{key}_{sheet}"
    if preview and preview.headings:
        st.html(_as_html(preview))
        kind = st.radio(
            "Read it as",
            _KINDS,
            list(_KINDS).index(_first_kind(file, preview, options)),
            key=f"{key}_is",
            horizontal=True,
            label_visibility="collapsed",
        )
    with (last_row := st.container(horizontal=True, vertical_alignment="bottom")):
        if preview and preview.headings:
            options |= _choices(preview, kind, file.options, key)
        if preview and preview.encoding_guessed and (encoding := _encoding(file, key)):
            options["encoding"] = encoding
    found = file.reading(options)
    with outcome:
        if not isinstance(found, InputError):
            show_reading(found)
        elif str(found) != said:
            show_fault(found)
    press = partial(st.button, type="primary", on_click=on_submit)
    if asks_for(found, TAKE_MEAN):
        with outcome:
            press("Use the mean of the two directions", args=(options | {"symmetric": "mean"},))
    elif preview:
        with last_row:
            press("Use these columns", key, args=(options,), disabled=isinstance(found, InputError))


def asks_for(found: object, advice: str) -> bool:
    return isinstance(found, AmbiguousError) and found.advice == advice


def show_fault(fault: InputError) -> None:
    if isinstance(fault, AmbiguousError):
        st.info(literal(fault.reason))
    else:
        st.error(literal(str(fault)))


def _encoding(file: MapFile, key: str) -> str | None:
    chosen = file.options.get("encoding")
    return st.selectbox(
        "Text encoding",
        _ENCODINGS,
        list(_ENCODINGS).index(chosen) if chosen else None,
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


def _numeric(preview: Preview) -> list[int]:
    columns = range(len(preview.headings))
    return [c for c in columns if any(is_number(row[c]) for row in preview.rows)]


def _first_kind(file: MapFile, preview: Preview, options: ReadOptions) -> str:
    """What the visitor chose before; else the likeliest answer, if the file raises a question."""
    if chosen := [kind for kind, option in _KINDS.items() if option in file.options]:
        return chosen[0]
    automatic = file.reading(options)
    if not asks_for(automatic, PICK_COLUMNS):
        return _PAIRS if asks_for(automatic, PICK_DISTANCE) else _AUTOMATIC
    roles = [role(heading) for heading in preview.headings]
    is_plane = "lat" not in roles and ("x" in roles or len(_numeric(preview)) == len(roles))
    return _PLANE if is_plane else _GLOBE


def _choices(preview: Preview, kind: str, before: ReadOptions, key: str) -> ReadOptions:
    titles, roles = _titles(preview), [role(heading) for heading in preview.headings]
    columns = range(1, len(titles) + 1)
    numbers = [c + 1 for c in _numeric(preview) if roles[c] != "id"]
    known: dict[str, object] = {**preview.default, **before}

    def menu(label: str, option: str, guesses: Sequence[object]) -> int | None:
        first = next((c - 1 for c in guesses if isinstance(c, int) and c in columns), None)
        return st.selectbox(
            label,
            columns,
            first,
            lambda c: titles[c - 1],
            f"{key}_{option}",
            placeholder="Automatic",
        )

    def pick(label: str, option: str, twin: str, position: int) -> int:
        """It starts at the likeliest column. `twin` is the same axis of the other kind of map."""
        headed = [c for c in columns if roles[c - 1] == option]
        twins = [c for c in columns if roles[c - 1] == twin]
        # Without headings, people write the latitude first. Map programs head it Y.
        other: Sequence[object] = twins or [known.get(twin)] * (twin in ("lat", "lon"))
        guesses = [known.get(option), *headed, *other, known.get("xy"[position])]
        return menu(label, option, [*guesses, *numbers[position:], 1]) or 1

    options: ReadOptions = {"matrix": True} if kind == _MATRIX else {}
    if kind == _GLOBE:
        options = {
            "lat": pick("Latitude", "lat", "y", 0),
            "lon": pick("Longitude", "lon", "x", 1),
        }
    elif kind == _PLANE:
        options = {"x": pick("x", "x", "lon", 0), "y": pick("y", "y", "lat", 1)}
    elif kind == _PAIRS:
        guesses: list[object] = [known.get("distance"), *reversed(numbers), 1]
        options = {"distance": menu("Distance", "distance", guesses) or 1}
    has_names = kind not in (_MATRIX, _PAIRS)
    if has_names and (names := menu("Names", "names", [known.get("names")])):
        options["names"] = names
    if kind != _GLOBE:
        shown = list(_MARKS.values()).index(before.get("decimal"))
        if mark := _MARKS[st.selectbox("Decimal mark", _MARKS, shown, key=f"{key}_mark")]:
            options["decimal"] = mark
    return options

"""The dialog in which a visitor uploads or pastes a map or a tour."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import streamlit as st

from ssmfas.errors import InputError
from ssmfas.maps import Problem, parse, parse_tour
from ssmfas.maps.limits import MAX_MEGABYTES, MIN_CITIES, city_limit
from ssmfas.maps.options import AmbiguousError, Preview, ReadOptions
from ssmfas.maps.reading import preview
from ssmfas.maps.tours import is_tour_file
from ssmfas.maps.writing import map_as_text, map_suffix
from ssmfas.ui.map_columns import column_form
from ssmfas.ui.text import literal

_EXAMPLE = "city, latitude, longitude\nOslo, 59.91, 10.75\nRome, 41.89, 12.48\nKyiv, 50.45, 30.52"


@dataclass
class _File:
    name: str
    data: bytes
    loaded: bool = False
    previews: dict[str | None, Preview | None] = field(default_factory=dict)

    def preview(self, sheet: str | None) -> Preview | None:
        if sheet not in self.previews:
            self.previews[sheet] = preview(self.data, sheet)
        return self.previews[sheet]


@dataclass
class _Memory:
    """What a picker keeps for one visitor between runs of the page."""

    own: Problem | None = None
    file: _File | None = None
    files_seen: int = 0
    fault: InputError | None = None
    news: str = ""
    refusal: str = ""

    def take_news(self) -> str:
        news, self.news = self.news, ""
        return news

    def take_refusal(self) -> str:
        refusal, self.refusal = self.refusal, ""
        return refusal


@dataclass(frozen=True)
class Door:
    """Where a picker delivers maps and tours."""

    current: Problem
    on_map: Callable[[Problem], None]
    on_tour: Callable[[Sequence[int]], None] | None
    key: str

    @property
    def memory(self) -> _Memory:
        memory: _Memory = st.session_state.setdefault(f"{self.key}_memory", _Memory())
        return memory

    def take_map(self, problem: Problem, *, quiet: bool = False) -> None:
        self.on_map(problem)
        if problem.size and not quiet:
            self.memory.news = f"{problem.name}: {problem.summary}"

    def take_tour(self, data: bytes) -> None:
        if self.on_tour is None:
            raise InputError("This file holds a tour, not a map. Tours open on the Explore page.")
        tour = parse_tour(data, self.current)
        self.on_tour(tour)
        length = f"{self.current.tour_length(tour):,.10g} {self.current.unit}"
        self.memory.news = f"A tour of {len(tour)} cities, length {length.strip()}"


def open_dialog(door: Door) -> None:
    memory = door.memory
    memory.fault = None
    if memory.file and not memory.file.loaded:
        memory.file = None
    _dialog(door)


@st.dialog("Open your own map", width="medium")
def _dialog(door: Door) -> None:
    memory = door.memory
    if memory.news:  # Something was taken: close, and let the page show it.
        st.rerun()
    upload, paste = st.tabs(["Upload", "Paste"])
    with upload:
        _upload(door)
    with paste:
        _paste(door)
    if isinstance(memory.fault, AmbiguousError):
        st.info(literal(memory.fault.reason))
    elif memory.fault:
        st.error(literal(str(memory.fault)))
    if memory.file and memory.file.preview(None):
        _reconsider(door, memory.file)
    if door.current.size >= MIN_CITIES and not memory.fault:
        _download(door)


def _upload(door: Door) -> None:
    widget = f"{door.key}_upload"

    def arrived() -> None:
        if file := st.session_state[widget]:
            _receive(door, _File(file.name, file.getvalue()))
        else:
            door.memory.file = door.memory.fault = None

    tours = " A .tour file is laid over the run." if door.on_tour else ""
    st.file_uploader(
        "A table (CSV, text or xlsx) of x and y, of latitude and longitude, or of distances; "
        f"or a TSPLIB file. {MIN_CITIES} to {city_limit():,} cities.{tours}",
        key=widget,
        on_change=arrived,
        max_upload_size=MAX_MEGABYTES,
    )


def _paste(door: Door) -> None:
    widget = f"{door.key}_paste"

    def submitted() -> None:
        _receive(door, _File("Pasted map", st.session_state[widget].encode(errors="replace")))

    with st.form(f"{widget}_form", border=False):
        st.text_area(
            "Cells from a spreadsheet, or the text of a file",
            key=widget,
            height=150,
            placeholder=_EXAMPLE,
        )
        st.form_submit_button("Read", type="primary", on_click=submitted)


def _receive(door: Door, file: _File) -> None:
    door.memory.files_seen += 1
    _read(door, file, {})


def _read(door: Door, file: _File, options: ReadOptions) -> None:
    memory = door.memory
    memory.fault = memory.file = None
    try:
        if is_tour_file(file.data, file.name, door.current):
            door.take_tour(file.data)
        else:
            memory.file = file
            door.take_map(parse(file.data, file.name, **options))
            file.loaded = True
    except InputError as error:
        memory.fault = error.with_traceback(None)


def _reconsider(door: Door, file: _File) -> None:
    """Lets the visitor say how to read the last table, whether or not it was refused."""
    memory = door.memory
    key = f"{door.key}_columns_{memory.files_seen}"
    asked = isinstance(memory.fault, AmbiguousError)
    frame = st.container() if asked else st.expander(f"Pick the columns of {literal(file.name)}")
    with frame, st.container(gap="xsmall"):
        column_form(file.preview, lambda options: _read(door, file, options), key)


def _download(door: Door) -> None:
    problem = door.current
    st.download_button(
        "Download the current map",
        lambda: map_as_text(problem),
        file_name=f"{problem.source or 'map'}{map_suffix(problem)}",
        key=f"{door.key}_download",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )

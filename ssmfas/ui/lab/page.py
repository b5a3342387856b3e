"""The Slime lab page."""

from dataclasses import dataclass, field

import streamlit as st

from ssmfas.maps import DEFAULT_MAP, Problem, read_named
from ssmfas.teaching.lab import Culture, LabSettings, grow
from ssmfas.teaching.lab.dish import Dish, five_nodes, on_map
from ssmfas.teaching.lab.growth import CONTROLS, FORMULAS
from ssmfas.teaching.lab.maze import maze
from ssmfas.teaching.lab.settings import SEED, SIZE
from ssmfas.ui.lab.component import lab
from ssmfas.ui.lab.controls import growth_control
from ssmfas.ui.lab.session import LabSession
from ssmfas.ui.map_picker import map_picker

NETWORKS = {"five": "Five nodes", "maze": "Maze", "map": "Map"}


@dataclass
class _Bench:
    """The lab, and the maze and map to come back to."""

    session: LabSession = field(default_factory=lambda: LabSession(grow(LabSettings())))
    columns: int = SIZE.default
    seed: int = SEED.default
    problem: Problem | None = None

    def show(self, dish: Dish) -> None:
        self.session.change(lambda old: Culture.fresh(dish, old.growth, dish.ends))

    def show_maze(self, columns: int, seed: int) -> None:
        self.columns, self.seed = columns, seed
        self.show(maze(columns, seed))

    def show_map(self, problem: Problem) -> None:
        self.show(on_map(problem))
        self.problem = problem

    def show_kind(self, kind: str) -> None:
        if kind == "five":
            self.show(five_nodes())
        elif kind == "maze":
            self.show_maze(self.columns, self.seed)
        else:
            self.show_map(self.problem or read_named(DEFAULT_MAP))


def slime_lab_page() -> None:
    if "lab_bench" not in st.session_state:
        st.session_state.lab_bench = _Bench()
    bench: _Bench = st.session_state.lab_bench
    with st.sidebar, st.container(key="controls", gap="xsmall"):
        _network(bench)
        for name in CONTROLS:
            growth_control(bench.session, name)
        _model(bench.session.culture.growth.response)
    lab(bench.session, "slime_lab", height="max(560px, 100dvh - 4.6rem)")


def _network(bench: _Bench) -> None:
    dish = bench.session.culture.dish
    st.session_state.lab_network = dish.kind
    st.segmented_control(
        "Network",
        NETWORKS,
        format_func=NETWORKS.__getitem__,
        required=True,
        width="stretch",
        key="lab_network",
        on_change=lambda: bench.show_kind(st.session_state.lab_network),
    )
    if dish.problem:
        map_picker(dish.problem, bench.show_map, key="lab_map")
    elif dish.kind == "maze":
        st.session_state.lab_columns = bench.columns
        with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
            st.slider(
                SIZE.label,
                int(SIZE.low),
                int(SIZE.high),
                key="lab_columns",
                on_change=lambda: bench.show_maze(st.session_state.lab_columns, bench.seed),
            )
            st.button("New maze", on_click=lambda: bench.show_maze(bench.columns, bench.seed + 1))


def _model(response: str) -> None:
    st.markdown(
        "Pressure drives flux (Eq 4):  \n$Q_{ij} = D_{ij} (p_i - p_j) / L_{ij}$\n\n"
        "What flows in flows out (Eq 6):  \n"
        r"$\sum_i Q_{ij} = 0$, or $\pm I_0$ at the food"
        "\n\nFlux feeds the tube (Eq 9):  \n"
        rf"$D \leftarrow {FORMULAS[response].replace('Q', '|Q|')} + (1 - \gamma) D$"
    )

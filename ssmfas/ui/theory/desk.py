"""What one visitor has chosen on the Theory page."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TypeVar

import streamlit as st

from ssmfas.maps import read_named
from ssmfas.runs import Run
from ssmfas.solver import Params
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.statements import STATEMENTS, Example, Statement
from ssmfas.teaching.theory.trace import Trace, neighbouring_runs, record, time_of_finding
from ssmfas.ui.live.scheduler import FairScheduler
from ssmfas.ui.starting import getting_ready

T = TypeVar("T")

_read_map = lru_cache(maxsize=64)(read_named)  # a map remembers its optimum


@dataclass
class Desk:
    key: str = ""
    map_key: str = ""
    params: Params = field(default_factory=Params)
    seed: int = 1
    scheduler: FairScheduler = field(default_factory=FairScheduler)

    @property
    def statement(self) -> Statement:
        return STATEMENTS[self.key]

    @property
    def example(self) -> Example | None:
        """The example that the settings amount to, if any."""
        settings = self.map_key, self.params
        return next((e for e in self.statement.examples if (e.map_key, e.params) == settings), None)

    def turn_to(self, key: str) -> None:
        self.key = key
        self.load(self.statement.examples[0])

    def load(self, example: Example) -> None:
        self.map_key, self.params = example.map_key, example.params

    def examine(self) -> tuple[Trace, Finding]:
        """Runs the solver, one run to a turn at the workers. All visitors share the results."""
        statement, run = self.statement, Run(_read_map(self.map_key), self.params, self.seed)
        getting_ready().result()
        trace = self._in_turn(partial(record, run))
        if statement.picture == "seeds":
            pause = st.empty()
            for each in neighbouring_runs(run):
                self._in_turn(partial(time_of_finding, each))
                pause.empty()  # Streamlit stops here if the visitor has asked for something else
        return trace, self._in_turn(partial(statement.judge, trace))

    def _in_turn(self, work: Callable[[], T]) -> T:
        return asyncio.run(self.scheduler.run(work, heavy=False))


def visitor_desk() -> Desk:
    """A first visit opens the statement that the address names."""
    if "theory_desk" not in st.session_state:
        asked, first = st.query_params.get("statement", ""), next(iter(STATEMENTS))
        if asked and asked not in STATEMENTS:
            st.toast(f"The link names no statement of the paper. Here is {STATEMENTS[first].name}.")
        fresh = Desk()
        fresh.turn_to(asked if asked in STATEMENTS else first)
        st.session_state.theory_desk = fresh
    desk: Desk = st.session_state.theory_desk
    return desk

"""Where a visitor is in a lesson, what they predicted, and each step's run."""

from dataclasses import replace
from typing import Literal

import streamlit as st

from ssmfas.teaching.lab import grow
from ssmfas.teaching.lessons import Lesson, Step
from ssmfas.ui.explore.session import RunSession
from ssmfas.ui.lab.session import LabSession, LabState

Part = Literal["ask", "try", "explain"]


def parts_of(step: Step) -> list[Part]:
    """A step's screens. Without a prediction, the task stands under the introduction."""
    parts: list[Part] = ["ask"]
    if step.prediction and step.task:
        parts.append("try")
    if step.explanation or step.prediction:
        parts.append("explain")
    return parts


class Progress:
    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.steps = (*lesson.steps, lesson.ending)
        self.screens = [(k, part) for k, step in enumerate(self.steps) for part in parts_of(step)]
        self.screen = 0
        self.choices: dict[int, int] = {}
        self._sessions: dict[int, RunSession] = {}
        self._labs: dict[int, LabSession] = {}

    @property
    def place(self) -> int:
        return self.screens[self.screen][0]

    @property
    def part(self) -> Part:
        return self.screens[self.screen][1]

    @property
    def step(self) -> Step:
        return self.steps[self.place]

    @property
    def is_at_end(self) -> bool:
        return self.screen == len(self.screens) - 1

    @property
    def score(self) -> int:
        """How many predictions were right."""
        asked = {k: step.prediction for k, step in enumerate(self.steps) if step.prediction}
        return sum(asked[place].right == choice for place, choice in self.choices.items())

    @property
    def view_place(self) -> int:
        """An ending without settings of its own goes on showing the last step's run."""
        goes_on = self.is_at_end and self.step.setup is self.lesson.steps[-1].setup
        return self.place - goes_on

    @property
    def session(self) -> RunSession:
        """This step's run. A tour that was drawn on the same map comes along."""
        place, scene = self.view_place, self.step.setup.scene
        if place not in self._sessions:
            before = self._sessions.get(place - 1)
            if before and not scene.tour and before.problem is scene.run.problem:
                scene = replace(scene, tour=before.state.tour)
            self._sessions[place] = RunSession(scene)
        return self._sessions[place]

    @property
    def lab(self) -> LabSession:
        if self.view_place not in self._labs:
            self._labs[self.view_place] = LabSession(LabState(grow(self.step.setup.lab)))
        return self._labs[self.view_place]

    @property
    def view_key(self) -> str:
        """The same for a new server, so that the browser's view lives on and brings its state."""
        return f"{self.lesson.key}_{self.view_place}"

    def restore(self) -> None:
        """Puts this step's run and controls back as the lesson has them."""
        if self.step.setup.view == "lab":
            self.lab.open(LabState(grow(self.step.setup.lab)))
        else:
            self.session.open(self.step.setup.scene)

    def turn_to(self, screen: int) -> None:
        """Takes a screen and not a direction: while a timer runs, a click can arrive twice."""
        self.screen = screen
        query = st.query_params.to_dict()
        if (query.get("step", "1"), query.pop("part", "ask")) != (str(self.place + 1), self.part):
            part = {} if self.part == "ask" else {"part": self.part}
            st.query_params.from_dict({**query, "step": str(self.place + 1), **part})

    def follow_address(self) -> None:
        """A step that the lesson does not have leads to its beginning."""
        numbers = [str(place + 1) for place in range(len(self.steps))]
        asked = st.query_params.get("step")
        place = numbers.index(asked) if asked in numbers else 0
        if (screen := (place, st.query_params.get("part"))) in self.screens:
            self.screen = self.screens.index(screen)
        elif place != self.place:
            self.screen = self.screens.index((place, "ask"))


def progress_in(lesson: Lesson) -> Progress:
    """Begins afresh when the lesson's file has changed."""
    begun = begun_lessons()
    if lesson.key not in begun or begun[lesson.key].lesson is not lesson:
        begun[lesson.key] = Progress(lesson)
    return begun[lesson.key]


def begun_lessons() -> dict[str, Progress]:
    begun: dict[str, Progress] = st.session_state.setdefault("lessons_begun", {})
    return begun

"""What the lab's page can ask of the slime."""

import time
from collections.abc import Callable
from typing import Any, Literal

from ssmfas.teaching.lab import Culture
from ssmfas.teaching.lab.dish import Dish
from ssmfas.teaching.lab.settings import place_food
from ssmfas.ui.lab.frames import dish_picture, lab_frame
from ssmfas.ui.lab.links import resume
from ssmfas.ui.lab.protocol import LabFrame
from ssmfas.ui.lab.session import LabSession, LabState
from ssmfas.ui.live import memory
from ssmfas.ui.live.handler import PLAY_SLICE, RequestHandler, request


class LabHandler(RequestHandler[LabSession]):
    def forget_sent(self) -> None:
        self._dish_sent: Dish | None = None

    def controls(self) -> object:
        return self.session.culture.dish, self.session.culture.growth

    def restored(self, saved: dict[str, Any]) -> LabState:
        return LabState(resume(saved))

    def frame(self) -> LabFrame:
        memory.reserve(self.session, self.session.state_bytes())
        state = self.session.state
        frame = lab_frame(self.session, state)
        if state.culture.dish is not self._dish_sent:
            self._dish_sent = state.culture.dish
            frame.map = dish_picture(state.culture.dish)
        return frame

    def _alter(self, change: Callable[[Culture], Culture], mark: str = "") -> None:
        if self._dish_sent is self.session.culture.dish:  # or it was meant for a dish that is gone
            self.session.alter(change, mark)

    @request
    def advance(self, count: int, onward: bool = False) -> None:
        session, t = self.session, self.session.culture.t
        for _ in range(2):  # a slider that moves during a step voids it
            if self._dish_sent is session.culture.dish and session.culture.t == t:
                session.advance(count, time.monotonic() + PLAY_SLICE)

    @request
    def seek(self, t: int) -> None:
        self.session.go_back(t)

    @request
    def reset(self) -> None:
        self._alter(Culture.restarted)

    @request
    def cut(self, tube: int | None) -> None:
        """That tube, or else the busiest."""
        self._alter(lambda c: c.with_cut(c.busiest_tube() if tube is None else tube), "cut")

    @request
    def mend(self, tube: int | None) -> None:
        """That tube, or else all."""
        self._alter(lambda culture: culture.with_mended(tube), "mend")

    @request
    def place(self, what: Literal["entrance", "exit", "food"], node: int) -> None:
        self._alter(lambda culture: culture.with_food(_placed(culture.food, what, node)), "food")

    @request
    def plan(self, plan: Literal["ends", "several", "all"]) -> None:
        self._alter(lambda culture: culture.with_food(place_food(culture.dish, plan)).restarted())


def _placed(food: tuple[int, ...], what: str, node: int) -> list[int]:
    """Placing an end leaves one entrance and one exit. Moving either onto the other swaps them."""
    if what == "food":
        return [each for each in food if each != node] if node in food else [*food, node]
    entrance, exit_ = food[:2]
    if what == "entrance":
        return [node, entrance if node == exit_ else exit_]
    return [exit_ if node == entrance else entrance, node]

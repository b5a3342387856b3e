"""Answers one lab's requests, one at a time, on a worker thread."""

import logging
import time
from collections.abc import Callable

from ssmfas.errors import InputError
from ssmfas.teaching.lab import Culture
from ssmfas.teaching.lab.dish import Dish
from ssmfas.teaching.lab.settings import FOOD_PLANS, place_food
from ssmfas.ui.lab.frames import dish_picture, slime_picture
from ssmfas.ui.lab.session import LabSession
from ssmfas.ui.live import wire
from ssmfas.ui.live.conversation import OUR_FAULT, PLAY_SLICE, Message

MISMATCH = "The page and the server do not match. Reload the page."

log = logging.getLogger(__name__)


class LabConversation:
    """A request is {"do": name, ...}, and its reply is the slime as it then stands."""

    def __init__(self, session: LabSession) -> None:
        self.session = session
        self._dish_sent: Dish | None = None

    def reply(self, request: Message) -> bytes:
        with self.session.lock:
            try:
                self._obey(request)
                return self._frame()
            except InputError as error:
                return wire.encode({"error": str(error)})
            except Exception:
                log.exception("The lab's request %.40r failed", request.get("do"))
                return wire.encode({"error": OUR_FAULT})

    def _obey(self, request: Message) -> None:
        name = str(request.get("do"))
        if name not in _CHANGES and name not in ("hello", "look", "advance"):
            raise InputError(MISMATCH)
        if self._dish_sent is not self.session.culture.dish:
            return  # it was meant for a dish that is gone
        if name == "advance":
            self.session.advance(_whole(request, "count"), time.monotonic() + PLAY_SLICE)
        elif name in _CHANGES:
            mark, change = _CHANGES[name]
            self.session.change(lambda culture: change(culture, request), mark)

    def _frame(self) -> bytes:
        dish, frame = self.session.culture.dish, slime_picture(self.session)
        if dish is not self._dish_sent:
            frame["map"] = dish_picture(dish)
        encoded = wire.encode({"frame": frame})
        self._dish_sent = dish
        return encoded


def _whole(request: Message, name: str) -> int:
    value = request.get(name)
    if not isinstance(value, int):
        raise InputError(MISMATCH)
    return value


def _toggle_food(culture: Culture, request: Message) -> Culture:
    node, food = _whole(request, "node"), culture.food
    others = [each for each in food if each != node]
    return culture.with_food(others if node in food else [*food, node])


def _move_end(culture: Culture, request: Message) -> Culture:
    """Leaves one entrance and one exit. Moving either onto the other swaps them."""
    node, (entrance, exit_) = _whole(request, "node"), culture.food[:2]
    if request["do"] == "entrance":
        return culture.with_food([node, entrance if node == exit_ else exit_])
    return culture.with_food([exit_ if node == entrance else entrance, node])


def _plan_food(culture: Culture, request: Message) -> Culture:
    if request.get("plan") not in FOOD_PLANS:
        raise InputError(MISMATCH)
    return culture.with_food(place_food(culture.dish, request["plan"])).restarted()


_CHANGES: dict[str, tuple[str, Callable[[Culture, Message], Culture]]] = {
    "reset": ("", lambda culture, _: culture.restarted()),
    "cut": ("cut", lambda culture, request: culture.with_cut(_whole(request, "tube"))),
    "cutBusiest": ("cut", lambda culture, _: culture.with_cut(culture.busiest_tube())),
    "mend": ("mend", lambda culture, request: culture.with_mended(_whole(request, "tube"))),
    "mendAll": ("mend", lambda culture, _: culture.with_mended()),
    "entrance": ("food", _move_end),
    "exit": ("food", _move_end),
    "food": ("food", _toggle_food),
    "plan": ("", _plan_food),
}

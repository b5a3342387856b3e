"""Answers one lab's requests, one at a time, on a worker thread."""

import logging
import time
from collections.abc import Callable

from ssmfas.errors import InputError
from ssmfas.teaching.lab import Culture
from ssmfas.teaching.lab.dish import Dish
from ssmfas.teaching.lab.settings import FOOD_PLANS, place_food
from ssmfas.ui.lab.frames import dish_picture, slime_picture
from ssmfas.ui.lab.links import link_to, open_link, resume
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
                news, dish = self._news_of(request), self.session.culture.dish
                frame = slime_picture(self.session)
                if dish is not self._dish_sent:
                    frame["map"] = dish_picture(dish)
                encoded = wire.encode({**news, "frame": frame})
            except Exception:
                log.exception("The lab's request %.40r failed", request.get("do"))
                return wire.encode({"error": OUR_FAULT})
            self._dish_sent = dish
            return encoded

    def _news_of(self, request: Message) -> Message:
        before = self.session.culture
        try:
            self._obey(request)
        except InputError as error:
            return {"error": str(error)}
        after = self.session.culture
        # The sidebar is Streamlit's, and must be told when the lab changed what it shows.
        return {"syncControls": (after.dish, after.growth) != (before.dish, before.growth)}

    def _obey(self, request: Message) -> None:
        name, session = str(request.get("do")), self.session
        if name not in (*_BY_HAND, "hello", "look", "advance", "seek", "undo"):
            raise InputError(MISMATCH)
        if name == "hello":
            self._greet(request)
        elif self._dish_sent is not session.culture.dish:
            return  # it was meant for a dish that is gone
        elif name == "advance":
            session.advance(_whole(request, "count"), time.monotonic() + PLAY_SLICE)
        elif name == "seek":
            session.go_back(_whole(request, "t"))
        elif name == "undo":
            session.undo()
        elif name in _BY_HAND:
            mark, change = _BY_HAND[name]
            session.change(lambda culture: change(culture, request), mark)

    def _greet(self, request: Message) -> None:
        """A browser that outlived its server, or reloaded, brings its own copy of the lab."""
        session, saved, link = self.session, request.get("saved"), request.get("link")
        is_new, session.has_met_page = not session.has_met_page, True
        if is_new and saved:
            session.open(resume(saved), undoable=False)
        elif link and link != link_to(session.culture):
            session.open(open_link(str(link)), undoable=not is_new)


def may_become_heavy(request: Message) -> bool:
    return any(request.get(name) for name in ("plan", "link", "saved"))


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


_BY_HAND: dict[str, tuple[str, Callable[[Culture, Message], Culture]]] = {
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

"""Answers one stage's requests, one at a time, on a worker thread."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from ssmfas.errors import InputError
from ssmfas.maps import blank, christofides_tour, nearest_neighbour_tour
from ssmfas.runs import AddCity, MoveCity, RemoveCity
from ssmfas.runs.files import scene_from_json
from ssmfas.runs.links import unpack
from ssmfas.runs.replay import Replay
from ssmfas.runs.run import edits_until
from ssmfas.runs.script import as_python
from ssmfas.solver import PRESETS, Params
from ssmfas.ui.live import wire
from ssmfas.ui.live.downloads import download, stage_sources
from ssmfas.ui.live.frames import FrameWriter
from ssmfas.ui.live.inspectors import edge_numbers
from ssmfas.ui.live.map_picture import city_at, coordinates_of
from ssmfas.ui.live.session import LiveSession
from ssmfas.ui.live.view import View, as_edge
from ssmfas.ui.starting import getting_ready

Message = dict[str, Any]

PLAY_SLICE = 0.04  # seconds of stepping before another visitor gets the worker
SEEK_SLICE = 0.25
LARGEST_CHRISTOFIDES = 500  # its matching takes time in the cube of the cities
OUR_FAULT = "That did not work, through a fault of ours. The run is kept."

log = logging.getLogger(__name__)


class Conversation:
    """A request is {"do": name, ...}. A command gets a frame, and a question gets a value."""

    def __init__(self, session: LiveSession) -> None:
        self.session = session
        self._player = session.player
        self._writer = FrameWriter()
        self._view = View()
        self._thread: int | None = None

    def reply(self, request: Message) -> bytes:
        with self._player.lock:
            self._thread = threading.get_ident()
            try:
                return wire.encode(self._answer(request))
            except InputError as error:
                return wire.encode({"error": str(error)})
            except Exception:
                log.exception("The stage's request %.40r failed", request.get("do"))
                self._writer = FrameWriter()
                return wire.encode({"error": OUR_FAULT})
            finally:
                self._thread = None

    def is_answering_here(self) -> bool:
        """A change made by the stage's own request comes back in the reply, unannounced."""
        return self._thread == threading.get_ident()

    def _answer(self, request: Message) -> Message:
        name = str(request.get("do"))
        if "view" in request:
            self._view = self._view.updated(request["view"])
        if request.get("whole"):
            self._writer = FrameWriter()
        if name in _QUESTIONS:
            return {"value": _QUESTIONS[name](self, request)}
        if name not in _COMMANDS:
            raise InputError("The page and the server do not match. Reload the page.")
        before = self._controls()
        _COMMANDS[name](self, request)
        # The sidebar is Streamlit's, and must be told when the stage changed what it shows.
        return {"syncControls": self._controls() != before, **self._frame()}

    def _controls(self) -> object:
        scene = self.session.scene
        run, t = scene.steered, scene.iteration
        return run.problem, edits_until(run, t), run.params_at(t), run.seed, bool(scene.fork)

    def _frame(self) -> Message:
        scene = self.session.scene
        ready = getting_ready().done()
        if ready and not self._player.catch_up(scene, time.monotonic() + SEEK_SLICE):
            done = min(replay.now.t for replay in self._player.replays)
            return {"progress": {"t": done, "goal": scene.iteration}}
        replays = self._player.replays if ready else []
        frame = self._writer.frame(self.session, scene, replays, self._view)
        return {"frame": {**frame, "ready": ready}}

    def _replay(self, lane: int = -1) -> Replay | None:
        replays = self._player.replays
        return replays[min(lane, len(replays) - 1)] if replays else None

    def hello(self, request: Message) -> None:
        """A browser that outlived its server, or reloaded, brings its own copy of the scene."""
        session, saved = self.session, request.get("saved")
        is_new, session.has_met_stage = not session.has_met_stage, True
        if is_new and saved and (session.untouched or request.get("resumed")):
            session.open(unpack(saved["code"], saved["t"]))
            session.forget_the_past()

    def advance(self, request: Message) -> None:
        if request.get("onward"):
            self.session.go_on()
        scene = self.session.scene
        deadline = time.monotonic() + PLAY_SLICE
        if getting_ready().done() and self._player.catch_up(scene, deadline):
            goal = min(scene.iteration + int(request["count"]), self.session.end)
            self.session.go_to(self._player.advance(scene.iteration, goal, deadline), seen=scene)

    def seek(self, request: Message) -> None:
        if self._player.replays:
            self.session.go_to(max(0, min(int(request["t"]), self.session.end)))

    def edit(self, request: Message) -> None:
        """The second click of a double click finds its work done, and does nothing."""
        problem, start, end = self.session.problem, request.get("from"), request.get("at")
        at = coordinates_of(problem, end) if end else None
        if start and (city := city_at(problem, start)) is not None:
            self.session.edit_map(MoveCity(city, at) if at else RemoveCity(city))
        elif not start and at and list(at) not in np.asarray(problem.coordinates).tolist():
            self.session.edit_map(AddCity(at))

    def probe(self, request: Message) -> Message | None:
        replay, edge = self._replay(int(request["lane"])), as_edge(request["edge"])
        if replay is None or edge[1] >= replay.now.problem.size:
            return None
        return edge_numbers(replay.now, edge)

    def rivals(self, _: Message) -> Message:
        problem = self.session.problem
        tours = {"nearest": nearest_neighbour_tour(problem)}
        if problem.size <= LARGEST_CHRISTOFIDES:
            tours["christofides"] = christofides_tour(problem)
        return {
            name: {"cities": [int(city) for city in tour], "length": problem.tour_length(tour)}
            for name, tour in tours.items()
        }


_COMMANDS: dict[str, Callable[[Conversation, Message], None]] = {
    "hello": Conversation.hello,
    "look": lambda c, r: None,
    "advance": Conversation.advance,
    "seek": Conversation.seek,
    "edit": Conversation.edit,
    "empty": lambda c, r: c.session.set_map(blank()),
    "reset": lambda c, r: c.session.reset(),
    "undo": lambda c, r: c.session.undo(),
    "fork": lambda c, r: c.session.fork(),
    "compare": lambda c, r: c.session.compare(*map(Params.preset, r["presets"])),
    "keep": lambda c, r: c.session.keep(int(r["lane"])),
    "tour": lambda c, r: c.session.set_tour(r["cities"]),
    "open": lambda c, r: c.session.open(scene_from_json(r["text"].encode(errors="replace"))),
}

_QUESTIONS: dict[str, Callable[[Conversation, Message], Any]] = {
    "probe": Conversation.probe,
    "rivals": Conversation.rivals,
    "presets": lambda c, r: [(key, preset.title) for key, preset in PRESETS.items()],
    "python": lambda c, r: as_python(c.session.scene),
    "download": lambda c, r: download(r["kind"], c.session.scene, c._replay()),
    "sources": lambda c, r: stage_sources(),
}

"""What the stage can ask of a run."""

import time
from typing import Any

import msgspec
import numpy as np

from ssmfas.maps import blank, christofides_tour, nearest_neighbour_tour
from ssmfas.runs import AddCity, MoveCity, RemoveCity, Scene
from ssmfas.runs.files import scene_from_json
from ssmfas.runs.links import unpack
from ssmfas.runs.replay import Replay
from ssmfas.runs.run import edits_until
from ssmfas.runs.script import as_python
from ssmfas.solver import PRESETS, Params
from ssmfas.ui.explore import downloads
from ssmfas.ui.explore.frames import FrameWriter
from ssmfas.ui.explore.inspectors import edge_numbers, is_edge, rival
from ssmfas.ui.explore.protocol import Edge, EdgeNumbers, Effect, Index, Rival, StageFrame, View
from ssmfas.ui.explore.session import RunSession
from ssmfas.ui.live.handler import PLAY_SLICE, RequestHandler, request
from ssmfas.ui.live.map_picture import city_at, coordinates_of
from ssmfas.ui.live.protocol import Progress
from ssmfas.ui.starting import getting_ready

Point = tuple[float, float]

SEEK_SLICE = 0.25
HEAVY_CITIES = 300  # beyond this, a visitor's work goes to the low-priority workers from the start
LARGEST_CHRISTOFIDES = 500  # its matching takes time in the cube of the cities


class StageHandler(RequestHandler[RunSession]):
    view = View()

    def forget_sent(self) -> None:
        self._writer = FrameWriter()

    def prepare(self, message: dict[str, Any]) -> None:
        super().prepare(message)
        if "view" in message:
            self.view = msgspec.convert(message["view"], View)

    def is_heavy(self, message: dict[str, Any]) -> bool:
        return self.session.state.run.problem.size > HEAVY_CITIES

    def controls(self) -> object:
        scene = self.session.state
        run, t = scene.steered, scene.iteration
        return run.problem, edits_until(run, t), run.params_at(t), run.seed, bool(scene.fork)

    def restored(self, saved: dict[str, Any]) -> Scene:
        return unpack(saved["code"], saved["t"])

    def frame(self) -> StageFrame | Progress:
        scene, player = self.session.state, self.session.player
        ready = getting_ready().done()
        if ready and not player.catch_up(scene, time.monotonic() + SEEK_SLICE):
            return Progress(min(replay.now.t for replay in player.replays), scene.iteration)
        return self._writer.frame(self.session, scene, self.view, ready)

    def _replay(self, lane: int = -1) -> Replay | None:
        replays = self.session.player.replays
        return replays[min(lane, len(replays) - 1)] if replays else None

    @request
    def advance(self, count: int, onward: bool = False) -> None:
        """With `onward`, a finished run goes on."""
        session = self.session
        if onward:
            session.go_on()
        scene, deadline = session.state, time.monotonic() + PLAY_SLICE
        if getting_ready().done() and session.player.catch_up(scene, deadline):
            goal = min(scene.iteration + count, session.end)
            session.go_to(session.player.advance(scene.iteration, goal, deadline), scene)

    @request
    def seek(self, t: int) -> None:
        if self._replay():
            self.session.go_to(max(0, min(t, self.session.end)), self.session.state)

    @request
    def reset(self) -> None:
        self.session.reset()

    @request
    def edit(self, start: Point | None = None, end: Point | None = None) -> None:
        """The second click of a double click finds its work done, and does nothing."""
        problem = self.session.problem
        at = coordinates_of(problem, end) if end else None
        if start and (city := city_at(problem, start)) is not None:
            self.session.edit_map(MoveCity(city, at) if at else RemoveCity(city))
        elif not start and at and list(at) not in np.asarray(problem.coordinates).tolist():
            self.session.edit_map(AddCity(at))

    @request
    def empty(self) -> None:
        self.session.set_map(blank())

    @request
    def fork(self, with_ghost: bool = False) -> None:
        ghost = self.session.ghost
        self.session.fork(ghost.unchanged if ghost and with_ghost else None)

    @request
    def set(self, name: str, value: float) -> None:
        self.session.set_params({name: value})

    @request
    def compare(self, presets: list[str]) -> None:
        self.session.compare(*map(Params.preset, presets))

    @request
    def keep(self, lane: Index) -> None:
        self.session.keep(lane)

    @request
    def tour(self, cities: list[int] | None) -> None:
        self.session.set_tour(cities)

    @request
    def open(self, text: str) -> None:
        self.session.open(scene_from_json(text.encode(errors="replace")))

    @request
    def probe(self, lane: Index, edge: Edge) -> EdgeNumbers | None:
        replay = self._replay(lane)
        return edge_numbers(replay.now, edge) if replay and is_edge(replay.now, edge) else None

    @request
    def effect(self) -> Effect | None:
        """A slice of work on the ghost. Ask again until the answer has a verdict."""
        ghost, player = self.session.ghost, self.session.player
        if not (ghost and player.replays):
            return None
        return player.effect(ghost, time.monotonic() + PLAY_SLICE)

    @request
    def rivals(self) -> dict[str, Rival]:
        problem = self.session.problem
        tours = {"nearest": nearest_neighbour_tour(problem)}
        if problem.size <= LARGEST_CHRISTOFIDES:
            tours["christofides"] = christofides_tour(problem)
        return {name: rival(problem, np.array(tour)) for name, tour in tours.items()}

    @request
    def presets(self) -> list[tuple[str, str]]:
        return [(key, preset.title) for key, preset in PRESETS.items()]

    @request
    def python(self) -> str:
        return as_python(self.session.state)

    @request
    def download(self, kind: str) -> dict[str, str]:
        scene = self.session.state
        return downloads.download(kind, scene, self._replay(), scene.iteration == self.session.end)

    @request
    def sources(self) -> tuple[dict[str, str], str]:
        return downloads.stage_sources()

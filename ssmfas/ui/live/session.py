"""What one stage shows, and everything a visitor can do to it."""

import math
import secrets
import threading
import weakref
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ssmfas.maps import Problem
from ssmfas.runs import Run, Scene
from ssmfas.runs.changes import MapEdit, MoveCity
from ssmfas.runs.run import MOST_ITERATIONS, checked, restarted, with_edit, with_params
from ssmfas.runs.scene import steering
from ssmfas.solver import Params
from ssmfas.ui.live.player import Player

UNDO_DEPTH = 100

# Streamlit's session state holds the only lasting reference, so a session ends with its visitor.
_sessions: "weakref.WeakValueDictionary[str, LiveSession]" = weakref.WeakValueDictionary()


def find_session(token: str) -> "LiveSession | None":
    return _sessions.get(token)


class LiveSession:
    """Holds a scene, which is a value: changing it is instant and never waits for the solver.

    The player catches up with the scene on a worker thread when the stage asks for a frame.
    """

    def __init__(self, scene: Scene) -> None:
        self.token = secrets.token_hex(16)
        self.scene = scene
        self.player = Player()
        self.listeners: set[Callable[[], None]] = set()
        self.untouched = True
        self.has_met_stage = False
        """Until it has, a browser may put back its own copy of the scene."""
        self._furthest = scene.iteration
        self._earlier: deque[Scene] = deque(maxlen=UNDO_DEPTH)
        self._lock = threading.RLock()
        _sessions[self.token] = self

    @property
    def run(self) -> Run:
        return self.scene.steered

    @property
    def params(self) -> Params:
        scene = self.scene
        return scene.steered.params_at(scene.iteration)

    @property
    def problem(self) -> Problem:
        scene = self.scene
        return scene.steered.problem_at(scene.iteration)

    @property
    def end(self) -> int:
        """Where playing stops: `iterations`, or a multiple of it once the run was continued."""
        scene = self.scene
        span = max(run.params_at(scene.iteration).iterations for run in scene.runs)
        logged = max((t for run in scene.runs for t, _ in run.changes[-1:]), default=0)
        spans = math.ceil(max(self._furthest, logged, 1) / span)
        return min(spans * span, MOST_ITERATIONS)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def go_to(self, t: int, seen: Scene | None = None) -> None:
        """Move in time, unless the scene has changed since it was `seen`."""
        with self._lock:
            if seen is None or seen is self.scene:
                self.scene = replace(self.scene, iteration=t)
                self._furthest = max(self._furthest, t)

    def go_on(self) -> None:
        """Continue a finished run."""
        self._furthest = max(self._furthest, self.scene.iteration + 1)

    def open(self, scene: Scene) -> None:
        self._change(lambda _: scene)

    def set_params(self, values: Mapping[str, Any]) -> None:
        self._change(lambda s: steering(s, with_params(s.steered, s.iteration, values)))

    def set_map(self, problem: Problem) -> None:
        def on_new_map(scene: Scene) -> Scene:
            runs = [Run(problem, run.params_at(scene.iteration), run.seed) for run in scene.runs]
            return _starting(list(map(checked, runs)))

        self._change(on_new_map)

    def set_tour(self, tour: Sequence[int] | None) -> None:
        if tour is not None:
            self.problem.tour_length(tour)  # refuses anything but a tour of this map
        cities = None if tour is None else tuple(map(int, tour))
        self._change(lambda scene: replace(scene, tour=cities))

    def edit_map(self, edit: MapEdit) -> None:
        def with_edited_map(scene: Scene) -> Scene:
            scene = steering(scene, with_edit(scene.steered, scene.iteration, edit))
            return scene if isinstance(edit, MoveCity) else replace(scene, tour=None)

        self._change(with_edited_map)

    def reset(self, params: Params | None = None, seed: int | None = None) -> None:
        """Start again with the map and sliders as they stand, or with other values."""

        def from_the_start(scene: Scene) -> Scene:
            runs = [restarted(run, scene.iteration) for run in scene.runs]
            if params is not None:
                runs[-1] = checked(replace(runs[-1], params=params))
            if seed is not None:
                runs = [replace(run, seed=seed) for run in runs]
            return _starting(runs, scene.tour)

        self._change(from_the_start)

    def fork(self) -> None:
        self._change(lambda scene: replace(scene, run=scene.steered, fork=scene.steered))

    def compare(self, first: Params, second: Params) -> None:
        def side_by_side(scene: Scene) -> Scene:
            start = restarted(scene.steered, scene.iteration)
            runs = [checked(replace(start, params=params)) for params in (first, second)]
            return _starting(runs, scene.tour)

        self._change(side_by_side)

    def keep(self, lane: int) -> None:
        """End a comparison with one of its runs."""
        self._change(lambda s: replace(s, run=s.steered if lane else s.run, fork=None))

    def undo(self) -> None:
        with self._lock:
            if self._earlier:
                self._show(self._earlier.pop())

    def forget_the_past(self) -> None:
        self._earlier.clear()

    def _change(self, change: Callable[[Scene], Scene]) -> None:
        with self._lock:
            scene = change(self.scene)
            if scene != self.scene:
                self._remember(self.scene, coming=scene)
                self._show(scene)

    def _remember(self, scene: Scene, coming: Scene) -> None:
        if coming.run.problem is not scene.run.problem:
            # Undo reaches back over one change of map only, as each map may hold 72 MB.
            kept = [s for s in self._earlier if s.run.problem is scene.run.problem]
            self._earlier = deque(kept, maxlen=UNDO_DEPTH)
        self._earlier.append(scene)

    def _show(self, scene: Scene) -> None:
        if scene.iteration != self.scene.iteration or scene.iteration == 0:
            self._furthest = scene.iteration
        self.scene = scene
        self.untouched = False
        for listener in list(self.listeners):
            listener()


def _starting(runs: Sequence[Run], tour: tuple[int, ...] | None = None) -> Scene:
    return Scene(runs[0], 0, runs[1] if len(runs) > 1 else None, tour)

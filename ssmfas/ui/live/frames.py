"""Frames for one connected stage. What it already has is left out."""

import operator
from typing import Any

import numpy as np

from ssmfas.maps import Problem
from ssmfas.runs import Run, Scene, SetParams
from ssmfas.runs.changes import describe
from ssmfas.runs.history import COLUMNS
from ssmfas.runs.links import LONGEST_LINK, pack
from ssmfas.runs.replay import Moment, Replay
from ssmfas.runs.run import parting
from ssmfas.solver import contraction, improvement_moves, slime_weight
from ssmfas.ui.live.comparison import differences, lane_titles
from ssmfas.ui.live.inspectors import inspection
from ssmfas.ui.live.map_picture import map_picture
from ssmfas.ui.live.pheromone_picture import pheromone_picture
from ssmfas.ui.live.session import LiveSession
from ssmfas.ui.live.view import View
from ssmfas.ui.live.wire import finite

DRAWN_HOPS = 12_800  # all 32 ants up to 400 cities, fewer beyond
FEWEST_ANTS = 4
DRAWN_MOVES = 120
SCHEDULE_POINTS = 300
LARGEST_PACKED_MATRIX = 400


class FrameWriter:
    def __init__(self) -> None:
        self._lanes: list[_LaneWriter] = []
        self._linked: tuple[object, ...] = ()

    def frame(
        self, session: LiveSession, scene: Scene, replays: list[Replay], view: View
    ) -> dict[str, Any]:
        """`replays` stand at the scene's iteration, or are empty while there is nothing to run."""
        t, end, count = scene.iteration, session.end, len(scene.runs)
        self._lanes = [*self._lanes, _LaneWriter(), _LaneWriter()][:count]
        lanes = [
            writer.lane(run, replays[k] if replays else None, t, end, view)
            for k, (writer, run) in enumerate(zip(self._lanes, scene.runs, strict=True))
        ]
        titles = lane_titles(scene)
        frame = {
            "t": t,
            "end": end,
            "lanes": [lane | {"title": title} for lane, title in zip(lanes, titles, strict=True)],
            "canUndo": session.can_undo,
            "differences": differences(scene),
            "tour": _own_tour(scene, self._lanes[-1].problem),
            "inspection": inspection(replays[-1], view) if replays else None,
            "inspecting": view.inspect,
        }
        linked = (scene.run, scene.fork, scene.tour)
        if not (self._linked and all(map(operator.is_, linked, self._linked))):
            self._linked = linked
            frame["link"] = _link(scene)
        return frame


class _LaneWriter:
    def __init__(self) -> None:
        self.problem: Problem | None = None
        self._run: Run | None = None
        self._end = 0
        self._rows = 0

    def lane(self, run: Run, replay: Replay | None, t: int, end: int, view: View) -> dict[str, Any]:
        lane: dict[str, Any] = {"state": None}
        problem = replay.now.problem if replay else run.problem_at(t)
        if problem is not self.problem:
            self.problem = problem
            lane["map"] = map_picture(problem)
        if run is not self._run or end != self._end:
            lane["plan"] = _plan(run, end)
        parted = parting(self._run, run) if self._run else 0
        rows = replay.history.rows if replay else np.empty((0, len(COLUMNS)))
        start = min(self._rows, len(rows), len(rows) if parted is None else parted)
        lane["history"] = {"from": start, "rows": rows[start:].astype(np.float32)}
        self._run, self._end, self._rows = run, end, len(rows)
        if replay:
            lane["state"] = _state(replay.now, view)
        return lane


def _plan(run: Run, end: int) -> dict[str, Any]:
    """The marks of the timeline, and γ and σ as they were and will be."""
    marked = {t for t, _ in run.changes if t > 0}
    even = np.linspace(0, end, SCHEDULE_POINTS + 1).round().astype(int).tolist()
    params, rows = run.params_at(0), []
    settings = [params]
    for t in sorted({*even, *marked}):
        if t in marked:
            rows.append((t, contraction(t, params), slime_weight(t, params)))
            params = run.params_at(t)
            settings.append(params)
        rows.append((t, contraction(t, params), slime_weight(t, params)))
    return {
        "columns": COLUMNS,
        "hasSlime": any(each.slime != "off" for each in settings),
        "hasLocalSearch": any(each.local_search != "none" for each in settings),
        "marks": [
            {"t": t, "text": describe(change), "edit": not isinstance(change, SetParams)}
            for t, change in run.changes
            if t > 0
        ],
        "schedules": np.array(rows, dtype=np.float32),
    }


def _state(moment: Moment, view: View) -> dict[str, Any]:
    solver = moment.solver
    best = solver.best_tour
    return {
        "best": None if best is None else np.asarray(best, np.uint16),
        "bestLength": finite(solver.best_length),
        "tubes": solver.tubes.astype(np.uint16),
        "conductivity": solver.conductivity.astype(np.float32),
        "flux": solver.flux.astype(np.float32),
        "slime": solver.params.slime,
        "slimeIgnored": solver.params.sigma_height == 0,
        "pheromone": pheromone_picture(moment, view),
        "ants": _ants(moment, view),
    }


def _ants(moment: Moment, view: View) -> dict[str, Any] | None:
    step = moment.step
    if step is None or moment.after is None:
        return None
    count, size = step.tours.shape
    leader = int(step.lengths.argmin())
    drawn = np.arange(min(count, max(FEWEST_ANTS, DRAWN_HOPS // size)))
    drawn[-1] = max(drawn[-1], leader)
    ants = {
        "count": count,
        "built": step.built_tours[drawn].astype(np.uint16),
        "polished": step.tours[drawn].astype(np.uint16),
        "leader": min(leader, len(drawn) - 1),
        "leaderLengths": (float(step.built_lengths[leader]), float(step.lengths[leader])),
        "localSearch": moment.after.params.local_search,
    }
    if view.walk or view.inspect == "moves":
        built, params = step.built_tours[leader], moment.after.params
        moves = improvement_moves(moment.problem, built, params, step.focus)
        numbers = np.unique(np.linspace(1, len(moves), min(len(moves), DRAWN_MOVES)).astype(int))
        tours = [moves[k - 1] for k in numbers]
        ants["moves"] = {
            "tours": np.array(tours, dtype=np.uint16),
            "numbers": numbers.tolist(),
            "lengths": [moment.problem.tour_length(tour) for tour in tours],
        }
    return ants


def _own_tour(scene: Scene, problem: Problem | None) -> dict[str, Any] | None:
    if not scene.tour or problem is None or len(scene.tour) != problem.size:
        return None
    return {"cities": np.array(scene.tour, np.uint16), "length": problem.tour_length(scene.tour)}


def _link(scene: Scene) -> dict[str, Any]:
    """The browser keeps the code even where it is too long for an address, to survive a reload."""
    problem = scene.run.problem
    if not (problem.source or problem.editable) and problem.size > LARGEST_PACKED_MATRIX:
        return {"code": None, "fits": False}
    code = pack(scene)
    return {"code": code, "fits": len(code) <= LONGEST_LINK}

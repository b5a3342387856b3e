"""Frames for one connected stage. What it already has is left out."""

import operator
from itertools import repeat

import numpy as np

from ssmfas.maps import Problem
from ssmfas.runs import Run, Scene, SetParams
from ssmfas.runs.changes import describe
from ssmfas.runs.history import COLUMNS
from ssmfas.runs.links import LONGEST_LINK, pack
from ssmfas.runs.replay import Moment, Replay
from ssmfas.runs.run import parting
from ssmfas.solver import contraction, improvement_moves, slime_weight
from ssmfas.ui.explore import protocol
from ssmfas.ui.explore.comparison import differences, lane_titles
from ssmfas.ui.explore.inspectors import inspection
from ssmfas.ui.explore.pheromone_picture import pheromone_picture
from ssmfas.ui.explore.protocol import View
from ssmfas.ui.explore.session import RunSession
from ssmfas.ui.live.map_picture import map_picture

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
        self, session: RunSession, scene: Scene, view: View, ready: bool
    ) -> protocol.StageFrame:
        """The player stands at the scene's iteration, or has no replays while nothing can run."""
        t, end, replays = scene.iteration, session.end, session.player.replays
        self._lanes = [*self._lanes, _LaneWriter(), _LaneWriter()][: len(scene.runs)]
        each = zip(
            self._lanes, lane_titles(scene), scene.runs, replays or repeat(None), strict=False
        )
        frame = protocol.StageFrame(
            t=t,
            end=end,
            can_undo=session.can_undo,
            ready=ready,
            lanes=[
                writer.lane(title, run, replay, t, end, view) for writer, title, run, replay in each
            ],
            differences=differences(scene),
            tour=_own_tour(scene, self._lanes[-1].problem),
            inspecting=view.inspect,
            inspection=inspection(replays[-1], view) if replays else None,
        )
        linked = (scene.run, scene.fork, scene.tour)
        if not (self._linked and all(map(operator.is_, linked, self._linked))):
            self._linked = linked
            frame.link = _link(scene)
        return frame


class _LaneWriter:
    def __init__(self) -> None:
        self.problem: Problem | None = None
        self._run: Run | None = None
        self._end = 0
        self._rows = 0

    def lane(
        self, title: str, run: Run, replay: Replay | None, t: int, end: int, view: View
    ) -> protocol.Lane:
        parted = parting(self._run, run) if self._run else 0
        rows = replay.history.rows if replay else np.empty((0, len(COLUMNS)))
        start = min(self._rows, len(rows), len(rows) if parted is None else parted)
        state = _state(replay.now, view) if replay else None
        lane = protocol.Lane(title, state, protocol.NewHistory(start, rows[start:]))
        problem = replay.now.problem if replay else run.problem_at(t)
        if problem is not self.problem:
            lane.map = map_picture(problem)
        if run is not self._run or end != self._end:
            lane.plan = _plan(run, end)
        self.problem, self._run, self._end, self._rows = problem, run, end, len(rows)
        return lane


def _plan(run: Run, end: int) -> protocol.Plan:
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
    return protocol.Plan(
        columns=COLUMNS,
        has_slime=any(each.slime != "off" for each in settings),
        has_local_search=any(each.local_search != "none" for each in settings),
        marks=[
            protocol.Mark(t, describe(c), not isinstance(c, SetParams)) for t, c in run.changes if t
        ],
        schedules=np.array(rows),
    )


def _state(moment: Moment, view: View) -> protocol.SolverState:
    solver = moment.solver
    return protocol.SolverState(
        best=solver.best_tour,
        best_length=solver.best_length,
        tubes=solver.tubes,
        conductivity=solver.conductivity,
        flux=solver.flux,
        slime=solver.params.slime,
        slime_ignored=solver.params.sigma_height == 0,
        pheromone=pheromone_picture(moment, view),
        ants=_ants(moment, view),
    )


def _ants(moment: Moment, view: View) -> protocol.Ants | None:
    step = moment.step
    if step is None or moment.after is None:
        return None
    count, size = step.tours.shape
    leader = int(step.lengths.argmin())
    drawn = np.arange(min(count, max(FEWEST_ANTS, DRAWN_HOPS // size)))
    drawn[-1] = max(drawn[-1], leader)
    ants = protocol.Ants(
        count=count,
        built=step.built_tours[drawn],
        polished=step.tours[drawn],
        leader=min(leader, len(drawn) - 1),
        leader_lengths=(step.built_lengths[leader], step.lengths[leader]),
        local_search=moment.after.params.local_search,
    )
    if view.walk or view.inspect == "moves":
        built, params = step.built_tours[leader], moment.after.params
        moves = improvement_moves(moment.problem, built, params, step.focus)
        numbers = np.unique(np.linspace(1, len(moves), min(len(moves), DRAWN_MOVES)).astype(int))
        tours = [moves[k - 1] for k in numbers]
        lengths = [moment.problem.tour_length(tour) for tour in tours]
        ants.moves = protocol.Moves(np.array(tours, int), numbers.tolist(), lengths)
    return ants


def _own_tour(scene: Scene, problem: Problem | None) -> protocol.Tour | None:
    if not scene.tour or problem is None or len(scene.tour) != problem.size:
        return None
    return protocol.Tour(np.array(scene.tour), problem.tour_length(scene.tour))


def _link(scene: Scene) -> protocol.Link:
    """The browser keeps the code even where it is too long for an address, to survive a reload."""
    problem = scene.run.problem
    if not (problem.source or problem.editable) and problem.size > LARGEST_PACKED_MATRIX:
        return protocol.Link(None, fits=False)
    code = pack(scene)
    return protocol.Link(code, fits=len(code) <= LONGEST_LINK)

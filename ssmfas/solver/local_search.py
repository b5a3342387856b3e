"""Local search: makes improving moves until none is left, with don't-look bits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ssmfas.maps import Problem
from ssmfas.solver.crew import Crew
from ssmfas.solver.kernel import CITY, kernel, pasted
from ssmfas.solver.merging import joined, link
from ssmfas.solver.moves import NO_MOVE, Neighbourhood, find_move, make_move
from ssmfas.solver.params import Params
from ssmfas.solver.ring import Ring, blank_ring, load, store
from ssmfas.solver.terrain import Terrain


class Agenda(NamedTuple):
    """The cities still worth a look, first in, first out."""

    queue: np.ndarray
    waiting: np.ndarray  # the opposite of a don't-look bit
    move: np.ndarray
    trusted: np.ndarray  # N×2: each city's neighbours in the focus tour, if there is one


def ants_to_polish(lengths: np.ndarray, t: int, params: Params) -> np.ndarray:
    """The ants whose tours get local search in iteration `t`, which counts from 1."""
    if params.local_search == "none" or not params.polish_every or t % params.polish_every:
        return np.arange(0)
    if not params.polished_ants:
        return np.arange(len(lengths))
    return np.sort(lengths.argsort(kind="stable")[: params.polished_ants])


def improve(
    terrain: Terrain,
    built: np.ndarray,
    ants: np.ndarray,
    params: Params,
    crew: Crew,
    focus: np.ndarray | None = None,
) -> np.ndarray:
    """All tours, those of `ants` after local search.

    Given a `focus` tour, the search starts only where they leave that.
    """
    tours, chosen = built.copy(), built[ants]

    def search(first: int, last: int) -> None:
        _search(terrain, chosen[first:last], params, focus)

    if len(ants):
        crew.share(search, len(ants))
        tours[ants] = chosen
    return tours


def improvement_moves(
    problem: Problem,
    tour: Sequence[int] | np.ndarray,
    params: Params,
    focus: np.ndarray | None = None,
    *,
    final: bool = False,
) -> list[np.ndarray]:
    """The tour after each move of the local search; empty if it makes none.

    To retrace a step that had `params.focus` on, pass its `Iteration.focus`. With `final` it
    retraces `Solver.final_tour`, which repeats the search until that finds nothing. Under
    `polish_every=0` there is no other search, so `final` is implied.
    """
    problem.tour_length(tour)  # refuses anything but a tour
    if focus is not None:
        problem.tour_length(focus)
        focus = np.array(focus, np.int32)
    if params.local_search == "none":
        return []
    terrain = Terrain(problem)
    final = final or params.polish_every == 0
    focus = None if final else focus
    tours, moves = np.array([tour], np.int32), []
    while count := _search(terrain, tours.copy(), params, focus):
        trace = np.empty((count, problem.size), np.int32)
        _search(terrain, tours, params, focus, trace)
        moves += list(trace)
        if not final:
            break
    return moves


def polished(terrain: Terrain, tour: np.ndarray, params: Params) -> np.ndarray:
    """Searches from every city again, until that finds nothing: don't-look bits can hide a move."""
    tours = np.array([tour], np.int32)
    while params.local_search != "none" and _search(terrain, tours, params):
        pass
    return tours[0]


def _search(
    terrain: Terrain,
    tours: np.ndarray,
    params: Params,
    focus: np.ndarray | None = None,
    trace: np.ndarray | None = None,
) -> int:
    size = terrain.size
    hood = Neighbourhood(terrain.distances, *terrain.surroundings, params.local_search == "3-opt")
    agenda = Agenda(
        np.empty(size, CITY), np.zeros(size, np.uint8), np.empty(6, CITY), np.zeros((size, 2), CITY)
    )
    trace = np.empty((0, size), np.int32) if trace is None else trace
    focus = np.empty(0, np.int32) if focus is None else focus
    return _improve_each(hood, tours, focus, blank_ring(size), agenda, trace)


@pasted
def _descend(hood: Neighbourhood, ring: Ring, agenda: Agenda, count: int, trace: np.ndarray) -> int:
    """Works through the `count` cities on the agenda. Returns the number of moves made."""
    queue, waiting, move, _ = agenda
    size, head, moves = len(queue), 0, 0
    while count > 0:
        city = queue[head]
        head = 0 if head + 1 == size else head + 1
        count -= 1
        waiting[city] = 0
        for way in range(1, -2, -2):
            kind = find_move(hood, ring, city, way, move)
            if kind == NO_MOVE:
                continue
            make_move(hood, ring, kind, move)
            for end in range(len(move)):
                if not waiting[move[end]]:
                    waiting[move[end]] = 1
                    queue[head + count if head + count < size else head + count - size] = move[end]
                    count += 1
            if moves < len(trace):
                store(ring, trace[moves])
            moves += 1
            break
    return moves


@kernel
def _improve_each(
    hood: Neighbourhood,
    tours: np.ndarray,
    focus: np.ndarray,
    ring: Ring,
    agenda: Agenda,
    trace: np.ndarray,
) -> int:
    moves, size = 0, tours.shape[1]
    if len(focus):
        link(focus, agenda.trusted)
    for ant in range(len(tours)):
        load(ring, tours[ant], hood.distances)
        count = 0
        for place in range(size):
            city = ring.cities[place]
            before, after = ring.cities[place - 1], ring.cities[place + 1 - size]
            if not (joined(agenda.trusted, city, before) & joined(agenda.trusted, city, after)):
                agenda.queue[count], agenda.waiting[city] = city, 1
                count += 1
        moves += _descend(hood, ring, agenda, count, trace)
        store(ring, tours[ant])
    return moves

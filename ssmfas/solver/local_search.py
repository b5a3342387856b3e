"""Local search: makes improving moves until none is left, with don't-look bits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ssmfas.maps import Problem
from ssmfas.solver.crew import Crew
from ssmfas.solver.kernel import CITY, inner, kernel
from ssmfas.solver.moves import NO_MOVE, Neighbourhood, find_move, make_move
from ssmfas.solver.params import Params
from ssmfas.solver.ring import Ring, blank_ring, load, store
from ssmfas.solver.terrain import Terrain


class Agenda(NamedTuple):
    """The cities still worth a look, first in, first out."""

    queue: np.ndarray
    waiting: np.ndarray  # the opposite of a don't-look bit
    move: np.ndarray


def improve(terrain: Terrain, built: np.ndarray, params: Params, crew: Crew) -> np.ndarray:
    """The tours after local search."""
    tours = built.copy()
    if params.local_search != "none":
        crew.share(lambda first, last: _search(terrain, tours[first:last], params), len(tours))
    return tours


def improvement_moves(
    problem: Problem, tour: Sequence[int] | np.ndarray, params: Params
) -> list[np.ndarray]:
    """The tour after each move of the local search; empty if it makes none."""
    problem.tour_length(tour)  # refuses anything but a tour
    if params.local_search == "none":
        return []
    terrain = Terrain(problem)
    moves = _search(terrain, np.array([tour], np.int32), params)
    trace = np.empty((moves, problem.size), np.int32)
    _search(terrain, np.array([tour], np.int32), params, trace)
    return list(trace)


def polished(terrain: Terrain, tour: np.ndarray, params: Params) -> np.ndarray:
    """Searches from every city again, until that finds nothing: don't-look bits can hide a move."""
    tours = np.array([tour], np.int32)
    while params.local_search != "none" and _search(terrain, tours, params):
        pass
    return tours[0]


def _search(
    terrain: Terrain, tours: np.ndarray, params: Params, trace: np.ndarray | None = None
) -> int:
    size = terrain.size
    hood = Neighbourhood(
        terrain.distances, *terrain.surroundings, params.local_search == "3-opt"
    )
    agenda = Agenda(np.empty(size, CITY), np.zeros(size, np.uint8), np.empty(6, CITY))
    trace = np.empty((0, size), np.int32) if trace is None else trace
    return _improve_each(hood, tours, blank_ring(size), agenda, trace)


@inner
def _descend(hood: Neighbourhood, ring: Ring, agenda: Agenda, count: int, trace: np.ndarray) -> int:
    """Works through the `count` cities on the agenda. Returns the number of moves made."""
    queue, waiting, move = agenda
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
            make_move(ring, kind, move)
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
    hood: Neighbourhood, tours: np.ndarray, ring: Ring, agenda: Agenda, trace: np.ndarray
) -> int:
    moves, size = 0, tours.shape[1]
    for ant in range(len(tours)):
        load(ring, tours[ant])
        for place in range(size):
            agenda.queue[place] = ring.cities[place]
            agenda.waiting[place] = 1
        moves += _descend(hood, ring, agenda, size, trace)
        store(ring, tours[ant])
    return moves

"""Makes improving moves until none is left, with don't-look bits."""

from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernels.compiler import CITY, inline_kernel, kernel
from ssmfas.solver.kernels.merging import joined, link
from ssmfas.solver.kernels.moves import NO_MOVE, Neighbourhood, find_move, make_move
from ssmfas.solver.kernels.neighbours import NeighbourTables
from ssmfas.solver.kernels.tour_array import TourArray, load, new_tour_array, store


class WorkQueue(NamedTuple):
    """The cities still worth a look, first in, first out."""

    queue: np.ndarray
    waiting: np.ndarray  # the opposite of a don't-look bit
    move: np.ndarray
    trusted: np.ndarray  # N×2: each city's neighbours in the focus tour, if there is one


def descend(
    tables: NeighbourTables,
    tours: np.ndarray,
    three_opt: bool,
    focus: np.ndarray | None = None,
    trace: np.ndarray | None = None,
) -> int:
    """Improves `tours` in place, and counts the moves. `trace` gets the tour after each."""
    size = tables.size
    nearby = Neighbourhood(tables.distances, *tables.surroundings, three_opt)
    work = WorkQueue(
        np.empty(size, CITY), np.zeros(size, np.uint8), np.empty(6, CITY), np.zeros((size, 2), CITY)
    )
    trace = np.empty((0, size), np.int32) if trace is None else trace
    focus = np.empty(0, np.int32) if focus is None else focus
    return _improve_each(nearby, tours, focus, new_tour_array(size), work, trace)


@inline_kernel
def _work_through(
    nearby: Neighbourhood, array: TourArray, work: WorkQueue, count: int, trace: np.ndarray
) -> int:
    """Works through the `count` cities in the queue. Returns the number of moves made."""
    queue, waiting, move, _ = work
    size, head, moves = len(queue), 0, 0
    while count > 0:
        city = queue[head]
        head = 0 if head + 1 == size else head + 1
        count -= 1
        waiting[city] = 0
        for way in range(1, -2, -2):
            kind = find_move(nearby, array, city, way, move)
            if kind == NO_MOVE:
                continue
            make_move(nearby, array, kind, move)
            for end in range(len(move)):
                if not waiting[move[end]]:
                    waiting[move[end]] = 1
                    queue[head + count if head + count < size else head + count - size] = move[end]
                    count += 1
            if moves < len(trace):
                store(array, trace[moves])
            moves += 1
            break
    return moves


@kernel
def _improve_each(
    nearby: Neighbourhood,
    tours: np.ndarray,
    focus: np.ndarray,
    array: TourArray,
    work: WorkQueue,
    trace: np.ndarray,
) -> int:
    moves, size = 0, tours.shape[1]
    if len(focus):
        link(focus, work.trusted)
    for ant in range(len(tours)):
        load(array, tours[ant], nearby.distances)
        count = 0
        for place in range(size):
            city = array.cities[place]
            before, after = array.cities[place - 1], array.cities[place + 1 - size]
            if not (joined(work.trusted, city, before) & joined(work.trusted, city, after)):
                work.queue[count], work.waiting[city] = city, 1
                count += 1
        moves += _work_through(nearby, array, work, count, trace)
        store(array, tours[ant])
    return moves

"""Finding and making one sequential 2-opt or 3-opt move.

In Lin and Kernighan's notation a move removes the edges t1-t2, t3-t4 and t5-t6, and adds t2-t3,
t4-t5 and t6-t1. Every partial gain must be positive, which keeps the search short and loses no
improving move.
"""

from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernel import inner, pasted
from ssmfas.solver.ring import Ring, beside, exchange, steps

# A gain must exceed its own rounding error, or ties would be swapped for ever.
_ROUNDING = 1e-13

NO_MOVE, TWO_OPT, TWO_EXCHANGES, SWAP_SEGMENTS, REVERSE_SEGMENTS = range(5)

# Each kind of move as up to three 2-opt exchanges. The digits name t1 … t6; 1111 is none.
_EXCHANGES = np.array(
    [
        [[int(digit) - 1 for digit in ends] for ends in recipe.split()]
        for recipe in (
            "1111 1111 1111",
            "1243 1111 1111",
            "1243 1465 1111",
            "1234 1365 3524",  # t1 [t2 … t5] [t6 … t3] t4 becomes t1 [t6 … t3] [t2 … t5] t4
            "1265 2534 1111",  # t1 [t2 … t6] [t5 … t3] t4 becomes t1 [t6 … t2] [t3 … t5] t4
        )
    ],
    np.uint8,
)


class Neighbourhood(NamedTuple):
    distances: np.ndarray
    near: np.ndarray  # the cities that a new edge may lead to, nearest first
    near_lengths: np.ndarray
    three_opt: bool


@inner
def find_move(hood: Neighbourhood, ring: Ring, t1: int, way: int, move: np.ndarray) -> int:
    """Looks for a move that removes the edge leaving `t1` that way.

    Writes t1 … t6 to `move`, and returns its kind.
    """
    distances, near, near_lengths, three_opt = hood
    t2 = beside(ring, t1, way)
    removed = distances[t1, t2]
    for rank3 in range(near.shape[1]):
        t3 = near[t2, rank3]
        gain1 = removed - near_lengths[t2, rank3]
        if gain1 <= 0:
            break
        if t3 == beside(ring, t2, way):
            continue
        reach = steps(ring, t2, t3, way)
        for side in range(2 if three_opt else 1):
            closes = side == 0  # joining t4 to t1 would give a tour
            t4 = beside(ring, t3, -way if closes else way)
            open2 = gain1 + distances[t3, t4]
            noise = _ROUNDING * (removed + distances[t3, t4])
            if closes and open2 - distances[t1, t4] > noise:
                move[0], move[1], move[2], move[3], move[4], move[5] = t1, t2, t3, t4, t4, t4
                return TWO_OPT
            for rank5 in range(near.shape[1] if three_opt else 0):
                t5 = near[t4, rank5]
                gain2 = open2 - near_lengths[t4, rank5]
                if gain2 <= 0:
                    break
                if t5 == t3:
                    continue
                inside = steps(ring, t2, t5, way) < reach
                if closes:
                    t6 = beside(ring, t5, way if inside else -way)
                    if t5 == t1 or t6 == t4:
                        continue
                    kind = TWO_EXCHANGES
                elif inside:
                    t6, kind = beside(ring, t5, way), SWAP_SEGMENTS
                    other = beside(ring, t5, -way)
                    if t5 != t2 and (
                        distances[t5, other] - distances[t1, other]
                        > distances[t5, t6] - distances[t1, t6]
                    ):
                        t6, kind = other, REVERSE_SEGMENTS
                else:
                    continue
                last = distances[t5, t6]
                if gain2 + last - distances[t1, t6] > noise + _ROUNDING * last:
                    move[0], move[1], move[2], move[3], move[4], move[5] = t1, t2, t3, t4, t5, t6
                    return kind
    return NO_MOVE


@inner
def make_move(ring: Ring, kind: int, move: np.ndarray) -> None:
    for turn in range(_EXCHANGES.shape[1]):
        ends = _EXCHANGES[kind, turn]
        if ends[0] == ends[1]:
            break
        exchange(ring, move[ends[0]], move[ends[1]], move[ends[2]], move[ends[3]])

"""Random, clustered, circle and grid maps.

Links name these maps, so a key must give the same cities for ever. They therefore use a generator
of their own and whole-number arithmetic, and tests pin the results.
"""

import math
from collections.abc import Callable

import numpy as np

from ssmfas.maps.limits import check_size
from ssmfas.maps.view import SIDE

_LOW, _HIGH = 40, 960
_WORD = 2**64 - 1

Points = list[tuple[float, float]]


class _SplitMix:
    """Steele, Lea and Flood's SplitMix64."""

    def __init__(self, seed: int) -> None:
        self._state = seed

    def between(self, low: int, high: int) -> int:
        self._state = mixed = (self._state + 0x9E3779B97F4A7C15) & _WORD
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9 & _WORD
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB & _WORD
        return low + (mixed ^ mixed >> 31) % (high - low + 1)

    def point(self, low: int, high: int) -> tuple[int, int]:
        return self.between(low, high), self.between(low, high)

    def bell(self, reach: int) -> int:
        """Nearly normal, with a standard deviation of about `reach`."""
        return sum(self.between(-reach, reach) for _ in range(3))


def _distinct(size: int, draw: Callable[[int], tuple[int, int]]) -> Points:
    """Draws until there are `size` different points inside the square."""
    points: dict[tuple[float, float], None] = {}
    while len(points) < size:
        point = draw(len(points))
        if min(point) >= _LOW and max(point) <= _HIGH:
            points[point] = None
    return list(points)


def _random(size: int, dice: _SplitMix) -> Points:
    return _distinct(size, lambda _: dice.point(_LOW, _HIGH))


def _clustered(size: int, dice: _SplitMix) -> Points:
    count = max(3, math.isqrt(size // 3))
    reach = 110 // math.isqrt(count + 3)
    centres = [dice.point(140, 860)]

    def room(point: tuple[int, int]) -> int:
        return min((point[0] - x) ** 2 + (point[1] - y) ** 2 for x, y in centres)

    while len(centres) < count:
        # The roomiest of several tries, so that clusters stay apart.
        centres.append(max((dice.point(140, 860) for _ in range(12)), key=room))

    def near_a_centre(city: int) -> tuple[int, int]:
        x, y = centres[city % count]
        return x + dice.bell(reach), y + dice.bell(reach)

    return _distinct(size, near_a_centre)


def _circle(size: int, _: _SplitMix) -> Points:
    radius = (_HIGH - _LOW) / 2
    angles = (math.tau * city / size for city in range(size))
    return [
        (round(SIDE / 2 + radius * math.sin(a), 4), round(SIDE / 2 + radius * math.cos(a), 4))
        for a in angles
    ]


def _grid(size: int, _: _SplitMix) -> Points:
    """A full rectangle if one is nearly square; else the last row is short."""
    side = math.isqrt(size - 1) + 1
    columns = next((c for c in range(side, side * 4 // 3 + 1) if size % c == 0 and c < size), side)
    rows = -(-size // columns)
    step = (_HIGH - _LOW) // (columns - 1)
    left, top = (SIDE - step * (columns - 1)) // 2, (SIDE + step * (rows - 1)) // 2
    return [(left + city % columns * step, top - city // columns * step) for city in range(size)]


KINDS = {"random": _random, "clustered": _clustered, "circle": _circle, "grid": _grid}
SEEDED = ("random", "clustered")


def points(kind: str, size: int, seed: int) -> np.ndarray:
    check_size(size)
    return np.array(KINDS[kind](size, _SplitMix(seed)), dtype=float)

"""The coastlines behind a geographic map, cut from one small file of the world's land."""

from functools import cache, lru_cache

import numpy as np

from ssmfas.maps.catalogue import DATA
from ssmfas.maps.view import AZIMUTHAL, FLAT, SIDE, View

CREDIT = "Coastlines: Natural Earth (public domain)."
STEP = 0.01  # The file's unit, in degrees.

_NARROWEST = 3.0  # Degrees. In a smaller frame these coastlines would put harbours at sea.
_REACH = 1.5 * SIDE  # How far the land goes on beyond the frame, for wide and tall panels.
_TOLERANCE = 1 / 1100  # Of the frame: about a pixel on a projector.
_SMALLEST_ISLAND = 4.0  # In layout units.


@cache
def _world() -> list[np.ndarray]:
    """Rings of (latitude, longitude, the tolerance up to which the point matters), in degrees."""
    with np.load(DATA / "land.npz") as file:
        points = np.column_stack([*np.cumsum(file["steps"], axis=1), file["details"]]) * STEP
        return np.split(points, np.cumsum(file["sizes"])[:-1])


@lru_cache(maxsize=32)
def outline(view: View) -> tuple[np.ndarray, ...]:
    """Closed rings in the view's layout."""
    if view.projection == FLAT or view.span < _NARROWEST:
        return ()
    _, _, width, height = view.frame
    rings = []
    for ring in _world():
        coast = ring[ring[:, 2] >= view.span * _TOLERANCE, :2]
        if len(coast) < 3:
            continue
        for piece in _facing(coast, view):
            drawn = view.to_layout(piece)
            for axis, side in enumerate((width, height)):
                drawn = _clip(drawn, axis, -_REACH, side + _REACH)
            if len(drawn) >= 3 and np.ptp(drawn, axis=0).max() >= _SMALLEST_ISLAND:
                rings.append(np.vstack([drawn, drawn[:1]]))
                rings[-1].setflags(write=False)
    return tuple(rings)


def _facing(coast: np.ndarray, view: View) -> list[np.ndarray]:
    """The parts of a ring that the projection can draw: not those right behind the globe."""
    reach = 170 if view.projection == AZIMUTHAL else 179.999
    west, east = view.centre[1] - reach, view.centre[1] + reach
    low, high = coast[:, 1].min(), coast[:, 1].max()
    return [
        _in_short_steps(_clip(coast + np.array([0, turn]), 1, west, east))
        for turn in (-360, 0, 360)
        if low + turn < east and high + turn > west
    ]


def _in_short_steps(ring: np.ndarray) -> np.ndarray:
    """Long edges are split, so that they bend with the projection."""
    closed = np.vstack([ring, ring[:1]])
    pieces = np.ceil(np.abs(np.diff(closed, axis=0)).max(axis=1) / 3).clip(1)
    corners = np.cumsum([0, *pieces])
    return np.column_stack([np.interp(np.arange(corners[-1]), corners, v) for v in closed.T])


def _clip(ring: np.ndarray, axis: int, low: float, high: float) -> np.ndarray:
    """Sutherland and Hodgman's algorithm, between two parallel lines."""
    for sign, limit in ((1, low), (-1, high)):
        depth = sign * (ring[:, axis] - limit)
        inside = depth >= 0
        if inside.all() or not inside.any():
            ring = ring[inside]
            continue
        crosses = inside != np.roll(inside, -1)
        share = depth / np.where(crosses, depth - np.roll(depth, -1), 1)
        crossings = ring + share[:, None] * (np.roll(ring, -1, axis=0) - ring)
        ring = np.stack([ring, crossings], axis=1)[np.column_stack([inside, crosses])]
    return ring

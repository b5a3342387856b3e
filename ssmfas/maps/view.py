"""Where a map's points are drawn: a projection, and the part of it that is shown."""

from dataclasses import dataclass

import numpy as np

SIDE = 1000.0  # The longer side of every frame, whatever the map's own units.
FLAT, AZIMUTHAL, CYLINDRICAL = PROJECTIONS = ("flat", "azimuthal", "cylindrical")

_MARGIN = 0.05
_NARROWEST = 0.4  # The least ratio of a frame's sides, so that cities on a line get some room.
_WIDEST_AZIMUTHAL = np.radians(65)  # Farther from the centre than this, a map is a world map.

Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class View:
    """Takes (x, y), or (latitude, longitude) in degrees, to the layout and back.

    A region gets Lambert's azimuthal equal-area projection about `centre`; the whole world gets
    the equirectangular one. `bounds` is the frame before it is scaled, in degrees of arc.
    """

    bounds: Bounds
    projection: str = FLAT
    centre: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def around(cls, points: np.ndarray, *, geographic: bool) -> "View":
        if not geographic:
            return cls(_padded_bounds(points))
        west, east = _longitude_range(points[:, 1])
        centre = (
            float(points[:, 0].min() + points[:, 0].max()) / 2,
            float(wrap((west + east) / 2)),
        )
        projection = AZIMUTHAL
        if _turned(points, centre)[2].min() < np.cos(_WIDEST_AZIMUTHAL):
            # A world map is cut in the Pacific, as readers expect, unless its cities straddle it.
            projection, centre = CYLINDRICAL, (0.0, 10.0 if east - west > 270 else centre[1])
        return cls(_padded_bounds(_project(points, projection, centre)), projection, centre)

    @property
    def span(self) -> float:
        """The frame's longer side, before scaling."""
        left, bottom, right, top = self.bounds
        return max(right - left, top - bottom)

    @property
    def frame(self) -> Bounds:
        left, bottom, right, top = self.bounds
        return 0.0, 0.0, (right - left) / self.span * SIDE, (top - bottom) / self.span * SIDE

    def scaled(self, projected: np.ndarray) -> np.ndarray:
        return (projected - self.bounds[:2]) * (SIDE / self.span)

    def to_layout(self, points: np.ndarray) -> np.ndarray:
        return self.scaled(_project(points, self.projection, self.centre))

    def from_layout(self, x: float, y: float) -> tuple[float, float]:
        x, y = x * self.span / SIDE + self.bounds[0], y * self.span / SIDE + self.bounds[1]
        if self.projection == FLAT:
            return x, y
        if self.projection == CYLINDRICAL:
            return min(max(y, -90.0), 90.0), float(wrap(x + self.centre[1]))
        arc = 2 * np.arcsin(min(np.radians(np.hypot(x, y)) / 2, 1))
        bearing, tilt = np.arctan2(x, y), np.radians(self.centre[0])
        east, north, up = np.sin(arc) * np.sin(bearing), np.sin(arc) * np.cos(bearing), np.cos(arc)
        along = up * np.cos(tilt) - north * np.sin(tilt)
        latitude = np.arctan2(up * np.sin(tilt) + north * np.cos(tilt), np.hypot(east, along))
        longitude = wrap(self.centre[1] + np.degrees(np.arctan2(east, along)))
        return float(np.degrees(latitude)), float(longitude)

    def to_plane(self, points: np.ndarray) -> np.ndarray:
        """Points whose Delaunay edges are the map's own: stereographic for the globe."""
        if self.projection == FLAT:
            return self.to_layout(points)
        east, north, up = _turned(points, self.centre)
        stretch = 2 / np.maximum(1 + up, 1e-9)
        return self.scaled(np.degrees(np.column_stack([east * stretch, north * stretch])))


def wrap(longitudes: np.ndarray | float) -> np.ndarray:
    """The same meridians, between -180 and 180."""
    return np.asarray(longitudes - 360 * np.round(np.divide(longitudes, 360)))


def _longitude_range(longitudes: np.ndarray) -> tuple[float, float]:
    """The shortest stretch eastwards that holds them all. It may cross the date line."""
    ordered = np.sort(wrap(longitudes))
    gaps = np.diff(ordered, append=ordered[0] + 360)
    west = ordered[(gaps.argmax() + 1) % len(ordered)]
    return float(west), float(west + 360 - gaps.max())


def _turned(points: np.ndarray, centre: tuple[float, float]) -> tuple[np.ndarray, ...]:
    """Unit vectors as east, north and up, seen from above the centre."""
    latitude, longitude = np.radians(points[:, 0]), np.radians(points[:, 1] - centre[1])
    tilt = np.radians(centre[0])
    along = np.cos(latitude) * np.cos(longitude)
    return (
        np.cos(latitude) * np.sin(longitude),
        np.cos(tilt) * np.sin(latitude) - np.sin(tilt) * along,
        np.sin(tilt) * np.sin(latitude) + np.cos(tilt) * along,
    )


def _project(points: np.ndarray, projection: str, centre: tuple[float, float]) -> np.ndarray:
    if projection == FLAT:
        return points
    if projection == CYLINDRICAL:
        return np.column_stack([wrap(points[:, 1] - centre[1]), points[:, 0]])
    east, north, up = _turned(points, centre)
    stretch = np.sqrt(2 / np.maximum(1 + up, 1e-12))
    return np.degrees(np.column_stack([east * stretch, north * stretch]))


def _padded_bounds(points: np.ndarray) -> Bounds:
    low, high = points.min(axis=0), points.max(axis=0)
    # The floors keep the frame's sides apart in floating point.
    span = max((high - low).max() or 1.0, np.abs(points).max() * 1e-12, 1e-280)
    half = np.maximum(high - low, _NARROWEST * span) / 2 + _MARGIN * span
    (left, bottom), (right, top) = (low + high) / 2 - half, (low + high) / 2 + half
    return float(left), float(bottom), float(right), float(top)

"""The ways of measuring distance: exact ones for tables, and TSPLIB's rounded ones."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

EARTH_RADIUS_KM = 6371.0088
_ROWS_AT_ONCE = 256  # Keeps the temporaries small beside the N×N result.


def _squared(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return (a[..., 0] - b[..., 0]) ** 2 + (a[..., 1] - b[..., 1]) ** 2


def _euclidean(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    # Unlike hypot, sqrt is the same on every platform. Scaling by a power of two is exact, and
    # keeps the squares of tiny units from vanishing.
    exponent = np.frexp(np.abs(b).max())[1]
    return np.ldexp(np.sqrt(_squared(np.ldexp(a, -exponent), np.ldexp(b, -exponent))), exponent)


def _great_circle(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The haversine formula, which stays accurate for cities a few metres apart."""
    half_sines = np.sin(np.radians(np.abs(a - b)) / 2) ** 2
    cosines = np.cos(np.radians(a[..., 0])) * np.cos(np.radians(b[..., 0]))
    haversine = np.clip(half_sines[..., 0] + cosines * half_sines[..., 1], 0, 1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))


def _nearest_integer(values: np.ndarray) -> np.ndarray:
    """TSPLIB's nint: halves go up, not to the even neighbour."""
    return np.floor(values + 0.5)


def minutes_to_degrees(values: np.ndarray) -> np.ndarray:
    """TSPLIB's GEO writes 48° 30′ as 48.30."""
    whole = np.trunc(values)
    return whole + 5 * (values - whole) / 3


def degrees_to_minutes(values: np.ndarray) -> np.ndarray:
    whole = np.trunc(values)
    return whole + 3 * (values - whole) / 5


def _tsplib_geo(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    # The published optima depend on TSPLIB's own short π and its radius.
    a, b = (3.141592 * minutes_to_degrees(points) / 180 for points in (a, b))
    q1 = np.cos(np.abs(a[..., 1] - b[..., 1]))
    q2 = np.cos(np.abs(a[..., 0] - b[..., 0]))
    q3 = np.cos(a[..., 0] + b[..., 0])
    cosine = np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)
    return np.floor(6378.388 * np.arccos(cosine) + 1)


@dataclass(frozen=True)
class Metric:
    between: Callable[[np.ndarray, np.ndarray], np.ndarray]
    description: str
    geographic: bool = False


MATRIX = "matrix"
EUCLIDEAN = "euclidean"
GREAT_CIRCLE = "great-circle"

# Upper-case names are TSPLIB's EDGE_WEIGHT_TYPE.
METRICS = {
    EUCLIDEAN: Metric(_euclidean, "x and y, straight-line distances"),
    GREAT_CIRCLE: Metric(_great_circle, "latitude and longitude, kilometres", geographic=True),
    "EUC_2D": Metric(
        lambda a, b: _nearest_integer(_euclidean(a, b)),
        "TSPLIB EUC_2D, distances rounded to whole numbers",
    ),
    "CEIL_2D": Metric(
        lambda a, b: np.ceil(_euclidean(a, b)), "TSPLIB CEIL_2D, distances rounded up"
    ),
    "MAN_2D": Metric(
        lambda a, b: _nearest_integer(np.abs(a - b).sum(axis=-1)),
        "TSPLIB MAN_2D, rounded Manhattan distances",
    ),
    "MAX_2D": Metric(
        lambda a, b: _nearest_integer(np.abs(a - b).max(axis=-1)),
        "TSPLIB MAX_2D, rounded maximum distances",
    ),
    "ATT": Metric(
        lambda a, b: np.ceil(np.sqrt(_squared(a, b) / 10)),
        "TSPLIB ATT, pseudo-Euclidean distances",
    ),
    "GEO": Metric(
        _tsplib_geo, "TSPLIB GEO, degrees and minutes, whole kilometres", geographic=True
    ),
}


def distance_matrix(metric: str, points: np.ndarray) -> np.ndarray:
    distances = np.empty((len(points), len(points)))
    for start in range(0, len(points), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        distances[rows] = METRICS[metric].between(points[rows, None], points[None])
    np.fill_diagonal(distances, 0)
    return distances

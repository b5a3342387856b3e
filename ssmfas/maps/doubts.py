"""Signs in a map's numbers that it may not be what its maker meant. Each gives its warnings."""

from collections.abc import Sequence

import numpy as np

from ssmfas.maps.distances import distance_matrix
from ssmfas.maps.options import PICK_COLUMNS

_SAMPLE = 200


def fits_globe(points: np.ndarray) -> bool:
    """As rows of latitude and longitude."""
    return bool((np.abs(points) <= (90, 180)).all())


def look_like_degrees(points: np.ndarray) -> bool:
    """In either order. Made-up points lie round the origin, or fill a square that starts there."""
    if not (fits_globe(points) or fits_globe(points[:, ::-1])):
        return False
    low, high = points.min(axis=0), points.max(axis=0)
    made_up = np.abs(points).max() <= 10 or ((low >= 0) & (low <= high / 3)).all()
    return not made_up and np.mean(points.round(1) != points) >= 0.5


def bare_numbers(points: np.ndarray) -> list[str]:
    """For x and y that no heading vouches for."""
    if tuple(points[0]) == (len(points) - 1, 2):
        return [
            f"The first city, ({len(points) - 1}, 2), may be the table's size and no city. "
            "If so, remove it."
        ]
    values = np.unique(points)
    numbering = values[0] in (0, 1) and (np.diff(values) == 1).all()
    if numbering and len(points) >= len(values) >= 6 and (points[:, 0] < points[:, 1]).all():
        return ["The numbers were read as x and y, but they may be links between numbered cities."]
    return degrees_as_plane(points)


def degrees_as_plane(points: np.ndarray) -> list[str]:
    if not look_like_degrees(points):
        return []
    return [
        "The numbers were read as x and y, but they may be degrees of latitude and longitude. "
        + PICK_COLUMNS
    ]


def coarse_rounding(metric: str, points: np.ndarray) -> list[str]:
    sample = points[:: 1 + len(points) // _SAMPLE]
    distances = distance_matrix(metric, sample)[np.triu_indices(len(sample), 1)]
    if np.mean(distances <= 1) < 0.75:
        return []
    return [
        f"TSPLIB's {metric} rounding makes most distances 0 or 1, which leaves few different "
        f"distances. Scale the coordinates up, or read them as a table. {PICK_COLUMNS}"
    ]


def zero_distances(matrix: np.ndarray, labels: Sequence[str]) -> list[str]:
    """Two cities on one spot are equally far from every other city. Other zeros are suspect."""
    zeros = np.triu((matrix == 0) | (matrix.T == 0), 1)
    if not zeros.any():
        return []
    slack = 0.1 * matrix.mean()
    for i in np.flatnonzero(zeros.any(axis=1))[:_SAMPLE]:
        for j in np.flatnonzero(zeros[i])[:_SAMPLE]:
            if np.abs(matrix[i] - matrix[j]).max() > slack:
                count = int(zeros.sum())
                pairs = "One pair has" if count == 1 else f"{count} pairs have"
                return [
                    f"{pairs} the distance 0, such as {labels[i]} to {labels[j]}. A 0 may stand "
                    'for "no road", but a tour takes it as a free step. Give a long distance there.'
                ]
    return []

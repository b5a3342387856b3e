"""Positions for a map that has only distances, by multidimensional scaling."""

import numpy as np

_LANDMARKS = 200
_REFINEMENTS = 40


def embed(distances: np.ndarray) -> np.ndarray:
    """N×2 points whose distances resemble the given ones. Exact where a flat map exists."""
    if distances.max() == 0:
        return np.zeros((len(distances), 2))
    landmarks = np.linspace(0, len(distances) - 1, min(len(distances), _LANDMARKS)).astype(int)
    wanted = distances[:, landmarks] / distances.max()
    # A huge number that stands for "no road" would squeeze every other city into one dot.
    if wanted.any():
        wanted = np.minimum(wanted, 10 * np.percentile(wanted[wanted > 0], 75))
        wanted /= wanted.max()
    points = _classical_scaling(wanted**2, landmarks)
    for _ in range(_REFINEMENTS):
        points = _reduce_stress(points, wanted, landmarks)
    if np.ptp(points[:, 1]) > np.ptp(points[:, 0]):
        points = points[:, ::-1]
    return points


def _classical_scaling(squares: np.ndarray, landmarks: np.ndarray) -> np.ndarray:
    """Lays out the landmarks from their Gram matrix, and every city by its distances to them."""
    among = squares[landmarks]
    means = among.mean(axis=0)
    values, vectors = np.linalg.eigh(-0.5 * (among - means - means[:, None] + means.mean()))
    values, vectors = values[:-3:-1], vectors[:, :-3:-1]
    # An eigenvector's sign is arbitrary; fix it so that the picture is never mirrored by chance.
    vectors = vectors * np.sign(vectors[np.abs(vectors).round(9).argmax(axis=0), [0, 1]])
    weights = np.where(values > 1e-12, 1 / np.sqrt(np.maximum(values, 1e-12)), 0)
    return -0.5 * (squares - means) @ (vectors * weights)


def _reduce_stress(points: np.ndarray, wanted: np.ndarray, landmarks: np.ndarray) -> np.ndarray:
    """One Guttman transform: each city moves to the mean of where the landmarks would put it."""
    spots = points[:, 0] + 1j * points[:, 1]
    away = spots[:, None] - spots[landmarks]
    spots = (spots[landmarks] + away * (wanted / np.maximum(np.abs(away), 1e-12))).mean(axis=1)
    return np.column_stack([spots.real, spots.imag])

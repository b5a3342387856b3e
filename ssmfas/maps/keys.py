"""What a built-in map's key stands for, as the fields of a `Problem`."""

import re
from typing import Any

import numpy as np

from ssmfas.maps import generated, real
from ssmfas.maps.distances import EUCLIDEAN, GREAT_CIRCLE
from ssmfas.maps.view import SIDE, View

USUAL_SIZE = 100

_GENERATED = re.compile(rf"({'|'.join(generated.KINDS)})(?:-([0-9]{{1,18}})(?:-([0-9]{{1,18}}))?)?")
_SQUARE = View((0.0, 0.0, SIDE, SIDE))


def generated_parts(key: str) -> tuple[str, int, int] | None:
    """The kind, size and seed in a key such as `random-100-7`."""
    match = _GENERATED.fullmatch(key)
    return match and (match[1], int(match[2] or USUAL_SIZE), int(match[3] or 0))


def fields_of(key: str) -> dict[str, Any] | None:
    key = key.lower()
    if key == "empty":
        return _in_square("Empty map", key, np.empty((0, 2))) | {"sketch": True}
    if parts := generated_parts(key):
        kind, size, seed = parts
        seed = seed if kind in generated.SEEDED else 0
        name = f"{kind.capitalize()} {size}" + (f", seed {seed}" if seed else "")
        source = f"{kind}-{size}" + (f"-{seed}" if seed else "")
        return _in_square(name, source, generated.points(kind, size, seed))
    if cities := real.real_maps().get(key):
        return {
            "name": cities.title,
            "metric": GREAT_CIRCLE,
            "coordinates": cities.coordinates,
            "names": cities.names,
            "credit": real.CREDIT,
            "source": key,
        }
    return None


def _in_square(name: str, source: str, points: np.ndarray) -> dict[str, Any]:
    return {
        "name": name,
        "metric": EUCLIDEAN,
        "coordinates": points,
        "source": source,
        "fixed_view": _SQUARE,
    }

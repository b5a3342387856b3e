"""The maps that need no file and no network, by key."""

import re

from ssmfas.maps import generated, real
from ssmfas.maps.distances import GREAT_CIRCLE
from ssmfas.maps.problem import Problem

DEFAULT_MAP = "europe"

_GENERATED = re.compile(rf"({'|'.join(generated.KINDS)})(?:-([0-9]{{1,18}})(?:-([0-9]{{1,18}}))?)?")
_USUAL_SIZE = 100


def generated_parts(key: str) -> tuple[str, int, int] | None:
    """The kind, size and seed in a key such as `random-100-7`."""
    match = _GENERATED.fullmatch(key)
    return match and (match[1], int(match[2] or _USUAL_SIZE), int(match[3] or 0))


def find(key: str) -> Problem | None:
    key = key.lower()
    if key == "empty":
        return generated.blank()
    if parts := generated_parts(key):
        return generated.generate(*parts)
    if cities := real.real_maps().get(key):
        return Problem(
            name=cities.title,
            metric=GREAT_CIRCLE,
            coordinates=cities.coordinates,
            names=cities.names,
            credit=real.CREDIT,
            source=key,
        )
    return None


def examples() -> list[str]:
    """Every real map's key, and one of each generated kind."""
    return [*real.real_maps(), *(f"{kind}-{_USUAL_SIZE}" for kind in generated.KINDS)]

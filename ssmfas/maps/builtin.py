"""The maps that need no file and no network, by key."""

from ssmfas.maps import generated, keys, real
from ssmfas.maps.keys import generated_parts as generated_parts
from ssmfas.maps.problem import Problem

DEFAULT_MAP = "europe"


def find(key: str) -> Problem | None:
    fields = keys.fields_of(key)
    return None if fields is None else Problem(**fields)


def blank() -> Problem:
    """An empty map, to click cities onto."""
    return Problem(**keys.fields_of("empty") or {})


def examples() -> list[str]:
    """Every real map's key, and one of each generated kind."""
    return [*real.real_maps(), *(f"{kind}-{keys.USUAL_SIZE}" for kind in generated.KINDS)]

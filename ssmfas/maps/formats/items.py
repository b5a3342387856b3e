"""One item of a list in JSON or code, as the cells of a row."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, islice
from typing import Any, TypeGuard

from ssmfas.maps.limits import check_depth
from ssmfas.maps.tables.headings import role
from ssmfas.maps.tables.numbers import Stored, stored
from ssmfas.maps.tables.rows import WIDEST_SEARCH

_LONGEST_KEY = 100


def is_numeric(value: Any) -> bool:
    return type(value) in (int, float)


def is_scalar(value: Any) -> bool:
    return not isinstance(value, list | dict)


def is_point(value: Any) -> TypeGuard[list[float]]:
    return isinstance(value, list) and len(value) in (2, 3) and all(map(is_numeric, value))


@lru_cache(maxsize=2**14, typed=True)  # A large matrix repeats its values, and so shares them.
def _number(value: float) -> Stored:
    return stored(value if not isinstance(value, int) or abs(value) < 1e300 else math.inf)


def cell(value: Any) -> str:
    if is_numeric(value):
        return _number(value)
    if is_point(value):
        return f"({_number(value[0])}, {_number(value[1])})"
    if not is_scalar(value):
        return "[…]"
    return "" if value is None else str(value).strip()


def flattened(item: dict[str, Any], prefix: str = "", depth: int = 0) -> dict[str, str]:
    """The cells by their headings, such as "location.lat". Other lists than points are left out."""
    check_depth(depth)
    if item.get("type") == "Point" and is_point(point := item.get("coordinates")):
        return {f"{prefix}longitude": cell(point[0]), f"{prefix}latitude": cell(point[1])}
    cells: dict[str, str] = {}
    for key, value in item.items():
        heading = prefix + key[:_LONGEST_KEY]
        if isinstance(value, dict):
            # A geocoder gives the corners of a place beside its position.
            if key not in ("viewport", "bounds", "bbox"):
                cells |= flattened(value, f"{heading}.", depth + 1)
        elif is_scalar(value) or is_point(value):
            cells[heading] = cell(value)
    return cells


def union_of_keys(items: Iterable[dict[str, Any]]) -> list[str]:
    """In order of appearance. Of very many, those that say something about a city come first."""
    keys = list(islice(dict.fromkeys(chain.from_iterable(items)), 25 * WIDEST_SEARCH))
    if len(keys) > WIDEST_SEARCH:
        keys.sort(key=lambda key: not role(key))
    return keys[:WIDEST_SEARCH]

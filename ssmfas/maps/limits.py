"""How large a map may be. Every way of making a map checks here, before it allocates."""

import os

from ssmfas.errors import InputError

MIN_CITIES = 3
MAX_CITIES = 3000
MAX_MEGABYTES = 20
MAX_BYTES = MAX_MEGABYTES * 2**20
MAX_VALUE = 1e100  # Far beyond any unit, and squares and sums of it are still finite.
MAX_NAME_LENGTH = 200
MAX_PAIRS = 505_000  # Rows of from, to and distance: 1,000 cities, if each pair is given once.
MAX_DEPTH = 64  # Of brackets, or of XML elements.


def city_limit() -> int:
    """The most cities a map may have: 3,000, or a host's lower `SSMFAS_MAX_CITIES`."""
    setting = os.environ.get("SSMFAS_MAX_CITIES", "").strip()
    if not setting:
        return MAX_CITIES
    if not setting.isdecimal() or len(setting) > 18 or int(setting) < MIN_CITIES:
        raise InputError(
            f"SSMFAS_MAX_CITIES must be a whole number of at least {MIN_CITIES}, not {setting!r}."
        )
    return min(int(setting), MAX_CITIES)


def check_size(cities: int, *, at_least: int = MIN_CITIES, counted: bool = True) -> None:
    """Refuse too few or too many cities. `counted` is false when reading stopped early."""
    if cities < at_least:
        raise InputError(f"A tour needs at least {MIN_CITIES} cities, and this map has {cities}.")
    if cities > (limit := city_limit()):
        count = f": {cities}" if counted else ""
        raise InputError(f"The map has more cities than the limit of {limit}{count}.")


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise InputError(f"The file is larger than the limit of {MAX_MEGABYTES} MB, unpacked.")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"The file is nested deeper than the limit of {MAX_DEPTH} levels.")


def check_count(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(
            f"The file has more {things} than the limit of {limit:,}. "
            "Copy the cities to a new file."
        )

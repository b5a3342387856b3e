"""The built-in maps of real cities, each with a tour proved shortest."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from ssmfas.maps import land
from ssmfas.maps.catalogue import DATA

FOLDER = DATA / "cities"
CREDIT = f"Cities: GeoNames (CC BY 4.0). {land.CREDIT}"


@dataclass(frozen=True)
class RealMap:
    title: str
    names: tuple[str, ...]
    coordinates: np.ndarray
    shortest_tour: tuple[int, ...]


@cache
def real_maps() -> dict[str, RealMap]:
    """By key, smallest first."""
    maps = {}
    for path in FOLDER.glob("*.json"):
        saved = json.loads(path.read_text(encoding="utf-8"))
        names = tuple(city[0] for city in saved["cities"])
        coordinates = np.array([city[1:] for city in saved["cities"]])
        maps[path.stem] = RealMap(saved["title"], names, coordinates, tuple(saved["tour"]))
    return dict(sorted(maps.items(), key=lambda item: (len(item[1].names), item[0])))

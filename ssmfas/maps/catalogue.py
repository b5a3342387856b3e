"""What is known of TSPLIB's instances (Reinelt, 1991). The files themselves are not included."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ssmfas.errors import InputError

DATA = Path(__file__).parent / "data"
CREDIT = "TSPLIB (Reinelt, 1991)"


@dataclass(frozen=True)
class Instance:
    name: str
    cities: int
    optimum: int
    sha256: str  # Of the file.
    digest: str  # Of its numbers, however they are spaced: `Problem.digest`.


@cache
def instances() -> dict[str, Instance]:
    """By name, smallest first."""
    with (DATA / "tsplib.csv").open(encoding="utf-8", newline="") as file:
        return {
            name: Instance(name, int(cities), int(optimum), sha256, digest)
            for name, cities, optimum, sha256, digest in list(csv.reader(file))[1:]
        }


def find(name: str) -> Instance | None:
    """The instance of that name, in any letter case."""
    return next((i for i in instances().values() if i.name.lower() == name.lower()), None)


def require(name: str) -> Instance:
    if instance := find(name.removesuffix(".tsp")):
        return instance
    raise InputError(f'There is no TSPLIB map called {name!r}. "ssmfas fetch --list" names them.')

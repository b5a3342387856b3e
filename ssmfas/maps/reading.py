"""The doors by which a map comes in."""

import os
from dataclasses import replace
from pathlib import Path

from ssmfas.errors import InputError
from ssmfas.maps import builtin, catalogue
from ssmfas.maps.problem import Problem
from ssmfas.maps.tsplib import parse_tsplib


def parse(data: bytes, filename: str = "") -> Problem:
    return parse_tsplib(data.decode("latin-1").replace("\r\n", "\n"), Path(filename).stem)


def read_named(key: str) -> Problem:
    if problem := builtin.find(key):
        return problem
    if instance := catalogue.find(key):
        path = Path(os.environ.get("SSMFAS_TSPLIB", ".")) / f"{instance.name}.tsp"
        if path.exists():
            return replace(read(path), name=instance.name, source=instance.name)
    raise InputError(f"There is no map called {key}.")


def read(source: str | os.PathLike[str]) -> Problem:
    if Path(source).is_file():
        return parse(Path(source).read_bytes(), Path(source).name)
    return read_named(str(source))

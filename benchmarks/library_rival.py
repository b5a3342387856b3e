"""Runs LKH or OR-Tools in a process of its own, on the files that `rivals.py` wrote."""

import json
import sys
from importlib import import_module
from pathlib import Path
from time import process_time

import numpy as np

from ssmfas.experiments.or_tools import searched_tour


def lkh(seconds: float, seed: int, optimum: int) -> list[int]:
    """LKH's defaults, timed from the end of its set-up. elkai's own classes pass no time limit."""
    from elkai import _elkai

    settings = [f"TIME_LIMIT = {seconds}", f"SEED = {seed}", "RUNS = 1", "MAX_TRIALS = 1000000"]
    settings += [f"OPTIMUM = {optimum}"] if optimum else []
    text = "\n".join([*settings, "PROBLEM_FILE = :stdin:", ""])
    return [city - 1 for city in _elkai.solve_problem(text, Path("map.tsp").read_text())]


def or_tools(seconds: float) -> list[int]:
    """Guided local search. Its own limit is wall time, so it is stopped from a callback."""
    end = process_time() + seconds
    return searched_tour(np.load("distances.npy"), True, lambda: process_time() > end)


def main(package: str, seconds: float, seed: int, optimum: int) -> None:
    import_module("elkai" if package == "elkai" else "ortools.constraint_solver.pywrapcp")
    started = process_time()
    tour = lkh(seconds, seed, optimum) if package == "elkai" else or_tools(seconds)
    answer = {"tour": tour, "seconds": process_time() - started}
    Path("answer.json").write_text(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))

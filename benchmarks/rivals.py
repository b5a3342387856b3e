"""Other solvers, run as outside programs on one core. Each is given the same TSPLIB file."""

import json
import math
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from ssmfas import Problem
from ssmfas.maps.writing import map_as_text

MAP_FILE = "map.tsp"
_PILOT_ITERATIONS = 500


def program_option(name: str, about: str, **settings: Any) -> Callable[..., Any]:
    return click.option(
        f"--{name}",
        envvar=name.upper(),
        show_envvar=True,
        type=click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True),
        help=about,
        **settings,
    )


@dataclass(frozen=True)
class Outcome:
    length: float
    seconds: float  # of CPU time


@contextmanager
def _folder_with(problem: Problem) -> Iterator[Path]:
    with TemporaryDirectory() as name:
        (Path(name) / MAP_FILE).write_text(map_as_text(problem))
        yield Path(name)


def _run(folder: Path, *command: object) -> tuple[str, float]:
    """What the program printed, and the CPU time that it took."""
    before = os.times()
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    after = os.times()
    if done.returncode:
        raise click.ClickException(f"{command[0]} failed: {(done.stderr or done.stdout)[-500:]}")
    user = after.children_user - before.children_user
    return done.stdout, user + after.children_system - before.children_system


def _found(pattern: str, text: str) -> str:
    match = re.search(pattern, text)
    if match is None:
        raise click.ClickException(f"Expected {pattern!r} in this output: {text[-500:]}")
    return match[1]


@dataclass(frozen=True)
class Acotsp:
    """ACOTSP 1.03: MAX-MIN with 3-opt. Its clock starts after its set-up; it writes no tour."""

    program: str
    settings: tuple[str, ...] = ()

    def __call__(self, problem: Problem, seconds: float, seed: int) -> Outcome:
        limits = "--time", seconds, "--optimum", int(problem.optimum or 1)
        printed, spent = self._run(problem, seed, *limits)
        return Outcome(float(_found(r"Best Solution in try 0 is (\d+)", printed)), spent)

    def seconds_per_tour(self, problem: Problem, iterations: int, seed: int) -> float:
        tours = 25 * iterations
        limits = "--ants", 25, "--tours", tours + 1, "--time", 1e-6  # it counts tours from 1
        printed, _ = self._run(problem, seed, *limits)
        return float(_found(r"t_avgtotal = ([\d.]+)", printed)) / tours

    def _run(self, problem: Problem, seed: int, *limits: object) -> tuple[str, float]:
        method = "--mmas", "--localsearch", 3, "--tries", 1, "--seed", seed, *self.settings
        with _folder_with(problem) as folder:
            return _run(folder, self.program, "-i", MAP_FILE, "--quiet", *method, *limits)


@dataclass(frozen=True)
class FocusedAco:
    """It has no time limit, so a pilot run tells how many iterations fit."""

    program: str
    settings: tuple[str, ...] = ()
    _pace: dict[Problem, float] = field(default_factory=dict)  # iterations in a second

    def __call__(self, problem: Problem, seconds: float, seed: int) -> Outcome:
        options = "-p", MAP_FILE, "--threads", 1, "--seed", seed, *self.settings
        with _folder_with(problem) as folder:

            def run(iterations: int) -> float:
                _, spent = _run(folder, self.program, *options, "-i", iterations)
                self._pace[problem] = iterations / max(spent, 0.01)
                return spent

            if problem not in self._pace:
                run(_PILOT_ITERATIONS)
            spent = 0.0
            while spent < seconds:  # it must get its full time, even if it then gets more
                spent = run(math.ceil(1.1 * seconds * self._pace[problem]))
            picture = next(folder.glob("results/*.svg")).read_text()
        return Outcome(problem.tour_length(tour_in_picture(problem, picture)), spent)


def tour_in_picture(problem: Problem, picture: str) -> np.ndarray:
    """Focused ACO writes its tour only as a line through the cities, scaled and mirrored."""
    corners = _found(r'<polyline[^>]* points="([^"]*)"', picture).split()[1:]
    drawn = np.array([corner.split(",") for corner in corners], float) * [-1, 1]
    sides = (
        (points - points.min(axis=0)) / np.ptp(points, axis=0)
        for points in (drawn, np.asarray(problem.coordinates))
    )
    apart = cdist(*sides)
    stops, tour = linear_sum_assignment(apart)
    if apart[stops, tour].max() > 1e-4:
        raise click.ClickException(f"Focused ACO's tour of {problem.name} misses a city.")
    return tour


@dataclass(frozen=True)
class Library:
    """LKH or OR-Tools, by way of `library_rival.py`. Starting Python is not counted."""

    package: str

    def __call__(self, problem: Problem, seconds: float, seed: int) -> Outcome:
        script = Path(__file__).with_name("library_rival.py")
        with _folder_with(problem) as folder:
            np.save(folder / "distances.npy", problem.distances.astype(np.int64))
            limits = seconds, seed, int(problem.optimum or 0)
            _run(folder, sys.executable, "-P", script, self.package, *limits)
            answer = json.loads((folder / "answer.json").read_text())
        return Outcome(problem.tour_length(answer["tour"]), answer["seconds"])

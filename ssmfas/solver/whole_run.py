"""A run from start to end, and getting the kernels ready for one."""

import copy
import math
from collections.abc import Callable
from contextvars import Context
from dataclasses import dataclass
from functools import cache
from numbers import Real
from threading import Lock
from time import perf_counter

import numpy as np

from ssmfas.display import Displayable
from ssmfas.errors import InputError
from ssmfas.maps import Problem
from ssmfas.solver.declaration import shown
from ssmfas.solver.fit import check_fit
from ssmfas.solver.kernels.rng import fill_draws
from ssmfas.solver.network import MAX_CITIES_DOUBLE
from ssmfas.solver.params import BUILT_IN, Params
from ssmfas.solver.solver import Iteration, Solver


@dataclass(frozen=True)
class Result(Displayable):
    # A notebook draws the tour on `_problem`. It is no field, so that `asdict`, `vars` and pickles
    # hold only the four plain values.
    __slots__ = ("__dict__", "__weakref__", "_problem")

    tour: list[int]
    length: float
    iterations: int
    seconds: float

    def __getstate__(self) -> dict[str, object]:
        return vars(self)


def solve(
    problem: Problem,
    params: Params | None = None,
    seed: int = 1,
    seconds: float | None = None,
    threads: int = 1,
    on_step: Callable[[Iteration], object] | None = None,
) -> Result:
    """Runs `params.iterations` steps, or as many as fit in `seconds` (at least one).

    Args:
        problem: The map, as `ssmfas.read` returns it.
        params: The settings. The default is the `paper` preset.
        seed: Decides the random numbers.
        seconds: A time limit. It counts the solver's set-up, but not compilation.
        threads: The most threads that a step may use. The result does not depend on it.
        on_step: Is called with every `Iteration`.

    Returns:
        The best tour, after a last local search.
    """
    params = Params() if params is None else params
    check_fit(problem, params)
    if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"seconds must be a positive number, not {shown(seconds)}.")
    warm_up(params, problem.size)
    started = perf_counter()
    solver = Solver(problem, params, seed, threads)
    finished = False
    while not finished:
        before = perf_counter()
        iteration = solver.step()
        if on_step:
            on_step(iteration)
        now = perf_counter()
        next_end = now + (now - before) - started
        finished = solver.t >= params.iterations if seconds is None else next_end > seconds
    tour = solver.final_tour()
    result = Result(tour.tolist(), problem.tour_length(tour), solver.t, perf_counter() - started)
    object.__setattr__(result, "_problem", copy.copy(problem))  # a copy drops the cached distances
    return result


_WARMING = Lock()


def warm_up(params: Params | None = None, cities: int = 0) -> None:
    """Compiles or loads the kernels that a run needs, so that its first step is not slow.

    Args:
        params: The run's settings. The default is the `paper` preset.
        cities: The size of its map. Large maps need one more kernel.
    """
    params = Params() if params is None else params
    # No plug-in runs here. Its slime may ask for the shared one's flux.
    slime = params.slime if params.slime in BUILT_IN["slime"].choices else "shared"
    large = cities > MAX_CITIES_DOUBLE and slime == "shared"
    with _WARMING:
        if params.rule != "fractional":
            fill_draws(np.uint64(0), 0, np.empty((1, 1, 2)))
        Context().run(  # away from any `stop`, which must not wait while the lock is held
            _run_two_steps,
            Params(ants=1, slime=slime, merge=params.merge),
            MAX_CITIES_DOUBLE + 1 if large else 5,
        )


@cache
def _run_two_steps(params: Params, cities: int) -> None:
    solver = Solver(Problem.from_coordinates([(x, 0) for x in range(cities)]), params)
    solver.step()
    solver.step()

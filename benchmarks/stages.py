"""The CPU time that a real run spends on the ants and on the slime."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from time import process_time
from typing import Any
from unittest.mock import patch

from ssmfas import Params, Problem, Solver
from ssmfas.solver import solver as algorithm
from ssmfas.solver import warm_up
from ssmfas.solver.slime import Slime

_STAGES = {
    "building": (algorithm, "build_tours"),
    "polishing": (algorithm, "improve"),
    "slime": (Slime, "advanced"),
}


@dataclass(frozen=True)
class Stages:
    """Seconds for each iteration."""

    building: float
    polishing: float
    slime: float
    whole: float


def time_stages(problem: Problem, params: Params, iterations: int, seed: int = 1) -> Stages:
    """Over a run's first iterations, without the tables that are worked out once for a map."""
    warm_up(params, problem.size)
    solver = Solver(problem, params, seed)
    solver.copy().step()  # copies share those tables
    spent = dict.fromkeys(_STAGES, 0.0)

    def timed(stage: str, work: Callable[..., Any]) -> Callable[..., Any]:
        def run(*arguments: Any) -> Any:
            started = process_time()
            result = work(*arguments)
            spent[stage] += (process_time() - started) / iterations
            return result

        return run

    with ExitStack() as patches:
        for stage, (owner, name) in _STAGES.items():
            patches.enter_context(patch.object(owner, name, timed(stage, getattr(owner, name))))
        started = process_time()
        for _ in range(iterations):
            solver.step()
        return Stages(**spent, whole=(process_time() - started) / iterations)

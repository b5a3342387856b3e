"""How long trials will take, from their sizes alone. The store scales this to the machine."""

import math
from collections.abc import Iterable
from itertools import pairwise

from ssmfas.experiments.history import History
from ssmfas.experiments.or_tools import OrTools
from ssmfas.experiments.trial import Trial
from ssmfas.solver import Params

LONG_SECONDS = 600  # Beyond this, an experiment asks before it starts.
_START_SECONDS = 2.0


def estimate(trials: Iterable[Trial], workers: int, slowness: float = 1.0) -> float:
    """Seconds on the clock, with `workers` cores to itself."""
    costs = [cost(trial) for trial in trials]
    return _START_SECONDS + slowness * max(sum(costs) / workers, *costs) if costs else 0.0


def cost(trial: Trial) -> float:
    """Seconds on one core of the machine that the constants were fitted on."""
    cities, method = trial.site.size, trial.method
    if isinstance(method, OrTools):
        return (4e-4 if method.guided else 1e-5) * cities**2
    history = History.of(method)
    times = [min(t, history.iterations) for t, _ in history.stages] + [history.iterations]
    return sum(
        (end - start) * _iteration(cities, params)
        for (start, end), (_, params) in zip(pairwise(times), history.stages, strict=True)
    )


def _iteration(cities: int, params: Params) -> float:
    ants = params.ants * cities * _ant_per_city(cities, params)
    return 1e-4 + 3e-9 * cities**2 + ants + _slime(cities, params)


def _ant_per_city(cities: int, params: Params) -> float:
    candidates = min(params.candidates or cities / 2, cities / 2)
    terms = params.neighbours if params.nu else 1
    polish = {"none": 0.0, "2-opt": 1e-7, "3-opt": 6e-7}[params.local_search]
    share = min(params.polished_ants or params.ants, params.ants) / params.ants
    polish *= share / params.polish_every if params.polish_every else 0.0
    polished = min(params.polished_ants / params.ants or 1, 1) / (params.polish_every or math.inf)
    return 2e-9 * candidates * (1 + terms) + polish * polished


def _slime(cities: int, params: Params) -> float:
    tubes = cities**2 / 2 if params.tube_graph == "complete" else 4 * cities
    if params.slime == "shared":
        return 1e-8 * tubes * cities + 3e-11 * cities**3
    if params.slime == "per-pair":
        return cities**2 / 2 * (5e-9 * tubes + 1e-10 * cities**3)
    return 0.0

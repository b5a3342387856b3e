"""A run on a map whose optimum is known, recorded for the statements to be held against."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ssmfas.errors import InputError
from ssmfas.runs import Run
from ssmfas.solver import Params, Solver

MOST_CITIES = 50
MOST_ITERATIONS = 100
MOST_ANTS = 32
_ROUNDING = 1e-12  # the same tour, summed from another city


@dataclass(frozen=True, eq=False)
class Trace:
    """Row t of every series is the state after t iterations, or what iteration t added."""

    run: Run
    tour: np.ndarray  # a shortest one
    optimum: float
    tau_min: float
    tau_max: float
    edges: np.ndarray  # E×2
    optimal: np.ndarray  # per edge: whether the shortest tour takes it
    pheromone: np.ndarray  # by t and edge
    ants_on_optimal: np.ndarray  # by t and optimal edge
    ants_on_others: np.ndarray  # the most that any other edge gained
    slime_on_others: np.ndarray
    slime_on_any: np.ndarray
    best_tours: np.ndarray  # from t = 1
    optimal_ants: np.ndarray  # how many built the shortest tour, before local search
    found: int | None  # t*

    @property
    def params(self) -> Params:
        return self.run.params

    @property
    def size(self) -> int:
        return self.run.problem.size

    @property
    def end(self) -> int:
        return len(self.pheromone) - 1

    @property
    def times(self) -> np.ndarray:
        return np.arange(len(self.pheromone))

    @property
    def clamped(self) -> bool:
        return self.params.bounds != "none"

    @property
    def on_optimal(self) -> np.ndarray:
        return self.pheromone[:, self.optimal]

    @property
    def on_others(self) -> np.ndarray:
        return self.pheromone[:, ~self.optimal]

    @property
    def lengths(self) -> np.ndarray:
        return self.run.problem.distances[self.edges[:, 0], self.edges[:, 1]]


def horizon(params: Params) -> int:
    """The statements speak of t → ∞, where σ is 0. At Tmax it is still ½, so runs go on."""
    return 2 * params.iterations


def record(run: Run) -> Trace:
    _check(run)
    return _recorded(run)


@lru_cache(maxsize=32)
def _recorded(run: Run) -> Trace:
    tour = np.array(run.problem.optimal_tour)
    optimum = run.problem.tour_length(tour)
    solver, end, size = run.solver_at(0), horizon(run.params), run.problem.size
    ends = np.triu_indices(size, 1)
    taken = np.zeros((size, size), bool)
    taken[tour, np.roll(tour, 1)] = True
    optimal = (taken | taken.T)[ends]

    pheromone, ants, slime = (np.zeros((end + 1, len(optimal))) for _ in range(3))
    pheromone[0] = solver.pheromone[ends]
    best_tours, optimal_ants, found = [], [0], None
    for t in range(1, end + 1):
        step = solver.step()
        pheromone[t] = solver.pheromone[ends]
        ants[t], slime[t] = step.deposit.ants_matrix()[ends], step.deposit.slime_matrix()[ends]
        best_tours.append(step.best_tour)
        optimal_ants.append(int((step.built_lengths <= optimum * (1 + _ROUNDING)).sum()))
        if found is None and _has_found(solver, optimum):
            found = t
    return Trace(
        run=run,
        tour=tour,
        optimum=optimum,
        tau_min=solver.tau_min,
        tau_max=solver.tau_max,
        edges=np.column_stack(ends),
        optimal=optimal,
        pheromone=pheromone,
        ants_on_optimal=ants[:, optimal],
        ants_on_others=ants[:, ~optimal].max(axis=1),
        slime_on_others=slime[:, ~optimal].max(axis=1),
        slime_on_any=slime.max(axis=1),
        best_tours=np.array(best_tours),
        optimal_ants=np.array(optimal_ants),
        found=found,
    )


def neighbouring_runs(run: Run) -> list[Run]:
    """This run and the same with the next seeds: fewer on a map that costs more."""
    count = 20 if run.problem.size <= 30 else 10
    return [Run(run.problem, run.params, run.seed + offset) for offset in range(count)]


@lru_cache(maxsize=1024)
def time_of_finding(run: Run) -> int | None:
    """t*, without recording the run or going any further."""
    _check(run)
    optimum = run.problem.tour_length(np.array(run.problem.optimal_tour))
    solver = run.solver_at(0)
    while solver.t < horizon(run.params):
        solver.step()
        if _has_found(solver, optimum):
            return solver.t
    return None


def _has_found(solver: Solver, optimum: float) -> bool:
    return solver.best_length <= optimum * (1 + _ROUNDING)


def _check(run: Run) -> None:
    problem = run.problem
    if not 4 <= problem.size <= MOST_CITIES:
        raise InputError(f"The theory is shown on 4 to {MOST_CITIES} cities, not {problem.size}.")
    if run.params.iterations > MOST_ITERATIONS or run.params.ants > MOST_ANTS:
        raise InputError(
            f"The theory is shown on at most {MOST_ITERATIONS} iterations of {MOST_ANTS} ants."
        )
    if run.changes or run.params.rho == 1:
        raise InputError("The proofs need fixed parameters, with ρ under 1.")
    if problem.optimal_tour is None:
        raise InputError(f"No shortest tour is known for {problem.name}.")

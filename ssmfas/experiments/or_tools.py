"""Google's OR-Tools as a live rival, where the `ortools` extra is installed."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec

import numpy as np

from ssmfas.maps import Problem

_GUIDED_SOLUTIONS = 500  # A limit on solutions, unlike one on time, gives the same tour each time.


@dataclass(frozen=True)
class OrTools:
    """Its default search, which stops at the first local optimum, or its guided local search."""

    guided: bool = False

    @property
    def title(self) -> str:
        return "OR-Tools, guided" if self.guided else "OR-Tools, default"

    @staticmethod
    def installed() -> bool:
        return find_spec("ortools") is not None

    def tour(self, problem: Problem) -> list[int]:
        costs = problem.distances
        if costs.max() > 1e9 or (costs != np.rint(costs)).any():  # It takes whole numbers only.
            costs = np.rint(costs / costs.max() * 1e7)
        return searched_tour(costs, self.guided)


def searched_tour(
    costs: np.ndarray, guided: bool, is_late: Callable[[], bool] | None = None
) -> list[int]:
    """With `is_late`, a guided search goes on until that is true of a solution."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    cities = pywrapcp.RoutingIndexManager(len(costs), 1, 0)
    model = pywrapcp.RoutingModel(cities)
    matrix = model.RegisterTransitMatrix(costs.astype(np.int64).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(matrix)
    search = pywrapcp.DefaultRoutingSearchParameters()
    if guided:
        metaheuristics = routing_enums_pb2.LocalSearchMetaheuristic
        search.local_search_metaheuristic = metaheuristics.GUIDED_LOCAL_SEARCH
        if is_late:
            model.AddAtSolutionCallback(lambda: model.CancelSearch() if is_late() else None)
        else:
            search.solution_limit = _GUIDED_SOLUTIONS
    solution = model.SolveWithParameters(search)
    tour, index = [], model.Start(0)
    while not model.IsEnd(index):
        tour.append(cities.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return tour

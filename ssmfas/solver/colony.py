"""The ants: each starts at a random city and builds a tour by the transition rule."""

import numpy as np

from ssmfas.solver.fractional import transition_rule
from ssmfas.solver.interrupts import slices
from ssmfas.solver.kernels.construction import FallbackInputs, construct, new_unvisited
from ssmfas.solver.kernels.neighbours import NeighbourTables
from ssmfas.solver.kernels.threads import ThreadTeam
from ssmfas.solver.kernels.transition import new_choice_workspace
from ssmfas.solver.params import Params
from ssmfas.solver.plugin_rule import PluginColony
from ssmfas.solver.registry import chosen_plugin


def build_tours(
    tables: NeighbourTables,
    pheromone: np.ndarray,
    params: Params,
    seed: int,
    t: int,
    team: ThreadTeam,
) -> np.ndarray:
    """One tour for each ant, M×N."""
    if plugin := chosen_plugin(params, "rule"):
        return PluginColony(plugin, tables, pheromone, params, seed, t).build_tours()
    size = tables.size
    rule = transition_rule(tables, pheromone, params)
    fallback = FallbackInputs(
        pheromone, tables.distances, tables.least_length, params.alpha, params.beta
    )
    tours = np.empty((params.ants, size), np.int32)

    # The most that one choice costs: each candidate with each term of Eq 20, or each other city.
    choice_work = 3 * rule.candidates.shape[1] * (len(rule.weights) + 1) + size

    def build(first: int, last: int) -> None:
        left, workspace = new_unvisited(size), new_choice_workspace(size)
        for begin, end in slices((last - first) * size, choice_work, "ants"):
            places = first * size + begin, first * size + end
            construct(rule, fallback, np.uint64(seed), t, *places, left, workspace, tours)

    team.share(build, params.ants)
    return tours

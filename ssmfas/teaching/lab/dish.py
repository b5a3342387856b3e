"""What the slime grows on: nodes, and the tubes that it may use between them."""

import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from ssmfas.errors import InputError
from ssmfas.maps import Problem
from ssmfas.maps.limits import MIN_CITIES
from ssmfas.solver.declaration import shown
from ssmfas.solver.kernels.neighbours import NeighbourTables
from ssmfas.solver.tubes import lay_tubes

MOST_FOOD = 400


@dataclass(frozen=True, eq=False)
class Dish:
    """A connected network. `layout` lies in the rectangle from the origin to `extent`."""

    kind: str  # "five", "maze" or "map"
    labels: tuple[str, ...]
    layout: np.ndarray
    extent: tuple[float, float]
    tubes: np.ndarray  # E×2, the lower node first
    lengths: np.ndarray
    ends: tuple[int, int]  # where the entrance and the exit are at first
    walls: np.ndarray = field(default_factory=lambda: np.empty((0, 2, 2)))
    seed: int = 0  # a maze's
    problem: Problem | None = None

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def columns(self) -> int:
        """A maze's width in cells."""
        return int(self.extent[0])

    @property
    def most_food(self) -> int:
        """Each source adds a linear solve to every step, so a large map takes fewer."""
        return min(MOST_FOOD, MOST_FOOD**2 // self.size)

    @cached_property
    def graph(self) -> nx.Graph:
        return self.graph_of(np.ones(len(self.tubes), bool))

    def graph_of(self, chosen: np.ndarray) -> nx.Graph:
        """Every node, and the chosen tubes: "weight" is a length, and "tube" a row of `tubes`."""
        graph = nx.empty_graph(self.size)
        ends, lengths = self.tubes.tolist(), self.lengths.tolist()
        for tube in np.flatnonzero(chosen).tolist():
            graph.add_edge(*ends[tube], weight=lengths[tube], tube=tube)
        return graph

    def node_named(self, label: object) -> int:
        if str(label) not in self.labels:
            raise InputError(f"This network has no place called {shown(label)}.")
        return self.labels.index(str(label))

    def spread(self, count: int) -> tuple[int, ...]:
        """The two ends, then again and again the node that is furthest from those before."""
        chosen = list(self.ends)
        gaps = np.min([self._distances_from(node) for node in chosen], axis=0)
        while len(chosen) < min(count, self.size):
            gaps[chosen] = -1
            chosen.append(int(gaps.argmax()))
            gaps = np.minimum(gaps, self._distances_from(chosen[-1]))
        return tuple(chosen)

    def _distances_from(self, node: int) -> np.ndarray:
        return np.linalg.norm(self.layout - self.layout[node], axis=1)


def bridges(graph: nx.Graph) -> list[tuple[Any, Any]]:
    """The edges that lie on no loop, found in less time than nx.bridges takes."""
    return [edges[0] for edges in nx.biconnected_component_edges(graph) if len(edges) == 1]


def five_nodes() -> Dish:
    """Solvable on paper. The shortest way from A to E is not the one with fewest tubes."""
    places = {"A": (1.5, 4), "B": (6.2, 9.2), "C": (4.6, 1.4), "D": (10.7, 1.9), "E": (13.2, 3.7)}
    lengths = {"AB": 7, "AC": 4, "BC": 8, "BD": 9, "BE": 9, "CD": 6, "DE": 3}
    labels = tuple(places)
    return Dish(
        kind="five",
        labels=labels,
        layout=np.array(list(places.values()), float),
        extent=(14.7, 10.6),
        tubes=np.array([[labels.index(end) for end in tube] for tube in lengths]),
        lengths=np.array(list(lengths.values()), float),
        ends=(0, 4),
    )


def on_map(problem: Problem) -> Dish:
    """The tubes that the solver lays, with food in the two cities that are furthest apart."""
    if problem.size < MIN_CITIES:
        raise InputError(f"The slime needs a map with at least {MIN_CITIES} cities.")
    tables = NeighbourTables(copy.copy(problem))  # or the dish would keep all N² distances
    tubes = lay_tubes(tables, "sparse")
    first, second = divmod(int(tables.distances.argmax()), problem.size)
    left, bottom, right, top = problem.frame
    return Dish(
        kind="map",
        labels=tuple(problem.labels),
        layout=problem.layout - (left, bottom),
        extent=(right - left, top - bottom),
        tubes=tubes,
        lengths=tables.distances[tubes[:, 0], tubes[:, 1]],
        ends=(first, second) if first != second else (0, 1),
        problem=problem,
    )

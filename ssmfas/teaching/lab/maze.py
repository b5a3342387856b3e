"""Mazes with several ways through, of which exactly one is the shortest."""

import itertools
import random

import networkx as nx
import numpy as np

from ssmfas.teaching.lab.dish import Dish, bridges

Cell = tuple[int, int]
Passage = tuple[Cell, Cell]

CELLS_PER_LOOP = 9
WINDING = 1.4  # the shortest way, over what it would be without walls


def maze(columns: int, seed: int) -> Dish:
    """Cells are a unit apart. The entrance is at the top left and the exit at the bottom right."""
    rows = max(3, round(columns * 0.6))
    cells = list(itertools.product(range(rows), range(columns)))
    possible = sorted(nx.grid_2d_graph(rows, columns).edges)
    chance = random.Random(seed)
    ends = cells[0], cells[-1]
    # A tiny maze has no room to wind, so each failure asks for a little less.
    for attempt in itertools.count():
        shortest = (WINDING - attempt / 100) * (rows + columns - 2)
        graph = _dig(possible, ends, shortest, chance)
        if _has_one_answer(graph, ends, shortest) and _offers_choices(graph, ends):
            break
    passages = [passage for passage in possible if graph.has_edge(*passage)]

    def centre(cell: Cell) -> tuple[float, float]:
        return cell[1] + 0.5, rows - cell[0] - 0.5

    corners = [(0, 0), (columns, 0), (columns, rows), (0, rows), (0, 0)]
    blocked = sorted(set(possible) - set(passages))
    walls = [*itertools.pairwise(corners), *(_wall(centre(a), centre(b)) for a, b in blocked)]
    return Dish(
        kind="maze",
        labels=tuple(f"row {row + 1}, column {column + 1}" for row, column in cells),
        layout=np.array([centre(cell) for cell in cells]),
        extent=(columns, rows),
        tubes=np.array(passages) @ (columns, 1),
        lengths=np.ones(len(passages)),
        ends=(0, len(cells) - 1),
        walls=np.array(walls, float),
        seed=seed,
    )


def _dig(
    possible: list[Passage], ends: Passage, shortest: float, chance: random.Random
) -> nx.Graph:
    """A random depth-first tree, with more walls knocked through where that spoils nothing."""
    # Of the module's methods, only random() is promised to stay the same in every Python.
    shuffled = sorted(possible, key=lambda _: chance.random())
    graph = nx.Graph(nx.dfs_edges(nx.Graph(shuffled)))
    if not _has_one_answer(graph, ends, shortest):
        return graph
    wanted = len(graph) - 1 + max(2, len(graph) // CELLS_PER_LOOP)
    for passage in sorted(possible, key=lambda _: chance.random()):
        if graph.number_of_edges() < wanted and not graph.has_edge(*passage):
            graph.add_edge(*passage)
            if not _has_one_answer(graph, ends, shortest):
                graph.remove_edge(*passage)
    return graph


def _has_one_answer(graph: nx.Graph, ends: Passage, shortest: float) -> bool:
    first, *others = itertools.islice(nx.all_shortest_paths(graph, *ends), 2)
    return not others and len(first) - 1 >= shortest


def _offers_choices(graph: nx.Graph, ends: Passage) -> bool:
    """Most of the way must have an alternative, or there would be nothing to choose or to cut."""
    way = nx.shortest_path(graph, *ends)
    forced = set(map(frozenset, bridges(graph))) & set(map(frozenset, itertools.pairwise(way)))
    return len(forced) <= len(way) / 4


def _wall(here: tuple[float, float], there: tuple[float, float]) -> np.ndarray:
    middle, along = np.add(here, there) / 2, np.subtract(here, there)[::-1] / 2
    return np.array([middle - along, middle + along])

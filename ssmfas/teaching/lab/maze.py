"""Mazes with several ways through, of which exactly one is the shortest."""

import itertools
import random

import networkx as nx
import numpy as np

from ssmfas.teaching.lab.dish import Dish

Cell = tuple[int, int]
Passage = tuple[Cell, Cell]

CELLS_PER_LOOP = 9


def maze(columns: int, seed: int) -> Dish:
    """Cells are a unit apart. The entrance is at the top left and the exit at the bottom right."""
    rows = max(3, round(columns * 0.6))
    cells = list(itertools.product(range(rows), range(columns)))
    possible = sorted(nx.grid_2d_graph(rows, columns).edges)
    chance = random.Random(seed)
    passages = _dig(possible, len(cells), chance)
    while not _is_a_fair_puzzle(passages, cells[0], cells[-1]):
        passages = _dig(possible, len(cells), chance)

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
    )


def _dig(possible: list[Passage], cells: int, chance: random.Random) -> list[Passage]:
    """A random depth-first tree, with a few more walls knocked through to make loops."""
    # Of the module's methods, only random() is promised to stay the same in every Python.
    shuffled = sorted(possible, key=lambda _: chance.random())
    tree = {(min(pair), max(pair)) for pair in nx.dfs_edges(nx.Graph(shuffled))}
    spare = sorted(sorted(set(possible) - tree), key=lambda _: chance.random())
    return sorted([*tree, *spare[: max(2, cells // CELLS_PER_LOOP)]])


def _is_a_fair_puzzle(passages: list[Passage], entrance: Cell, exit_: Cell) -> bool:
    graph = nx.Graph(passages)
    shortest = list(itertools.islice(nx.all_shortest_paths(graph, entrance, exit_), 2))
    if len(shortest) > 1:
        return False
    # Most of the way must have an alternative, or there would be nothing to choose or to cut.
    bridges = set(map(frozenset, nx.bridges(graph)))
    forced = sum(frozenset(pair) in bridges for pair in itertools.pairwise(shortest[0]))
    return forced <= len(shortest[0]) / 4


def _wall(here: tuple[float, float], there: tuple[float, float]) -> np.ndarray:
    middle, along = np.add(here, there) / 2, np.subtract(here, there)[::-1] / 2
    return np.array([middle - along, middle + along])

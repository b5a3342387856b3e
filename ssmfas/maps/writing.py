"""Maps and tours as files that other programs, and we, can read."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ssmfas.maps.checks import checked_tour
from ssmfas.maps.distances import EUCLIDEAN, GREAT_CIRCLE, MATRIX, minutes_to_degrees
from ssmfas.maps.problem import Problem

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def text_cell(text: str) -> str:
    """The text as a CSV cell that a spreadsheet will not run: a formula gets an apostrophe."""
    return f"'{text}" if text.lstrip("' ").startswith(FORMULA_STARTS) else text


def cell_text(cell: str) -> str:
    """The reverse of `text_cell`."""
    return cell[1:] if cell.startswith("'") and text_cell(cell) != cell else cell


def city_numbers(problem: Problem) -> list[int]:
    """What a tour file calls the cities: 1 to N, in the map's own numbering if it has one."""
    in_order = range(1, problem.size + 1)
    renumbered = set(problem.labels) == set(map(str, in_order))
    return [int(label) for label in problem.labels] if renumbered else list(in_order)


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def _csv(rows: Iterable[Sequence[object]]) -> str:
    file = io.StringIO()
    # Quotes keep a name whole in a spreadsheet that splits at semicolons.
    csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return file.getvalue()


def _axes(problem: Problem) -> list[str]:
    return ["latitude", "longitude"] if problem.geographic else ["x", "y"]


def tour_as_tsplib(problem: Problem, tour: ArrayLike) -> str:
    cities = checked_tour(tour, problem.labels)
    numbers = city_numbers(problem)
    lines = [
        f"NAME : {problem.name}.tour",
        f"COMMENT : Length {number_text(problem.tour_length(cities))}",
        "TYPE : TOUR",
        f"DIMENSION : {problem.size}",
        "TOUR_SECTION",
        *(str(numbers[city]) for city in cities),
        "-1",
        "EOF",
    ]
    return "\n".join(lines) + "\n"


def tour_as_csv(problem: Problem, tour: ArrayLike) -> str:
    """One row for each stop, with the city's number from 1 and the distance to the next stop."""
    cities = checked_tour(tour, problem.labels)
    axes, points = [], np.empty((problem.size, 0))
    if problem.metric != MATRIX and problem.coordinates is not None:
        axes = _axes(problem)
        points = problem.coordinates
        if problem.metric == "GEO":
            points = minutes_to_degrees(points).round(6)
    legs = problem.distances[cities, np.roll(cities, -1)].tolist()
    numbers, names = city_numbers(problem), [text_cell(label) for label in problem.labels]
    rows = [
        [stop + 1, numbers[city], names[city], *points[city].tolist(), legs[stop]]
        for stop, city in enumerate(cities.tolist())
    ]
    return _csv([["stop", "number", "name", *axes, "distance_to_next"], *rows])


def map_suffix(problem: Problem) -> str:
    """TSPLIB's rounded distances need its format; everything else is CSV."""
    return ".csv" if problem.metric in (MATRIX, EUCLIDEAN, GREAT_CIRCLE) else ".tsp"


def map_as_text(problem: Problem) -> str:
    """A file that `parse` reads back to the same distances and names."""
    names = [text_cell(label) for label in problem.labels]
    if problem.metric == MATRIX:
        rows = ([n, *row.tolist()] for n, row in zip(names, problem.distances, strict=True))
        return _csv([["", *names], *rows])
    points = np.asarray(problem.coordinates).tolist()
    if map_suffix(problem) == ".csv":
        cities = ([city + 1, names[city], *points[city]] for city in range(problem.size))
        return _csv([["id", "name", *_axes(problem)], *cities])
    ids = problem.labels if all(len(n.split()) == 1 for n in names) else city_numbers(problem)
    lines = [
        f"NAME : {problem.name}",
        "TYPE : TSP",
        f"DIMENSION : {problem.size}",
        f"EDGE_WEIGHT_TYPE : {problem.metric}",
        "NODE_COORD_SECTION",
        *(f"{i} {number_text(x)} {number_text(y)}" for i, (x, y) in zip(ids, points, strict=True)),
        "EOF",
    ]
    return "\n".join(lines) + "\n"

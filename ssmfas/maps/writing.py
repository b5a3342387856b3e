"""Maps and tours as files that other programs, and we, can read."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ssmfas.maps.checks import checked_tour
from ssmfas.maps.distances import MATRIX, minutes_to_degrees
from ssmfas.maps.problem import Problem

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def text_cell(text: str) -> str:
    """The text as a CSV cell that a spreadsheet will not run: a formula gets an apostrophe."""
    return f"'{text}" if text.lstrip("' ").startswith(FORMULA_STARTS) else text


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def _csv(rows: Iterable[Sequence[object]]) -> str:
    file = io.StringIO()
    # Quotes keep a name whole in a spreadsheet that splits at semicolons.
    csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return file.getvalue()


def tour_as_tsplib(problem: Problem, tour: ArrayLike) -> str:
    cities = checked_tour(tour, problem.labels)
    lines = [
        f"NAME : {problem.name}.tour",
        f"COMMENT : Length {number_text(problem.tour_length(cities))}",
        "TYPE : TOUR",
        f"DIMENSION : {problem.size}",
        "TOUR_SECTION",
        *(str(city + 1) for city in cities),
        "-1",
        "EOF",
    ]
    return "\n".join(lines) + "\n"


def tour_as_csv(problem: Problem, tour: ArrayLike) -> str:
    """One row for each stop, with the city's number from 1 and the distance to the next stop."""
    cities = checked_tour(tour, problem.labels)
    axes, points = [], np.empty((problem.size, 0))
    if problem.metric != MATRIX and problem.coordinates is not None:
        axes = ["latitude", "longitude"] if problem.geographic else ["x", "y"]
        points = problem.coordinates
        if problem.metric == "GEO":
            points = minutes_to_degrees(points).round(6)
    legs = problem.distances[cities, np.roll(cities, -1)].tolist()
    rows = [
        [stop + 1, city + 1, text_cell(problem.labels[city]), *points[city].tolist(), legs[stop]]
        for stop, city in enumerate(cities.tolist())
    ]
    return _csv([["stop", "number", "name", *axes, "distance_to_next"], *rows])

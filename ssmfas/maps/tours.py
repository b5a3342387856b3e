"""Reads a tour from a file."""

from ssmfas.maps import tsplib
from ssmfas.maps.checks import checked_tour
from ssmfas.maps.problem import Problem


def parse_tour(data: bytes, problem: Problem) -> list[int]:
    words = tsplib.split(data.decode("latin-1")).sections["TOUR_SECTION"].text.split()
    return checked_tour([int(w) - 1 for w in words if w != "-1"], problem.labels).tolist()

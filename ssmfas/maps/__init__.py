"""Maps: what a problem is, the built-in ones, and reading and writing files."""

from ssmfas.maps.builtin import DEFAULT_MAP, blank
from ssmfas.maps.problem import Problem
from ssmfas.maps.reading import parse, read, read_named
from ssmfas.maps.reference_tours import christofides_tour, nearest_neighbour_tour
from ssmfas.maps.tours import parse_tour
from ssmfas.maps.writing import text_cell, tour_as_csv, tour_as_tsplib

__all__ = [
    "DEFAULT_MAP",
    "Problem",
    "blank",
    "christofides_tour",
    "nearest_neighbour_tour",
    "parse",
    "parse_tour",
    "read",
    "read_named",
    "text_cell",
    "tour_as_csv",
    "tour_as_tsplib",
]

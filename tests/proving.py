from ssmfas import Problem
from ssmfas.bounds.search import rising_bounds


def proved_tour(distances):
    """By integer programming, whatever else is known about the map."""
    *_, last = rising_bounds(Problem.from_distances(distances))
    return last.tour

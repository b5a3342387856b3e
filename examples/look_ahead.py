"""An ant that looks a few steps ahead. This is not from the paper.

The paper describes an earlier method, FACA, as one that works out the chances of an ant's next few
steps and combines them with fractional weights. This rule is in that spirit. It is not FACA.

    ssmfas app --plugin examples/look_ahead.py
    ssmfas solve europe --plugin examples/look_ahead.py --set rule=look-ahead --set iterations=20
"""

import numpy as np

from ssmfas.plugins import Ant, Slider, rule


@rule(
    steps=Slider(2, 0, 6, help="How many steps beyond the next. At 0 this is the classic rule."),
    order=Slider(0.9, 0.0, 1.0, help="The order of the fractional weights, like ν in Eq 20."),
)
def look_ahead(ant: Ant, steps: int, order: float) -> np.ndarray:
    """A city gains weight if the way on from it is clear. Not from the paper."""
    # The ant imagines one walk for each candidate. Row r of each array belongs to walk r.
    here, rows = ant.candidates, np.arange(len(ant.candidates))
    unvisited = ant.unvisited.astype(float)[None].repeat(len(here), axis=0)
    chance = score = ant.classic
    weight = 1.0
    cities_left = len(ant.unvisited) - len(ant.path)
    for k in range(1, min(steps, cities_left - 1) + 1):
        unvisited[rows, here] = 0
        attraction = ant.attraction.take(here, axis=0) * unvisited
        here = attraction.argmax(axis=1)  # each walk takes its likeliest step
        chance = chance * attraction[rows, here] / attraction.sum(axis=1)  # of the walk so far
        weight *= abs(k - 1 - order) / k  # wₖ, as in Eq 20
        score = score + weight * chance
    return score

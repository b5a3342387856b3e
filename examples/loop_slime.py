"""A slime that grows loops. This is not from the paper.

The paper's slime joins every pair of cities, so it grows trunk roads, which a tour does not need.
Here every city takes exactly two units of flow, and no tube carries more than one. A tour is such
a flow. The cheapest such flow is the 2-matching relaxation of the TSP, and the tubes settle on it.
docs/extending.md says how the sliders were tuned, and whether this slime helps the ants.

    ssmfas app --plugin examples/loop_slime.py
    ssmfas solve europe --plugin examples/loop_slime.py --preset classroom --set slime=loops
"""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

from ssmfas.plugins import Slider, Tubes, slime

MARGIN = 1e-4  # no tube is ever quite empty or quite full, so each can still change
FULL = 8.0  # a full tube's conductivity, which only sets how wide it is drawn


@slime(
    strength=Slider(5.0, 0.0, 20.0, 0.5, help="The flux of a full tube."),
    softness=Slider(4.0, 0.1, 10.0, 0.1, help="The higher it is, the slower the tubes decide."),
)
def loops(tubes: Tubes, strength: float, softness: float) -> tuple[np.ndarray, np.ndarray]:
    """Every city takes two units of flow, so the tubes grow into loops. Not from the paper."""
    (i, j), cities = tubes.ends.T, np.arange(tubes.cities)

    def sum_at_cities(values: np.ndarray) -> np.ndarray:
        return np.bincount(tubes.ends.ravel(), values.repeat(2))

    # How full each tube is. A new tube, which has a conductivity of 1, starts half full.
    fill = np.where(tubes.conductivity == 1, 0.5, tubes.conductivity / FULL)
    short = softness * np.sort(tubes.lengths)[: tubes.cities].mean()

    # A tube's full part and its empty part pull against each other. Long tubes pull less.
    full, empty = fill / (tubes.lengths + short), (1 - fill) / short
    conductance, resting_flow = full * empty / (full + empty), full / (full + empty)

    # Kirchhoff's law gives the pressures at which every city takes two units.
    diagonal = sum_at_cities(conductance) + 1e-9 / short  # the extra keeps it solvable
    places = np.r_[i, j, cities], np.r_[j, i, cities]
    matrix = csc_array((np.r_[conductance, conductance, diagonal], places))
    pressure = spsolve(matrix, 2 - sum_at_cities(resting_flow))
    flow = resting_flow + conductance * (pressure[i] + pressure[j])

    # Tubes adapt to their flow, at the paper's rate γ(t).
    fill = np.clip((1 - tubes.gamma) * fill + tubes.gamma * flow, MARGIN, 1 - MARGIN)
    return FULL * fill, strength * fill

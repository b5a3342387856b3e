"""A slime that grows loops. This is not from the paper.

The paper's slime joins every pair of cities, so it grows trunk roads, which a tour does not need.
Here every city takes exactly two units of flow, and no tube carries more than one. A tour is such
a flow. The cheapest such flow is the 2-matching relaxation of the TSP, and the tubes settle on it.

    ssmfas app --plugin examples/loop_slime.py
    ssmfas solve europe --plugin examples/loop_slime.py --preset classroom --set slime=loops
"""

import numpy as np
from scipy.sparse import coo_array, diags_array, eye_array
from scipy.sparse.linalg import spsolve

from ssmfas.plugins import Slider, Tubes, slime

MARGIN = 1e-4  # no tube is ever quite empty or quite full, so each can still change


@slime(
    strength=Slider(5.0, 0.0, 20.0, 0.5, help="The flux of a full tube."),
    softness=Slider(1.0, 0.1, 10.0, 0.1, help="The higher it is, the slower the tubes decide."),
)
def loops(tubes: Tubes, strength: float, softness: float) -> tuple[np.ndarray, np.ndarray]:
    """Every city takes two units of flow, so the tubes grow into loops. Not from the paper."""
    count, cities = len(tubes.ends), tubes.cities
    # How full each tube is. A new tube has a conductivity of 1, and so starts half full.
    fill = np.clip(tubes.conductivity / 2, MARGIN, 1 - MARGIN)
    short = softness * np.sort(tubes.lengths)[:cities].mean()

    # A tube's full part and its empty part pull against each other. Long tubes pull less.
    full, empty = fill / (tubes.lengths + short), (1 - fill) / short
    conductance, resting_flow = full * empty / (full + empty), full / (full + empty)

    # Kirchhoff's law gives the pressures at which every city takes two units.
    touches = coo_array((np.ones(2 * count), (tubes.ends.ravel(), np.arange(count).repeat(2))))
    matrix = touches @ diags_array(conductance) @ touches.T + 1e-9 / short * eye_array(cities)
    pressure = spsolve(matrix.tocsc(), 2 - touches @ resting_flow)
    flow = resting_flow + conductance * pressure[tubes.ends].sum(axis=1)

    # Tubes adapt to their flow, at the paper's rate γ(t).
    fill = np.clip((1 - tubes.gamma) * fill + tubes.gamma * flow, MARGIN, 1 - MARGIN)
    return 2 * fill, strength * fill

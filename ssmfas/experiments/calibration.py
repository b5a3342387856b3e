"""The rule that chooses the `calibrated` preset: how much local search did the paper use?

The paper names 3-opt, but not which tours get it or how often. The rule sees only runs of the whole
SSMFAS on half the instances, so the choice cannot favour an outcome of the ablation.
"""

import math
from collections.abc import Mapping
from statistics import fmean
from typing import NamedTuple

from ssmfas.experiments import published
from ssmfas.solver import Params

# Every other instance, in order of size.
TRAINING = (published.SMALL[0::2], published.LARGE[1::2])
HELD_OUT = (published.SMALL[1::2], published.LARGE[0::2])
TRAINING_SEEDS = (10, 1)  # on a small instance, and on a large one

_POLISHED = {
    1: ("Best tour", (1, 5, 10, 20, 50)),
    8: ("Best 8 tours", (1, 10, 50)),
    0: ("Every tour", (1, 10, 50)),
}
CANDIDATES = {
    f"{tours}, every {f'{every}th ' if every > 1 else ''}iteration": Params(
        polished_ants=ants, polish_every=every
    )
    for ants, (tours, intervals) in _POLISHED.items()
    for every in intervals
}


class Fit(NamedTuple):
    """`found_at` is the median iteration of the best tour, as a share of the run."""

    misfit: float
    found_at: float


def published_gap(instance: str) -> float:
    """SSMFAS's mean in Table 5 or 13, in percent above the optimum."""
    table = published.ABLATION if instance in published.SMALL else published.LARGE_MEANS
    mean = table.get(instance, "SSMFAS")
    assert mean
    return 100 * (mean / published.OPTIMA[instance] - 1)


def misfit(gaps: Mapping[str, float]) -> float:
    """The root mean square distance from the paper's gaps, as a share of their mean.

    The small and the large instances each count for half.
    """
    groups = (
        [name for name in gaps if name in size] for size in (published.SMALL, published.LARGE)
    )
    return fmean(
        math.sqrt(fmean((gaps[name] - published_gap(name)) ** 2 for name in names))
        / fmean(map(published_gap, names))
        for names in groups
        if names
    )


def best_fit(fits: Mapping[str, Fit]) -> str | None:
    """The least misfit, among readings that find their best tour in the first half (Fig. 4)."""
    converging = [label for label, fit in fits.items() if fit.found_at <= 0.5]
    return min(converging, key=lambda label: fits[label].misfit, default=None)

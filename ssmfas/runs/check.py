"""A short value, saved with a run, that tells whether a replay gives the same tours."""

import zlib
from collections.abc import Sequence

import numpy as np

from ssmfas.runs.scene import Scene, plugins_named
from ssmfas.solver import SOLVER_VERSION

OLDER_SOLVER = (
    "This run was saved with an older version of the solver, so its tours may differ from the "
    "saved ones. The map and the settings are the same."
)
DIFFERS = (
    "This replay differs from the run that was saved. Either the run was edited by hand, or this "
    "computer rounds differently, which matters on a map with equal distances."
)


def check_value(built_means: Sequence[Sequence[float] | np.ndarray]) -> str | None:
    """From each run's mean length of the ants' tours in every iteration so far.

    The last digits of a length depend on the machine even when the tours do not, so they are cut.
    """
    if not (built_means and (t := len(built_means[0]))):
        return None
    sums = " ".join(f"{np.sum(means):.9e}" for means in built_means)
    return f"{t}-{zlib.crc32(sums.encode()):08x}"


def doubt(saved: Scene, replayed: str | None) -> str | None:
    """What to tell the user who opened `saved`, given the check value of its replay."""
    if saved.solver_version < SOLVER_VERSION:
        return OLDER_SOLVER
    if not (saved.check and replayed) or saved.check == replayed:
        return None
    # The iteration may have been changed in the address, and then there is nothing to compare.
    if saved.check.partition("-")[0] != replayed.partition("-")[0]:
        return None
    if names := " or ".join(plugin.name for plugin in plugins_named(saved)):
        return f"This replay differs from the run that was saved. Has the plug-in {names} changed?"
    return DIFFERS

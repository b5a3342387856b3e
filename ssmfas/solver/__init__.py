"""SSMFAS: an ant colony and a slime mold that feed one pheromone map."""

from ssmfas.solver.declaration import Parameter
from ssmfas.solver.params import PARAMETERS, Params
from ssmfas.solver.presets import PRESETS, Preset, preset_key
from ssmfas.solver.schedules import contraction, slime_weight

SOLVER_VERSION = 1
"""Changes whenever the same map, parameters and seed would give another run."""

__all__ = [
    "PARAMETERS",
    "PRESETS",
    "SOLVER_VERSION",
    "Parameter",
    "Params",
    "Preset",
    "contraction",
    "preset_key",
    "slime_weight",
]

"""The two quantities that change with time: γ(t) and σ(t)."""

import math

from ssmfas.solver.params import Params


def _exp(power: float) -> float:
    """e to the power, held where it would overflow: both curves are flat long before."""
    return math.exp(min(power, 700.0))


def contraction(t: float, params: Params) -> float:
    """γ(t) of Eq 18, which falls from a to b.

    Args:
        t: The number of steps made so far. The first step has t = 0.
        params: Gives the four `gamma_` values and `iterations`.
    """
    a, b = params.gamma_start, params.gamma_end
    if a == b:
        return a
    turn = params.gamma_turn * params.iterations
    return a * (1 - 1 / (a / (a - b) + _exp((turn - t) * math.log(params.gamma_speed * math.e))))


def slime_weight(t: float, params: Params) -> float:
    """σ(t) of Eq 24, with its height, turning point and width free.

    Args:
        t: The number of steps made so far. The first step has t = 0.
        params: Gives the three `sigma_` values and `iterations`.
    """
    turn = params.sigma_turn * params.iterations
    return params.sigma_height / (1 + _exp((t - turn) / params.sigma_width))

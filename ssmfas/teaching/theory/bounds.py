"""The paper's bounds, Eq 25-66, with a run's own numbers put in."""

import math

import numpy as np

from ssmfas.solver import fractional_weights
from ssmfas.solver.pheromone import rank_weights
from ssmfas.teaching.theory.trace import Trace


def flux_ceiling(trace: Trace) -> float:
    """Qmax of Eq 19, or 0 where the ants ignore the slime."""
    params = trace.params
    return params.delta * trace.tau_max if params.sigma_height and params.slime != "off" else 0.0


def greatest_gain(trace: Trace) -> float:
    """Δmax, Eq 26."""
    return float(rank_weights(trace.params).sum()) / trace.optimum + flux_ceiling(trace)


def fed_trail(trace: Trace, start: float, gain: float, since: int = 0) -> np.ndarray:
    """Eq 29, 39 and 51: a trail that gains the same in every iteration. NaN before `since`."""
    rho = trace.params.rho
    left = (1 - rho) ** np.where(trace.times < since, np.nan, trace.times - since)
    return left * start + (1 - left) * gain / rho


def starved_trail(trace: Trace, start: float, since: int) -> np.ndarray:
    """Eq 52 and 56: a trail that only evaporates."""
    return np.maximum(trace.tau_min, fed_trail(trace, start, 0.0, since))


def optimal_limit(trace: Trace) -> float:
    """Eq 32."""
    return 1 / (trace.params.rho * trace.optimum)


def time_to_lead(trace: Trace) -> float:
    """Theorem 2's t₀, Eq 54."""
    return _without_dust((1 - trace.params.rho) / trace.params.rho)


def time_to_fade(trace: Trace) -> float:
    """Proposition 4's t₀, Eq 59."""
    return _without_dust(math.log(trace.tau_min / trace.tau_max) / math.log(1 - trace.params.rho))


def log_least_chance(trace: Trace) -> float:
    """log₁₀ of Eq 45, which is too small for a float on most maps.

    With its denominator summed from k = 0, as in Eq 20, Eq 43 is the pmin of Eq 44.
    """
    params, lengths = trace.params, trace.lengths
    odds = (trace.tau_max / trace.tau_min) ** params.alpha
    odds *= (lengths.max() / lengths.min()) ** params.beta
    return -(trace.size - 1) * math.log10(1 + (trace.size - 1) * odds)


def least_share_found(trace: Trace) -> np.ndarray:
    """Eq 47, by t."""
    return -np.expm1(trace.times * math.log1p(-(10 ** log_least_chance(trace))))


def log_time_to_promise(trace: Trace, epsilon: float) -> float:
    """log₁₀ of the t at which Eq 47 reaches 1 − ε."""
    log_chance = log_least_chance(trace)
    log_rate = log_chance if log_chance < -12 else math.log10(-math.log1p(-(10**log_chance)))
    return math.log10(-math.log(epsilon)) - log_rate


def corollary_factor(trace: Trace) -> float:
    """C of Eq 60, with Eq 63 summed from k = 0."""
    total = float(fractional_weights(trace.params.nu, trace.params.neighbours).sum())
    return total ** -(trace.size - 1)


def corollary_penalty(trace: Trace) -> float:
    """f of Eq 60. To hold at every step, ij is the longest optimal edge, kl the shortest other."""
    params, lengths = trace.params, trace.lengths
    temptation = (lengths[trace.optimal].max() / lengths[~trace.optimal].min()) ** params.beta
    return float(
        (trace.size - 1) ** 2 * (trace.tau_min / trace.tau_max) ** params.alpha * temptation
    )


def corollary_bound(trace: Trace) -> float:
    """Eq 66."""
    return corollary_factor(trace) * (1 - corollary_penalty(trace))


def log_corollary_product(trace: Trace) -> float:
    """log₁₀ of Eq 65: the bound before the binomial expansion, which is never negative."""
    steps = trace.size - 1
    shortfall = steps * math.log10(1 + corollary_penalty(trace) / steps)
    return math.log10(corollary_factor(trace)) - shortfall


def _without_dust(time: float) -> float:
    """(1 − 0.05) / 0.05 is 18.999…, which would move a deadline by a whole iteration."""
    return round(time, 9)

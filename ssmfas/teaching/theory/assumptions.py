"""What the proofs take for granted, each checked on what the run really did."""

import numpy as np

from ssmfas.solver import slime_weight
from ssmfas.teaching.theory import bounds
from ssmfas.teaching.theory.finding import Assumption
from ssmfas.teaching.theory.trace import Trace
from ssmfas.teaching.theory.wording import counted, number, span

ROUNDING = 1e-9
NEAR = 0.01  # a finite run counts as having reached a limit when it is this close


def optimum_found(trace: Trace) -> Assumption:
    evidence = f"At t* = {trace.found}." if trace.found else f"Not in {trace.end} iterations."
    return Assumption("The shortest tour has been found", trace.found is not None, evidence)


def flux_is_limited(trace: Trace) -> Assumption:
    most, allowed = trace.slime_on_any.max(), bounds.flux_ceiling(trace)
    return Assumption(
        "The slime adds at most Qmax to an edge (Eq 19)",
        bool(most <= allowed * (1 + ROUNDING)),
        f"The most was {in_tau_max(trace, most)}; Qmax is {in_tau_max(trace, allowed)}."
        if most
        else "It added nothing.",
    )


def pheromone_is_clamped(trace: Trace) -> Assumption:
    lowest, highest = trace.pheromone.min() / trace.tau_max, trace.pheromone.max() / trace.tau_max
    evidence = f"It ranged over {span(lowest, highest)} τmax."
    return Assumption(
        "Pheromone is kept between τmin and τmax (Eq 23)",
        trace.clamped,
        evidence if trace.clamped else f"The bounds are off. {evidence}",
    )


def optimal_edges_gain_one_share(trace: Trace) -> Assumption:
    shares = _after_finding(trace, trace.ants_on_optimal) * trace.optimum
    return Assumption(
        "After t*, ants lay exactly 1/Smin on each optimal edge (Eq 38)",
        bool(np.allclose(shares, 1, rtol=ROUNDING, atol=0)),
        f"They laid {span(shares.min(), shares.max())} × that."
        if shares.size
        else "No iteration has followed yet.",
    )


def optimal_edges_gain(trace: Trace) -> Assumption:
    shares = _after_finding(trace, trace.ants_on_optimal) * trace.optimum
    short = int((shares < 1 - ROUNDING).any(axis=1).sum())
    return Assumption(
        "After t*, ants lay at least 1/Smin on each optimal edge (Eq 51)",
        short == 0,
        f"They did in {len(shares) - short} of {counted(len(shares), 'iteration')}.",
    )


def other_edges_starve(trace: Trace) -> Assumption:
    ants = _after_finding(trace, trace.ants_on_others) > 0
    slime = _after_finding(trace, trace.slime_on_others) > ROUNDING * trace.tau_max
    return Assumption(
        "After t*, no other edge gains anything (Eq 52, 56)",
        not (ants.any() or slime.any()),
        f"Ants fed one in {ants.sum()} of {counted(len(ants), 'iteration')}, "
        f"and the slime in {slime.sum()}.",
    )


def slime_fades(trace: Trace) -> Assumption:
    sigma = slime_weight(trace.end - 1, trace.params)
    evidence = f"σ is {number(sigma)} in the last iteration."
    return Assumption("The slime's weight σ falls to 0 (Eq 36)", sigma < NEAR, evidence)


def limit_is_within_bounds(trace: Trace) -> Assumption:
    limit = bounds.optimal_limit(trace)
    return Assumption(
        "Eq 23 does not cut the trail off below its limit",
        not trace.clamped or limit <= trace.tau_max,
        f"The limit is {in_tau_max(trace, limit)}." if trace.clamped else "The bounds are off.",
    )


def every_city_is_weighed(trace: Trace) -> Assumption:
    others = trace.size - 1
    weighed = min(trace.params.candidates or others, others)
    evidence = f"An ant weighs {weighed} of the {others} other cities."
    return Assumption("Any unvisited city may come next", weighed == others, evidence)


def ants_draw_lots(trace: Trace) -> Assumption:
    greed = trace.params.greed
    return Assumption("Ants draw by Eq 20, without greed", greed == 0, f"Greed is {greed:g}.")


def trails_have_settled(trace: Trace) -> Assumption:
    weakest, strongest = trace.on_optimal[-1].min(), trace.on_others[-1].max()
    return Assumption(
        "Optimal edges end at τmax, and all others at τmin (Eq 64)",
        bool(weakest >= trace.tau_max * (1 - NEAR) and strongest <= trace.tau_min * (1 + NEAR)),
        f"At worst: {in_tau_max(trace, weakest)} and {number(strongest / trace.tau_min)} τmin.",
    )


def in_tau_max(trace: Trace, tau: float) -> str:
    return f"{number(tau / trace.tau_max)} τmax"


def _after_finding(trace: Trace, series: np.ndarray) -> np.ndarray:
    return series[(trace.found or trace.end) + 1 :]

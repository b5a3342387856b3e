"""The statements about finding the shortest tour: Theorem 1 and Corollary 1."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from ssmfas.teaching.theory import assumptions, bounds
from ssmfas.teaching.theory.assumptions import NEAR
from ssmfas.teaching.theory.chance import can_be_built, chance_of_optimum
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace, neighbouring_runs, time_of_finding
from ssmfas.teaching.theory.trails import not_found
from ssmfas.teaching.theory.wording import from_log, number, percent

SEEDS_FOUND = "Seeds that have found it"
EXACT_CHANCE = "One ant's exact chance"
ANTS_BUILDING = "Ants that built it"
_EPSILON = 0.01
_TOO_SMALL_TO_MATTER = 0.001


def theorem_1(trace: Trace) -> Finding:
    times = [time_of_finding(run) for run in neighbouring_runs(trace.run)]
    share = np.mean([trace.times >= (time or math.inf) for time in times], axis=0)
    least, log_chance = bounds.least_share_found(trace), bounds.log_least_chance(trace)
    wait = from_log(bounds.log_time_to_promise(trace, _EPSILON))
    needs = [
        assumptions.pheromone_is_clamped(trace),
        assumptions.every_city_is_weighed(trace),
        assumptions.ants_draw_lots(trace),
    ]
    finding = partial(
        Finding,
        assumptions=needs,
        numbers={
            "Seeds": f"{trace.run.seed} to {trace.run.seed + len(times) - 1}",
            "pmin": from_log(log_chance / (trace.size - 1)),
            "Least chance per iteration": from_log(log_chance),
            f"t for ε = {_EPSILON:g}": wait,
        },
        bounds={"Lower bound, Eq 47": least},
        observed={SEEDS_FOUND: share},
    )
    seen = _seeds_in_words(times, trace.end)
    if trace.params.local_search == "none" and not can_be_built(trace):
        return finding(
            "fails",
            f"{seen} None ever will: from every start, the shortest tour takes a step that the "
            "candidate lists forbid. P*(t) is 0 for ever.",
        )
    if not all(need.met for need in needs):
        return finding(
            "undecided", f"{seen} An assumption is broken, so the theorem promises nothing here."
        )
    if least[-1] < _TOO_SMALL_TO_MATTER:
        promised = from_log(log_chance + math.log10(trace.end))
        return finding(
            "vacuous",
            f"{seen} Eq 47 promises a chance of only {promised} by t = {trace.end}, and needs "
            f"{wait} iterations to promise {percent(1 - _EPSILON)}. True, but no guide to any run.",
        )
    promise = f"Eq 47 promises {percent(least[-1])} by t = {trace.end}."
    if share[-1] < least[-1]:
        return finding("undecided", f"{seen} {promise} So few seeds can fall short by chance.")
    return finding("holds", f"{seen} {promise}")


def corollary_1(trace: Trace) -> Finding:
    chance = chance_of_optimum(trace)
    # Iteration t's ants walk on the pheromone that t − 1 iterations left.
    observed = {
        EXACT_CHANCE: np.append(np.nan, chance[:-1]),
        ANTS_BUILDING: np.append(np.nan, trace.optimal_ants[1:] / trace.params.ants),
    }
    if trace.found is None:
        waiting = not_found(trace)
        return Finding(waiting.outcome, waiting.summary, waiting.assumptions, observed=observed)
    least, log_product = bounds.corollary_bound(trace), bounds.log_corollary_product(trace)
    since_found = np.where(trace.times < trace.found, np.nan, 1.0)
    finding = partial(
        Finding,
        assumptions=[
            assumptions.optimum_found(trace),
            assumptions.trails_have_settled(trace),
            assumptions.pheromone_is_clamped(trace),
        ],
        numbers={
            "C": number(bounds.corollary_factor(trace)),
            "f": number(bounds.corollary_penalty(trace)),
            "C (1 − f)": number(least),
            "Eq 65, a step earlier": from_log(log_product),
        },
        bounds={"Lower bound, Eq 66": least * since_found},
        observed=observed,
    )
    last = observed[EXACT_CHANCE][-1]
    seen = f"In the last iteration an ant's chance of building the shortest tour is {percent(last)}"
    if least <= 0:
        return finding(
            "vacuous", f"{seen}. The bound is {number(least)}, and no probability is below 0."
        )
    if last >= least:
        return finding("holds", f"{seen}, above the bound of {percent(least)}.")
    below = f"{seen}, below the bound of {percent(least)}"
    if _still_settling(trace, trace.found):
        return finding("undecided", f"{below}, but the trails have had too little time to settle.")
    return finding("fails", f"{below}.")


def _still_settling(trace: Trace, found: int) -> bool:
    """Whether even a starved trail could still be above τmin, counted from the slime's fade."""
    faded = trace.params.sigma_turn * trace.params.iterations
    faded -= trace.params.sigma_width * math.log(NEAR)
    since = max(found, faded) if trace.params.sigma_height else found
    return since + bounds.time_to_fade(trace) >= trace.end


def _seeds_in_words(times: Sequence[int | None], end: int) -> str:
    found = [time for time in times if time]
    if len(found) == len(times):
        return f"All {len(times)} seeds have found the shortest tour by t = {max(found)}."
    last = f", the last of them at t = {max(found)}" if len(found) > 1 else ""
    return f"{len(found)} of {len(times)} seeds found the shortest tour in {end} iterations{last}."

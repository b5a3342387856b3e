"""The statements about pheromone: Propositions 1-4 and Theorem 2."""

import math
from functools import partial

import numpy as np

from ssmfas.teaching.theory import assumptions, bounds
from ssmfas.teaching.theory.assumptions import NEAR, ROUNDING, in_tau_max
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace
from ssmfas.teaching.theory.wording import counted, number, percent, span

_GO_ON = "Raise Tmax or ρ."


def proposition_1(trace: Trace) -> Finding:
    gain = bounds.greatest_gain(trace)
    ceiling = bounds.fed_trail(trace, trace.tau_max, gain)
    limit, peak = (in_tau_max(trace, x) for x in (gain / trace.params.rho, trace.pheromone.max()))
    offenders = trace.pheromone > ceiling[:, None] * (1 + ROUNDING)
    finding = partial(
        Finding,
        assumptions=[assumptions.flux_is_limited(trace)],
        numbers={
            "Δmax": in_tau_max(trace, gain),
            "Δmax / ρ": limit,
            "Strongest at the end": in_tau_max(trace, trace.pheromone[-1].max()),
        },
        bounds={"Ceiling, Eq 29": ceiling},
        offenders=offenders,
    )
    if offenders.any():
        return finding(
            "fails",
            f"{counted(_edges_among(offenders), 'edge')} broke through the ceiling, first at "
            f"t = {_first(offenders)}. The strongest reached {peak}; the ceiling tends to {limit}.",
        )
    if trace.clamped and ceiling[-1] >= trace.tau_max:
        return finding(
            "vacuous",
            f"The ceiling tends to {limit}, but Eq 23 already cuts every trail off at τmax. "
            "The bound is true and adds nothing.",
        )
    closest = (trace.pheromone[-1] / ceiling[-1]).max()
    return finding(
        "holds",
        f"No trail ever passes the ceiling, which tends to {limit}. "
        f"The strongest ends at {percent(closest)} of it.",
    )


def proposition_2(trace: Trace) -> Finding:
    if trace.found is None:
        return not_found(trace)
    limit, last = bounds.optimal_limit(trace), trace.on_optimal[-1]
    start = trace.on_optimal[trace.found].min()
    path = bounds.fed_trail(trace, start, 1 / trace.optimum, trace.found)
    fed, room = (
        assumptions.optimal_edges_gain_one_share(trace),
        assumptions.limit_is_within_bounds(trace),
    )
    finding = partial(
        Finding,
        assumptions=[assumptions.optimum_found(trace), fed, assumptions.slime_fades(trace), room],
        numbers={"t*": str(trace.found), "1 / (ρ Smin)": in_tau_max(trace, limit)},
        bounds={"Path, Eq 39": path, "Limit, Eq 32": np.full_like(path, limit)},
    )
    astray = trace.optimal & (abs(trace.pheromone / limit - 1) > NEAR)
    ending = f"The optimal edges end at {span(last.min() / limit, last.max() / limit)} × the limit"
    if not astray[-1].any():
        arrival = _lasting_from(~astray.any(axis=1), trace.found)
        return finding(
            "holds",
            f"From t = {arrival} on, all {trace.size} optimal edges are within {percent(NEAR)} "
            f"of the limit, {in_tau_max(trace, limit)}.",
        )
    arrived = abs(path / limit - 1) <= NEAR
    if trace.clamped and trace.tau_max < limit * (1 - NEAR):
        return finding(
            "fails",
            f"The limit is {in_tau_max(trace, limit)}, and Eq 23 cuts every trail off at τmax. "
            f"{ending}, and can never reach it.",
            offenders=astray & arrived[:, None],
        )
    if fed.met or not arrived[-1]:
        return finding("undecided", f"{ending}, and have had too little time. {_GO_ON}")
    return finding(
        "fails",
        f"{ending}, when Eq 39 has already arrived there.",
        offenders=astray & arrived[:, None],
    )


def theorem_2(trace: Trace) -> Finding:
    if trace.found is None:
        return not_found(trace)
    wait = bounds.time_to_lead(trace)
    deadline = trace.found + wait
    weakest = trace.on_optimal.min(axis=1)
    rivals = ~trace.optimal & (trace.pheromone >= weakest[:, None])
    offenders = rivals & (trace.times > deadline)[:, None]
    worst_start = bounds.fed_trail(trace, trace.tau_min, 1 / trace.optimum, trace.found)
    finding = partial(
        Finding,
        assumptions=[
            assumptions.optimum_found(trace),
            assumptions.optimal_edges_gain(trace),
            assumptions.other_edges_starve(trace),
            assumptions.pheromone_is_clamped(trace),
        ],
        numbers={"t*": str(trace.found), "t₀": number(wait)},
        bounds={
            "Optimal, Eq 51": np.minimum(worst_start, trace.tau_max),
            "Others, Eq 52": bounds.starved_trail(trace, trace.tau_max, trace.found),
        },
        deadline=deadline,
        offenders=offenders,
    )
    if deadline >= trace.end:
        return finding("undecided", _ends_too_soon(trace, deadline))
    if offenders.any():
        return finding(
            "fails",
            f"In {offenders.any(axis=1).sum()} of the {trace.end - math.floor(deadline)} "
            f"iterations after t* + t₀ = {number(deadline)}, another edge holds at least as much "
            "as an optimal one.",
        )
    lead = _lasting_from(~rivals.any(axis=1), trace.found)
    return finding(
        "holds",
        f"Each optimal edge leads all other edges from t = {lead} on. "
        f"The theorem promises it after t* + t₀ = {number(deadline)}.",
    )


def proposition_3(trace: Trace) -> Finding:
    if trace.found is None:
        return not_found(trace)
    path = bounds.starved_trail(trace, trace.on_others[trace.found].max(), trace.found)
    later = ~trace.optimal & (trace.times > trace.found)[:, None]
    rises = later & (np.diff(trace.pheromone, axis=0, prepend=np.inf) > ROUNDING * trace.tau_max)
    sunk = later & (trace.pheromone < trace.tau_min * (1 - ROUNDING))
    lingering = later & (trace.pheromone > trace.tau_min * (1 + NEAR))
    finding = partial(
        Finding,
        assumptions=[
            assumptions.optimum_found(trace),
            assumptions.other_edges_starve(trace),
            assumptions.pheromone_is_clamped(trace),
        ],
        numbers={"t*": str(trace.found), "τmin": in_tau_max(trace, trace.tau_min)},
        bounds={"Strongest other edge, Eq 56": path},
        offenders=rises | sunk,
    )
    strongest = f"{number(trace.on_others[-1].max() / trace.tau_min)} τmin"
    if rises.any():
        return finding(
            "fails",
            f"After t*, {counted(_edges_among(rises), 'other edge')} grew stronger at some "
            f"point, first at t = {_first(rises)}. The strongest ends at {strongest}.",
        )
    if sunk.any():
        return finding(
            "fails",
            f"Nothing stops the other edges at τmin: they sink through it, and the strongest "
            f"ends at {strongest}.",
        )
    if trace.found == trace.end or lingering[-1].any():
        return finding(
            "undecided", f"No other edge has grown, but one is still at {strongest}. {_GO_ON}"
        )
    arrival = _lasting_from(~lingering.any(axis=1), trace.found)
    return finding(
        "holds",
        f"None of the {(~trace.optimal).sum()} other edges grows after t*, and from t = {arrival} "
        f"on all are within {percent(NEAR)} of τmin.",
    )


def proposition_4(trace: Trace) -> Finding:
    if trace.found is None:
        return not_found(trace)
    wait = bounds.time_to_fade(trace)
    deadline = trace.found + wait
    off_floor = ~trace.optimal & (abs(trace.pheromone / trace.tau_min - 1) > ROUNDING)
    offenders = off_floor & (trace.times >= deadline)[:, None]
    finding = partial(
        Finding,
        assumptions=[
            assumptions.optimum_found(trace),
            assumptions.other_edges_starve(trace),
            assumptions.pheromone_is_clamped(trace),
        ],
        numbers={
            "t*": str(trace.found),
            "τmin": in_tau_max(trace, trace.tau_min),
            "t₀": number(wait),
        },
        bounds={"Others at worst, Eq 52": bounds.starved_trail(trace, trace.tau_max, trace.found)},
        deadline=deadline,
        offenders=offenders,
    )
    if deadline > trace.end:
        return finding("undecided", _ends_too_soon(trace, deadline))
    arrival = _lasting_from(~off_floor.any(axis=1), trace.found)
    if offenders.any():
        late = "Some still are at the end."
        return finding(
            "fails",
            f"{_edges_among(offenders)} of the {(~trace.optimal).sum()} other edges are off τmin "
            f"at some time after t* + t₀ = {number(deadline)}. "
            + (late if arrival > trace.end else f"All rest there only from t = {arrival} on."),
        )
    return finding(
        "holds",
        f"All {(~trace.optimal).sum()} other edges rest at τmin from t = {arrival} on. "
        f"The proposition promises it from t* + t₀ = {number(deadline)}.",
    )


def not_found(trace: Trace) -> Finding:
    return Finding(
        "undecided",
        f"This run does not find the shortest tour in {trace.end} iterations, so the statement "
        "never begins to apply. Try another seed, fewer cities or local search.",
        [assumptions.optimum_found(trace)],
    )


def _ends_too_soon(trace: Trace, deadline: float) -> str:
    return f"The run ends at t = {trace.end}, and t* + t₀ is {number(deadline)}. {_GO_ON}"


def _edges_among(offenders: np.ndarray) -> int:
    return int(offenders.any(axis=0).sum())


def _first(offenders: np.ndarray) -> int:
    return int(offenders.any(axis=1).argmax())


def _lasting_from(true_at: np.ndarray, earliest: int) -> int:
    """The first t from which something stays true to the end."""
    return int(np.flatnonzero(~true_at).max(initial=earliest - 1)) + 1

"""The numbers behind the Inspect tools and the tooltip."""

from typing import Any

import numpy as np

from ssmfas.runs.replay import Moment, Replay
from ssmfas.runs.run import edits_until
from ssmfas.solver import Solver, explain_choice
from ssmfas.ui.live.pheromone_picture import tau_max
from ssmfas.ui.live.view import Edge, View
from ssmfas.ui.live.wire import finite

SHOWN_CANDIDATES = 20
FLUX_BINS = 48
FLUX_DECADES = (-5.0, 1.0)  # a fixed axis, in powers of ten of τmax, so that changes show


def inspection(replay: Replay, view: View) -> dict[str, Any] | None:
    moment = replay.now
    if view.inspect == "choice":
        return ant_choice(moment, view.ant, view.hop)
    if view.inspect == "edge" and view.edge and view.edge[1] < moment.problem.size:
        return {
            **edge_numbers(moment, view.edge),
            "ledger": edge_ledger(moment, view.edge),
            "trace": edge_trace(replay, view.edge),
        }
    if view.inspect == "flux":
        return flux_histogram(moment)
    return None


def ant_choice(moment: Moment, ant: int, hop: int) -> dict[str, Any] | None:
    """The pheromone and the path are those the ant had; the parameters are the sliders' own."""
    if moment.step is None or moment.before is None or moment.after is None:
        return None
    ant = min(ant, len(moment.step.built_tours) - 1)
    tour = moment.step.built_tours[ant]
    hop = min(hop, len(tour) - 2)
    choice = explain_choice(moment.before, tour[: hop + 1], moment.solver.params)
    taken = int(tour[hop + 1])
    # Ordered by Eq 1, which ν leaves alone, so that the bars keep their places as ν moves.
    order = np.argsort(-np.asarray(choice.eq1), kind="stable").tolist()
    shown = order[:SHOWN_CANDIDATES]
    shown += [k for k in order[SHOWN_CANDIDATES:] if choice.cities[k] == taken]
    return {
        "ant": ant,
        "hop": hop,
        "path": tour[: hop + 1].astype(np.uint16),
        "taken": taken,
        "fallback": bool(choice.fallback),
        "whatIf": moment.solver.params != moment.after.params,
        "count": len(order),
        "candidates": [
            {
                "city": int(choice.cities[k]),
                "tau": finite(choice.tau[k] / moment.before.tau_max),
                "eta": finite(choice.eta[k]),
                "eq1": finite(choice.eq1[k]),
                "eq20": finite(choice.eq20[k]),
                "lenders": [(int(c), float(w), float(p)) for c, w, p in choice.lenders[k]],
            }
            for k in shown
        ],
    }


def edge_numbers(moment: Moment, edge: Edge) -> dict[str, Any]:
    conductivity, flux = _tube_state(moment.solver, edge)
    tau = float(moment.solver.pheromone[edge])
    return {
        "edge": edge,
        "length": float(moment.problem.distances[edge]),
        "tau": finite(tau),
        "tauShare": finite(tau / tau_max(moment)),
        "conductivity": conductivity,
        "flux": flux,
    }


def edge_ledger(moment: Moment, edge: Edge) -> dict[str, Any] | None:
    """Eq 22 and 23 for the last step, in units of τmax."""
    if moment.step is None or moment.before is None or moment.after is None:
        return None
    deposit = moment.step.deposit
    before = moment.before.pheromone[edge]
    after = moment.after.pheromone[edge]
    terms = {
        "before": before,
        "evaporated": -deposit.rho * before,
        "ants": deposit.ants_on(*edge),
        "slime": deposit.slime_on(*edge),
    }
    cut = after - sum(terms.values())
    terms |= {"clamp": cut if abs(cut) > 1e-9 * after else 0.0, "after": after}
    return {
        **{name: finite(value / deposit.tau_max) for name, value in terms.items()},
        "tauMax": deposit.tau_max,
        "restart": deposit.restart,
    }


def edge_trace(replay: Replay, edge: Edge) -> dict[str, Any]:
    """τ, D and Q at the checkpoints since the map was last edited, and now."""
    now = replay.now

    since = max((t for t, _ in edits_until(replay.run, now.t)), default=0)
    solvers = [s for t, s in sorted(replay.checkpoints.items()) if since <= t < now.t]
    rows = [
        (s.t, s.pheromone[edge] / s.tau_max, *(x or 0.0 for x in _tube_state(s, edge)))
        for s in [*solvers, now.solver]
    ]
    return {"rows": np.array(rows, dtype=np.float32), "stride": replay.stride}


def _tube_state(solver: Solver, edge: Edge) -> tuple[float | None, float | None]:
    tubes = solver.tubes
    found = np.flatnonzero((tubes.min(axis=1) == edge[0]) & (tubes.max(axis=1) == edge[1]))
    if not len(found):
        return None, None
    return finite(solver.conductivity[found[0]]), finite(solver.flux[found[0]])


def flux_histogram(moment: Moment) -> dict[str, Any] | None:
    """The last step's flux, against the limits that δ as it now stands would set."""
    if moment.step is None or not len(moment.step.deposit.scaled_flux):
        return None
    deposit, params = moment.step.deposit, moment.solver.params
    flux = deposit.scaled_flux / deposit.tau_max
    low, high = params.delta * deposit.tau_min / deposit.tau_max, params.delta
    decades = np.log10(np.clip(flux, *np.power(10.0, FLUX_DECADES)))
    counts, _ = np.histogram(np.clip(decades, *FLUX_DECADES), FLUX_BINS, FLUX_DECADES)
    return {
        "counts": counts.tolist(),
        "decades": FLUX_DECADES,
        "limits": (low, high) if params.flux_limit else None,
        "raised": int((flux < low).sum()),
        "lowered": int((flux > high).sum()),
        "tubes": len(flux),
    }

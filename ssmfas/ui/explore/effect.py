"""What a slider did: its own picture and number, and what happened to the average ant."""

import time
from collections.abc import Callable

import numpy as np
from scipy.special import stdtrit

from ssmfas.runs.changes import parameter_title, value_text
from ssmfas.runs.history import COLUMNS
from ssmfas.runs.replay import Moment, Replay
from ssmfas.solver import PARAMETERS, Params, live_tubes
from ssmfas.solver.registry import owner_of
from ssmfas.teaching.stage_names import PanelName
from ssmfas.ui.explore.ghost import Ghost, Stretch
from ssmfas.ui.explore.inspectors import flux_histogram
from ssmfas.ui.explore.protocol import Effect, Tubes, Verdict

# On a large map or a busy server the runs stop this long after the move, for a prompt answer.
ANSWER_SECONDS = 0.6
MIN_STRETCH = 3

# A difference counts when it is this many standard errors, and this large. Iterations are not
# independent, hence so many. `python -m benchmarks.ghost_verdict` counts the false alarms.
STANDARD_ERRORS = 5.5
LEAST_DIFFERENCE = 0.012
CONFIDENCE = 0.999  # of Student's t, which asks for more standard errors of a very short ghost

RANKS = 4  # first, second and third choice, and all the rest
WEIGHED_EDGES = 500_000
_T = "t\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
FADED = 0.005  # a σ that the stage shows as 0.00


class EffectMeter:
    """Plays both runs ahead in slices, and keeps only the answer."""

    def __init__(self, ghost: Ghost, shown: Replay) -> None:
        self.ghost = ghost
        self._runs = [Stretch(run, shown) for run in ghost.runs]
        self._t = ghost.moved
        """How far both runs have come."""
        self._effect: Effect | None = None

    def measure(self, deadline: float) -> Effect:
        if self._effect:
            return self._effect
        ghost, (old, new) = self.ghost, self._runs
        done = self._play(deadline)
        describe, panel = _kind_of(ghost.name)
        values = [getattr(run.params_at(ghost.moved), ghost.name) for run in ghost.runs]
        effect = Effect(
            number=ghost.number,
            name=ghost.name,
            title=f"{parameter_title(ghost.name)}: {' → '.join(map(value_text, values))}",
            panel=panel,
            start=ghost.start,
            stop=self._t if done else ghost.stop,
            rows=(old.rows(ghost.start, self._t).copy(), new.rows(ghost.start, self._t).copy()),
        )
        if done:
            pair = _Pair(ghost, self._t, old, new)
            describe(effect, pair)
            effect.verdict, effect.outcome = _outcome(pair)
            self._effect, self._runs = effect, []
        return effect

    def _play(self, deadline: float) -> bool:
        """Steps both runs in turn. False if the slice ended before they did."""
        ghost = self.ghost
        while all(run.play(self._t + 1, deadline) for run in self._runs):
            self._t, now = self._t + 1, time.monotonic()
            is_late = now > ghost.created + ANSWER_SECONDS
            if self._t >= ghost.stop or (is_late and self._t >= ghost.moved + MIN_STRETCH):
                return True
            if now > deadline:
                break
        return False


class _Pair:
    """Both runs since the slider's move, the ghost first."""

    def __init__(self, ghost: Ghost, stop: int, *runs: Stretch) -> None:
        self.ghost, self.stop, self.runs = ghost, stop, runs

    def column(self, name: str) -> np.ndarray:
        rows = np.array([run.rows(self.ghost.moved, self.stop) for run in self.runs])
        return rows[..., COLUMNS.index(name)]


def verdict(ghost: np.ndarray, changed: np.ndarray) -> Verdict:
    """From the average ant's length in each iteration of the two runs."""
    if np.array_equal(ghost, changed):
        return "same"
    if (count := len(ghost)) < MIN_STRETCH:
        return "unclear"
    differences = (changed - ghost) / max(ghost.mean(), np.finfo(float).tiny)
    mean, error = differences.mean(), differences.std(ddof=1) / count**0.5
    errors = max(STANDARD_ERRORS, stdtrit(count - 1, (1 + CONFIDENCE) / 2))
    if abs(mean) <= max(errors * error, LEAST_DIFFERENCE):
        return "unclear"
    return "worse" if mean > 0 else "better"


def _outcome(pair: _Pair) -> tuple[Verdict, str]:
    ghost, changed = pair.column("built_mean")
    found, span = verdict(ghost, changed), f"from {_T}{pair.ghost.moved + 1} to {pair.stop}"
    if found == "same":
        return found, f"The average ant equals the ghost's {span}:"
    return found, f"The average ant is {_against(ghost.mean(), changed.mean())} {span}:"


def _against(ghost: float, changed: float) -> str:
    if ghost == changed or not ghost:
        return "as long as the ghost's" if ghost == changed else "longer than the ghost's"
    share = abs(changed / ghost - 1)
    amount = f"{share:.1%}" if share >= 0.0005 else "under 0.1%"
    return f"{amount} {'longer' if changed > ghost else 'shorter'} than the ghost's"


def choice_ranks(moment: Moment, params: Params) -> list[float]:
    """How often this step's ants took the city that Eq 1 puts first, second, third, or another."""
    assert moment.before is not None
    tours = (moment.step or moment.before.copy().step()).built_tours  # a map edit drops the step
    ants, size = tours.shape
    steps = np.arange(ants * (size - 2))  # the last step leaves no choice
    ant, hop = np.divmod(steps[:: 1 + len(steps) * size // WEIGHED_EDGES], size - 2)
    here, taken = tours[ant, hop], tours[ant, hop + 1]
    tiny = np.finfo(float).tiny
    cities, row = np.unique(here, return_inverse=True)
    scores = params.alpha * np.log(np.maximum(moment.before.pheromone[cities], tiny))
    scores -= params.beta * np.log(np.maximum(moment.before.problem.distances[cities], tiny))
    scores = scores[row]
    unvisited = tours.argsort(axis=1)[ant] > hop[:, None]
    ranks = (unvisited & (scores > scores[np.arange(len(here)), taken, None])).sum(axis=1)
    return (np.bincount(np.minimum(ranks, RANKS - 1), minlength=RANKS) / len(ranks)).tolist()


def _choices(effect: Effect, pair: _Pair) -> None:
    params = pair.ghost.unchanged.params_at(pair.ghost.moved)
    old, new = (choice_ranks(run.first, params) for run in pair.runs)
    effect.choices = old, new
    effect.direct = (
        f"The ants take the most attractive city in {new[0]:.0%} of their steps, "
        f"against {old[0]:.0%} in the ghost."
    )


def _tubes(effect: Effect, pair: _Pair) -> None:
    solvers = [run.last.after or run.last.solver for run in pair.runs]
    old, new = (Tubes(solver.tubes, solver.conductivity) for solver in solvers)
    effect.tubes = old, new
    widths = [f"{solver.conductivity.mean():.3g}" for solver in solvers]
    effect.direct = (
        f"At {_T}{effect.stop} the tubes' mean conductivity is {widths[1]} against {widths[0]} in "
        f"the ghost, and {live_tubes(solvers[1])} carry flux against {live_tubes(solvers[0])}."
    )
    if (
        PARAMETERS[effect.name].group == "gamma"
        and np.ptp(pair.column("gamma"), axis=0).max() < 1e-3
    ):
        effect.direct = (
            f"From {_T}{pair.ghost.moved + 1} to {effect.stop}, γ is the same as in the ghost, and "
            f"the tubes' mean conductivity is {widths[1]}. This slider acts at another time."
        )


def _tubes_or_share(effect: Effect, pair: _Pair) -> None:
    """A plug-in's slider may change the flux alone, which the tubes would not show."""
    old, new = ((run.last.after or run.last.solver).conductivity for run in pair.runs)
    (_share if np.array_equal(old, new) else _tubes)(effect, pair)


def _limits(effect: Effect, pair: _Pair) -> None:
    old, new = (flux_histogram(run.first) for run in pair.runs)
    if not (old and new):
        return _lengths(effect, pair)
    effect.flux = old, new
    cuts = [(each.lowered, each.raised) if each.limits else (0, 0) for each in (old, new)]
    effect.direct = (
        f"The limits cut {cuts[1][0]} of the {new.tubes} tubes and raise {cuts[1][1]}, "
        f"against {cuts[0][0]} and {cuts[0][1]} in the ghost.{_faded(pair)}"
    )


def _share(effect: Effect, pair: _Pair) -> None:
    old, new = pair.column("slime_share").mean(axis=1)
    effect.column = "slime_share"
    effect.direct = (
        f"The slime lays {new:.0%} of the new pheromone, against {old:.0%} in the ghost."
        f"{_faded(pair)}"
    )


def _faded(pair: _Pair) -> str:
    height = pair.ghost.changed.params_at(pair.ghost.moved).sigma_height
    idle = " But σ has faded to 0: rewind or reset." if height else " But σ is 0."
    return idle if pair.column("sigma").max() < FADED else ""


def _lengths(effect: Effect, pair: _Pair) -> None:
    effect.column = "built_mean"
    effect.direct = (
        f"At {_T}{effect.stop} the best tour is {_against(*pair.column('best')[:, -1])}."
    )


def _kind_of(name: str) -> tuple[Callable[[Effect, _Pair], None], PanelName]:
    """How a parameter's effect is told, and the panel in which it shows."""
    group = PARAMETERS[name].group
    if plugin := owner_of(name):
        return (_choices, "ants") if plugin.kind == "rule" else (_tubes_or_share, "slime")
    if name in ("rule", "nu", "neighbours", "greed", "alpha", "beta", "candidates"):
        return _choices, "ants"
    if name in ("mu", "tube_graph") or group == "gamma":
        return _tubes, "slime"
    if name in ("delta", "flux_limit"):
        return _limits, "pheromone"
    if name in ("flux_scale", "slime") or group == "sigma":
        return _share, "pheromone"
    return _lengths, "pheromone" if group == "pheromone" else "ants"

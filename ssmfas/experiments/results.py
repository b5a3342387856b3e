"""An experiment with the outcomes it has so far, and the ways of measuring them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ssmfas.experiments.design import Cell, Experiment
from ssmfas.experiments.statistics import mean_of
from ssmfas.experiments.tables import counted
from ssmfas.experiments.trial import Outcome, Site, Trial
from ssmfas.experiments.verdict import Verdict, compare

MEASURES = {"length": "Final length", "built": "Average ant", "reach": "Iterations needed"}


@dataclass(frozen=True)
class Measure:
    """`kind` is a key of MEASURES. "reach" aims `within` so many percent of the best known."""

    kind: str = "length"
    within: float = 1.0

    @property
    def counts_iterations(self) -> bool:
        return self.kind == "reach"

    def axis(self, site: Site) -> str:
        if self.counts_iterations:
            return f"Iterations to get within {self.within:g}%"
        return MEASURES[self.kind] + (f" ({site.unit})" if site.unit else "")

    def least(self, site: Site) -> float:
        """What no run can fall below."""
        return 1.0 if self.counts_iterations else site.optimum or 0.0


LENGTH, BUILT = Measure("length"), Measure("built")


class Finished(NamedTuple):
    trial: Trial
    outcome: Outcome


@dataclass(frozen=True, eq=False)
class Results:
    experiment: Experiment
    outcomes: Mapping[str, Outcome]

    @cached_property
    def runs(self) -> dict[Cell, list[Finished]]:
        """The finished runs of every cell, in the order of their seeds."""
        return {
            cell: [Finished(t, self.outcomes[t.key]) for t in trials if t.key in self.outcomes]
            for cell, trials in self.experiment.trials_of.items()
        }

    @cached_property
    def missing(self) -> list[Trial]:
        return [trial for trial in self.experiment.trials if trial.key not in self.outcomes]

    @property
    def done(self) -> int:
        return len(self.experiment.trials) - len(self.missing)

    @cached_property
    def best_known(self) -> dict[Site, float]:
        """Each map's optimum, or else the shortest tour that this experiment found."""
        best: dict[Site, float] = {}
        for cell, runs in self.runs.items():
            for run in runs:
                found = min(run.outcome.length, best.get(cell.site, run.outcome.length))
                best[cell.site] = found if cell.site.optimum is None else cell.site.optimum
        return best

    @cached_property
    def _tied(self) -> dict[float, float]:
        """One tour, summed from different cities, differs in its last digits. Here it does not."""
        outcomes = [run.outcome for runs in self.runs.values() for run in runs]
        lengths = {length for outcome in outcomes for length in (outcome.length, outcome.built)}
        tied, last = {}, math.nan
        for length in sorted(lengths):
            if not math.isclose(length, last, rel_tol=1e-10):
                same = (
                    b for b in self.best_known.values() if math.isclose(length, b, rel_tol=1e-10)
                )
                last = next(same, length)
            tied[length] = last
        return tied

    def reached(self, run: Finished, within: float) -> int | None:
        return run.outcome.reached(self.best_known[run.trial.site] * (1 + within / 100))

    def value(self, run: Finished, measure: Measure = LENGTH) -> float:
        """A run that never gets within reach counts with all of its iterations."""
        if measure.counts_iterations:
            return self.reached(run, measure.within) or run.trial.iterations
        return self._tied[run.outcome.built if measure.kind == "built" else run.outcome.length]

    def values(self, cell: Cell, measure: Measure = LENGTH) -> list[float]:
        return [self.value(run, measure) for run in self.runs[cell]]

    def by_seed(self, cell: Cell, measure: Measure = LENGTH) -> dict[int, float]:
        return {run.trial.seed: self.value(run, measure) for run in self.runs[cell]}

    def mean(self, cell: Cell, measure: Measure = LENGTH) -> float | None:
        values = self.values(cell, measure)
        return mean_of(values) if values else None

    def compare(self, cell: Cell, other: Cell, measure: Measure, comparisons: int = 1) -> Verdict:
        first, second = self.by_seed(cell, measure), self.by_seed(other, measure)
        verdict = compare_seeds(first, second, (cell.label, other.label), measure, comparisons)
        if not measure.counts_iterations or not verdict.difference:
            return verdict
        missed = {each: self.missed(each, measure.within) for each in (cell, other)}
        if all(count == len(self.runs[each]) for each, count in missed.items()):
            return Verdict(
                "Neither got there",
                f"No run of {cell.label} or of {other.label} came within {measure.within:g}%. "
                "Aim less high, or allow more iterations.",
            )
        cut = [f"{counted(n, 'run')} of {each.label}" for each, n in missed.items() if n]
        caveat = f" {' and '.join(cut)} never got there, and would need longer." if cut else ""
        return replace(verdict, detail=verdict.detail + caveat)

    def missed(self, cell: Cell, within: float) -> int:
        return sum(self.reached(run, within) is None for run in self.runs[cell])


def compare_seeds(
    first: Mapping[int, float],
    second: Mapping[int, float],
    names: tuple[str, str],
    measure: Measure,
    comparisons: int = 1,
    claimed: float | None = None,
) -> Verdict:
    """The verdict on the seeds that both have finished."""
    seeds = sorted(first.keys() & second.keys())
    return compare(
        [first[seed] for seed in seeds],
        [second[seed] for seed in seeds],
        names,
        measure=measure.kind,
        comparisons=comparisons,
        claimed=claimed,
    )

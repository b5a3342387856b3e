"""Several settings on several of the paper's instances, pooled."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ssmfas.experiments import published
from ssmfas.experiments.design import Cell
from ssmfas.experiments.results import LENGTH, Finished, Measure, Results, compare_seeds
from ssmfas.experiments.tables import counted
from ssmfas.experiments.verdict import Verdict
from ssmfas.solver import Params


def gap(instance: str, length: float) -> float:
    """Percent above the optimum."""
    return 100 * (length / published.OPTIMA[instance] - 1)


def difference(first: Mapping[str, float], second: Mapping[str, float]) -> float:
    """Between two columns of mean lengths by instance, in percent, as `Panel.compare` takes it."""
    a, b = (sum(x / published.OPTIMA[n] for n, x in means.items()) for means in (first, second))
    return 100 * (a / b - 1)


@dataclass(frozen=True, eq=False)
class Panel:
    results: Results

    @cached_property
    def cells(self) -> dict[tuple[str, str], Cell]:
        """By instance and label. The rows of the L16 design are no part of a panel."""
        return {(c.site.name, c.label): c for c in self.results.experiment.cells if not c.values}

    @property
    def instances(self) -> list[str]:
        return list(dict.fromkeys(instance for instance, _ in self.cells))

    @property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(label for _, label in self.cells))

    def runs(self, label: str, instances: Iterable[str] | None = None) -> list[Finished]:
        cells = (self.cells.get((name, label)) for name in instances or self.instances)
        return [run for cell in cells if cell for run in self.results.runs[cell]]

    def lengths(self, instance: str, label: str) -> list[float]:
        return [run.outcome.length for run in self.runs(label, [instance])]

    def mean(self, instance: str, label: str) -> float | None:
        lengths = self.lengths(instance, label)
        return sum(lengths) / len(lengths) if lengths else None

    def optimal(self, label: str) -> int:
        return sum(self.results.reached(run, 0) is not None for run in self.runs(label))

    def by_seed(self, label: str, measure: Measure) -> dict[int, float]:
        """Each seed's mean over the instances, lengths being in units of their optimum."""
        columns = []
        for name in self.instances:
            unit = 1 if measure.counts_iterations else published.OPTIMA[name]
            values = self.results.by_seed(self.cells[name, label], measure)
            columns.append({seed: value / unit for seed, value in values.items()})
        return seed_means(columns)

    def compare(
        self,
        label: str,
        other: str,
        measure: Measure = LENGTH,
        comparisons: int = 1,
        claimed: float | None = None,
    ) -> Verdict:
        first, second = self.by_seed(label, measure), self.by_seed(other, measure)
        return compare_seeds(first, second, (label, other), measure, comparisons, claimed)

    @property
    def size(self) -> str:
        """As in `20 seeds of 300 iterations, under the paper preset`."""
        cells = [cell for cell in self.cells.values() if isinstance(cell.method, Params)]
        counts = sorted(len(self.results.runs[cell]) for cell in cells)
        fewest = f"{counts[0]} to " if counts[0] < counts[-1] else ""
        iterations = self.results.experiment.trials[0].iterations
        size = f"{fewest}{counted(counts[-1], 'seed')} of {iterations} iterations"
        return f"{size}, under the {self.results.experiment.reading} preset"


def seed_means(columns: list[dict[int, float]]) -> dict[int, float]:
    """The mean across `columns`, for each seed that all of them have."""
    seeds = set.intersection(*map(set, columns))
    return {seed: sum(column[seed] for column in columns) / len(columns) for seed in seeds}

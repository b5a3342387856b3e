"""Whether the classroom preset gives a run in which the colony is seen to learn."""

from collections.abc import Iterator
from typing import NamedTuple

import click
import numpy as np

from benchmarks.report import print_table, read_maps
from ssmfas import Params, Problem, Solver, solve
from ssmfas.cli.options import chosen_params, set_option
from ssmfas.maps.builtin import examples


class RunFigures(NamedTuple):
    """A run's figures. Gaps are in percent above the optimum."""

    first_best: float
    improvements: float
    last_improvement: float  # its iteration
    first_average: float
    last_average: float
    closed: float  # how much of its first gap the average ant closed, in percent
    last_best: float
    polished: float


def measure(problem: Problem, params: Params, seed: int, optimum: float) -> RunFigures:
    solver = Solver(problem, params, seed)
    steps = (solver.step() for _ in range(params.iterations))
    lengths = np.array([(step.best_length, step.built_lengths.mean()) for step in steps])
    best, average = 100 * (lengths.T / optimum - 1)
    improved_at = np.flatnonzero(np.diff(best) < 0) + 2
    return RunFigures(
        first_best=best[0],
        improvements=len(improved_at),
        last_improvement=improved_at.max(initial=1),
        first_average=average[0],
        last_average=average[-1],
        closed=100 * (1 - average[-1] / average[0]),
        last_best=best[-1],
        polished=100 * (problem.tour_length(solver.final_tour()) / optimum - 1),
    )


def mean_figures(problem: Problem, params: Params, seeds: int) -> RunFigures:
    """Where no optimum is known, the tuned preset's tour stands in for it."""
    optimum = problem.optimum or solve(problem, Params.preset("tuned")).length
    runs = [measure(problem, params, seed, optimum) for seed in range(1, seeds + 1)]
    return RunFigures(*np.mean(runs, axis=0))


def missed_targets(figures: RunFigures, iterations: int) -> list[str]:
    targets = {
        "first best": figures.first_best >= 12,
        "improvements": figures.improvements >= 10,
        "last improvement": figures.last_improvement > iterations / 2,
        "gap closed": figures.closed >= 35,
        "polished": figures.polished <= 3,
    }
    return [name for name, met in targets.items() if not met]


def builtin_maps() -> list[str]:
    return [key for key, problem in read_maps(examples()).items() if 50 <= problem.size <= 100]


@click.command()
@click.argument("maps", nargs=-1)
@set_option
@click.option("--seeds", type=click.IntRange(1), default=10, show_default=True)
def main(maps: tuple[str, ...], settings: tuple[str, ...], seeds: int) -> None:
    """Means over the seeds. Lengths are in percent above the optimum."""
    params, problems = chosen_params("classroom", settings), read_maps(maps or builtin_maps())

    def rows() -> Iterator[list[object]]:
        for name, problem in problems.items():
            mean = mean_figures(problem, params, seeds)
            yield [
                name,
                f"{mean.first_best:.1f}",
                f"{mean.improvements:.1f}",
                f"{mean.last_improvement:.0f}",
                f"{mean.first_average:.0f} to {mean.last_average:.0f}",
                f"{mean.closed:.0f}%",
                f"{mean.last_best:.1f}",
                f"{mean.polished:.1f}",
                ", ".join(missed_targets(mean, params.iterations)) or "none",
            ]

    headings = ["Map", "First best", "Improvements", "Last one at t", "Average ant", "Gap closed"]
    print_table([*headings, "Last best", "Polished", "Targets missed"], rows())


if __name__ == "__main__":
    main()

"""How often the card under a slider says "better" or "worse", by luck and for real changes."""

import click
import numpy as np

from benchmarks.report import print_table
from ssmfas import Params, Solver, read
from ssmfas.ui.explore.effect import verdict
from ssmfas.ui.explore.ghost import MAX_STRETCH

MAPS = ("europe", "usa", "india", "random-60")
CHANGES: dict[str, dict[str, float]] = {
    "Other random numbers": {},
    "ν = 0": {"nu": 0},
    "μ = 2": {"mu": 2},
    "δ = 1": {"delta": 1},
    "γ start = 0.2": {"gamma_start": 0.2},
    "σ height = 0": {"sigma_height": 0},
}


def average_ant(solver: Solver, values: dict[str, float], luck: bool = False) -> np.ndarray:
    solver = solver.copy()
    solver.params = solver.params.updated(values)
    solver.seed += 1000 * luck
    return np.array([solver.step().built_lengths.mean() for _ in range(MAX_STRETCH)])


@click.command()
@click.option("--seeds", default=5)
@click.option("--preset", default="classroom")
def main(seeds: int, preset: str) -> None:
    """Each change is made at t = 0, 30, 60, 120 and 200, on four maps."""
    verdicts: dict[str, list[str]] = {name: [] for name in CHANGES}
    for key in MAPS:
        for seed in range(1, seeds + 1):
            solver = Solver(read(key), Params.preset(preset), seed)
            for t in (0, 30, 60, 120, 200):
                while solver.t < t:
                    solver.step()
                ghost = average_ant(solver, {})
                for name, values in CHANGES.items():
                    verdicts[name].append(verdict(ghost, average_ant(solver, values, not values)))
    words = ("better", "worse", "unclear", "same")
    rows = ([name, *(found.count(word) for word in words)] for name, found in verdicts.items())
    print_table(["Change", *words], rows)


if __name__ == "__main__":
    main()

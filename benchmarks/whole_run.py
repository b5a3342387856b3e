"""A whole run of the paper preset on kroA100, beside the time that the paper reports."""

from statistics import mean, median
from time import process_time

import click

from benchmarks.report import print_hardware, print_table, read_maps
from ssmfas import solve
from ssmfas.solver import warm_up

PUBLISHED_SECONDS = 201  # on the authors' hardware


@click.command()
@click.option("--seeds", type=click.IntRange(1), default=5, show_default=True)
def main(seeds: int) -> None:
    """300 iterations on one core, with the set-up and without compilation."""
    [(name, problem)] = read_maps(["kroA100"]).items()
    warm_up()
    seconds, lengths = [], []
    for seed in range(1, seeds + 1):
        started = process_time()
        lengths.append(solve(problem, seed=seed).length)
        seconds.append(process_time() - started)
    figures = f"{median(seconds):.2f}", PUBLISHED_SECONDS, f"{mean(lengths):.0f}"
    print_table(
        ["Map", "CPU time (s)", "The paper's (s)", "Mean length", "Optimum"],
        [[name, *figures, f"{problem.optimum:.0f}"]],
    )
    print_hardware()


if __name__ == "__main__":
    main()

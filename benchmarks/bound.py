"""How near the Held-Karp bound comes to the optimum, and how long it and a proof take."""

import time
from collections.abc import Iterator
from statistics import fmean

import click

from benchmarks.report import print_hardware, print_table, read_maps
from ssmfas import Bound, Problem
from ssmfas.bounds.search import rising_bounds
from ssmfas.experiments.published import OPTIMA

THOUSAND_CITIES = ("dsj1000", "pr1002", "random-1000", "clustered-1000")


def _search(problem: Problem, seconds: float, *, prove: bool) -> tuple[Bound, float]:
    """The last bound and the CPU time. Every bound is checked against a known optimum."""
    optimum = problem.optimum
    started = time.process_time()
    for bound in rising_bounds(problem, seconds, prove=prove):
        if optimum is None:
            continue
        if bound.length > optimum * (1 + 1e-12):
            raise click.ClickException(f"{problem.name}: {bound.length} is above {optimum}.")
        if bound.tour and abs(problem.tour_length(bound.tour) - optimum) > 1e-12 * optimum:
            raise click.ClickException(f"{problem.name}: the proved tour is not {optimum} long.")
    return bound, time.process_time() - started


@click.command()
@click.argument("maps", nargs=-1)
@click.option("--seconds", default=10.0, show_default=True, help="For each proof; 0 tries none.")
def main(maps: tuple[str, ...], seconds: float) -> None:
    """On MAPS, or on the paper's 21 and four maps of 1,000 cities. Fails on a wrong result."""
    problems = read_maps(maps or (*OPTIMA, *THOUSAND_CITIES))
    gaps = {}

    def rows() -> Iterator[list[object]]:
        for name, problem in problems.items():
            bound, bound_time = _search(problem, float("inf"), prove=False)
            if problem.optimum:
                gaps[name] = 100 * (1 - bound.length / problem.optimum)
            proof = ""
            if seconds:
                best, proof_time = _search(problem, seconds, prove=True)
                proof = f"{proof_time:.2f}" if best.proved else f"none in {proof_time:.0f}"
                if problem.optimum and not best.proved:
                    proof += f"; {100 * (1 - best.length / problem.optimum):.2f}% below"
            gap = f"{gaps[name]:.2f}" if name in gaps else ""
            yield [name, gap, f"{bound_time:.2f}", proof]

    print_table(["Map", "Bound below the optimum (%)", "Bound (s)", "Proof (s)"], rows())
    if papers := [gap for name, gap in gaps.items() if name in OPTIMA]:
        click.echo(f"Mean of {len(papers)} of the paper's maps: {fmean(papers):.2f}% below.")
    print_hardware()


if __name__ == "__main__":
    main()

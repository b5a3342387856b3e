"""`ssmfas replay`: run a saved run again."""

import json
import time
from typing import TYPE_CHECKING, Any

import click

from ssmfas.cli.map_options import print_warnings
from ssmfas.cli.options import plugin_option

if TYPE_CHECKING:
    from ssmfas.runs import Run


@click.command()
@click.argument("file")
@click.option(
    "--iterations",
    type=click.IntRange(1, 1_000_000),
    help="Where to stop.  [default: where it was saved; a run saved at 0 plays to its end]",
)
@click.option(
    "--threads", type=click.IntRange(1), default=1, help="The result is the same on any number."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@plugin_option
def command(file: str, iterations: int | None, threads: int, as_json: bool) -> None:
    """Replay a run file saved from the app, with every change that was made to it."""
    from ssmfas.runs import load_scene

    scene = load_scene(file)
    print_warnings(scene.run.problem)
    t = iterations or scene.iteration or scene.run.params_at(0).iterations
    results = [_replayed(run, t, threads) for run in scene.runs]
    if as_json:
        click.echo(json.dumps(results[0] | ({"fork": results[1]} if scene.fork else {})))
        return
    for title, result in zip(("Run", "Fork"), results, strict=False):
        click.echo(
            f"{title}: length {result['length']:.10g} after {t} iterations, "
            f"{result['cities']} cities\nTour: {' '.join(map(str, result['tour']))}"
        )


def _replayed(run: "Run", t: int, threads: int) -> dict[str, Any]:
    from tqdm import tqdm

    from ssmfas.runs.run import first_solver, step_along

    began = time.perf_counter()
    solver = first_solver(run, threads)
    for _ in tqdm(range(t), unit="iteration", leave=False, disable=None):
        step_along(run, solver)
    assert solver.best_tour is not None
    return {
        "cities": solver.problem.size,
        "length": solver.best_length,
        "tour": solver.best_tour.tolist(),
        "iterations": t,
        "seconds": round(time.perf_counter() - began, 3),
    }

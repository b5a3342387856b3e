"""What a plug-in costs on the opening map: python -m benchmarks.plugin_cost"""

import time
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.report import print_hardware, print_table
from ssmfas import Params, Solver, read
from ssmfas.maps import DEFAULT_MAP
from ssmfas.plugins import Ant, load, rule

ROUNDS = 15
SETTINGS = {
    "Built-in": {},
    "Eq 1 in plain NumPy": {"rule": "plain"},
    "look-ahead": {"rule": "look-ahead"},
    "loops": {"slime": "loops"},
}


def plain(ant: Ant) -> np.ndarray:
    tau = ant.pheromone[ant.city, ant.candidates]
    lengths = ant.distances[ant.city, ant.candidates]
    return tau**ant.params.alpha / lengths**ant.params.beta


def main() -> None:
    rule(plain)
    for name in ("look_ahead.py", "loop_slime.py"):
        load(Path(__file__).parents[1] / "examples" / name)
    problem, opening = read(DEFAULT_MAP), Params.preset("classroom")
    solvers = {name: Solver(problem, opening.updated(own)) for name, own in SETTINGS.items()}
    times: dict[str, list[float]] = {name: [] for name in solvers}
    for _ in range(ROUNDS):  # in turn, so that a busy machine slows them all alike
        for name, solver in solvers.items():
            started = time.thread_time()
            solver.step()
            times[name].append(time.thread_time() - started)
    seconds = {name: median(each) for name, each in times.items()}
    print_table(
        ["Run", "ms for an iteration", "Iterations a second", "Times the built-in"],
        (
            [name, f"{1e3 * each:.1f}", f"{1 / each:.1f}", f"{each / seconds['Built-in']:.1f}"]
            for name, each in seconds.items()
        ),
    )
    print_hardware()


if __name__ == "__main__":
    main()

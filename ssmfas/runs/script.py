"""The Python lines that reproduce a scene."""

from ssmfas.runs.run import Run
from ssmfas.runs.scene import Scene
from ssmfas.solver import Params

RUN_FILE = "ssmfas-run.json"


def as_python(scene: Scene) -> str:
    t = scene.iteration
    names = ["run", "fork"][: len(scene.runs)]
    if all(run.problem.source for run in scene.runs):
        kinds = {type(c).__name__ for run in scene.runs for when, c in run.changes if when <= t}
        lines = [
            "from ssmfas import Params, read",
            f"from ssmfas.runs import {', '.join(sorted({'Run', *kinds}))}",
            "",
            *(_run_lines(name, run, t) for name, run in zip(names, scene.runs, strict=True)),
        ]
    else:
        lines = [
            "from ssmfas.runs import load_scene",
            "",
            "# The map is your own, so save the run file first.",
            f"scene = load_scene({RUN_FILE!r})",
            *(f"{name} = scene.{name}" for name in names),
        ]
    for name in names:
        lines += [f"solver = {name}.solver_at({t})", "print(solver.best_length, solver.best_tour)"]
    return "\n".join(lines) + "\n"


def _run_lines(name: str, run: Run, t: int) -> str:
    values = ", ".join(f"{k}={v!r}" for k, v in run.params.differences(Params()).items())
    start = f"{name} = Run(read({run.problem.source!r}), Params({values}), seed={run.seed}"
    changes = "".join(f"    {entry!r},\n" for entry in run.changes if entry[0] <= t)
    return f"{start}, changes=[\n{changes}])" if changes else f"{start})"

"""The files that the Share tool offers."""

from ssmfas.errors import InputError
from ssmfas.maps import tour_as_csv, tour_as_tsplib
from ssmfas.runs.replay import Replay


def download(kind: str, replay: Replay | None, is_over: bool) -> dict[str, str]:
    if replay is None or replay.now.solver.best_tour is None:
        raise InputError("There is no tour yet. Press Play or Step first.")
    problem, solver = replay.now.problem, replay.now.solver
    tour = solver.final_tour() if is_over else replay.now.solver.best_tour
    if kind == "tour":
        return {"name": "ssmfas-best.tour", "text": tour_as_tsplib(problem, tour)}
    if kind == "tour-csv":
        return {"name": "ssmfas-best-tour.csv", "text": tour_as_csv(problem, tour)}
    return {"name": "ssmfas-history.csv", "text": replay.history.as_csv()}

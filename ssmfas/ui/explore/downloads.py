"""The files that the Share tool offers."""

import posixpath
import re
from pathlib import Path

from ssmfas.errors import InputError
from ssmfas.maps import tour_as_csv, tour_as_tsplib
from ssmfas.runs.replay import Replay
from ssmfas.ui.site import ASSETS

_IMPORT = re.compile(r'(from\s+")(\.[^"]+)"')
_SHEET = re.compile(r'@import "([^"]+)";')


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


def stage_sources() -> tuple[dict[str, str], str]:
    """The stage's own modules and styles, for a page that plays a recording offline.

    Relative imports become bare names, which an import map can point at inline copies.
    """
    modules = {}
    for path in [*(ASSETS / "core").rglob("*.js"), *(ASSETS / "explore").rglob("*.js")]:
        name = path.relative_to(ASSETS).as_posix()
        modules[name] = _with_bare_imports(path.read_text(encoding="utf-8"), name)
    return modules, _inlined(ASSETS / "palette.css") + _inlined(ASSETS / "explore" / "stage.css")


def _inlined(sheet: Path) -> str:
    text = sheet.read_text(encoding="utf-8")
    return _SHEET.sub(lambda match: _inlined(sheet.parent / match[1]), text)


def _with_bare_imports(source: str, name: str) -> str:
    def bare(match: re.Match[str]) -> str:
        return f'{match[1]}{posixpath.normpath(f"{posixpath.dirname(name)}/{match[2]}")}"'

    return _IMPORT.sub(bare, source)

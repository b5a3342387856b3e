"""The run on its map. The browser gets the whole recording, so playing costs the server nothing."""

import base64
from typing import Any

import numpy as np

from ssmfas.plots.theory_timeline import MARGINS
from ssmfas.runs import Scene
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace
from ssmfas.teaching.theory.wording import percent, span
from ssmfas.ui.component import mount_view
from ssmfas.ui.live.map_picture import map_picture
from ssmfas.ui.visitor import open_in_explore

_LEVELS = 127  # a byte holds a trail's strength, and above it whether the trail offends


def player(trace: Trace, finding: Finding, chart_key: str) -> None:
    """Its cursor moves over the chart in the container with that key."""
    data = {
        "chart": f".st-key-{chart_key}",
        "margins": MARGINS,
        "recording": recording(trace, finding),
    }
    t = mount_view("theory", "theory/player.js", "theory_player", data, ["explore"]).get("explore")
    if isinstance(t, dict) and t.get("t") in range(trace.end + 1):
        open_in_explore(Scene(trace.run, int(t["t"])))


def recording(trace: Trace, finding: Finding) -> dict[str, Any]:
    problem = trace.run.problem
    picture = map_picture(problem)
    trails = np.rint(_LEVELS * trace.pheromone / trace.pheromone.max()).astype(np.uint8)
    if finding.offenders is not None:
        trails[finding.offenders] += _LEVELS + 1
    return {
        "map": {
            "labels": picture["labels"],
            "credit": picture["credit"],
            "xy": _flat(picture["xy"]),
            "extent": _flat(picture["extent"]),
            "land": [_flat(ring) for ring in picture["land"]],
        },
        "end": trace.end,
        "found": trace.found,
        "edges": trace.edges.tolist(),
        "optimal": trace.optimal.tolist(),
        "trails": base64.b64encode(trails.tobytes()).decode(),
        "bestTours": trace.best_tours[: trace.found].tolist(),
        "readings": _readings(trace, finding),
    }


def _flat(points: np.ndarray) -> list[float]:
    return points.astype(float).ravel().round(4).tolist()


def _readings(trace: Trace, finding: Finding) -> dict[str, list[str]]:
    """The chart's values in words, by t."""
    if finding.observed:
        return {
            name: ["none yet" if np.isnan(share) else percent(share) for share in shares]
            for name, shares in finding.observed.items()
        }
    groups = {"Optimal edges": trace.on_optimal, "Other edges": trace.on_others}
    return {
        name: [f"{span(row.min(), row.max())} τmax" for row in trails / trace.tau_max]
        for name, trails in groups.items()
    }

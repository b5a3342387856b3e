"""The run on its map. The browser gets the whole recording, so playing costs the server nothing."""

import base64

import numpy as np

from ssmfas.plots.theory_timeline import MARGINS
from ssmfas.runs import Scene
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace
from ssmfas.teaching.theory.wording import percent, span
from ssmfas.ui.live import wire
from ssmfas.ui.live.component import mount_view
from ssmfas.ui.live.map_picture import map_picture
from ssmfas.ui.live.protocol import Bytes, Cities, MapPicture, Message
from ssmfas.ui.visitor import open_in_explore

_LEVELS = 127


class TheoryRun(Message):
    map: MapPicture
    end: int
    found: int | None
    edges: Cities
    optimal: Bytes
    trails: Bytes  # by t and edge: a trail's strength, and in the top bit whether it offends
    best_tours: Cities
    readings: dict[str, list[str]]


def player(trace: Trace, finding: Finding, chart_key: str) -> None:
    """Its cursor moves over the chart in the container with that key."""
    options = {"chart": f".st-key-{chart_key}", "margins": MARGINS, "panels": []}
    run = base64.b64encode(wire.encode(_recording(trace, finding))).decode()
    asked = mount_view("theory/player.js", "theory_player", {"options": options, "recording": run})
    if isinstance(asked, dict) and asked.get("t") in range(trace.end + 1):
        open_in_explore(Scene(trace.run, int(asked["t"])))


def _recording(trace: Trace, finding: Finding) -> TheoryRun:
    trails = np.rint(_LEVELS * trace.pheromone / trace.pheromone.max()).astype(np.uint8)
    if finding.offenders is not None:
        trails[finding.offenders] += _LEVELS + 1
    return TheoryRun(
        map=map_picture(trace.run.problem),
        end=trace.end,
        found=trace.found,
        edges=trace.edges,
        optimal=trace.optimal,
        trails=trails,
        best_tours=trace.best_tours[: trace.found],
        readings=_readings(trace, finding),
    )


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

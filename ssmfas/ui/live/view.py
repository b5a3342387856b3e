"""What a stage is looking at, which decides what its frames must carry."""

from dataclasses import dataclass, replace
from typing import Any

from ssmfas.errors import InputError

Edge = tuple[int, int]


@dataclass(frozen=True)
class View:
    source: str = "total"
    """The pheromone panel shows τ ("total"), or one deposit: "ants" or "slime"."""
    trails: bool = False
    walk: bool = False
    """At walking speed a frame also carries one ant's local search, move by move."""
    inspect: str = ""
    """The open inspector: "choice", "moves", "edge", "flux", "trends", or none."""
    ant: int = 0
    hop: int = 0
    edge: Edge | None = None

    def updated(self, values: dict[str, Any]) -> "View":
        return replace(
            self,
            source=str(values.get("source", self.source)),
            trails=bool(values.get("trails", self.trails)),
            walk=bool(values.get("walk", self.walk)),
            inspect=str(values.get("inspect", self.inspect)),
            ant=max(0, int(values.get("ant", self.ant))),
            hop=max(0, int(values.get("hop", self.hop))),
            edge=as_edge(values["edge"]) if values.get("edge") else None,
        )


def as_edge(pair: Any) -> Edge:
    i, j = sorted(map(int, pair))
    if i < 0 or i == j:
        raise InputError("An edge joins two different cities.")
    return i, j

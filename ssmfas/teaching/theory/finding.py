"""What holding a statement against a run gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

Outcome = Literal["holds", "fails", "vacuous", "undecided"]


@dataclass(frozen=True)
class Assumption:
    needs: str
    met: bool
    evidence: str


@dataclass(frozen=True, eq=False)
class Finding:
    outcome: Outcome
    summary: str
    assumptions: Sequence[Assumption]
    numbers: Mapping[str, str] = field(default_factory=dict)
    """The statement's symbols, with their values in this run."""
    bounds: Mapping[str, np.ndarray] = field(default_factory=dict)
    """What the paper predicts, by t; NaN where it says nothing."""
    observed: Mapping[str, np.ndarray] = field(default_factory=dict)
    """What happened, by t, where that is not the pheromone itself."""
    deadline: float | None = None
    """t* + t₀."""
    offenders: np.ndarray | None = None
    """By t and edge: which trails contradict the statement."""

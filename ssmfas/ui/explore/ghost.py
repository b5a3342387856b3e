"""The run that a slider replaced. It goes on for a stretch, on the same random numbers."""

import time
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

import numpy as np

from ssmfas.runs import Run
from ssmfas.runs.replay import Moment, Replay
from ssmfas.runs.run import MOST_ITERATIONS, edits_until

MAX_STRETCH = 50
SAME_MOVE = 10  # a slider moved again within this many iterations is still being set


@dataclass(frozen=True, eq=False)
class Ghost:
    unchanged: Run
    changed: Run
    name: str
    start: int
    """Where the two runs part."""
    moved: int
    """Where the slider was last moved. The runs are compared from there to `stop` at most."""
    created: float = field(default_factory=time.monotonic)
    number: int = field(default_factory=count(1).__next__)

    @property
    def runs(self) -> tuple[Run, Run]:
        return self.unchanged, self.changed

    @cached_property
    def stop(self) -> int:
        """Never past an edit of the map, after which lengths would not compare."""
        edits = [t for run in self.runs for t, _ in edits_until(run) if t > self.moved]
        return min([self.moved + MAX_STRETCH, MOST_ITERATIONS, *edits])


def ghost_after(earlier: Ghost | None, old: Run, new: Run, name: str, t: int) -> Ghost | None:
    """The ghost once the slider `name`, moved at iteration t, has made `new` of `old`."""
    start = t
    if earlier and earlier.name == name and earlier.moved <= t <= earlier.start + SAME_MOVE:
        old, start = earlier.unchanged, earlier.start
    if old.params_at(t) == new.params_at(t) or t >= MOST_ITERATIONS:
        return None
    return Ghost(old, new, name, start, t)


class Stretch:
    """One of the two runs, played ahead of the run on screen."""

    def __init__(self, run: Run, shown: Replay) -> None:
        self._replay = shown.following(run)
        self._replay.keeps_checkpoints = False  # nobody rewinds it
        self._first: Moment | None = None

    def play(self, t: int, deadline: float) -> bool:
        """False if the time ran out before t. Ask for each iteration after the move in turn."""
        is_there = self._replay.seek(t, deadline)
        if is_there and self._first is None:
            self._first = self._replay.now
        return is_there

    @property
    def first(self) -> Moment:
        """The first iteration after the slider's move."""
        assert self._first is not None
        return self._first

    @property
    def last(self) -> Moment:
        return self._replay.now

    def rows(self, since: int, until: int) -> np.ndarray:
        return self._replay.history.rows[since:until]

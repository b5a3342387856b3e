"""The run that a slider replaced. It goes on for a stretch, on the same random numbers."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

import numpy as np

from ssmfas.runs import Run, SetParams
from ssmfas.runs.replay import Moment, Replay
from ssmfas.runs.run import MOST_ITERATIONS
from ssmfas.solver.cost import step_seconds

MAX_STRETCH = 50
MIN_STRETCH = 3
STRETCH_SECONDS = 0.3  # for both runs, by estimate, so that the answer comes soon on any map
SAME_MOVE = 10  # a slider moved again within this many iterations is still being set


@dataclass(frozen=True, eq=False)
class Ghost:
    unchanged: Run
    changed: Run
    name: str
    start: int
    """Where the two runs part."""
    moved: int
    """Where the slider was last moved. The runs are compared from there to `stop`."""
    crowd: int
    """How many visitors are moving sliders. In a class, each gets a shorter stretch."""
    number: int = field(default_factory=count(1).__next__)

    @property
    def runs(self) -> tuple[Run, Run]:
        return self.unchanged, self.changed

    @cached_property
    def stop(self) -> int:
        """Never past an edit of the map, after which lengths would not compare."""
        size = self.changed.problem.size
        seconds = sum(step_seconds(size, run.params_at(self.moved)) for run in self.runs)
        budget = STRETCH_SECONDS / max(1, self.crowd / 2)
        stretch = np.clip(budget // seconds, MIN_STRETCH, MAX_STRETCH)
        edits = [
            t
            for run in self.runs
            for t, change in run.changes
            if t > self.moved and not isinstance(change, SetParams)
        ]
        return min([self.moved + int(stretch), MOST_ITERATIONS, *edits])


def ghost_after(
    earlier: Ghost | None, old: Run, new: Run, name: str, t: int, crowd: int
) -> Ghost | None:
    """The ghost once the slider `name`, moved at iteration t, has made `new` of `old`."""
    start = t
    if earlier and earlier.name == name and earlier.moved <= t <= earlier.start + SAME_MOVE:
        old, start = earlier.unchanged, earlier.start
    if old.params_at(t) == new.params_at(t) or t >= MOST_ITERATIONS:
        return None
    return Ghost(old, new, name, start, t, crowd)


class Stretch:
    """One of the two runs, played ahead to the ghost's stop."""

    def __init__(self, ghost: Ghost, run: Run, shown: Replay) -> None:
        self._ghost = ghost
        self._replay = shown.following(run)
        self._replay.stride = 2 * MOST_ITERATIONS  # nobody rewinds it, so it needs no checkpoints
        self._first: Moment | None = None

    def play(self, deadline: float) -> bool:
        """False if the time ran out before the stop."""
        if self._first is None:
            if not self._replay.seek(self._ghost.moved + 1, deadline):
                return False
            self._first = self._replay.now
        return self._replay.seek(self._ghost.stop, deadline)

    @property
    def first(self) -> Moment:
        """The first iteration after the slider's move."""
        assert self._first is not None
        return self._first

    @property
    def last(self) -> Moment:
        return self._replay.now

    def rows(self, since: int) -> np.ndarray:
        """The history of the iterations after `since`, as far as it is known."""
        return self._replay.history.rows[since : self._ghost.stop]

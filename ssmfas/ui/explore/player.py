"""The solvers behind a scene. They are a cache: the scene alone can rebuild them."""

import operator
import time

from ssmfas.runs import Run, Scene
from ssmfas.runs.replay import Replay
from ssmfas.runs.run import FEWEST_CITIES
from ssmfas.ui.explore.effect import EffectMeter
from ssmfas.ui.explore.ghost import Ghost
from ssmfas.ui.explore.protocol import Effect


class Player:
    def __init__(self) -> None:
        self.replays: list[Replay] = []
        self._meter: EffectMeter | None = None

    def catch_up(self, scene: Scene, deadline: float) -> bool:
        """Bring every run to the scene's iteration. False if the time ran out first."""
        self._follow(scene)
        return all(replay.seek(scene.iteration, deadline) for replay in self.replays)

    def advance(self, start: int, goal: int, deadline: float) -> int:
        """Step all runs together, at least once. Returns the iteration reached."""
        t = start
        while self.replays and t < goal and (t == start or time.monotonic() < deadline):
            t += 1
            for replay in self.replays:
                replay.seek(t)
        return t

    def effect(self, ghost: Ghost, deadline: float) -> Effect:
        if not self._meter or self._meter.ghost is not ghost:
            self._meter = EffectMeter(ghost, self.replays[0])
        return self._meter.measure(deadline)

    def _follow(self, scene: Scene) -> None:
        known = [replay.run for replay in self.replays]
        if len(known) == len(scene.runs) and all(map(operator.is_, known, scene.runs)):
            return
        self._meter = None
        if any(run.problem_at(0).size < FEWEST_CITIES for run in scene.runs):
            self.replays = []
        else:
            self.replays = [self._replay_of(run, lane) for lane, run in enumerate(scene.runs)]

    def _replay_of(self, run: Run, lane: int) -> Replay:
        if not self.replays:
            return Replay(run)
        own = self.replays[min(lane, len(self.replays) - 1)]
        nearest = next((replay for replay in self.replays if replay.run is run), own)
        return nearest.following(run)

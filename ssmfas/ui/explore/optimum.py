"""Proves optima, or bounds them, in the background: one low-priority process for all visitors.

The map that has had the shortest turn goes first, and interrupts one that has had a longer turn.
So a new map soon has a bound, and an easy proof does not wait for a hopeless one.
"""

import bisect
import copy
import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ssmfas.bounds import Bound
from ssmfas.bounds.worker import Worker, WorkerLostError
from ssmfas.maps import Problem
from ssmfas.maps.limits import MIN_CITIES

SECONDS = 60.0
MAX_WAITING = 64
MAX_CACHED = 256
# A search that has run this long gives way to those that have not. It later starts again.
_TURN_SECONDS = (1.0, 10.0)
_IDLE_SECONDS = 60.0

_log = logging.getLogger(__name__)

Callback = Callable[[Bound], object]


class Job:
    """One visitor's interest in one map. `result` is the best bound so far, or None."""

    def __init__(self, service: "Service", digest: str, on_result: Callback | None) -> None:
        self.digest = digest
        self.result: Bound | None = None
        self._service = service
        self._on_result = on_result
        self._done = threading.Event()

    @property
    def done(self) -> bool:
        """Whether the result is final: proved, out of time, cancelled or failed."""
        return self._done.is_set()

    def wait(self, timeout: float | None = None) -> bool:
        """Blocks until the job is done, and returns whether it is."""
        return self._done.wait(timeout)

    def cancel(self) -> None:
        """Ends the callbacks, and the work too unless another job wants the same map."""
        self._service._cancel(self)

    def _notify(self, bound: Bound) -> None:
        try:
            if on_result := self._on_result:
                on_result(bound)
        except Exception as error:  # This thread serves other visitors too.
            _log.warning("A bound could not be shown: %r", error)

    def _finish(self) -> None:
        self._on_result = None
        self._done.set()


@dataclass(eq=False)
class _Task:
    """The work on one map."""

    problem: Problem
    digest: str
    result: Bound | None
    jobs: list[Job] = field(default_factory=list)
    turns: int = 0  # How many of _TURN_SECONDS one of its searches has outlasted.
    seconds_used: float = 0.0


class Service:
    def __init__(self, seconds: float = SECONDS, niceness: int = 19) -> None:
        self._seconds = seconds
        self._niceness = niceness
        self._tasks: dict[str, _Task] = {}
        # By digest, the least recently used first: a result, and whether its search ended.
        self._cache: dict[str, tuple[Bound, bool]] = {}
        self._changed = threading.Condition()
        self._serving = False
        self._worker: Worker | None = None

    def request(
        self, problem: Problem, on_result: Callback | None = None, *, replaces: Job | None = None
    ) -> Job:
        """Returns at once. A result that is already known is in `job.result`, with no callback.

        Args:
            problem: The map. One with too few cities for a tour gets no result.
            on_result: Called with each better bound, on the service's thread. It must be quick.
            replaces: The visitor's job for the previous map, which is cancelled.
        """
        job = Job(self, problem.digest, on_result)
        with self._changed:
            job.result, final = self._cache.get(job.digest, (None, False))
            if job.result:
                self._remember(job.digest, job.result, final)
            if final or problem.size < MIN_CITIES:
                job._finish()
            else:
                # A copy leaves the N×N distances behind, unless the map is made of them.
                task = _Task(copy.copy(problem), job.digest, job.result)
                task = self._tasks.setdefault(job.digest, task)
                task.jobs.append(job)
                job.result = task.result
            if replaces:
                replaces.cancel()
            if len(self._tasks) > MAX_WAITING:
                self._end(max(self._tasks.values(), key=lambda task: task.turns))
            if self._tasks and not self._serving:
                threading.Thread(target=self._serve, name="optimum", daemon=True).start()
                self._serving = True
            self._changed.notify()
        return job

    def _cancel(self, job: Job) -> None:
        with self._changed:
            job._finish()
            task = self._tasks.get(job.digest)
            if task and job in task.jobs:
                task.jobs.remove(job)
                if not task.jobs:
                    self._end(task)

    def _serve(self) -> None:
        while self._wait_for_work():
            try:
                if not (self._worker and self._worker.alive):
                    self._close_worker()
                    self._worker = Worker(self._niceness)
                    # The map is chosen afterwards, so quick edits do not restart the process.
                    self._worker.warm_up()
            except (OSError, WorkerLostError):
                with self._changed:
                    for task in list(self._tasks.values()):
                        self._end(task)
            else:
                self._run_next(self._worker)

    def _wait_for_work(self) -> bool:
        with self._changed:
            if not self._changed.wait_for(lambda: self._tasks, _IDLE_SECONDS):
                self._close_worker()
                self._serving = False
            return self._serving

    def _close_worker(self) -> None:
        if self._worker:
            self._worker.close()
        self._worker = None

    def _run_next(self, worker: Worker) -> None:
        with self._changed:
            if not self._tasks:
                return
            task = min(self._tasks.values(), key=lambda task: task.turns)
        started = time.monotonic()
        interrupted = False

        def give_way() -> bool:
            nonlocal interrupted
            with self._changed:
                if task.result:
                    turns = bisect.bisect(_TURN_SECONDS, time.monotonic() - started)
                    task.turns = max(task.turns, turns)
                overtaken = any(other.turns < task.turns for other in self._tasks.values())
                interrupted = overtaken or not task.jobs
            return interrupted

        failed = False
        try:
            for bound in worker.search(task.problem, self._seconds, give_way):
                self._publish(task, bound)
        except WorkerLostError:
            failed = True
        with self._changed:
            task.seconds_used += time.monotonic() - started
            final = not (interrupted or failed) or bool(task.result and task.result.proved)
            if final and task.result:
                self._remember(task.digest, task.result, True)
            # On a busy server, a search must not start again for ever.
            if final or failed or task.seconds_used > 2 * self._seconds:
                self._end(task)

    def _publish(self, task: _Task, bound: Bound) -> None:
        with self._changed:
            if not task.jobs or (
                task.result and bound.length <= task.result.length and not bound.proved
            ):
                return
            task.result = bound
            self._remember(task.digest, bound, bound.proved)
            jobs = list(task.jobs)
            for job in jobs:
                job.result = bound
        for job in jobs:
            job._notify(bound)

    def _remember(self, digest: str, bound: Bound, final: bool) -> None:
        self._cache.pop(digest, None)
        self._cache[digest] = bound, final
        if len(self._cache) > MAX_CACHED:
            del self._cache[next(iter(self._cache))]

    def _end(self, task: _Task) -> None:
        if self._tasks.get(task.digest) is task:
            del self._tasks[task.digest]
        while task.jobs:
            task.jobs.pop()._finish()


request = Service().request

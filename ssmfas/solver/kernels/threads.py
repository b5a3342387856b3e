"""Shares one step's work between the calling thread and the process's one thread pool."""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Semaphore
from typing import Any, TypeVar

T = TypeVar("T")


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


_POOL = ThreadPoolExecutor(max(1, (os.cpu_count() or 1) - 1), thread_name_prefix="ssmfas")


class ThreadTeam:
    """At most `threads` threads, the caller's included.

    The caller does every job that no helper has begun, so a busy pool never holds it up.
    """

    def __init__(self, threads: int = 1) -> None:
        self._threads = threads
        if threads > 1:
            self._jobs: deque[_Job] = deque()
            self._free_helpers = Semaphore(threads - 1)

    def start(self, work: Callable[[], T]) -> Callable[[], T]:
        """Offers `work` to a helper. Call what is returned to have it done and get its result."""
        if self._threads == 1:
            return work
        job = _Job(work)
        self._jobs.append(job)
        if self._free_helpers.acquire(blocking=False):
            _POOL.submit(self._help)
        return job.result

    def share(self, work: Callable[[int, int], None], count: int) -> None:
        """Calls `work(first, last)` on slices that cover range(count)."""
        if self._threads == 1:
            work(0, count)
            return
        # Slices shrink towards the end, so that all threads finish together.
        jobs, first = [], 0
        while first < count:
            last = first + max(1, (count - first) // (self._threads + 1))
            jobs.append(_Job(partial(work, first, last)))
            first = last
        self._jobs.extend(jobs)
        while self._free_helpers.acquire(blocking=False) and self._add_helper():
            pass
        for job in jobs:
            job.attempt()
        for job in jobs:
            job.result()

    def _add_helper(self) -> bool:
        _POOL.submit(self._help)
        return bool(self._jobs)

    def _help(self) -> None:
        with suppress(IndexError):
            while True:
                self._jobs.popleft().attempt()
        self._free_helpers.release()


class _Job:
    """Work that is done once, by the first thread to attempt it."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._unclaimed = [work]
        self._outcome: Future[Any] = Future()

    def attempt(self) -> None:
        try:
            work = self._unclaimed.pop()
        except IndexError:
            return
        try:
            self._outcome.set_result(work())
        except Exception as error:
            self._outcome.set_exception(error)

    def result(self) -> Any:
        self.attempt()
        return self._outcome.result()

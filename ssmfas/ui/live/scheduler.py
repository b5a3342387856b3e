"""The threads that compute for all visitors.

A visitor has one job in a queue at a time, and a job is a short slice of work, so visitors take
turns. Expensive runs have their own low-priority workers and never hold up the rest.
"""

import asyncio
import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ssmfas.errors import InputError
from ssmfas.solver.kernels.threads import usable_cores

T = TypeVar("T")

SHARE_VARIABLE = "SSMFAS_VISITOR_CPU"
# A visitor who has lately used more than this much of a core's time counts as heavy.
GREEDY_SECONDS = 0.5
FORGIVEN_PER_SECOND = 0.25


def _yield_to_others() -> None:
    if sys.platform == "linux":  # elsewhere a priority belongs to the whole process
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


LIGHT = ThreadPoolExecutor(min(usable_cores(), 4), "ssmfas-stage")
HEAVY = ThreadPoolExecutor(max(2, usable_cores()), "ssmfas-heavy", initializer=_yield_to_others)


def visitor_share() -> float:
    """How much of one core the host lets a visitor's stage use, from 0.01 to 1."""
    percent = os.environ.get(SHARE_VARIABLE, "").strip() or "100"
    if not (percent.isdecimal() and len(percent) <= 3 and 1 <= int(percent) <= 100):
        raise InputError(f"{SHARE_VARIABLE} must be a percentage from 1 to 100, not {percent!r}.")
    return int(percent) / 100


class FairScheduler:
    """One visitor's turns at the workers."""

    def __init__(self) -> None:
        self._share = visitor_share()
        self._used = 0.0
        self._counted = self._next = time.monotonic()

    @property
    def is_greedy(self) -> bool:
        return self._used > GREEDY_SECONDS

    async def run(self, job: Callable[[], T], heavy: bool) -> T:
        if (rest := self._next - time.monotonic()) > 0:
            await asyncio.sleep(rest)
        self._forgive()
        workers = HEAVY if heavy or self.is_greedy else LIGHT
        return await asyncio.wrap_future(workers.submit(self._charged, job))

    def _charged(self, job: Callable[[], T]) -> T:
        began, clock = time.monotonic(), time.thread_time()
        result = job()
        cost = time.thread_time() - clock
        self._used = min(self._used + cost, 2 * GREEDY_SECONDS)
        self._next = began + cost / self._share
        return result

    def _forgive(self) -> None:
        now = time.monotonic()
        self._used = max(0.0, self._used - FORGIVEN_PER_SECOND * (now - self._counted))
        self._counted = now

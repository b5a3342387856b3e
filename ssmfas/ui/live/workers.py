"""The threads that compute for all visitors.

A visitor has one job in a queue at a time, and a job is a short slice of work, so visitors take
turns. Expensive runs have their own low-priority workers and never hold up the rest.
"""

import contextlib
import functools
import os
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor

from ssmfas.solver import warm_up

CORES = os.cpu_count() or 1


def _yield_to_others() -> None:
    if sys.platform == "linux":  # elsewhere a priority belongs to the whole process
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


LIGHT = ThreadPoolExecutor(min(CORES, 4), "ssmfas-stage")
HEAVY = ThreadPoolExecutor(max(1, CORES // 2), "ssmfas-heavy", initializer=_yield_to_others)


@functools.cache
def getting_ready() -> Future[None]:
    """Starts compiling or loading the solver's kernels, the first time it is called."""
    return LIGHT.submit(warm_up)

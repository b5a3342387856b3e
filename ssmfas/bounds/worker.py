"""Runs the search in a process of its own, because HiGHS cannot be interrupted in any other way.

It is a plain subprocess: `multiprocessing` would run the parent's main script again. The two talk
in pickles over pipes. When the parent ends, however it ends, a pipe closes and the child exits.
"""

import contextlib
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from numbers import Real
from pathlib import Path
from typing import BinaryIO

from ssmfas.bounds.result import Bound
from ssmfas.errors import InputError
from ssmfas.maps import Problem
from ssmfas.maps.limits import check_size

_POLL_SECONDS = 0.05
_OVERTIME_SECONDS = 2.0  # For the process to start, and for HiGHS to notice its time limit.
_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class WorkerLostError(RuntimeError):
    """The search's process could not start, or died."""


_Replies = queue.SimpleQueue[Bound | WorkerLostError | None]


def lower_bound(
    problem: Problem, seconds: float = 30.0, cancel: threading.Event | None = None
) -> Bound:
    """The optimum and its tour if they can be proved in time, and otherwise a lower bound.

    Args:
        problem: The map.
        seconds: The time limit. `math.inf` is none.
        cancel: Set it, from any thread, to get the best bound so far at once.
    """
    last = Bound(0.0)
    for bound in follow_search(problem, seconds, cancel.is_set if cancel else lambda: False):
        last = bound
    return last


def follow_search(problem: Problem, seconds: float, stop: Callable[[], bool]) -> Iterator[Bound]:
    """Each better bound of one search, from a process that ends with it."""
    if not isinstance(problem, Problem):
        raise InputError("A bound needs a map. Make one with read or Problem.from_coordinates.")
    check_size(problem.size)
    if not (isinstance(seconds, Real) and seconds > 0):
        raise InputError(f"seconds must be a positive number, not {seconds!r}.")
    if proof := known_proof(problem):
        yield proof
        return
    with contextlib.closing(Worker()) as worker:
        yield from worker.search(problem, float(seconds), stop)


def known_proof(problem: Problem) -> Bound | None:
    """For the maps that come with a shortest tour, and those small enough to need no search."""
    tour = problem.optimal_tour
    return Bound(problem.optimum or 0.0, True, tour) if tour else None


class Worker:
    """The parent's handle on a process that does one search at a time, and starts when needed."""

    def __init__(self, niceness: int = 0) -> None:
        self._niceness = niceness
        self.process: subprocess.Popen[bytes] | None = None

    def warm_up(self) -> None:
        """Waits until the process has imported what a search needs, or has failed to."""
        triangle = Problem.from_coordinates([(0, 0), (0, 1), (1, 0)])
        with contextlib.suppress(WorkerLostError):
            list(self.search(triangle, math.inf, lambda: False))

    def search(self, problem: Problem, seconds: float, stop: Callable[[], bool]) -> Iterator[Bound]:
        """Each better bound. If `stop()` turns true, the search ends and the process with it."""
        self.process = self.process or _start(self._niceness)
        replies: _Replies = queue.SimpleQueue()
        arguments = self.process, (problem, seconds), replies
        threading.Thread(target=_exchange, args=arguments, daemon=True).start()
        deadline = time.monotonic() + seconds + _OVERTIME_SECONDS
        answered = False
        while not stop() and not (answered and replies.empty() and time.monotonic() > deadline):
            try:
                reply = replies.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if reply is None:
                return
            if isinstance(reply, WorkerLostError):
                self.close()
                raise reply
            answered = True
            yield reply
        self.close()

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            for pipe in filter(None, (process.stdin, process.stdout)):
                with contextlib.suppress(OSError):
                    pipe.close()
            process.wait()


def _start(niceness: int) -> subprocess.Popen[bytes]:
    path = os.pathsep.join([*filter(None, sys.path), str(Path(__file__).parents[2])])
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | (subprocess.IDLE_PRIORITY_CLASS * (niceness > 0))
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as worker; worker.serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **dict.fromkeys(_THREAD_SETTINGS, "1"), "PYTHONPATH": path},
            creationflags=flags,
        )
    except OSError as error:
        raise WorkerLostError(f"The search for a bound could not start: {error}") from error
    if niceness and sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, niceness)
    return process


def _exchange(
    process: subprocess.Popen[bytes], task: tuple[Problem, float], replies: _Replies
) -> None:
    assert process.stdin and process.stdout
    try:
        # Protocol 5 writes a large matrix without copying it.
        pickle.dump(task, process.stdin, protocol=5)
        process.stdin.flush()
        while bound := pickle.load(process.stdout):
            replies.put(bound)
        replies.put(None)
    except Exception:  # A broken pickle can raise nearly anything.
        message = "The search for a bound ended early. It may have run out of memory."
        replies.put(WorkerLostError(message))


def serve() -> None:
    """The child's whole life."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle.
    # Private copies of the pipes, because HiGHS sometimes prints.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):
        os.dup2(nowhere, stream)
    tasks: queue.SimpleQueue[tuple[Problem, float]] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(incoming, tasks), daemon=True).start()
    try:
        from ssmfas.bounds.search import rising_bounds

        while True:
            for bound in rising_bounds(*tasks.get()):
                pickle.dump(bound, outgoing)
                outgoing.flush()
            pickle.dump(None, outgoing)
            outgoing.flush()
    finally:
        os._exit(1)


def _receive(incoming: BinaryIO, tasks: "queue.SimpleQueue[tuple[Problem, float]]") -> None:
    """Runs beside the search, so that the parent's end is noticed in the middle of one."""
    with contextlib.suppress(Exception):
        while True:
            tasks.put(pickle.load(incoming))
    os._exit(0)

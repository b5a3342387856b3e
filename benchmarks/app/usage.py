"""What a server uses, with its experiments' workers."""

import contextlib
import time

import psutil


def family(pid: int) -> list[psutil.Process]:
    parent = psutil.Process(pid)
    return [parent, *parent.children(recursive=True)]


def megabytes(pid: int) -> float:
    total = 0
    for process in family(pid):
        with contextlib.suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 2**20


class CpuMeter:
    """The server's own process, in percent of one core since the meter was made."""

    def __init__(self, pid: int) -> None:
        self._process = psutil.Process(pid)
        self._start = self._read()

    def percent(self) -> float:
        (used, now), (used_before, before) = self._read(), self._start
        return 100 * (used - used_before) / (now - before)

    def _read(self) -> tuple[float, float]:
        return sum(self._process.cpu_times()[:2]), time.monotonic()

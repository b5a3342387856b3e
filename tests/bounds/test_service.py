import math
import os
import queue
import select
import signal
import subprocess
import sys
import time

import pytest

from ssmfas import Bound, read
from ssmfas.bounds.worker import Worker
from ssmfas.ui.explore import optimum
from ssmfas.ui.explore.optimum import Service

PATIENCE = 120
HOPELESS = "random-600"  # The bound is quick, and the proof is out of reach.


@pytest.fixture
def service():
    service = Service(math.inf, niceness=0)
    yield service
    with service._changed:
        for task in list(service._tasks.values()):
            service._end(task)
    if service._worker:
        service._worker.process.kill()


class ScriptedWorker:
    """Stands in for the process: gives a bound at once, and a proof if the map is small."""

    alive = True

    def __init__(self):
        self.searched = []
        self.ready = queue.SimpleQueue()

    def warm_up(self):
        self.ready.get(timeout=PATIENCE)

    def search(self, problem, seconds, stop):
        self.searched.append(problem.size)
        yield Bound(1.0)
        if problem.size < 100:
            yield Bound(2.0, True, tuple(range(problem.size)))
            return
        while not stop():
            time.sleep(0.001)

    def close(self):
        pass


@pytest.fixture
def scripted(monkeypatch):
    worker = ScriptedWorker()
    monkeypatch.setattr(optimum, "Worker", lambda niceness: worker)
    monkeypatch.setattr(optimum, "_TURN_SECONDS", (0.0,))
    return worker, Service()


def test_a_new_map_interrupts_a_long_proof(service):
    heard = queue.SimpleQueue()
    long = service.request(read(HOPELESS), heard.put)
    assert not heard.get(timeout=PATIENCE).proved
    problem, results = read("random-50"), []
    short = service.request(problem, results.append)
    assert short.wait(PATIENCE)
    assert (results[0].proved, results[-1].proved, long.done) == (False, True, False)
    assert short.result.length == problem.tour_length(short.result.tour)
    long.cancel()
    assert long.done and long.result.length > 0


def test_cancel_ends_the_process_in_the_middle_of_a_proof(service):
    heard = queue.SimpleQueue()
    job = service.request(read(HOPELESS), heard.put)
    heard.get(timeout=PATIENCE)
    process = service._worker.process
    job.cancel()
    assert process.wait(PATIENCE) != 0


def test_a_crash_gives_no_result_and_the_next_map_is_served(service, monkeypatch, capfd):
    search = Worker.search

    def crashing(self, problem, seconds, stop):
        if problem.size == 33:
            self.process.kill()
        return search(self, problem, seconds, stop)

    monkeypatch.setattr(Worker, "search", crashing)
    lost, served = service.request(read("random-33")), service.request(read("random-20"))
    assert lost.wait(PATIENCE) and served.wait(PATIENCE)
    assert (lost.result, served.result.proved, capfd.readouterr().err) == (None, True, "")


def test_a_process_that_cannot_start_gives_no_result(service, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    job = service.request(read("random-20"))
    assert job.wait(PATIENCE) and job.result is None


def test_quick_edits_leave_only_the_last_map(scripted):
    worker, service = scripted
    job = None
    for size in range(20, 40):
        job = service.request(read(f"random-{size}"), replaces=job)
    worker.ready.put(True)
    assert job.wait(PATIENCE)
    assert worker.searched == [39]


def test_every_map_has_a_bound_before_a_proof_goes_on(scripted):
    worker, service = scripted
    jobs = [service.request(read(f"random-{size}")) for size in (101, 102, 103, 20)]
    worker.ready.put(True)
    assert jobs[-1].wait(PATIENCE)
    assert worker.searched[:4] == [101, 102, 103, 20]
    assert [job.result.proved for job in jobs] == [False, False, False, True]
    for job in jobs:
        job.cancel()


def test_visitors_share_one_search_whatever_the_others_do(scripted, monkeypatch):
    monkeypatch.setattr(optimum, "MAX_CACHED", 2)
    worker, service = scripted
    heard, unheard = [], []
    leaving = service.request(read("random-20"), unheard.append)
    service.request(read("random-20"), lambda bound: 1 / 0)
    staying = service.request(read("random-20"), heard.append)
    leaving.cancel()
    worker.ready.put(True)
    assert staying.wait(PATIENCE)
    assert ([bound.proved for bound in heard], unheard) == ([False, True], [])
    late = service.request(read("random-20"))
    assert (late.done, late.result) == (True, staying.result)
    for size in (21, 20, 22, 20, 21):
        assert service.request(read(f"random-{size}")).wait(PATIENCE)
    assert worker.searched == [20, 21, 22, 21]


def test_the_waiting_maps_are_limited(scripted, monkeypatch):
    monkeypatch.setattr(optimum, "MAX_WAITING", 2)
    worker, service = scripted
    jobs = [service.request(read(f"random-{size}")) for size in (20, 21, 22)]
    assert [job.done for job in jobs] == [True, False, False]
    worker.ready.put(True)


def test_a_map_without_a_tour_gets_no_result(service):
    job = service.request(read("empty"))
    assert (job.done, job.result) == (True, None)


# The worker inherits the write end of a pipe, so that pipe closes only when the worker is gone.
SERVER = f"""
import functools, signal, subprocess, time
from ssmfas import read
from ssmfas.ui.explore.optimum import Service
subprocess.Popen = functools.partial(subprocess.Popen, close_fds=False)
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    Service(float("inf"), 0).request(read("{HOPELESS}"), lambda bound: print("bound", flush=True))
    time.sleep({PATIENCE})
except KeyboardInterrupt:
    pass
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("ending", ["kill -9", "Ctrl+C"])
def test_the_process_ends_silently_with_the_server(ending):
    watched, held = os.pipe()
    with subprocess.Popen(
        [
            sys.executable,
            "-c",
            SERVER,
        ],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        pass_fds=[held],
        process_group=0,
    ) as server:
        os.close(held)
        assert server.stdout.readline() == b"bound\n"
        if ending == "Ctrl+C":
            os.killpg(server.pid, signal.SIGINT)
        else:
            server.kill()
        assert server.communicate(timeout=PATIENCE)[1] == b""
    assert select.select([watched], [], [], PATIENCE)[0]
    os.close(watched)

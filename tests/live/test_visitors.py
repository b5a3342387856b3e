"""Several visitors on one real server."""

import asyncio
import re
import threading

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.runs import SetParams
from ssmfas.ui.live import scheduler
from tests.light_client import LightClient
from tests.serving import running_app


def test_visitors_keep_apart_and_one_who_leaves_is_forgotten():
    async def visit(url):
        one, other = await asyncio.gather(LightClient(url).join(), LightClient(url).join())
        for client in (one, other):
            await client.ask("advance", count=1)
        await one.move("ν", 0.25)
        for client in (one, other):
            await client.ask("advance", count=1)
        assert one.scene.run.changes == ((1, SetParams({"nu": 0.25})),)
        assert other.scene.run.changes == ()
        await one.leave()
        while await one.is_remembered():
            await asyncio.sleep(0.3)
        assert await other.is_remembered()
        await other.leave()

    with running_app(env={"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1"}) as server:
        asyncio.run(asyncio.wait_for(visit(server.url), 120))


def test_a_visitor_who_comes_at_once_gets_a_page_that_needs_no_pandas():
    async def visit(url):
        client = await LightClient(url).join()
        await client.leave()

    with running_app(env={"PYTHONVERBOSE": "1"}) as server:
        asyncio.run(asyncio.wait_for(visit(server.url), 120))
        imported = set(re.findall(r"^import '(\w+)'", server.log(), re.M))
    assert "numba" in imported
    assert "pandas" not in imported


class Clock:
    """Stands in for time, so that a job can cost whatever the test says."""

    def __init__(self, monkeypatch):
        self.now = 0.0
        monkeypatch.setattr(scheduler, "time", self)

    def monotonic(self):
        return self.now

    thread_time = monotonic

    def job(self, seconds):
        def work():
            self.now += seconds
            return threading.current_thread().name

        return work


def test_a_greedy_visitor_moves_to_the_slow_lane_until_they_rest(monkeypatch):
    clock = Clock(monkeypatch)
    turns = scheduler.FairScheduler()

    def lane(seconds):
        return asyncio.run(turns.run(clock.job(seconds), heavy=False)).split("_")[0]

    assert [lane(0.3) for _ in range(5)] == ["ssmfas-stage"] * 3 + ["ssmfas-heavy"] * 2
    clock.now += 3
    assert lane(0.01) == "ssmfas-stage"


def test_the_host_can_limit_a_visitors_share(monkeypatch):
    monkeypatch.setenv("SSMFAS_VISITOR_CPU", "20")
    clock, rests = Clock(monkeypatch), []

    async def rest(seconds):
        rests.append(seconds)

    monkeypatch.setattr(asyncio, "sleep", rest)
    turns = scheduler.FairScheduler()
    for _ in range(2):
        asyncio.run(turns.run(clock.job(0.1), heavy=False))
    assert rests == [pytest.approx(0.4)]


@pytest.mark.parametrize(
    "name", ["SSMFAS_VISITOR_CPU", "SSMFAS_MAX_CITIES", "SSMFAS_EXPERIMENT_WORKERS"]
)
def test_a_bad_limit_stops_the_start(name):
    done = CliRunner().invoke(main, ["app", "--no-browser"], env={name: "0"})
    assert (done.exit_code, name in done.stderr) == (2, True)

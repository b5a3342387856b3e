"""Several visitors on one real server."""

import asyncio
import re

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.runs import SetParams
from ssmfas.ui.live.limits import LIMITS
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


@pytest.mark.parametrize(
    "name",
    [*(limit.variable for limit in LIMITS), "SSMFAS_MAX_CITIES", "SSMFAS_EXPERIMENT_WORKERS"],
)
def test_a_bad_limit_stops_the_start(name):
    done = CliRunner().invoke(main, ["app", "--no-browser"], env={name: "0"})
    assert (done.exit_code, name in done.stderr) == (2, True)

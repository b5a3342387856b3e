import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.serving import free_port

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def tsplib():
    """The folder of TSPLIB files, which the project may not carry."""
    for folder in (os.environ.get("SSMFAS_TSPLIB"), ROOT.parent / "shared" / "tsplib"):
        if folder and (Path(folder) / "expected.csv").exists():
            return Path(folder)
    pytest.skip("needs the TSPLIB files, in $SSMFAS_TSPLIB or ../shared/tsplib")


@pytest.fixture(scope="session", autouse=True)
def away_from_the_users_cache(tmp_path_factory):
    """No test, and no server that one starts, may reach the real cache or download address."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SSMFAS_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("SSMFAS_TSPLIB_URL", f"http://127.0.0.1:{free_port()}")
        yield


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail the run if a test is skipped")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and reporter.stats.get("skipped") and session.config.getoption("--no-skips"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED

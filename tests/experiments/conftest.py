import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.experiments.pool import Pool
from ssmfas.experiments.store import Store


@pytest.fixture(autouse=True)
def _own_cache_and_full_priority(tmp_path, monkeypatch):
    monkeypatch.setenv("SSMFAS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("SSMFAS_EXPERIMENT_NICE", "0")  # Or a busy machine would starve the tests.


@pytest.fixture
def store():
    return Store()


@pytest.fixture(scope="session")
def pool():
    return Pool(1, niceness=0)


@pytest.fixture
def cli(pool, monkeypatch):
    """`ssmfas experiment` in this process, on a worker that is already warm."""
    monkeypatch.setattr("ssmfas.cli.experimenting.Pool", lambda *_: pool)
    return lambda *words: CliRunner().invoke(main, ["experiment", *map(str, words)])


@pytest.fixture
def launch():
    """Starts Python processes, and kills those that are left at the end."""
    processes = []

    def start(*words, **options):
        processes.append(subprocess.Popen([sys.executable, *map(str, words)], **options))
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()


@pytest.fixture
def until():
    def wait(condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not (found := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.01)
        return found

    return wait

"""start.py, and the versions that it installs."""

import os
import signal
import socket
import subprocess
import sys
import threading
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import start
from scripts import constraints
from tests.serving import running_app

PINS = [Requirement(line) for line in constraints.entries(constraints.CONSTRAINTS)]
REPIN = "run: python scripts/constraints.py pin"


def pinned(markers=None):
    chosen = [pin for pin in PINS if not pin.marker or pin.marker.evaluate(markers)]
    versions = {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in chosen
    }
    assert len(versions) == len(chosen), "a package is pinned twice"
    return versions


def check_pinned(requirement, versions):
    version = versions.get(canonicalize_name(requirement.name))
    assert version and version in requirement.specifier, f"{requirement} has no pin; {REPIN}"


def test_every_requirement_has_one_pin_on_every_system():
    for system in constraints.SYSTEMS:
        for python in system.pythons:
            markers = constraints.markers(system, python)
            versions = pinned(markers)
            for requirement in map(Requirement, constraints.requirements()):
                if not requirement.marker or requirement.marker.evaluate(markers):
                    check_pinned(requirement, versions)


def test_what_the_pinned_packages_need_is_pinned_too():
    versions = pinned()
    for package in metadata.distributions():
        if versions.get(canonicalize_name(package.name)) == package.version:
            for need in map(Requirement, package.requires or ()):
                if not need.marker or need.marker.evaluate({"extra": ""}):
                    check_pinned(need, versions)


def test_the_pins_name_no_index_and_start_knows_their_pythons():
    assert not any(pin.url for pin in PINS)
    assert "//" not in constraints.CONSTRAINTS.read_text(encoding="utf-8")
    for system in constraints.SYSTEMS:
        newest = start.NEWEST_ON_INTEL_MAC if system.name == "Intel Mac" else start.NEWEST_PYTHON
        ends = (system.pythons[0], system.pythons[-1])
        assert ends == tuple(f"{major}.{minor}" for major, minor in (start.OLDEST_PYTHON, newest))


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """A clone of its own, whose calls of pip are only listed."""
    calls, call, venv = [], subprocess.call, tmp_path / ".venv"
    for name in ("requirements.txt", "pyproject.toml", "constraints.txt"):
        (tmp_path / name).write_text(name)
    monkeypatch.setattr(start, "PYTHON", venv / start.PYTHON.relative_to(start.VENV))
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "VENV", venv)
    monkeypatch.setattr(start, "STAMP", venv / "installed")
    monkeypatch.setattr(start, "pip_install", lambda *words: calls.append(words) or "")
    monkeypatch.setattr(subprocess, "call", lambda words: call([*words, "--without-pip"]))
    return calls


def test_it_installs_the_pins_once_for_each_change(installs):
    start.install(start.TEST_EXTRAS)
    start.install("")
    assert installs == [("-c", "constraints.txt", "-e", f".{start.TEST_EXTRAS}")]
    for pins in ("newer", "constraints.txt"):  # As on a visit to another branch, and back.
        (start.ROOT / "constraints.txt").write_text(pins)
        start.install("")
    assert len(installs) == 3


@pytest.mark.parametrize("loss", ["removed", "unusable", "replaced"])
def test_a_venv_that_lost_its_python_is_made_again(installs, loss, capsys):
    start.install("")
    (start.VENV / "old").touch()
    if loss == "replaced":  # A newer Python looks for its packages in another folder.
        (packages,) = start.VENV.rglob("site-packages")
        packages.rename(packages.with_name("elsewhere"))
    else:
        start.PYTHON.unlink()
    if loss == "unusable":
        start.PYTHON.write_text("")
    start.install("")
    assert "made again" in capsys.readouterr().out
    assert start.describe(start.PYTHON) == start.describe(sys.executable) != ""
    assert (len(installs), (start.VENV / "old").exists()) == (2, False)


def test_an_intel_mac_is_told_which_python_to_use(installs, monkeypatch):
    monkeypatch.setattr(start, "is_intel_mac", lambda: True)
    monkeypatch.setattr(sys, "version_info", (3, 14, 0))
    with pytest.raises(SystemExit, match=r"Python 3\.14 on an Intel Mac.*3\.13 start\.py"):
        start.install("")
    assert not installs


@pytest.fixture
def index_that_hangs_up():
    with socket.create_server(("127.0.0.1", 0)) as server:

        def hang_up():
            for _ in range(2):
                server.accept()[0].close()

        threading.Thread(target=hang_up, daemon=True).start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}"


@pytest.mark.parametrize("offline", [True, False])
def test_the_internet_is_blamed_only_when_it_is_at_fault(offline, request, monkeypatch):
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setattr(start, "PYTHON", sys.executable)
    source = ["-i", request.getfixturevalue("index_that_hangs_up")] if offline else ["--no-index"]
    options = ["--isolated", "--dry-run", "--ignore-installed", "--retries", "1", *source]
    complaint, calls = start.pip_install(*options, "numba"), []
    monkeypatch.setattr(start, "pip_install", lambda *words: calls.append(words) or complaint)
    with pytest.raises(SystemExit) as stop:
        start.install_packages("")
    assert ("internet" in str(stop.value)) == offline
    assert ("Use a 64-bit Python from 3.11" in str(stop.value)) != offline
    assert ["-c" in words for words in calls] == ([True] if offline else [True, False])


@pytest.mark.skipif(os.name == "nt", reason="a test cannot press Ctrl+C on Windows")
def test_one_ctrl_c_stops_the_app():
    script = """import start, sys
start.install, start.PYTHON = len, sys.executable
sys.exit(start.main(sys.argv[1:]))"""
    with running_app(command=[sys.executable, "-c", script, "--no-browser", "--port"]) as server:
        server.send_signal(signal.SIGINT)
        assert server.wait(120) == 0
        assert "The explorer has stopped." in server.log()
        assert "Aborted" not in server.log() and "Traceback" not in server.log()

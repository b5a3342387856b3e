"""Installs everything into .venv beside this file, then opens the app or runs the tests.

python start.py [options of `ssmfas app`]
python start.py test [options of pytest]
python start.py fetch [options of `ssmfas fetch`]
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
TEST_EXTRAS = "[test,dask,ortools]"


def run(*arguments: str) -> int:
    return subprocess.call([str(PYTHON), *arguments], cwd=ROOT)


def install(extras: str) -> None:
    """Does nothing if the same was installed before, so that later starts work offline."""
    lists = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    digest = hashlib.sha256(b"".join([*lists, bytes(ROOT)])).hexdigest()[:12]
    if any((VENV / f"installed-{digest}{done}").exists() for done in (extras, TEST_EXTRAS)):
        return
    print(f"Installing into {VENV}. This takes a minute or two, once.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    if run("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"):
        sys.exit("The installation failed; pip's reason is above. It needs the internet.")
    (VENV / f"installed-{digest}{extras}").touch()


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"SSMFAS needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments[:1] != ["test"]:
        install("")
        command = [] if arguments[:1] == ["fetch"] else ["app"]
        return run("-m", "ssmfas", *command, *arguments)
    install(TEST_EXTRAS)
    if run("-m", "tests.serving"):
        run("-m", "playwright", "install", "chromium")
    return run("-m", "pytest", *arguments[1:])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

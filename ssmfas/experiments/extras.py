"""How to add an optional package to this installation."""

import shlex
import subprocess
import sys
from importlib.util import find_spec


def install_command(package: str) -> str:
    """It names this very Python: a bare `pip` would miss the .venv that start.py makes."""
    if find_spec("pip"):
        words = [sys.executable, "-m", "pip", "install", package]
    else:  # uv makes environments without pip.
        words = ["uv", "pip", "install", "--python", sys.executable, package]
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)

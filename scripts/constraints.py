"""Maintains constraints.txt, the versions that start.py installs.

  pin      add or drop packages after a change of requirements, and keep the other versions
  upgrade  run the checks on the newest versions, and adopt them if all pass
  wheels   ask pip whether every supported system and Python gets wheels
  lowest   run the tests on the lowest versions that the package allows

Further options go to pytest. The script installs its own tools into a temporary folder.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINTS = ROOT / "constraints.txt"
HEADER = "# The versions that start.py installs. Made by scripts/constraints.py: do not edit.\n"
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


class System(NamedTuple):
    """`wheel_tags` are those of its oldest supported release."""

    name: str
    sys_platform: str
    machine: str
    wheel_tags: tuple[str, ...]
    pythons: tuple[str, ...] = PYTHONS


_GLIBC = (*(f"manylinux_2_{minor}_x86_64" for minor in range(28, 16, -1)), "manylinux2014_x86_64")
SYSTEMS = (
    System("Windows", "win32", "AMD64", ("win_amd64",)),
    System("Intel Mac", "darwin", "x86_64", ("macosx_13_0_x86_64",), PYTHONS[:-1]),
    System("Apple-silicon Mac", "darwin", "arm64", ("macosx_13_0_arm64",)),
    System("Linux", "linux", "x86_64", _GLIBC),
)

# Run by the tools' Python, which has `packaging`. pip would read markers for this computer.
_SELECT = """import json, sys
from packaging.requirements import Requirement
for pin in map(Requirement, sys.argv[2:]):
    if not pin.marker or pin.marker.evaluate(json.loads(sys.argv[1])):
        print(f"{pin.name}{pin.specifier}")"""


def requirements(*extras: str) -> list[str]:
    """The package's own, with those of `extras`; with none given, with those of every extra."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = project["optional-dependencies"]
    own = entries(ROOT / "requirements.txt")
    return [*own, *(line for extra in extras or optional for line in optional[extra])]


def entries(path: Path) -> list[str]:
    lines = (line.partition("#")[0].strip() for line in path.read_text("utf-8").splitlines())
    return [line for line in lines if line]


def markers(system: System, python: str) -> dict[str, str]:
    """What environment markers see there."""
    names = {"win32": "Windows", "darwin": "Darwin", "linux": "Linux"}
    return {
        "os_name": "nt" if system.sys_platform == "win32" else "posix",
        "sys_platform": system.sys_platform,
        "platform_system": names[system.sys_platform],
        "platform_machine": system.machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }


def new_environment(folder: Path, *packages: str | Path) -> Path:
    """The Python of a new virtual environment."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    options = ["--quiet", "--disable-pip-version-check", "--upgrade", "--only-binary", ":all:"]
    subprocess.run([python, "-m", "pip", "install", *options, *packages], check=True, cwd=ROOT)
    return python


def resolve(tools: Path, wanted: list[str], output: Path, *options: str) -> None:
    """Pins `wanted` with uv. Versions that `output` holds already are kept where they can be."""
    source = output.with_suffix(".in")
    source.write_text("\n".join(wanted), encoding="utf-8")
    command = [str(tools), "-m", "uv", "pip", "compile", source.name, "-o", output.name, *options]
    command += ["--quiet", "--no-header", "--no-annotate", "--only-binary", ":all:"]
    subprocess.run([*command, "--prerelease", "disallow"], check=True, cwd=output.parent)


def resolve_everywhere(tools: Path, folder: Path, *options: str) -> Path:
    """A constraints file with as few versions of a package as the systems' wheels allow."""
    places = [
        f"sys_platform == '{system.sys_platform}' and platform_machine == '{system.machine}' "
        f"and python_version == '{python}'"
        for system in SYSTEMS
        for python in system.pythons
    ]
    settings = f"[tool.uv]\nrequired-environments = {json.dumps(places)}\n"
    (folder / "pyproject.toml").write_text(settings, encoding="utf-8")
    pins = Path(shutil.copy(CONSTRAINTS, folder))
    universal = ("--universal", "--python-version", PYTHONS[0], "--fork-strategy", "fewest")
    resolve(tools, requirements(), pins, *universal, *options)
    pins.write_text(HEADER + pins.read_text("utf-8"), encoding="utf-8", newline="\n")
    return pins


def wheel_faults(tools: Path, pins: Path) -> Iterator[str]:
    """Prints pip's answer for each system and Python, and yields those that are a surprise."""
    for system in SYSTEMS:
        for python in PYTHONS:
            select = [str(tools), "-c", _SELECT, json.dumps(markers(system, python))]
            wanted = subprocess.check_output([*select, *entries(pins)], text=True).split()
            command = [str(tools), "-m", "pip", "install", "--quiet", "--dry-run", *wanted]
            command += ["--ignore-installed", "--only-binary", ":all:", "--python-version", python]
            command += [f"--platform={tag}" for tag in system.wheel_tags]
            done = subprocess.run(command, capture_output=True, text=True)
            errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")]
            answer = (errors or [done.stderr])[-1] if done.returncode else "wheels for everything"
            print(f"{system.name}, Python {python}: {answer}", flush=True)
            if (done.returncode == 0) != (python in system.pythons):
                yield f"{system.name} with Python {python}"


def check_wheels(tools: Path, pins: Path) -> None:
    if faults := list(wheel_faults(tools, pins)):
        sys.exit(f"Not as docs/installing.md says: {', '.join(faults)}.")


def run_checks(python: Path, *commands: list[str]) -> None:
    for program, *arguments in commands:
        subprocess.run([python.with_name(program), *arguments], check=True, cwd=ROOT)


def main(action: str, pytest_options: list[str], folder: Path) -> None:
    tools = new_environment(folder / "tools", "pip", "uv", "packaging")
    tests = ["pytest", *pytest_options]
    if action == "wheels":
        check_wheels(tools, CONSTRAINTS)
    elif action == "lowest":
        pins = folder / "lowest.txt"
        resolve(tools, requirements("dask", "ortools"), pins, "--resolution", "lowest-direct")
        print(*entries(pins), flush=True)
        python = new_environment(folder / "lowest", "-c", pins, "-e", ".[test,dask,ortools]")
        run_checks(python, tests)
    elif action == "pin":
        adopt(resolve_everywhere(tools, folder))
    else:
        pins = resolve_everywhere(tools, folder, "--upgrade")
        check_wheels(tools, pins)
        python = new_environment(folder / "newest", "-c", pins, "-e", ".[test,lint,dask,ortools]")
        lint = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        run_checks(python, *lint, tests)
        adopt(pins)


def adopt(pins: Path) -> None:
    old, new = set(entries(CONSTRAINTS)), set(entries(pins))
    shutil.copyfile(pins, CONSTRAINTS)
    changes = [f"{'+' if line in new else '-'} {line}" for line in sorted(old ^ new)]
    print("\n".join(changes) or "constraints.txt is unchanged.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("action", choices=("pin", "upgrade", "wheels", "lowest"))
    chosen, others = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as temporary:
        try:
            main(chosen.action, others, Path(temporary))
        except subprocess.CalledProcessError:
            sys.exit("A step failed; its reason is above. constraints.txt is unchanged.")

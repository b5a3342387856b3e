"""SSMFAS: an ant colony and a slime mold that solve the travelling salesman problem together."""

from importlib import import_module
from typing import TYPE_CHECKING

from ssmfas.errors import InputError

if TYPE_CHECKING:
    from ssmfas.bounds import Bound, lower_bound
    from ssmfas.experiments.comparing import compare
    from ssmfas.maps import Problem, read
    from ssmfas.solver import Params, Solver, solve

__all__ = [
    "Bound",
    "InputError",
    "Params",
    "Problem",
    "Solver",
    "compare",
    "lower_bound",
    "read",
    "solve",
]

_HOMES = {
    "Bound": "bounds",
    "lower_bound": "bounds",
    "compare": "experiments.comparing",
    "Problem": "maps",
    "read": "maps",
    "Params": "solver",
    "Solver": "solver",
    "solve": "solver",
}


def __getattr__(name: str) -> object:
    """Loads Numba only for those who need it, which keeps `ssmfas --help` quick."""
    if name not in _HOMES:
        raise AttributeError(f"module 'ssmfas' has no attribute {name!r}")
    return getattr(import_module(f"ssmfas.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

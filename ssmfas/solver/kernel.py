"""How the inner loops are compiled.

Kernels release the GIL and never allocate: callers pass in the room they need. That lets Numba
drop reference counting, which is slow, and slower still when threads share an array.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

# Unsigned, so that indexing with a city skips the test for a negative index.
CITY: Any = np.uint16
# One type for all whole numbers: Numba compiles a function anew for each constant that it is given.
WHOLE: Any = np.int64

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compiles, on first use, a function that Python calls."""
    try:
        return cast(Function, njit(nogil=True, cache=True, **_OPTIONS)(function))
    except RuntimeError:  # there is no writable folder for the cache
        return cast(Function, njit(nogil=True, **_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Compiles a function that only kernels call, into each of them."""
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, njit(**options)(function))


def pasted(function: Function) -> Function:
    """Like `inner`, for a large function with one caller, which would be optimised twice."""
    return cast(Function, njit(inline="always", **_OPTIONS)(function))


def frozen(array: np.ndarray) -> np.ndarray:
    """A read-only view, for arrays that several solvers share."""
    view = array.view()
    view.flags.writeable = False
    return view

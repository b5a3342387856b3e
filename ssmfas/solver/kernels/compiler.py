"""How the inner loops are compiled.

Kernels release the GIL and never allocate: callers pass in the arrays they need. That lets Numba
drop reference counting, which is slow, and slower still when threads share an array.

Dropping it takes a private option, and `simd.py` writes LLVM by hand. If a Numba refuses either,
the kernel is compiled again from plain Python with public options. It gives the same results.
"""

import warnings
from collections.abc import Callable
from functools import cache, update_wrapper
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit

from ssmfas.solver.kernels.cache import with_cache

Function = TypeVar("Function", bound=Callable[..., Any])

# Unsigned, so that indexing with a city skips the test for a negative index.
CITY: Any = np.uint16
# One type for all whole numbers: Numba compiles a function anew for each constant that it is given.
INT: Any = np.int64

_PUBLIC: dict[str, Any] = {"error_model": "numpy", "nogil": True}
_PRIVATE: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True}

_fallbacks: dict[int, Callable[..., Any]] = {}  # by the id of what they stand in for


def kernel(function: Function) -> Function:
    """Compiles, on first use, a function that Python calls. It must not raise."""
    compiled = with_cache(_fast(function), function)

    def call(*arguments: Any) -> Any:
        nonlocal compiled
        try:
            return compiled(*arguments)
        except Exception as refusal:  # a kernel does not raise, so this is from the compiler
            plain = _plain(function)
            result = plain(*arguments)  # with wrong arguments this fails too, and nothing changes
            compiled = plain
            warnings.warn(
                f"This Numba refuses the fast form of {function.__name__} "
                f"({type(refusal).__name__}). A slower form runs, with the same results.",
                RuntimeWarning,
                stacklevel=1,
            )
            return result

    return cast(Function, update_wrapper(call, function))


def inner_kernel(function: Function) -> Function:
    """Compiles a function that only kernels call, into each of them."""
    fast = _fast(function, forceinline=True, no_cpython_wrapper=True)
    return cast(Function, with_fallback(fast, function))


def inline_kernel(function: Function) -> Function:
    """Like `inner_kernel`, for a large function with one caller, which would be optimised twice."""
    return cast(Function, with_fallback(_fast(function, inline="always"), function))


def with_fallback(fast: Any, plain: Callable[..., Any]) -> Any:
    """Returns `fast`, and notes the Python function that kernels can call in its place."""
    _fallbacks[id(fast)] = plain
    return fast


def _fast(function: Callable[..., Any], **options: Any) -> Any:
    try:
        return njit(**_PUBLIC, **_PRIVATE, **options)(function)
    except Exception:  # an unknown option may be refused here, or on first use
        return njit(**_PUBLIC)(function)


@cache
def _plain(function: Callable[..., Any], inner: bool = False) -> Any:
    """`function` with public options only, calling the plain form of all that it calls."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if fallback := _fallbacks.get(id(names.get(name))):
            names[name] = _plain(fallback, inner=True)
    twin = FunctionType(function.__code__, names)
    twin.__qualname__ += "_plain"  # the cache and the linker go by this name
    compiled = njit(**_PUBLIC)(twin)
    return compiled if inner else with_cache(compiled, twin)


def read_only(array: np.ndarray) -> np.ndarray:
    """A read-only view, for arrays that several solvers share."""
    view = array.view()
    view.flags.writeable = False
    return view

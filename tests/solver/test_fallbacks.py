"""What happens on the day that Numba refuses a private option, or the hand-written LLVM."""

import numpy as np
import pytest
from numba import types
from numba.extending import intrinsic

from ssmfas import Params, Solver, read
from ssmfas.solver import network
from ssmfas.solver.kernels import compiler


@pytest.fixture(autouse=True)
def uncached(monkeypatch):
    monkeypatch.setattr(compiler, "with_cache", lambda dispatcher, _: dispatcher)


def double(x):
    return 2 * x


def quadruple(x):
    return twice(twice(x))


twice = None  # each test puts its own form of `double` here


def test_a_refused_private_option_gives_a_warning_and_the_same_result(monkeypatch):
    monkeypatch.setitem(compiler._PRIVATE, "no_longer_an_option", True)
    monkeypatch.setitem(globals(), "twice", compiler.inner_kernel(double))
    compiled = compiler.kernel(quadruple)
    with pytest.warns(RuntimeWarning, match="refuses the fast form of quadruple") as warned:
        assert [compiled(3), compiled(4)] == [12, 16]
    assert len(warned) == 1


def test_refused_llvm_code_gives_way_to_its_plain_twin(monkeypatch):
    def generate(context, builder, signature, arguments):
        return builder.no_longer_a_method(*arguments)

    refused = intrinsic(lambda _, x: (types.int64(x), generate))
    monkeypatch.setitem(globals(), "twice", compiler.with_fallback(refused, double))
    compiler._plain.cache_clear()
    with pytest.warns(RuntimeWarning, match="refuses"):
        assert compiler.kernel(quadruple)(3) == 12


@pytest.mark.parametrize("size", [37, network.MAX_CITIES_DOUBLE + 9])
def test_the_plain_sort_gives_the_same_flux_to_the_last_bit(size, monkeypatch):
    fast, plain = (Solver(read(f"random-{size}"), Params(ants=1)) for _ in range(2))
    fast.step()
    monkeypatch.setattr(network, "sum_drops", compiler._plain(network.sum_drops.__wrapped__))
    plain.step()
    assert np.array_equal(plain.flux, fast.flux)

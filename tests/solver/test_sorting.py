import numpy as np
import pytest
from numba import njit

from ssmfas.solver.kernels import simd, sorting


@pytest.mark.parametrize("register_bytes", [16, 32, 64])
@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_columns_are_sorted_whatever_the_processors_registers(
    monkeypatch, register_bytes, precision
):
    asked = []
    monkeypatch.setattr(simd, "_register_bytes", lambda _: asked.append(1) or register_bytes)
    sort_columns = njit(sorting.sort_columns.py_func)
    chance = np.random.default_rng(register_bytes)
    for size in (3, 16, 17, 100, 256, 257, 1000):
        sorter = sorting.sorting_network(size)
        columns = sorting.new_columns(sorter, precision)
        columns[:size] = chance.integers(-size, size, (size, columns.shape[1])) / 7  # with ties
        expected = np.sort(columns[:size], axis=0)
        sort_columns(sorter, columns, size)
        assert np.array_equal(columns[sorter.order[:size]], expected)
    assert asked, "the sort was not compiled for this width"

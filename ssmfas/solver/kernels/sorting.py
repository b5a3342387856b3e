"""Sorts several columns at once, by a bitonic network that works in vector registers.

The slime sorts N numbers for each tube in each step, and NumPy's sort takes several times as long.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssmfas.solver.kernels.compiler import inner_kernel, read_only
from ssmfas.solver.kernels.simd import GROUP, ROW_BYTES, fill_square, merge_group, sort_group


class SortingNetwork(NamedTuple):
    """The network for one size. Its rows are padded with infinities to a power of two."""

    groups: np.ndarray  # each is put in order in its turn
    bitonic: np.ndarray  # whether a group is known to rise and then fall, which saves work
    order: np.ndarray  # the rows from the least value to the greatest, afterwards


@lru_cache(maxsize=8)
def sorting_network(size: int) -> SortingNetwork:
    groups: list[tuple[list[int], bool]] = []

    def sort(rows: list[int]) -> list[int]:
        half = len(rows) // 2
        if len(rows) == GROUP:
            groups.append((rows, False))
            return rows
        if rows[half] >= size:  # only padding
            return sort(rows[:half]) + rows[half:]
        rows = sort(rows[:half]) + sort(rows[half:])[::-1]
        merge(rows)
        return rows

    def merge(rows: list[int]) -> None:
        stride = len(rows) // GROUP
        groups.extend((rows[offset::stride], True) for offset in range(stride))
        block = max(stride, GROUP)
        for first in range(0, len(rows) if stride > 1 else 0, block):
            merge(rows[first : first + block])

    # Rows a power of two apart would evict each other from the cache, so they are shuffled.
    shuffled = sorted(range(size), key=lambda row: row % 17)
    order = sort([*shuffled, *range(size, max(GROUP, 1 << (size - 1).bit_length()))])
    rows, bitonic = zip(*groups, strict=True)
    return SortingNetwork(
        *(read_only(np.array(part, np.uint16)) for part in (rows, bitonic, order))
    )


def new_columns(sorter: SortingNetwork, precision: type[np.floating]) -> np.ndarray:
    """Room for what is to be sorted: 8 columns in double precision, or 16 in single."""
    count = len(sorter.order) * ROW_BYTES
    workspace = np.zeros(count + ROW_BYTES, np.uint8)
    start = -workspace.ctypes.data % ROW_BYTES
    return workspace[start : start + count].reshape(-1, ROW_BYTES).view(precision)


@inner_kernel
def fill_columns(columns: np.ndarray, numbers: np.ndarray, starts: np.ndarray, size: int) -> None:
    """Each column gets the differences of two stretches of `numbers`, which begin at `starts`."""
    width = columns.shape[1]
    squares_end = size - size % width
    for row in range(0, squares_end, width):
        fill_square(columns[row:], numbers[row:], starts)
    for row in range(squares_end, size):
        for lane in range(width):
            columns[row, lane] = numbers[starts[lane, 0] + row] - numbers[starts[lane, 1] + row]


@inner_kernel
def sort_columns(sorter: SortingNetwork, columns: np.ndarray, size: int) -> None:
    """Sorts the first `size` rows of each column. The k-th least ends in row `sorter.order[k]`."""
    for row in range(size, len(columns)):
        for lane in range(columns.shape[1]):
            columns[row, lane] = np.inf
    for turn in range(len(sorter.groups)):
        if sorter.bitonic[turn]:
            merge_group(columns, sorter.groups[turn])
        else:
            sort_group(columns, sorter.groups[turn])

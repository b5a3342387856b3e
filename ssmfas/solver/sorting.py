"""Sorts several columns at once, by a bitonic network that works in vector registers.

The slime sorts N numbers for each tube in each step, and NumPy's sort takes several times as long.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ssmfas.solver.kernel import frozen, inner

_ROW_BYTES = 64  # a cache line, and the widest vector register
_GROUP = 16  # rows that are held in registers together


class Sorter(NamedTuple):
    """The network for one size. Its rows are padded with infinities to a power of two."""

    groups: np.ndarray  # each is put in order in its turn
    bitonic: np.ndarray  # whether a group is known to rise and then fall, which saves work
    order: np.ndarray  # the rows from the least value to the greatest, afterwards


@lru_cache(maxsize=8)
def sorter_for(size: int) -> Sorter:
    groups: list[tuple[list[int], bool]] = []

    def sort(rows: list[int]) -> list[int]:
        half = len(rows) // 2
        if len(rows) == _GROUP:
            groups.append((rows, False))
            return rows
        if rows[half] >= size:  # only padding
            return sort(rows[:half]) + rows[half:]
        rows = sort(rows[:half]) + sort(rows[half:])[::-1]
        merge(rows)
        return rows

    def merge(rows: list[int]) -> None:
        stride = len(rows) // _GROUP
        groups.extend((rows[offset::stride], True) for offset in range(stride))
        block = max(stride, _GROUP)
        for first in range(0, len(rows) if stride > 1 else 0, block):
            merge(rows[first : first + block])

    # Rows a power of two apart would evict each other from the cache, so they are shuffled.
    shuffled = sorted(range(size), key=lambda row: row % 17)
    order = sort([*shuffled, *range(size, max(_GROUP, 1 << (size - 1).bit_length()))])
    rows, bitonic = zip(*groups, strict=True)
    return Sorter(*(frozen(np.array(part, np.uint16)) for part in (rows, bitonic, order)))


def blank_columns(sorter: Sorter, precision: type[np.floating]) -> np.ndarray:
    """Room for what is to be sorted: 8 columns in double precision, or 16 in single."""
    count = len(sorter.order) * _ROW_BYTES
    room = np.zeros(count + _ROW_BYTES, np.uint8)
    start = -room.ctypes.data % _ROW_BYTES
    return room[start : start + count].reshape(-1, _ROW_BYTES).view(precision)


def _register_bytes(context: Any) -> int:
    """The width of a vector register on the processor that Numba compiles for."""
    features = context.codegen().magic_tuple()[2].split(",")
    return 64 if "+avx512f" in features else 32 if "+avx" in features else 16


def _in_registers(comparisons: list[tuple[int, int]]) -> Any:
    """An operation that loads a group of rows, orders these pairs of them, and stores them.

    It is written in LLVM's terms because Numba has no vector type.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        columns, group = (
            context.make_array(kind)(context, builder, value).data
            for kind, value in zip(signature.args, args, strict=True)
        )
        number = signature.args[0].dtype
        width = _register_bytes(context)
        vector = ir.VectorType(context.get_value_type(number), 8 * width // number.bitwidth)
        first_row = builder.bitcast(columns, vector.as_pointer())
        index, parts = ir.IntType(64), _ROW_BYTES // width
        members = [builder.load(builder.gep(group, [index(k)])) for k in range(_GROUP)]
        starts = [builder.mul(builder.zext(member, index), index(parts)) for member in members]
        for part in range(parts):  # whole rows would not fit into narrower registers
            places = [builder.gep(first_row, [builder.add(at, index(part))]) for at in starts]
            rows = [builder.load(place, align=8) for place in places]
            for low, high in comparisons:
                a, b = rows[low], rows[high]
                rows[low] = builder.select(builder.fcmp_ordered("<", a, b), a, b)
                rows[high] = builder.select(builder.fcmp_ordered(">", a, b), a, b)
            for row, place in zip(rows, places, strict=True):
                builder.store(row, place, align=8)

    return intrinsic(lambda typing, columns, group: (types.void(columns, group), generate))


def _pairs(*masks: int) -> list[tuple[int, int]]:
    return [(row, row ^ mask) for mask in masks for row in range(_GROUP) if row < row ^ mask]


_merge_group = _in_registers(_pairs(8, 4, 2, 1))
_sort_group = _in_registers(_pairs(1, 3, 1, 7, 2, 1, 15, 4, 2, 1))


def _transposed(builder: Any, rows: list[Any]) -> list[Any]:
    """Riffling the two halves of a square, once for each bit of its width, transposes it."""
    width, half = len(rows), len(rows) // 2
    riffle = [lane + side for lane in range(width) for side in (0, width)]
    picks = ir.VectorType(ir.IntType(32), width)
    masks = picks(riffle[:width]), picks(riffle[width:])
    for _ in range(half.bit_length()):
        pairs = zip(rows[:half], rows[half:], strict=True)
        rows = [builder.shuffle_vector(a, b, mask) for a, b in pairs for mask in masks]
    return rows


def _generate_square(context: Any, builder: Any, signature: Any, args: Any) -> None:
    """columns[k, lane] = numbers[starts[lane, 0] + k] − numbers[starts[lane, 1] + k].

    This fills as many rows as there are columns, in registers: far quicker than one by one.
    """
    columns, numbers, starts = (
        context.make_array(kind)(context, builder, value).data
        for kind, value in zip(signature.args, args, strict=True)
    )
    number, index = signature.args[0].dtype, ir.IntType(64)
    width = 8 * _ROW_BYTES // number.bitwidth
    doubles = ir.VectorType(ir.DoubleType(), width)
    vector = ir.VectorType(context.get_value_type(number), width)

    def stretch(end: int) -> Any:
        start = builder.gep(numbers, [builder.load(builder.gep(starts, [index(end)]))])
        return builder.load(builder.bitcast(start, doubles.as_pointer()), align=8)

    lanes = [builder.fsub(stretch(2 * lane), stretch(2 * lane + 1)) for lane in range(width)]
    rows = _transposed(builder, [builder.fptrunc(lane, vector) for lane in lanes])
    first_row = builder.bitcast(columns, vector.as_pointer())
    for k, row in enumerate(rows):
        builder.store(row, builder.gep(first_row, [index(k)]), align=8)


_fill_square: Any = intrinsic(
    lambda typing, rows, numbers, starts: (types.void(rows, numbers, starts), _generate_square)
)


@inner
def fill_columns(columns: np.ndarray, numbers: np.ndarray, starts: np.ndarray, size: int) -> None:
    """Each column gets the differences of two stretches of `numbers`, which begin at `starts`."""
    width = columns.shape[1]
    squares_end = size - size % width
    for row in range(0, squares_end, width):
        _fill_square(columns[row:], numbers[row:], starts)
    for row in range(squares_end, size):
        for lane in range(width):
            columns[row, lane] = numbers[starts[lane, 0] + row] - numbers[starts[lane, 1] + row]


@inner
def sort_columns(sorter: Sorter, columns: np.ndarray, size: int) -> None:
    """Sorts the first `size` rows of each column. The k-th least ends in row `sorter.order[k]`."""
    for row in range(size, len(columns)):
        for lane in range(columns.shape[1]):
            columns[row, lane] = np.inf
    for turn in range(len(sorter.groups)):
        if sorter.bitonic[turn]:
            _merge_group(columns, sorter.groups[turn])
        else:
            _sort_group(columns, sorter.groups[turn])

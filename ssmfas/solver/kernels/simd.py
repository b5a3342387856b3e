"""Operations on rows of numbers in vector registers, each with a plain twin.

They are written in LLVM's terms because Numba has no vector type. If Numba refuses them, the
plain twins run in their place and give the same bits.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ssmfas.solver.kernels.compiler import with_fallback

ROW_BYTES = 64  # a cache line, and the widest vector register
GROUP = 16  # rows that are held in registers together


def _register_bytes(context: Any) -> int:
    """The width of a vector register on the processor that Numba compiles for."""
    features = context.codegen().magic_tuple()[2].split(",")
    return 64 if "+avx512f" in features else 32 if "+avx" in features else 16


def _in_registers(comparisons: list[tuple[int, int]]) -> Any:
    """An operation that loads a group of rows, orders these pairs of them, and stores them."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        columns, group = (
            context.make_array(kind)(context, builder, value).data
            for kind, value in zip(signature.args, args, strict=True)
        )
        number = signature.args[0].dtype
        width = _register_bytes(context)
        vector = ir.VectorType(context.get_value_type(number), 8 * width // number.bitwidth)
        first_row = builder.bitcast(columns, vector.as_pointer())
        index, parts = ir.IntType(64), ROW_BYTES // width
        members = [builder.load(builder.gep(group, [index(k)])) for k in range(GROUP)]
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
    return [(row, row ^ mask) for mask in masks for row in range(GROUP) if row < row ^ mask]


def _sort_group_plainly(columns: np.ndarray, group: np.ndarray) -> None:
    """An insertion sort of the group's rows, in each column."""
    for lane in range(columns.shape[1]):
        for member in range(1, len(group)):
            value, place = columns[group[member], lane], member
            while place > 0 and columns[group[place - 1], lane] > value:
                columns[group[place], lane] = columns[group[place - 1], lane]
                place -= 1
            columns[group[place], lane] = value


merge_group = with_fallback(_in_registers(_pairs(8, 4, 2, 1)), _sort_group_plainly)
sort_group = with_fallback(
    _in_registers(_pairs(1, 3, 1, 7, 2, 1, 15, 4, 2, 1)), _sort_group_plainly
)


def _transposed(builder: Any, rows: list[Any]) -> list[Any]:
    """Interleaving the two halves of a square, once for each bit of its width, transposes it."""
    width, half = len(rows), len(rows) // 2
    order = [lane + side for lane in range(width) for side in (0, width)]
    picks = ir.VectorType(ir.IntType(32), width)
    masks = picks(order[:width]), picks(order[width:])
    for _ in range(half.bit_length()):
        pairs = zip(rows[:half], rows[half:], strict=True)
        rows = [builder.shuffle_vector(a, b, mask) for a, b in pairs for mask in masks]
    return rows


def _fill_square_plainly(columns: np.ndarray, numbers: np.ndarray, starts: np.ndarray) -> None:
    """Fills as many rows as there are columns, with differences of two stretches of `numbers`."""
    for row in range(columns.shape[1]):
        for lane in range(columns.shape[1]):
            columns[row, lane] = numbers[starts[lane, 0] + row] - numbers[starts[lane, 1] + row]


def _generate_square(context: Any, builder: Any, signature: Any, args: Any) -> None:
    columns, numbers, starts = (
        context.make_array(kind)(context, builder, value).data
        for kind, value in zip(signature.args, args, strict=True)
    )
    number, index = signature.args[0].dtype, ir.IntType(64)
    width = 8 * ROW_BYTES // number.bitwidth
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


fill_square = with_fallback(
    intrinsic(lambda _, rows, numbers, at: (types.void(rows, numbers, at), _generate_square)),
    _fill_square_plainly,
)

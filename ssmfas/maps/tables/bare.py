"""Squares up a matrix of bare numbers: one under a line that gives its size, or a triangle."""

from dataclasses import replace

from ssmfas.maps.tables.numbers import is_number
from ssmfas.maps.tables.rows import WIDEST_SEARCH, Row
from ssmfas.maps.tables.square import is_no_distance


def squared(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """A row for each city, and the rows that were left out. Any other table stays as it is."""
    start = next((i for i, row in enumerate(rows[:20]) if is_number(row.filled[0])), None)
    if start is None or rows[0].item:
        return _from_triangle(rows) or rows, []
    below, size = rows[start + 1 :], _size_given(rows[start])
    if size and below:
        if len(below) in (size, size + 1) and max(len(row.cells) for row in below) >= size:
            return _from_triangle(below) or below, rows[: start + 1]
        square = _from_triangle(below) or _from_stream(below, size)
        if square and len(square) == size:
            return square, rows[: start + 1]
    # Words above a triangle may be its header, which says how many cities there are.
    return (not start and _from_triangle(rows)) or rows, []


def _size_given(row: Row) -> int | None:
    """From a line such as "7", or "7 7" for the rows and the columns."""
    cells = row.filled
    if len(cells) <= 2 and cells[0] == cells[-1] and cells[0].isdecimal() and len(cells[0]) < 6:
        return int(cells[0]) if int(cells[0]) >= 3 else None
    return None


def _all_numbers(rows: list[Row]) -> bool:
    return all(is_number(cell) for row in (rows[0], rows[-1]) for cell in row.cells[:WIDEST_SEARCH])


def _from_triangle(rows: list[Row]) -> list[Row] | None:
    """Rows that grow or shrink by one. A diagonal shows by holding one value all the way."""
    lengths = [len(row.cells) for row in rows]
    growing = list(range(1, len(rows) + 1))
    if len(rows) < 3 or lengths not in (growing, growing[::-1]) or not _all_numbers(rows):
        return None
    if lengths == growing:
        if len({row.cells[-1] for row in rows}) == 1 or is_no_distance(rows[0][0]):
            return None  # That is read as it stands.
        return [
            replace(row, cells=[*row.cells, "0"]) for row in [replace(rows[0], cells=[]), *rows]
        ]
    if len({row[0] for row in rows}) > 1 and not is_no_distance(rows[-1][0]):
        rows = [
            replace(row, cells=["0", *row.cells]) for row in [*rows, replace(rows[-1], cells=[])]
        ]
    return [replace(row, cells=[""] * city + row.cells) for city, row in enumerate(rows)]


def _from_stream(rows: list[Row], size: int) -> list[Row] | None:
    """All the numbers of a square with an empty diagonal, in lines of any length."""
    if sum(len(row.cells) for row in rows) != size * size:
        return None
    cells = [cell for row in rows for cell in row.cells]
    if not all(map(is_no_distance, cells[:: size + 1])):
        return None
    lines = [row for row in rows for _ in row.cells][::size]
    return [replace(row, cells=cells[i * size : (i + 1) * size]) for i, row in enumerate(lines)]

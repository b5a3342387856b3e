"""Reads a square table of distances, with or without names along its top and side."""

from contextlib import suppress
from itertools import chain, compress

import numpy as np

from ssmfas.errors import InputError
from ssmfas.maps.limits import check_size
from ssmfas.maps.options import PICK_COLUMNS, ReadOptions
from ssmfas.maps.problem import Problem
from ssmfas.maps.roads import distance_map
from ssmfas.maps.tables.bare import squared
from ssmfas.maps.tables.body import is_summary
from ssmfas.maps.tables.headings import names_coordinates
from ssmfas.maps.tables.numbers import is_number, numbers_in
from ssmfas.maps.tables.rows import Row, Table, skipped
from ssmfas.maps.tables.scattered import by_name, by_symmetry
from ssmfas.maps.tables.square import NOTHING, Square, is_no_distance, is_numbering
from ssmfas.maps.text import quoted
from ssmfas.maps.writing import cell_text


def read_matrix(table: Table, name: str, options: ReadOptions) -> Problem | None:
    """The map, or None if the table is not a matrix."""
    rows = [row for row in table.rows if not row.comment]
    left_out = [row for row in table.rows if row.comment]
    if rows and _ends_in_totals(rows):
        left_out.append(rows.pop())
    rows, size_line = squared(rows)
    insist = bool(options.get("matrix")) or table.is_matrix
    square = _labelled(rows) or _by_shape(rows, insist=insist) or by_symmetry(rows)
    if square is None:
        return None
    check_size(len(square.rows))
    labels = square.names or [str(city + 1) for city in range(len(square.rows))]
    separator = "," if table.listed else table.separator
    matrix, notes = _distances(square, labels, separator, options.get("decimal"))
    return distance_map(
        name,
        matrix,
        options,
        names=square.names and [cell_text(label) for label in square.names],
        notes=(
            *table.notes,
            *notes,
            *square.notes,
            *skipped(size_line + square.left_out + left_out),
        ),
        warnings=(*table.warnings, *([] if options.get("matrix") else _doubts(square))),
    )


def _doubts(square: Square) -> list[str]:
    diagonal = {square.cell(i, i) for i in range(len(square.rows))}
    if len({cell for cell in diagonal if is_number(cell) and not is_no_distance(cell)}) < 2:
        return []
    return [
        "The table was read as a matrix of distances, but its diagonal holds various numbers "
        f"where a city's distance to itself should be. {PICK_COLUMNS}"
    ]


def _ends_in_totals(rows: list[Row]) -> bool:
    """A last row called "Total" is a city only if it has a column, and is nowhere from itself."""
    has_column = any(is_summary(row) for row in rows[:3])
    corner = rows[-1].cells[-1]
    return is_summary(rows[-1]) and (
        not has_column or (is_number(corner) and not is_no_distance(corner))
    )


def _margin(rows: list[Row]) -> int:
    """How many columns on the left are empty."""
    return min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)


def _labelled(rows: list[Row]) -> Square | None:
    """A header that repeats the names down the side, even if those are numbers."""
    for index, header in enumerate(rows[:20]):
        below = rows[index + 1 :]
        if len(below) < 2 or len(header.filled) < 2:
            continue
        side = _margin(below)
        names = [row[side] for row in below]
        top = header.cells[-len(names) :]
        gap = len(header.cells) - len(names) > side + 1
        if top == names and len(header.filled) <= len(names) + 1 and not gap:
            square = Square(below, side + 1, names, rows[:index], top)
            if not all(map(is_number, names)) or _is_headed_by_numbers(square, header):
                return square
        elif not header.has_numbers:
            if found := by_name(rows[:index], header, below):
                return found
            if not names_coordinates(header.filled):
                _refuse_mismatch(header, names, below)
    return None


def _is_headed_by_numbers(square: Square, header: Row) -> bool:
    """Numbers can agree by chance, and the first row and column of bare distances always do."""
    size = len(square.rows)
    if size < 3 or any(row.has_numbers for row in square.left_out):
        return False
    if header.item and header.line and not is_numbering(header.cells[-size:]):
        return False
    if len(header.cells) > size:
        corner = header.cells[-size - 1]
        on_diagonal = corner == square.cell(0, 0) and not is_numbering(header.cells[-size:])
        if is_number(corner) or on_diagonal:
            return False
    return square.looks_like_distances()


def _refuse_mismatch(header: Row, names: list[str], rows: list[Row]) -> None:
    top, side = set(header.filled), set(names)
    shared = top & side
    if len(shared) < 3 or 2 * len(shared) <= max(len(top), len(side)) or not rows[-1].has_numbers:
        return
    if len(shared & {*rows[0].filled}) > 1:
        return  # The real header is further down.
    for row, name in zip(rows, names, strict=True):
        if not name:
            raise InputError(f"{row.place} of the matrix names no city.")
        if name not in top:
            raise InputError(f"{row.place} is for {quoted(name)}, which has no column.")
    for name in header.filled[1 if header[0] else 0 :]:
        if name not in side:
            raise InputError(f"The matrix has a column for {quoted(name)}, but no row.")
    raise InputError("The matrix must name the cities in the same order across and down.")


def _by_shape(rows: list[Row], *, insist: bool) -> Square | None:
    """As many rows as columns at the end of the table, and distances by their look."""
    numeric = [row for row in rows if row.has_numbers]
    if len(numeric) < 2:
        return None
    width = max(len(row.cells) for row in numeric)
    margin = _margin(rows[rows.index(numeric[0]) :])
    for left in (margin, margin + 1):
        size = width - left
        body, above = rows[-size:], rows[:-size]
        if not 3 <= size <= len(rows) or any(row.has_numbers for row in above[:-1]):
            continue
        header = above[-1].filled if above and len(above[-1].filled) in (size, size + 1) else None
        names = [row[margin] for row in body] if left > margin else header and header[-size:]
        square = Square(body, left, names, above[:-1] if header else above, header)
        if _fits(square, above) and (insist or square.looks_like_distances()):
            return square
    return None


def _fits(square: Square, above: list[Row]) -> bool:
    """Its first row and column are not names, and no row of distances stands above it."""
    size = len(square.rows)
    for edge in (
        [square.cell(0, i) for i in range(size)],
        [square.cell(i, 0) for i in range(size)],
    ):
        if 2 * sum(not is_number(cell) and cell not in NOTHING for cell in edge) > size:
            return False
    return not (above and above[-1].has_numbers) or is_numbering(above[-1].filled[-size:])


def _distances(
    square: Square, labels: list[str], separator: str, mark: str | None
) -> tuple[np.ndarray, list[str]]:
    size = len(square.rows)
    grid = []
    for city, row in enumerate(square.rows):
        cells = row.cells[square.left :]
        if len(cells) > size:
            raise InputError(f"{row.place} has {len(cells)} distances for {size} cities.")
        cells += [""] * (size - len(cells))
        cells[city] = "0"
        grid.append(cells)
    matrix, notes = _values(grid, separator, mark)
    missing = np.isnan(matrix)
    for unread in (np.triu(np.ones_like(missing), 1), np.tril(np.ones_like(missing), -1)):
        cells_unread = compress(chain.from_iterable(grid), unread.flat)
        if missing[unread].all() and all(cell in NOTHING for cell in cells_unread):
            matrix, missing = np.where(unread, matrix.T, matrix), missing & ~unread
            notes.append("one triangle, mirrored")
            break
    if missing.any():
        i, j = divmod(int(missing.argmax()), size)
        found = f"has {quoted(grid[i][j])} for the" if grid[i][j] else "has no"
        raise InputError(
            f"{square.rows[i].place} {found} distance from {labels[i]} to {labels[j]}."
        )
    return matrix, notes


def _values(
    grid: list[list[str]], separator: str, mark: str | None
) -> tuple[np.ndarray, list[str]]:
    """NaN where a cell is not a number."""
    if separator == "," and mark != "," and not any("_" in "".join(cells) for cells in grid):
        with suppress(ValueError):
            return np.array([list(map(float, cells)) for cells in grid]), []
    values, notes = numbers_in(dict.fromkeys(chain.from_iterable(grid)), separator, mark)
    return np.array([[values[cell] for cell in cells] for cells in grid], dtype=float), notes

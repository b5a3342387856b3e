"""Reads a table with a city in each row."""

from dataclasses import replace

import numpy as np

from ssmfas.errors import InputError
from ssmfas.maps import doubts
from ssmfas.maps.checks import check_points
from ssmfas.maps.distances import EUCLIDEAN, GREAT_CIRCLE
from ssmfas.maps.limits import check_size
from ssmfas.maps.options import PICK_COLUMNS, AmbiguousError, ReadOptions, picks_coordinates
from ssmfas.maps.problem import Problem
from ssmfas.maps.tables import headings
from ssmfas.maps.tables.body import Body, find_body, totals_start
from ssmfas.maps.tables.columns import coordinate_columns, has_place_names, name_column
from ssmfas.maps.tables.numbers import angle, hemisphere, numbers_in
from ssmfas.maps.tables.rows import Columns, Row, Table, skipped
from ssmfas.maps.text import quoted
from ssmfas.maps.writing import cell_text


def read_coordinates(table: Table, name: str, options: ReadOptions) -> Problem:
    body = find_body(table)
    _check_widths(body, table, picked=picks_coordinates(options))
    if not body.rows:
        check_size(0)
    columns = coordinate_columns(body, options, table.columns)
    body = body if table.listed else _cities_only(body, columns)
    check_size(len(body.rows))
    notes: list[str] = []
    if columns.geographic:
        points = _angles(body, columns)
    else:
        points, notes = _numbers(body, columns, table.separator, options.get("decimal"))
    check_points(points, [row.place for row in body.rows], geographic=columns.geographic)
    named = name_column(body, options, columns.pair)
    notes = [*table.notes, columns.note, *notes, *_unused(body, columns, named)]
    warnings = [*table.warnings, *columns.warnings]
    if not columns.geographic and not picks_coordinates(options):
        warnings += _doubts(body, columns, points)
    return Problem(
        name=name,
        metric=GREAT_CIRCLE if columns.geographic else EUCLIDEAN,
        coordinates=points,
        names=None if named is None else tuple(map(cell_text, body.cells(named))),
        notes=tuple(filter(None, [*notes, *skipped(body.left_out)])),
        warnings=tuple(warnings),
    )


def _doubts(body: Body, columns: Columns, points: np.ndarray) -> list[str]:
    if all(cell.endswith(",") for cell in body.cells(columns.pair[0])) and has_place_names(body):
        return [f"The numbers were read as x and y, but the lines may be addresses. {PICK_COLUMNS}"]
    if columns.note:
        return doubts.degrees_as_plane(points) if body.header else doubts.bare_numbers(points)
    # Map programs head their longitudes and latitudes X and Y.
    return doubts.degrees_as_plane(points) if has_place_names(body) else []


def _check_widths(body: Body, table: Table, *, picked: bool) -> None:
    """A cell too many, or an unseen one too few, would put a wrong value under a heading."""
    widths = [len(row.cells) for row in body.rows]
    if not widths or not (table.separator or (table.listed and not body.header)):
        return
    usual = max(set(widths), key=lambda width: (widths.count(width), -width))
    expected = len(body.header.cells) if body.header and not picked else usual
    if body.header and not table.spaced:
        expected = max(expected, len(body.header.cells))
    for row in body.rows[: totals_start(body.rows)]:
        count = len(row.cells)
        if count == expected or (count < expected and not table.spaced and not table.listed):
            continue
        others = "the others have" if row.item else "other lines have"
        others = "the header has" if body.header else others
        reason = f"{row.place} has {count} value{'s' * (count != 1)} where {others} {expected}."
        if table.separator == ",":
            reason += " A name or number with a comma in it needs quotation marks."
        if len(set(widths)) == 1:
            raise AmbiguousError(reason, PICK_COLUMNS)
        if (
            table.spaced
            or table.listed
            or body.header
            or any(c.isdecimal() for c in row.cells[expected:])
        ):
            raise InputError(reason)


def _cities_only(body: Body, columns: Columns) -> Body:
    """Without a row of units at the top, totals at the bottom, or the header again."""

    def is_furniture(index: int, row: Row) -> bool:
        if body.header and row.cells == body.header.cells:
            return True
        if body.header and index == 0 and not any(c.isdigit() for c in "".join(row.cells)):
            named = any(row[c] for c, role in enumerate(body.roles) if role == "names")
            units = all(headings.is_unit(row[column]) for column in columns.pair)
            return units and (not named or all(map(headings.is_unit, row.filled)))
        return index >= totals

    totals = totals_start(body.rows)
    furniture = [row for index, row in enumerate(body.rows) if is_furniture(index, row)]
    lines = {row.line for row in furniture}
    cities = [row for row in body.rows if row.line not in lines]
    return replace(body, rows=cities, left_out=body.left_out + furniture)


def _required(value: float | None, row: Row, column: int, axis: str) -> float:
    if not row[column]:
        raise InputError(f"{row.place} has no {axis}.")
    if value is None:
        raise InputError(f"{row.place} has {quoted(row[column])} for {axis}, not a number.")
    return value


def _numbers(
    body: Body, columns: Columns, separator: str, mark: str | None
) -> tuple[np.ndarray, list[str]]:
    cells = dict.fromkeys(row[column] for row in body.rows for column in columns.pair)
    values, notes = numbers_in(cells, separator, mark)
    axes = list(zip(columns.pair, "xy", strict=True))
    points = [[_required(values[row[c]], row, c, axis) for c, axis in axes] for row in body.rows]
    return np.array(points), notes


def _angles(body: Body, columns: Columns) -> np.ndarray:
    latitude, longitude = columns.pair
    return np.column_stack(
        [_degrees(body, latitude, "latitude", "NS"), _degrees(body, longitude, "longitude", "EW")]
    )


def _degrees(body: Body, column: int, axis: str, sides: str) -> list[float]:
    """The side of the globe may be in the cell, in the next column or in the heading."""
    said = set(headings.words(body.heading(column)))
    backwards = {"NS": {"s", "south"}, "EW": {"w", "west"}}[sides]
    all_backwards = said & backwards and not said & {"n", "north", "e", "east", "negative"}
    side_follows = set(body.cells(column + 1)) <= {*sides, ""}
    degrees = []
    for row in body.rows:
        value, side = _required(angle(row[column]), row, column, axis), hemisphere(row[column])
        if side not in sides:
            raise InputError(
                f"{row.place} has {quoted(row[column])} for {axis}: the columns may be swapped."
            )
        negative = not side and (all_backwards or (side_follows and row[column + 1] == sides[1]))
        degrees.append(-abs(value) if negative else value)
    return degrees


def _unused(body: Body, columns: Columns, named: int | None) -> list[str]:
    """Columns of numbers that play no part, such as a z."""
    used = (*columns.pair, named)
    unused = [
        c for c in body.numeric if c not in used and body.roles[c] != "id" and body.heading(c)
    ]
    if len(unused) > 3:
        return [f"{len(unused)} other columns not used"]
    return [f"{', '.join(map(body.title, unused))} not used"] if unused else []

"""Finds the map in a table of cells, whatever the format that the cells came from.

`matrix`, `pairs` and `coordinates` read the three kinds of table.
"""

from contextlib import suppress

from ssmfas.errors import InputError
from ssmfas.maps.limits import check_size
from ssmfas.maps.options import Preview, ReadOptions, picks_coordinates
from ssmfas.maps.problem import Problem
from ssmfas.maps.tables.body import find_body
from ssmfas.maps.tables.columns import coordinate_columns
from ssmfas.maps.tables.coordinates import read_coordinates
from ssmfas.maps.tables.matrix import read_matrix
from ssmfas.maps.tables.pairs import find_links, read_pairs
from ssmfas.maps.tables.points import with_points_split
from ssmfas.maps.tables.rows import MOST_ROWS, Table

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 3, 60


def read_table(table: Table, name: str, options: ReadOptions) -> Problem:
    if not picks_coordinates(options) and not table.columns:
        if not options.get("matrix") and (links := find_links(table, options)):
            return read_pairs(table, links, name, options)
        may_be_square = len(table.rows) <= MOST_ROWS and options.get("distance") is None
        if may_be_square and (problem := read_matrix(table, name, options)):
            return problem
    if options.get("distance") is not None:
        raise InputError("--distance is for a table with a row for each pair of cities.")
    if options.get("matrix") or (table.is_matrix and not picks_coordinates(options)):
        raise InputError("The table is not a square matrix: it needs a row for every column.")
    if len(table.rows) > MOST_ROWS:
        check_size(len(table.rows), counted=False)
    try:
        table = with_points_split(table)
    except InputError:
        if not picks_coordinates(options):
            raise
    return read_coordinates(table, name, options)


def preview_table(table: Table) -> Preview:
    default: ReadOptions = {}
    if links := find_links(table, {}):
        body = links.body
        default = {"distance": 1 + next(iter(links.measures), body.width - 1)}
    else:
        with suppress(InputError):
            table = with_points_split(table)
        body = find_body(table)
        with suppress(InputError):
            found = coordinate_columns(body, {}, table.columns)
            first, second = (column + 1 for column in found.pair)
            default = (
                {"lat": first, "lon": second} if found.geographic else {"x": first, "y": second}
            )
    columns = range(min(body.width, _PREVIEW_COLUMNS))
    rows = tuple(tuple(row[c][:60] for c in columns) for row in body.rows[:_PREVIEW_ROWS])
    return Preview(tuple(body.heading(c)[:60] for c in columns), rows, default=default)

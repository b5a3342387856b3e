"""Tables of coordinates or distances, as people save them: CSV, TSV, plain text and xlsx.

`rows` and `workbook` cut a file into cells; `matrix` or `coordinates` finds the map in them.
"""

from ssmfas.errors import InputError
from ssmfas.maps.options import ReadOptions
from ssmfas.maps.problem import Problem
from ssmfas.maps.tables.coordinates import read_coordinates
from ssmfas.maps.tables.matrix import read_matrix
from ssmfas.maps.tables.rows import Table


def read_table(table: Table, name: str, options: ReadOptions) -> Problem:
    picked = options.get("x") is not None or options.get("lat") is not None
    if not picked and (problem := read_matrix(table, name, options)):
        return problem
    if options.get("matrix"):
        raise InputError("The table is not a square matrix: it needs a row for every column.")
    return read_coordinates(table, name, options)

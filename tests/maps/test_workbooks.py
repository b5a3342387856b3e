import io
import zipfile
from datetime import date

import pytest
from openpyxl import Workbook

from ssmfas.errors import InputError
from ssmfas.maps import parse
from ssmfas.maps.options import AmbiguousError

TOWNS = [["Name", "x", "y"], ["Köln", 1.234, 2], ["Ulm", 30, 4], ["Hof", 5, 60]]
POINTS = [[1.234, 2], [30, 4], [5, 60]]


def xlsx(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def rewritten(data, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new), zipfile.ZIP_DEFLATED)
    return file.getvalue()


@pytest.mark.parametrize(
    "rows",
    [
        TOWNS,
        [["Trip"], [], *([None, *row] for row in TOWNS)],
        [*TOWNS[:2], ["Ulm", "30,0", " 4"], TOWNS[3]],
        [[",".join(map(str, row))] for row in TOWNS],
    ],
)
def test_towns(rows):
    problem = parse(xlsx(Towns=rows), "trip.xlsx")
    assert (problem.name, problem.labels) == ("trip", ("Köln", "Ulm", "Hof"))
    assert problem.coordinates.tolist() == POINTS


def test_a_matrix():
    rows = [[None, "A", "B", "C"], ["A", 0, 1.125, 2], ["B", 1.125, 0, 3], ["C", 2, 3, 0]]
    assert parse(xlsx(Roads=rows)).optimum == 6.125


def test_a_wrongly_recorded_size_loses_no_row():
    assert parse(rewritten(xlsx(Towns=TOWNS), b'ref="A1:C4"', b'ref="A1:C2"')).size == 3


def test_the_only_sheet_with_numbers_is_taken_and_named():
    assert 'sheet "Towns"' in parse(xlsx(Notes=[["Read me"]], Towns=TOWNS)).summary


def test_several_sheets_need_a_choice():
    data = xlsx(North=TOWNS, South=[*TOWNS, ["Aue", 9, 9]])
    with pytest.raises(AmbiguousError, match=r'"North", "South".*--sheet'):
        parse(data)
    assert parse(data, sheet="south").size == parse(data, sheet=2).size == 4


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (xlsx(), "empty"),
        (xlsx(A=[*TOWNS, ["Aue", date(2024, 5, 11), 1]]), 'Line 5 has "2024-05-11'),
        (xlsx(A=[*TOWNS, [None, "=B2+1", "=C2+1"]]), r'Line 5 has "=B2\+1"'),
        (xlsx(A=TOWNS)[:-200], "damaged"),
        (rewritten(xlsx(A=TOWNS), b"</sheetData>", b""), "damaged"),
        (rewritten(xlsx(A=TOWNS), b'<row r="4"', b'<row r="4000000000"'), "too many cells"),
        (rewritten(xlsx(A=TOWNS), b"<sheetData>", b"<sheetData>" + b" " * 2**24), "limit of 20 MB"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "Save it as xlsx or CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        parse(data)

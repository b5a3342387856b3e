from datetime import date
from pathlib import Path

import pytest

from ssmfas.errors import InputError
from ssmfas.maps import parse
from ssmfas.maps.options import AmbiguousError
from tests.maps.writers import ods, record, rewritten, xls, xlsx

TOWNS = [["Name", "x", "y"], ["Köln", 1.234, 2], ["Ulm", 30, 4], ["Hof", 5, 60]]
POINTS = [[1.234, 2], [30, 4], [5, 60]]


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


def test_an_xls_file_from_libreoffice():
    problem = parse((Path(__file__).parent / "inputs" / "libreoffice.xls").read_bytes())
    assert (problem.size, problem.labels[1]) == (7, "Tromsø")
    assert problem.coordinates[1].tolist() == [69.6492, 18.9553]


def test_the_empty_rows_that_fill_an_ods_sheet_cost_nothing():
    empty = '<t:table-cell t:number-columns-repeated="16384"/>'
    filler = f'<t:table-row t:number-rows-repeated="1048572">{empty}</t:table-row>'
    assert parse(ods(TOWNS, filler)).coordinates.tolist() == POINTS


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
        (xls(TOWNS, book=record(0x2F, bytes(6))), "password"),
        (xls(TOWNS, more=record(0x205, b"\4\0\1\0\0\0\7\1")), 'Line 5 has "#ERROR" for x'),
        (
            rewritten(ods(TOWNS), b'"float" o:value="30"', b'"date" o:date-value="2024-05-11"'),
            "2024",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        parse(data)

import csv
from pathlib import Path

import pytest

from ssmfas.errors import InputError
from ssmfas.maps import Problem, parse, parse_tour, read, tour_as_csv
from ssmfas.maps.tours import is_tour_file
from ssmfas.maps.writing import map_as_text

FOUR = Problem.from_coordinates([(0, 0), (3, 0), (3, 4), (0, 4)], names=["A", "B b", "C", "D"])
MARKUP = ["<b>Quay</b>", "=1+1", "**Mill**", "Dock, east", ":red[Yard]", "@home", "$5 & $6"]


@pytest.mark.parametrize(
    "text",
    [
        "NAME : t\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n2\n4\n1\n3\n-1\nEOF\n",
        "tour_section\r\n2 4 1 3 -1 -1",
        "2 4 1 3",
        "2 -> 4 -> 1 -> 3 -> 2",
        "[1, 3, 0, 2]",
        "4\n1 3 0 2",
        '{"length": 14, "tour": [1, 3, 0, 2]}',
        "B b\nD\nA\nC\nB b",
        "stop;number;name\n1;2;B b\n2;4;D\n3;1;A\n4;3;C\n;;",
    ],
)
def test_forms(text):
    assert parse_tour(text.encode(), FOUR) == [1, 3, 0, 2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3", "The tour has 3 cities, but the map has 4"),
        ("DIMENSION: 52\nTOUR_SECTION\n1 2 3 4", "The tour has 52 cities"),
        ("1 2 2 4", "city B b more than once, and never city C"),
        ("1\n2\n3\n5", "Line 4 names city 5"),
        ("1 2\nthree 4", 'Line 2 has "three"'),
        ("A\nB b\nC\nE", 'Line 4 has "E"'),
        ("1 2 3 4 -1 4 3 2 1 -1", "one tour a file"),
        ("NODE_COORD_SECTION\n1 0 0", "no TOUR_SECTION"),
        ("{", "not JSON"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_tour(text.encode(), FOUR)


@pytest.mark.parametrize(
    ("text", "is_tour"),
    [("6 5 4 3 2 1", True), ("6\n5\n4\n3\n2\n1", True), ("1 2\n3 4\n5 6", False), ("1 2 3", False)],
)
def test_a_pasted_list_is_told_from_a_table(text, is_tour):
    assert is_tour_file(text.encode(), "", read("random-6")) == is_tour


def test_names_stay_literal_and_are_no_formulas_in_a_csv():
    problem = read(Path(__file__).parent / "inputs" / "markup-names.csv")
    assert list(problem.labels) == MARKUP
    for text in (tour_as_csv(problem, range(7)), map_as_text(problem)):
        cells = [row["name"] for row in csv.DictReader(text.splitlines())]
        assert [cell.removeprefix("'") for cell in cells] == MARKUP
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
        assert list(parse(text.encode()).labels) == MARKUP


def test_the_legs_in_a_csv_add_up_to_the_tour():
    rows = csv.DictReader(tour_as_csv(FOUR, [0, 2, 1, 3]).splitlines())
    assert [float(row["distance_to_next"]) for row in rows] == [5, 4, 5, 4]

"""Distances that differ in the two directions, and tables with a row for each pair."""

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.errors import InputError
from ssmfas.maps import Problem, parse

LAYOUTS = {
    "matrix": "0,{},5000\n{},0,4000\n5000,4000,0",
    "json": '{{"distances": [[0,{},5000], [{},0,4000], [5000,4000,0]]}}',
    "pairs": "from,to,m\nA,B,{}\nB,A,{}\nA,C,5000\nB,C,4000",
    "tsplib": "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    "EDGE_WEIGHT_SECTION\n0 {} 5000 {} 0 4000 5000 4000 0",
}
LINKS = [(0, 1, 2), (0, 2, 9), (0, 3, 4), (1, 2, 6), (1, 3, 5), (2, 3, 7)]
layouts = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


@layouts
@pytest.mark.parametrize(
    ("there", "back", "warns"),
    [(6018, 6017, False), (6027, 6017, True), (31, 30, True), (6000, 6600, True)],
)
def test_up_to_a_tenth_the_mean_is_taken(layout, there, back, warns):
    problem = parse(layout.format(there, back).encode())
    assert problem.distances[0, 1] == problem.distances[1, 0] == (there + back) / 2
    assert bool(problem.warnings) == warns


@layouts
def test_beyond_a_tenth_the_user_decides(layout):
    text = layout.format(6000, 6601)
    asked = CliRunner().invoke(main, ["length", "-"], input=text)
    assert (asked.exit_code, "--symmetric mean" in asked.stderr) == (2, True)
    taken = CliRunner().invoke(main, ["length", "-", "--symmetric", "mean"], input=text)
    assert taken.stdout == "15300.5\n"
    assert "\nWarning: Each distance is the mean" in taken.stderr


def test_an_array_is_never_averaged():
    with pytest.raises(InputError, match="asymmetric"):
        Problem.from_distances([[0, 6018, 5], [6017, 0, 4], [5, 4, 0]])


def test_two_cities_on_one_spot_are_not_a_missing_road():
    assert parse(b"0,0,5,7\n0,0,5,7\n5,5,0,3\n7,7,3,0").warnings == ()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Start,B,C,End\n0,2,9,4\n2,0,6,5\n9,6,0,7\n4,5,7,0", {}),
        ("Å B 2\nA\u030a C 9\nÅ D 4\nB C 6\nB D 5\nC D 7", {}),
        ("a b m time\nA B 2 1\nA C 9 1\nA D 4 1\nB C 6 1\nB D 5 1\nC D 7 1", {}),
        ("a,b,d\n-,-,km\nA,B,2\nA,C,9\nA,D,4\nB,C,6\nB,D,5\nC,D,7", {}),
        ("A,B,2\nA,C,9\nA,D,4\nB,C,6\nB,D,5\nC,D,7".replace("A", "Quay 7 5003 Bergen"), {}),
        ("\n".join(f"{a} {b} {{'weight': {d}}}" for a, b, d in LINKS), {}),
        ("A B 2\nA C 9\nA D 4\nB C 6\nB D 5\nC D 7", {}),
        ("4 6\n0 1 2\n0 2 9\n0 3 4\n1 2 6\n1 3 5\n2 3 7", {}),
        ("to;from;s;km\nB;A;1;2\nC;A;1;9\nD;A;1;4\nC;B;1;6\nD;B;1;5\nD;C;1;7", {}),
        ("a,b,p,q\nA,B,1,2\nA,C,1,9\nA,D,1,4\nB,C,1,6\nB,D,1,5\nC,D,1,7", {"distance": "q"}),
    ],
)
def test_pairs_and_their_lookalikes(text, options):
    expected = [[0, 2, 9, 4], [2, 0, 6, 5], [9, 6, 0, 7], [4, 5, 7, 0]]
    assert parse(text.encode(), **options).distances.tolist() == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to,km\nA,B,5\nA,C,6\nB,C,7\nC,D,3", 'only 4 of the 6 pairs.*"A" to "D"'),
        ("from,to,km\nA,B,5\nA,C,6\nB,C,7\nA,B,8", "Line 5 gives a second distance"),
        ("from,to,km\nA,B,5 km\nA,C,6 km\nB,C,7 km", 'Line 2 has "5 km"'),
        ("from,to,km\nA,B,5\nA,C,-6\nB,C,7", "from A to C is negative"),
        ("a,b,p,q\nA,B,1,2\nA,C,3,9\nB,C,4,6", '"p" and "q".*--distance'),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text.encode())

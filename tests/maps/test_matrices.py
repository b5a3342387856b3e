"""Square tables of distances."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from ssmfas.errors import InputError
from ssmfas.maps import Problem, parse, read

MATRIX = [[0, 2, 9, 4], [2, 0, 6.5, 5], [9, 6.5, 0, 7], [4, 5, 7, 0]]
BARE = "0,2,9,4\n2,0,6.5,5\n9,6.5,0,7\n4,5,7,0"


def sided(names):
    return "\n".join(f"{name},{line}" for name, line in zip(names, BARE.split(), strict=True))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (BARE, "1234"),
        (BARE.replace(",", " "), "1234"),
        (BARE.replace(",", ";").replace(".", ","), "1234"),
        (BARE.replace("0", "9999"), "1234"),
        (BARE.replace("0", "-"), "1234"),
        (BARE.replace("0", ""), "1234"),
        (BARE.replace("0", "inf"), "1234"),
        (f"Distances in km\n\n{BARE}", "1234"),
        (f"4\n{BARE}", "1234"),
        (f"A,B,C,D\n{BARE}", "ABCD"),
        (sided("ABCD"), "ABCD"),
        (f"Roads\nfrom/to,A,B,C,D\n{sided('ABCD')}", "ABCD"),
        (f"A,B,C,D\n{sided('ABCD')}".replace(",", " "), "ABCD"),
        (f",w,x,y,z\n{sided('wxyz')}", "wxyz"),
        (f",0,1,2,3\n{sided('0123')}", "0123"),
        (f",7,3,5,8\n{sided('7358')}", "7358"),
        (f"1,2,3,4\n{BARE}", "1234"),
        (",A,B,C,D\nA,0\nB,2,0\nC,9,6.5,0\nD,4,5,7,0", "ABCD"),
        (",A,B,C,D\nA,,2,9,4\nB,,,6.5,5\nC,,,,7\nD,,,,", "ABCD"),
        ("0\n2 0\n9 6.5 0\n4 5 7 0", "1234"),
    ],
)
def test_forms(text, labels):
    problem = parse(text.encode())
    assert problem.distances.tolist() == MATRIX
    assert problem.labels == tuple(labels)
    assert problem.plane is None


def test_three_numbered_cities_are_not_a_matrix():
    assert parse(b"1 12 7\n2 83 61\n3 40 15").coordinates.tolist() == [[12, 7], [83, 61], [40, 15]]


def test_a_row_that_repeats_the_column_below_it_is_no_header():
    assert parse(b"0 1 2\n1 2 3\n2 0 1\n3 1 4").size == 4
    assert parse(b"x y\n0 0\n3 0\n3 4\n0 4").optimum == 14


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BARE.replace("9", "-9"), "from 1 to 3 is negative"),
        (sided("ABCD").replace("9,4", ",4"), "Line 1 has no distance from A to C"),
        (sided("ABCD").replace("0,7", "0,far"), 'Line 3 has "far" for the distance from C to D'),
        (BARE.replace("4,5", "4,5.01"), r"2 to 4 differs from 4 to 2 \(5 and 5.01\)"),
        (f",A,B,C,D\n{sided('ABCE')}", 'Line 5 is for "E", which has no column'),
        (f",A,B,C,D,E\n{sided('ABCD')}", 'a column for "E", but no row'),
        (f",A,B,D,C\n{sided('ABCD')}", "same order"),
        (f",A,B,C,D\n{sided('ABCD')},1", "Line 5 has 5 distances for 4 cities"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text.encode())


@pytest.mark.parametrize("key", ["random-3", "clustered-60", "random-500"])
def test_the_layout_recovers_a_flat_map_from_its_distances(key):
    distances = read(key).distances
    drawn = squareform(pdist(Problem.from_distances(distances).layout))
    assert np.allclose(drawn / drawn.max(), distances / distances.max(), atol=1e-6)

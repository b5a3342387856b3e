import gzip
import re

import numpy as np
import pytest

from ssmfas.errors import InputError
from ssmfas.maps import parse, parse_tour, read

SQUARE = """NAME: square
TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 0
3 30 40
4 0 40
EOF
"""
MATRIX = np.array([[0, 2, 9, 4], [2, 0, 6, 5], [9, 6, 0, 7], [4, 5, 7, 0]])


def explicit(layout, weights):
    return (
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{weights}\n"
    )


def test_every_published_length(tsplib, tsplib_facts):
    assert tsplib_facts
    for row in tsplib_facts:
        problem = read(tsplib / f"{row['name']}.tsp")
        assert problem.size == int(row["cities"])
        assert problem.tour_length(range(problem.size)) == int(row["file_order_length"]), row
        assert problem.optimum == int(row["optimum"]), row
        assert (problem.distances == problem.distances.T).all()
        if (tour := tsplib / f"{row['name']}.opt.tour").exists():  # `ssmfas fetch` saves no tours.
            assert problem.tour_length(parse_tour(tour.read_bytes(), problem)) == problem.optimum


@pytest.mark.parametrize(
    ("file", "imitation", "cause"),
    [
        (
            "linhp318.tsp",
            SQUARE.replace("NODE", "COMMENT: fixed\nFIXED_EDGES_SECTION\n1 3\n-1\nNODE"),
            "Line 7 fixes the edge",
        ),
        ("br17.atsp", SQUARE.replace("TYPE: TSP", "TYPE: ATSP"), "asymmetric"),
    ],
    ids=["fixed edges", "asymmetric"],
)
def test_other_problems_are_refused(tsplib, file, imitation, cause):
    """`ssmfas fetch` does not save these two, so a small file of the same kind is tried too."""
    for data in [imitation.encode(), *(path.read_bytes() for path in tsplib.glob(file))]:
        with pytest.raises(InputError, match=cause):
            parse(data, file)


def test_an_optimum_goes_with_the_content_and_not_the_name(tsplib):
    text = (tsplib / "berlin52.tsp").read_text()
    respaced = text.replace("berlin52", "mine").replace(" ", "\t").replace("\n", "\r\n")
    assert parse(respaced.encode(), "mine.tsp").optimum == 7542
    assert parse(text.replace("565.0", "566.0").encode(), "berlin52.tsp").optimum is None
    assert parse(text.replace("EUC_2D", "CEIL_2D").encode(), "berlin52.tsp").optimum is None


@pytest.mark.parametrize(
    "text",
    [
        SQUARE.lower(),
        SQUARE.replace(": ", " "),
        SQUARE.replace(": ", " = "),
        SQUARE.replace("\n", "\r"),
        SQUARE.replace("\n", "  \n\n  "),
        SQUARE.replace("EOF\n", ""),
        SQUARE.replace("EOF", "-1\nEOF\nThanks for reading."),
        SQUARE.replace("TSP\n", "TSP (by hand)\nBEST_KNOWN: 140\nA line of prose\n"),
        SQUARE.replace("2 30 0", "# a remark\n0002 3.0e+01 0.0"),
        SQUARE.replace("3 30 40", "3, 30, 40"),
        SQUARE.replace("3 30 40", "3 30,0 40,0"),
        SQUARE.replace("EOF", "FIXED_EDGES_SECTION\n-1\nEOF"),
        re.sub(r"(?m)^\d ", "", SQUARE),
        SQUARE[SQUARE.index("NODE") :],
        f"```\n{SQUARE}```\n",
        f"```\n{SQUARE}```\n".replace("EOF\n", ""),
    ],
)
def test_loose_files(text):
    assert parse(text.encode()).tour_length([0, 1, 2, 3]) == 140


def test_gzip():
    problem = parse(gzip.compress(SQUARE[SQUARE.index("TYPE") :].encode()), "box.tsp.gz")
    assert (problem.name, problem.optimum) == ("box", 140)


@pytest.mark.parametrize("side", ["UPPER", "LOWER"])
@pytest.mark.parametrize("diagonal", ["", "DIAG_"])
@pytest.mark.parametrize("order", ["ROW", "COL"])
def test_every_triangle(side, diagonal, order):
    cells = [(a, b) if order == "ROW" else (b, a) for a in range(4) for b in range(4)]
    kept = [(i, j) for i, j in cells if (diagonal if i == j else (i < j) == (side == "UPPER"))]
    text = explicit(f"{side}_{diagonal}{order}", " ".join(str(MATRIX[cell]) for cell in kept))
    assert (parse(text.encode()).distances == MATRIX).all()


@pytest.mark.parametrize(
    ("metric", "distance"), [("EUC_2D", 3), ("CEIL_2D", 3), ("MAN_2D", 4), ("MAX_2D", 2)]
)
def test_halves_round_up(metric, distance):
    text = SQUARE.replace("EUC_2D", metric).replace("2 30 0", "2 1.5 2")
    assert parse(text.encode()).distances[0, 1] == distance


def test_a_tour_uses_the_files_own_numbers():
    problem = parse(SQUARE.replace("1 0 0\n2 30 0", "2 30 0\n1 0 0").encode())
    assert problem.tour_length(parse_tour(b"TOUR_SECTION\n1 2 3 4 -1", problem)) == 140


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SQUARE.replace("DIMENSION: 4", "DIMENSION: 3"), "DIMENSION says 3 but 4 cities follow"),
        (SQUARE.replace("DIMENSION: 4", "DIMENSION: four"), "DIMENSION must be a whole number"),
        (SQUARE.replace("3 30 40", "3 30"), "Line 8 has too few values"),
        (SQUARE.replace("3 30 40", "3 30 40 50"), "Line 8 has too many values"),
        (SQUARE.replace("3 30 40", "3 30 4O"), 'Line 8 has "4O" where a number'),
        (SQUARE.replace("3 30 40", "3 nan 40"), "Line 8 has a coordinate that is not finite"),
        (SQUARE.replace("3 30 40", "3 1e200 40"), "Line 8 has a coordinate that is too large"),
        (SQUARE.replace("3 30 40", "2 30 40"), "Lines 7 and 8 are both city"),
        (SQUARE.replace("EUC_2D", "GEO").replace("3 30", "3 130"), "Line 8 has a latitude"),
        (SQUARE.replace("EUC_2D", "EUC_3D"), '"EUC_3D" is not supported'),
        (SQUARE.replace("TYPE: TSP", "TYPE: CVRP"), 'TYPE is "CVRP"'),
        (SQUARE + "5 9 9\n", "Line 11 holds numbers outside any section"),
        (SQUARE.replace("EOF\n", "") + SQUARE, "second NODE_COORD_SECTION"),
        ("TYPE: TOUR\nTOUR_SECTION\n1\n2\n3\n-1", "a tour, not a map"),
        (explicit("UPPER_ROW", "2 9 4 6 5"), "has 6 distances, but 5 follow"),
        (explicit("UPPER_ROW", "2 9 4\n6 ? 7"), r'Line 6 has "\?"'),
        (explicit("UPPER_ROW", "2 9 4 -6 5 7"), "from 2 to 3 is negative"),
        (explicit("SIDEWAYS", "2 9 4 6 5 7"), '"SIDEWAYS" is none of'),
        (explicit("FULL_MATRIX", "0 1 1 1 1 0 1 1 1 1 0 1 1 1 2 0"), "3 to 4 differs from 4 to 3"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text.encode())

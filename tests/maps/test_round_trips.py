"""A map written in each format reads back with the same cities."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssmfas.maps import parse
from tests.maps.writers import DISTANCES, PLACES, POINTS, as_bytes

# A name ends in a letter, and holds what the formats use for their own purposes.
names = st.text("aZøЖ東 ,;:'<&#[({7", max_size=6).map(lambda text: " ".join(f"Q{text}q".split()))
few = settings(max_examples=15)


def decimals(limit):
    return st.integers(-limit, limit) | st.floats(-limit, limit).map(lambda v: round(v, 9))


def as_given(values):
    return np.array(values, dtype=float).tolist()


@pytest.mark.parametrize("kind", PLACES)
@few
@given(st.lists(st.tuples(names, decimals(90), decimals(180)), min_size=3, max_size=7))
def test_places(kind, places):
    problem = parse(as_bytes(PLACES[kind](places)))
    assert (problem.geographic, problem.warnings) == (True, ())
    assert problem.coordinates.tolist() == as_given([place[1:] for place in places])
    assert problem.labels == tuple(place[0] for place in places)


@pytest.mark.parametrize("kind", POINTS)
@few
@given(st.lists(st.tuples(decimals(10**7), decimals(10**7)), min_size=3, max_size=7))
def test_points(kind, points):
    problem = parse(POINTS[kind](points).encode())
    assert not problem.geographic
    assert problem.coordinates.tolist() == as_given(points)


@pytest.mark.parametrize("kind", DISTANCES)
@few
@given(st.lists(names, min_size=3, max_size=7, unique_by=str.casefold), st.data())
def test_distances(kind, labels, data):
    size = len(labels)
    lengths = st.lists(decimals(10**6).map(abs).filter(bool), min_size=size**2, max_size=size**2)
    half = np.triu(np.reshape(data.draw(lengths), (size, size)), 1)
    matrix = (half + half.T).tolist()
    problem = parse(as_bytes(DISTANCES[kind](labels, matrix)))
    assert (problem.distances.tolist(), problem.warnings) == (matrix, ())
    assert problem.names == (None if kind.startswith("bare") else tuple(labels))

"""Saved runs and links replay only while the same seed gives the same tours.

If this fails after a deliberate change, raise SOLVER_VERSION and record the new digests.
"""

import hashlib

import pytest

from ssmfas.maps import Problem
from ssmfas.solver import SOLVER_VERSION, Params, Solver

DIGESTS = {
    "classroom": "acfce83212",
    # These are the digests of the first release.
    "paper": "cca82ff27d",
    "calibrated": "7ce27a7d58",
    "literal": "2426ef8172",
    "fas": "7bd25a9109",
    "ssmas": "da9f374fea",
    "paper-as": "2bfa594cbc",
    "ssmfas0": "d8dff5bcac",
    "ssmfas1": "0fce64e000",
    "ssmfas2": "4629f43932",
    "ant-system": "ded6bebb69",
    "rank-based": "4dd189e495",
    "max-min": "4e70b401ba",
    "tuned": "18d477e206",
    "ants-alone": "37f1ac3c8c",
}


def digest(name):
    size = 25 if name == "literal" else 90
    problem = Problem.from_coordinates([(k**3 * 37 % 1009, k * k * 91 % 997) for k in range(size)])
    solver, hashed = (
        Solver(problem, Params.preset(name).updated({"iterations": 24})),
        hashlib.sha256(),
    )
    for _ in range(60):
        step = solver.step()
        for tours in step.built_tours, step.tours, step.best_tour:
            hashed.update(tours.astype("<i4").tobytes())
    return hashed.hexdigest()[:10]


@pytest.mark.parametrize("name", DIGESTS)
def test_runs_are_those_of_this_solver_version(name):
    assert (SOLVER_VERSION, digest(name)) == (1, DIGESTS[name])

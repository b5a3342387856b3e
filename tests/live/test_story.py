"""What a frame tells beside the state: new best tours, phases, the final polish, the optimum."""

import threading

import numpy as np
import pytest

from ssmfas import Params, Solver, read, solve
from ssmfas.maps import parse_tour
from tests.live.visitor import Visitor, state_of

CLASSROOM = Params.preset("classroom").updated({"iterations": 30})


def edges_of(tour):
    return {frozenset(edge) for edge in zip(tour, np.roll(tour, 1), strict=True)}


def test_a_new_best_tour_comes_with_the_one_it_replaced_however_it_is_reached():
    solver, gains = Solver(read("india"), CLASSROOM), {}
    for t in range(1, 30):
        tour, length = solver.best_tour, solver.best_length
        if solver.step().best_length < length and t > 1:
            gains[t] = tour, length - solver.best_length
    visitor = Visitor("india", **CLASSROOM.to_dict())
    assert len(gains) > 2 and state_of(visitor.at(1))["gain"] is None
    for t, (tour, saved) in reversed(gains.items()):
        gain = state_of(visitor.at(t))["gain"]
        assert (gain["t"], gain["saved"]) == (t, pytest.approx(saved))
        assert np.array_equal(gain["replaced"], tour)
    assert state_of(visitor.ask("edit", end=[0.5, 0.5])["frame"])["gain"] is None


def test_the_final_polish_ends_at_the_tour_that_solve_gives():
    visitor, result = Visitor("india", **CLASSROOM.to_dict()), solve(read("india"), CLASSROOM)
    assert "finalPolish" not in state_of(visitor.at(29))
    state = state_of(visitor.at(30))
    tours, lengths = state["finalPolish"]["tours"].reshape(-1, 50), state["finalPolish"]["lengths"]
    assert np.array_equal(tours[0], state["best"]) and (np.diff(lengths) < 0).all()
    assert edges_of(tours[-1]) == edges_of(result.tour)
    saved = visitor.ask("download", kind="tour")["value"]["text"]
    assert edges_of(parse_tour(saved.encode(), read("india"))) == edges_of(result.tour)


def test_a_narrated_frame_has_only_the_moves_that_were_made():
    visitor = Visitor(polish_every=2, rho=0.25, bounds="none")
    idle, busy = (state_of(visitor.at(t, narrate=True, trails=True)) for t in (1, 2))
    assert (idle["ants"]["polishedCount"], idle["ants"]["moves"]["numbers"]) == (0, [0])
    assert busy["ants"]["moves"]["lengths"][-1] == pytest.approx(busy["bestLength"])
    assert set(idle["update"]["evaporated"]["levels"]) == {round(255 * 0.75)}


def test_tubes_on_the_optimal_tour_are_counted_as_written_out_slowly():
    visitor, problem = Visitor(), read("australia")
    shown, solver = (
        state_of(visitor.at(20, optimal=True))["onTour"],
        visitor.session.run.solver_at(20),
    )
    tubes, optimal = list(map(tuple, solver.tubes)), edges_of(problem.optimal_tour)
    flux = dict(zip(tubes, solver.flux, strict=True))
    for name, key in ("busiest", lambda t: -flux[t]), ("shortest", problem.distances.__getitem__):
        chosen = set(map(frozenset, sorted(tubes, key=key)[:30]))
        assert shown[name] == pytest.approx(100 * len(chosen & optimal) / 30)


def test_the_optimum_of_an_edited_map_is_proved_while_a_browser_looks_on():
    visitor, told = Visitor("circle-20"), threading.Event()
    known = visitor.at(0)["lanes"][0]["bound"]
    assert visitor.ask("edit", end=[0.5, 0.5])["frame"]["lanes"][0]["bound"] is None
    visitor.session.listeners.add(told.set)
    while not ((bound := visitor.ask("look")["frame"]["lanes"][0]["bound"]) and bound["proved"]):
        assert told.wait(120)
        told.clear()
    # The centre goes between two neighbours on the circle.
    side = known["length"] / 20
    assert bound["length"] == pytest.approx(19 * side + side / np.sin(np.pi / 20), rel=1e-3)

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from threading import Event, get_ident

import numpy as np
import pytest

from ssmfas.maps import read
from ssmfas.solver import Interrupted, Params, Solver, interruptible

SETTINGS = {
    "paper": Params(ants=5),
    "classroom": Params.preset("classroom").updated({"ants": 5, "candidates": 3}),
    "literal": Params.preset("literal").updated({"ants": 3}),
    "tuned": Params.preset("tuned").updated({"ants": 6, "patience": 2}),
}


def state(solver):
    arrays = solver.pheromone, solver.conductivity, solver.flux, solver.tubes
    best = None if solver.best_tour is None else solver.best_tour.tolist()
    return solver.t, solver.params, solver.problem, best, [array.tobytes() for array in arrays]


def tours(step):
    return step.built_tours.tolist(), step.tours.tolist()


def stop_at(check):
    asked = count()
    return lambda _: next(asked) == check


def interrupt_until_done(solver, work):
    """Interrupts `work` at ever later checks. Returns its result, and how often it was stopped."""
    before = state(solver)
    for attempt in count():
        with suppress(Interrupted):
            return work(stop_at(attempt + attempt**3 // 50)), attempt
        assert state(solver) == before


@pytest.mark.parametrize("slice_work", [1, 5000])
@pytest.mark.parametrize("name", SETTINGS)
def test_an_interrupted_run_continued_equals_an_uninterrupted_one(name, slice_work, monkeypatch):
    problem = read("clustered-40")
    whole, broken = Solver(problem, SETTINGS[name]), Solver(problem, SETTINGS[name])
    expected = [(tours(whole.step()), state(whole)) for _ in range(5)]
    monkeypatch.setattr("ssmfas.solver.interrupts.SLICE_WORK", slice_work)
    for made, after in expected:
        step, interruptions = interrupt_until_done(broken, broken.step)
        assert interruptions > 5
        assert (tours(step), state(broken)) == (made, after)


@pytest.mark.parametrize("name", SETTINGS)
def test_a_step_stopped_at_its_very_last_check_leaves_no_trace(towns, name):
    solver, shares = Solver(towns, SETTINGS[name]), []
    solver.step()
    before = state(solver)
    solver.copy().step(shares.append)
    with pytest.raises(Interrupted):
        solver.step(stop_at(len(shares) - 1))
    assert state(solver) == before


def test_the_share_rises_steadily_from_nothing_to_nearly_all(monkeypatch):
    monkeypatch.setattr("ssmfas.solver.interrupts.SLICE_WORK", 20_000)
    solver, shares = Solver(read("random-200")), []
    solver.step()
    solver.step(shares.append)
    assert shares[0] == 0 and 0.95 < shares[-1] <= 1
    assert 0 <= np.diff(shares).min() <= np.diff(shares).max() < 0.05


def test_stop_is_asked_on_the_callers_thread_whatever_the_threads():
    problem, askers = read("random-200"), []
    step = Solver(problem, threads=4).step(lambda _: askers.append(get_ident()))
    assert set(askers) == {get_ident()}
    assert tours(step) == tours(Solver(problem).step())


def test_edits_changes_and_the_final_polish_can_be_interrupted(towns):
    moved, kept = towns.with_city_moved(0, (1, 2)), [-1, *range(1, 30)]
    complete = Params(tube_graph="complete", polish_every=0, ants=1, beta=0)
    whole, broken = Solver(towns, complete), Solver(towns, complete)
    for change in [
        lambda solver: setattr(solver, "params", complete.updated({"tube_graph": "sparse"})),
        lambda solver: solver.step().t,
        lambda solver: solver.change_map(moved, kept),
        lambda solver: solver.final_tour().tolist(),
    ]:

        def work(stop, change=change):
            with interruptible(stop):
                return change(broken)

        result, interruptions = interrupt_until_done(broken, work)
        assert interruptions
        assert (result, state(broken)) == (change(whole), state(whole))
    with pytest.raises(Interrupted), interruptible(lambda _: True):
        Solver(towns)


def test_a_stop_that_waits_holds_up_no_other_solver(towns):
    """At every check, set-up included, another thread makes a whole run."""
    small, params, finished = read("random-5"), Params(ants=1), Event()

    def other_run():
        Solver(small, params).step()
        finished.set()

    def wait(_):
        finished.clear()
        pool.submit(other_run)
        return not finished.wait(60)

    with ThreadPoolExecutor(1) as pool, interruptible(wait):
        assert Solver(towns, params).step().t == 1

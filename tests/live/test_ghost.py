"""The ghost, and the card that answers a slider."""

import math
from dataclasses import replace

import numpy as np
import pytest

from ssmfas import Params, Solver, read
from ssmfas.runs import Scene, SetParams
from ssmfas.runs.history import COLUMNS
from ssmfas.solver import PARAMETERS
from ssmfas.ui.explore.effect import MIN_STRETCH, verdict
from tests.live.visitor import Visitor, last_of

CLASSROOM = Params.preset("classroom").to_dict()


@pytest.fixture(autouse=True)
def time_enough(monkeypatch):
    monkeypatch.setattr("ssmfas.ui.explore.effect.ANSWER_SECONDS", math.inf)


def answer(visitor, **values):
    if values:
        visitor.session.set_params(values)
    number = visitor.ask("look")["frame"]["ghost"]
    while "verdict" not in (effect := visitor.ask("effect")["value"]):
        pass
    assert effect["number"] == number
    return effect


def average_ants(effect):
    return [
        rows.reshape(-1, len(COLUMNS))[:, COLUMNS.index("built_mean")] for rows in effect["rows"]
    ]


def played(t, count, **values):
    """The steps after t of a plain solver, whose parameters change at t."""
    solver = Solver(read("australia"), Params(**CLASSROOM))
    for _ in range(t):
        solver.step()
    solver.params = solver.params.updated(values)
    return solver, [solver.step() for _ in range(count)]


@pytest.mark.parametrize("t", [0, 20])
def test_the_ghost_is_the_unchanged_run(t):
    visitor = Visitor(**CLASSROOM)
    visitor.at(t)
    effect = answer(visitor, nu=0)
    assert (effect["start"], effect["stop"], effect["title"]) == (t, t + 50, "ν: 0.9 → 0")
    lengths = [[s.built_lengths.mean() for s in played(t, 50, **v)[1]] for v in ({}, {"nu": 0})]
    assert np.allclose(average_ants(effect), lengths)
    assert f"{abs(np.mean(lengths[1]) / np.mean(lengths[0]) - 1):.1%}" in effect["outcome"]
    assert visitor.session.state.iteration == t


def test_a_slider_that_moves_during_a_step_does_not_cost_the_step(monkeypatch):
    visitor, moves = Visitor(**CLASSROOM), [{"nu": 0}]
    visitor.at(20)
    monkeypatch.setattr(
        "ssmfas.ui.explore.handler.check_next_iteration",
        lambda _: moves and visitor.session.set_params(moves.pop()),
    )
    frame = visitor.ask("advance", count=1, whole=True)["frame"]
    assert frame["t"] == 21 and not moves
    (step,) = played(20, 1, nu=0)[1]
    assert last_of(frame, "built_mean") == pytest.approx(step.built_lengths.mean())


def test_choices_are_counted_as_written_out_slowly():
    visitor = Visitor(**CLASSROOM)
    visitor.at(20)
    solver, _ = played(20, 0)
    appeal = solver.pheromone ** CLASSROOM["alpha"] / (solver.problem.distances + np.eye(30))
    for shares, values in zip(answer(visitor, nu=0)["choices"], ({}, {"nu": 0}), strict=True):
        ranks = [
            sum(appeal[tour[k], city] > appeal[tour[k], tour[k + 1]] for city in tour[k + 2 :])
            for tour in played(20, 1, **values)[1][0].built_tours
            for k in range(28)
        ]
        assert shares == pytest.approx(np.bincount(np.minimum(ranks, 3)) / len(ranks))


def test_the_slimes_cards_quote_the_solver():
    def after(**values):
        visitor = Visitor(**CLASSROOM)
        visitor.at(20)
        return answer(visitor, **values), *played(20, 50, **values)

    effect, solver, _ = after(mu=2.0)
    assert np.allclose(effect["tubes"][1]["conductivity"], solver.conductivity)
    assert f"is {solver.conductivity.mean():.3g} against" in effect["direct"]
    effect, _, (step, *_) = after(delta=0.02)
    cut = (step.deposit.scaled_flux > step.deposit.flux_limits[1]).sum()
    assert f"cut {cut} of" in effect["direct"]
    effect, _, steps = after(sigma_height=2.0)
    assert f"lays {np.mean([s.deposit.slime_share for s in steps]):.0%}" in effect["direct"]


def test_a_slider_that_cannot_act_says_why():
    visitor = Visitor(**CLASSROOM)
    visitor.at(260)
    assert "σ has faded" in answer(visitor, delta=1.0)["direct"]
    assert "acts at another time" in answer(visitor, gamma_start=0.5)["direct"]


@pytest.mark.parametrize("name", PARAMETERS)
def test_every_parameter_is_answered(name):
    visitor, parameter = Visitor("circle-8", ants=4), PARAMETERS[name]
    visitor.at(2)
    now = getattr(visitor.session.params, name)
    others = parameter.choices or (True, False) if parameter.kind in ("choice", "switch") else None
    values = others or [parameter.high, parameter.low]
    value = {"gamma_end": 0.1, "iterations": 9}.get(name) or next(v for v in values if v != now)
    effect = answer(visitor, **{name: value})
    assert effect["name"] == name and effect["direct"] and "nan" not in effect["direct"]


def test_a_slider_that_is_still_being_set_keeps_its_ghost():
    visitor = Visitor(**CLASSROOM)
    visitor.at(5)
    visitor.session.set_params({"nu": 0.5})
    visitor.at(8)
    effect = answer(visitor, nu=0.2)
    assert (effect["start"], effect["title"]) == (5, "ν: 0.9 → 0.2")
    assert answer(visitor, mu=0.1)["start"] == 8
    visitor.session.set_params({"mu": 0.8})
    assert visitor.ask("look")["frame"]["ghost"] == 0


@pytest.mark.parametrize(
    "request_", [{"do": "undo"}, {"do": "reset"}, {"do": "edit", "end": [0, 0]}]
)
def test_any_other_change_ends_the_ghost(request_):
    visitor = Visitor()
    visitor.at(3)
    answer(visitor, nu=0.5)
    assert visitor.ask(**request_)["frame"]["ghost"] == 0
    assert "value" not in visitor.ask("effect")


def test_the_ghost_stops_at_a_later_edit_and_can_be_compared():
    visitor = Visitor()
    visitor.at(4)
    visitor.ask("edit", end=[0.5, 0.5])
    unchanged = visitor.session.run
    visitor.at(3)
    assert answer(visitor, nu=0.5)["stop"] == 4
    changed = visitor.session.run
    visitor.ask("fork", withGhost=True)
    assert visitor.session.state.runs == (unchanged, changed)


def test_a_late_answer_is_given_from_the_iterations_that_both_runs_have_made(monkeypatch):
    monkeypatch.setattr("ssmfas.ui.explore.effect.ANSWER_SECONDS", 0)
    monkeypatch.setattr("ssmfas.ui.explore.handler.PLAY_SLICE", 0)
    visitor = Visitor(**CLASSROOM)
    visitor.at(20)
    effect = answer(visitor, mu=2.0)
    runs = [played(20, MIN_STRETCH, **values) for values in ({}, {"mu": 2.0})]
    assert effect["stop"] == 20 + MIN_STRETCH and f"21 to {effect['stop']}:" in effect["outcome"]
    for ants, tubes, (solver, steps) in zip(
        average_ants(effect), effect["tubes"], runs, strict=True
    ):
        assert np.allclose(ants, [step.built_lengths.mean() for step in steps])
        assert np.allclose(tubes["conductivity"], solver.conductivity)
    assert visitor.session.ghost.stop == 70  # 20 seeds get the whole stretch


def test_a_move_costs_no_more_after_many_others(monkeypatch):
    def settings_built_for_a_move(earlier):
        visitor, built = Visitor("circle-8", ants=2), []
        changes = [(t + 1, SetParams({"mu": 0.1 + t % 2})) for t in range(earlier)]
        visitor.session.open(Scene(replace(visitor.session.run, changes=changes)))
        visitor.at(100)
        with monkeypatch.context() as patch:
            patch.setattr(Params, "__post_init__", lambda params: built.append(params))
            answer(visitor, nu=0.5)
        return len(built)

    assert 0 < settings_built_for_a_move(90) == settings_built_for_a_move(2)


def test_noise_is_no_verdict():
    rng = np.random.default_rng(1)
    ghost, *others = 100 + rng.normal(0, 3, (200, 50))
    assert {verdict(ghost, other) for other in others} == {"unclear"}
    found = [verdict(ghost, other) for other in (ghost, others[0] + 6, others[0] - 6)]
    assert found == ["same", "worse", "better"]
    assert verdict(ghost[:1], 2 * ghost[:1]) == "unclear"


@pytest.mark.parametrize("count", [3, 4, 6, 10])
def test_noise_is_hardly_ever_a_verdict_on_a_short_ghost(count):
    pairs = 100 + np.random.default_rng(1).normal(0, 3, (2000, 2, count))
    assert sum(verdict(*pair) != "unclear" for pair in pairs) <= 6

"""The choice of a reading and the verdicts on the paper's claims, on made-up outcomes."""

import numpy as np
import pytest

from ssmfas.experiments import calibration, published
from ssmfas.experiments.calibration import Fit, best_fit, misfit, published_gap
from ssmfas.experiments.findings import findings
from ssmfas.experiments.findings.claims import FAILS
from ssmfas.experiments.findings.effects import effects
from ssmfas.experiments.findings.fit import choice
from ssmfas.experiments.findings.panel import Panel
from ssmfas.experiments.results import Results
from ssmfas.experiments.studies import CALIBRATED, MAX_MIN, STUDIES, study
from ssmfas.experiments.verdict import HOLDS, NO_EFFECT, OPPOSITE, SMALLER, TOO_FEW
from ssmfas.solver import Params
from tests.experiments.test_findings import made_up


def verdicts(results):
    return [{row[0]: row[1] for row in finding.table.rows} for finding in findings(results)]


@pytest.mark.parametrize(
    ("effect", "noise", "words"),
    [
        (-1, 0.02, HOLDS),
        (-0.07, 0.02, SMALLER),
        (0, 0.02, NO_EFFECT),
        (0, 3, TOO_FEW),
        (1, 0.02, OPPOSITE),
    ],
)
def test_a_claim_follows_the_evidence_of_its_own_reading(effect, noise, words):
    def length(trial, rng):
        calibrated = getattr(trial.method, "polish_every", 1) == CALIBRATED.polish_every
        change = rng.normal(effect * trial.method.sigma_height, noise) if calibrated else 0
        return trial.site.optimum * (1.02 + change / 100)

    calibrated, _, strong, lengths = verdicts(made_up(study("reproduction", seeds=6), length))
    assert calibrated["The slime shortens tours"] == words
    assert calibrated["The fractional order shortens tours"] in (NO_EFFECT, TOO_FEW)
    assert strong["The slime shortens tours"] == NO_EFFECT
    assert lengths["SSMFAS reaches its published means on the small instances"] == FAILS


def test_no_claim_is_judged_without_runs():
    for judged in verdicts(Results(study("reproduction"), {})):
        assert set(judged.values()) == {TOO_FEW}


def test_the_papers_own_means_give_exactly_the_claimed_sizes():
    def quoted(kind, cell):
        name, label = cell.site.name, cell.label
        if cell.values:
            return next(row[3] for row in published.L16 if row[:3] == cell.values)
        if kind == "strategies":
            return published.STRATEGIES[name][label][2]
        if kind == "max-min":
            return published.SMALL_MEANS.get(name, "MMAS²" if "MAX" in label else label)
        return (published.ABLATION if kind == "ablation" else published.TWO_MUS).get(name, label)

    whole, ratios = study("reproduction", seeds=5), {}
    for kind in ("ablation", "strategies", "max-min", "orthogonal"):
        part = study(kind, seeds=5, reading="calibrated")
        # The run-off shares a run with the L16 design, and the paper has the same mean for it.
        means = {(cell.site, cell.method): quoted(kind, cell) for cell in part.cells}
        made = made_up(part, lambda trial, _, means=means: means[trial.site, trial.method])
        for effect in effects(Results(whole, made.outcomes), "calibrated", (kind,)):
            ratios[effect.subject] = effect.final.difference.mean / effect.final.claimed
    assert ratios.pop("μ: 0.8 over 0.55") == pytest.approx(-1)  # Table 4 contradicts the text.
    assert list(ratios.values()) == pytest.approx([1] * 12, abs=0.02)


@pytest.mark.parametrize("name", [name for name in STUDIES if len(STUDIES[name].readings) > 1])
def test_the_readings_of_a_study_differ_only_in_their_local_search(name):
    pairs = zip(study(name).cells, study(name, reading="calibrated").cells, strict=True)
    for released, calibrated in pairs:
        assert calibrated.method.differences(released.method) == CALIBRATED.differences(Params())


def test_max_min_has_table_8s_settings_and_the_same_local_search():
    rival = next(cell.method for cell in study("max-min").cells if cell.label == MAX_MIN)
    assert (rival.alpha, rival.beta, rival.rho, rival.iterations) == (1, 5, 0.1, 1000)
    assert (rival.nu, rival.slime, rival.bounds) == (0, "off", "mmas")
    for name in ("ants", "local_search", "polished_ants", "polish_every"):
        assert getattr(rival, name) == getattr(CALIBRATED, name)


def test_the_halves_share_out_the_papers_instances():
    names = [name for group in (*calibration.TRAINING, *calibration.HELD_OUT) for name in group]
    assert sorted(names) == sorted(published.OPTIMA)


def test_small_and_large_instances_each_count_for_half_of_the_misfit():
    exact = {name: published_gap(name) for name in ("eil51", "st70", "rd400")}
    assert misfit(exact) == 0
    assert misfit(exact | {"rd400": 0}) == pytest.approx(0.5)
    mean = (exact["eil51"] + exact["st70"]) / 2
    assert misfit(exact | {"st70": exact["st70"] + 1}) == pytest.approx(np.sqrt(0.5) / mean / 2)


def test_a_reading_that_converges_late_is_never_chosen():
    fits = {"late": Fit(0.1, 0.6), "near": Fit(0.3, 0.5), "far": Fit(0.4, 0.1)}
    assert best_fit(fits) == "near"
    assert best_fit({"late": fits["late"]}) is None


def test_the_choice_does_not_see_the_held_out_instances():
    label = "Best 8 tours, every 50th iteration"

    def length(trial, _):
        seen = any(trial.site.name in names for names in calibration.TRAINING)
        exact = trial.method == (calibration.CANDIDATES[label] if seen else CALIBRATED)
        error = 0 if exact else 0.1 if seen else 50
        return trial.site.optimum * (1 + (published_gap(trial.site.name) + error) / 100)

    results = made_up(study("calibration"), length)
    assert choice(Panel(results)) == label
    assert "It differs from" in findings(results)[0].verdicts[0].detail

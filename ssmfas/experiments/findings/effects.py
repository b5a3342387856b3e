"""The differences in tour length that the paper claims, each beside the one that we measure."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ssmfas.experiments import published, studies
from ssmfas.experiments.design import setting_label
from ssmfas.experiments.findings import arms, orthogonal
from ssmfas.experiments.findings.panel import Panel
from ssmfas.experiments.results import BUILT, LENGTH, Measure, Results
from ssmfas.experiments.studies import OURS
from ssmfas.experiments.verdict import Verdict


class Effect(NamedTuple):
    """`subject` is the claim in a word or two. `built` is the same difference before 3-opt."""

    subject: str
    claim: str
    final: Verdict
    built: Verdict


# The subject, the claim, and the setting that it says is shorter than the other.
_PAIRS = {
    "ablation": (
        ("Slime", "The slime shortens tours", OURS, "FAS"),
        ("Fractional order", "The fractional order shortens tours", OURS, "SSMAS"),
        ("Both additions", "The two together shorten tours", OURS, "AS"),
        ("Slime alone", "The slime alone beats “AS”", "SSMAS", "AS"),
        ("Order alone", "The fractional order alone beats “AS”", "FAS", "AS"),
    ),
    "strategies": (
        ("Adaptive γ", "Adaptive contraction shortens tours", "SSMFAS¹", "SSMFAS⁰"),
        ("Flux limit", "The flux limit shortens tours", "SSMFAS²", "SSMFAS⁰"),
        ("Both strategies", "The two strategies together shorten tours", OURS, "SSMFAS⁰"),
    ),
    "max-min": (("Over MAX-MIN", "SSMFAS beats the MAX-MIN Ant System", OURS, studies.MAX_MIN),),
    "controls": (
        ("Over ν = 0", "The fractional rule beats the classic rule", OURS, studies.CLASSIC),
        ("Over constant flux", "A living slime beats a constant flux", OURS, studies.CONSTANT),
        ("Over no pheromone", "SSMFAS beats ants without pheromone", OURS, studies.BLIND),
    ),
}
_PAIRS["literal"] = _PAIRS["ablation"][:3]
CLAIMED = ("ablation", "literal", "strategies", "orthogonal", "max-min")


def effects(results: Results, reading: str, kinds: tuple[str, ...] = CLAIMED) -> list[Effect]:
    """Those of the reproduction's studies of these `kinds`, under one reading."""
    return [
        effect
        for part in results.experiment.parts
        if part.reading == reading and part.kind in kinds
        for effect in _of_study(Results(part, results.outcomes))
    ]


def _of_study(results: Results) -> list[Effect]:
    if results.experiment.kind != "orthogonal":
        panel = Panel(results)
        return [
            _effect(subject, claim, partial(arms.judged, panel, label, other))
            for subject, claim, label, other in _PAIRS[results.experiment.kind]
        ]
    chosen = {f: setting_label({f: getattr(studies.PAPER, f)}) for f in published.FACTORS}
    levels = [
        _effect(
            level, f"{level} beats the other levels", partial(orthogonal.chosen_level, results, f)
        )
        for f, level in chosen.items()
    ]
    run_off = partial(orthogonal.run_off_verdict, results)
    return [*levels, _effect("μ: 0.8 over 0.55", "μ = 0.8 beats μ = 0.55", run_off)]


def _effect(subject: str, claim: str, judge: Callable[[Measure], Verdict]) -> Effect:
    return Effect(subject, claim, judge(LENGTH), judge(BUILT))

"""Each of the paper's claims, judged by rule from the studies' results."""

from collections import Counter
from collections.abc import Iterable, Iterator
from statistics import median
from typing import NamedTuple

from ssmfas.experiments import published
from ssmfas.experiments.findings import arms, convergence, rivals
from ssmfas.experiments.findings.effects import CLAIMED, Effect, effects
from ssmfas.experiments.findings.finding import Finding
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import LENGTH, Results, compare_seeds
from ssmfas.experiments.statistics import tied_ranks, wilcoxon_p
from ssmfas.experiments.studies import OURS
from ssmfas.experiments.tables import MISSING, Table
from ssmfas.experiments.verdict import HOLDS, OPPOSITE, TOO_FEW, Verdict, brief, percent

FAILS, UNTOLD = "Fails", TOO_FEW
_NO_RUNS = "Not run yet."


class Claim(NamedTuple):
    claim: str
    verdict: str
    evidence: str


def findings(results: Results) -> list[Finding]:
    parts = (part for part in results.experiment.parts if part.reading == "paper")
    panels = {part.kind: Panel(Results(part, results.outcomes)) for part in parts}
    calibrated = effects(results, "calibrated")
    strong = [
        *effects(results, "paper", (*CLAIMED, "controls")),
        *(e._replace(claim=f"{e.claim} (literal preset)") for e in effects(results, "literal")),
    ]
    return [
        Finding(
            "The gains that the paper claims",
            (_tally(calibrated),) if results.done else (),
            "effects",
            _table(calibrated),
            "Under the calibrated preset, whose local search fits the paper's results. Differences "
            "are in tour length, with 95% intervals; negative supports the claim.",
        ),
        Finding(
            "What the paper did not test",
            table=_table(effects(results, "calibrated", ("controls",))),
            note=f"Under the calibrated preset. {arms.ABOUT_CONTROLS}",
        ),
        Finding(
            "With 3-opt on every tour",
            table=_table(strong),
            note="Under the paper preset. Nearly every run is optimal, which leaves no room for "
            "a gain.",
        ),
        Finding(
            "Tour lengths, ranks and time",
            table=Table(
                ("Claim", "Verdict", "Evidence"),
                (*_quality(panels), _slower(panels["ablation"])),
                3,
            ),
            note="Under the paper preset. The quoted rivals had other local searches and budgets.",
        ),
    ]


def _tally(tested: list[Effect]) -> Verdict:
    words, count = Counter(effect.final.on_claim for effect in tested).most_common(1)[0]
    others = (effect for effect in tested if effect.final.on_claim != words)
    detail = " ".join(f"{e.claim}: {e.final.on_claim.lower()}." for e in others)
    return Verdict(
        f"{words}, for {count} of the paper's {len(tested)} gains",
        detail or "The table has each of them.",
    )


def _table(tested: Iterable[Effect]) -> Table:
    rows = tuple(
        (
            claim,
            final.on_claim,
            percent(final.claimed) if final.claimed else MISSING,
            brief(final),
            brief(built),
        )
        for _, claim, final, built in tested
    )
    return Table(("Claim", "Verdict", "Claimed", "Measured", "Before 3-opt"), rows, 2)


def _quality(panels: dict[str, Panel]) -> Iterator[Claim]:
    for kind in ("small", "large"):
        panel, claim = panels[kind], f"SSMFAS reaches its published means on the {kind} instances"
        count, misses = len(panel.instances), rivals.behind(panel, rivals.MEANS[kind])
        evidence = f"No worse on {count - len(misses)} of {count}"
        evidence += f"; behind on {', '.join(misses.values())}." if misses else "."
        yield _counted(panel, claim, not misses, evidence)

    panel = panels["small"]
    ranked = "It ranks first among seven ant colonies"
    significant = "It beats five of those six rivals at p < 0.1"
    means = rivals.with_ours(panel, published.SMALL_MEANS)
    if len(means) < len(panel.instances):
        yield from (Claim(claim, TOO_FEW, _NO_RUNS) for claim in (ranked, significant))
    else:
        ours, *others = tied_ranks(means).mean(axis=0)
        evidence = f"Average rank {ours:.2f}; the best quoted rival has {min(others):.2f}."
        yield _counted(panel, ranked, ours < min(others), evidence)
        beaten = sum(
            wilcoxon_p(means[:, 0], rival) < published.SIGNIFICANCE
            and median(means[:, 0] - rival) < 0
            for rival in means.T[1:]
        )
        verdict = HOLDS if beaten >= 5 else FAILS
        yield Claim(significant, verdict, f"It beats {beaten} of the 6 quoted rivals.")

    for kind, claim, allowed_losses in (
        ("large", "It has the best mean on 9 of the 11 large instances", 2),
        ("heuristics", "It beats DJAYA, a learned 2-opt and OR-Tools on 9 of 10", 1),
    ):
        table = rivals.with_ours(panels[kind], rivals.MEANS[kind])
        wins = rivals.best_on(table)
        evidence = f"Shortest, or equal shortest, on {wins} of {len(table)}."
        yield _counted(panels[kind], claim, len(table) - wins <= allowed_losses, evidence)
    yield _growing_lead(panels)

    panel = panels["convergence"]
    found, mark = convergence.last_records(panel), convergence.halfway(panel.results)
    early = sum(t <= mark for times in found.values() for t in times)
    typical = sum(median(times) <= mark for times in found.values())
    yield _counted(
        panel,
        "The best tour is found in the first half of a run",
        typical == len(found),
        f"So in {early} of {len(panel.runs(OURS))} runs, and in the median run on {typical} of "
        f"{len(found)} instances.",
    )


def _growing_lead(panels: dict[str, Panel]) -> Claim:
    claim, leads = "Its lead is wider on the large instances", []
    for kind in ("small", "large"):
        ours = rivals.measured(panels[kind])
        if len(ours) < len(panels[kind].instances):
            return Claim(claim, TOO_FEW, _NO_RUNS)
        best = rivals.with_ours(panels[kind], rivals.MEANS[kind])[:, 1:].min(axis=1)
        each = [gap(n, rival) - gap(n, ours[n]) for n, rival in zip(ours, best, strict=True)]
        leads.append(sum(each) / len(each))
    evidence = (
        f"Its mean lead over the best quoted rival is {leads[0]:.2f}% of the optimum on the small "
        f"and {leads[1]:.2f}% on the large."
    )
    return Claim(claim, HOLDS if leads[1] > leads[0] else FAILS, evidence)


def _slower(panel: Panel) -> Claim:
    claim = "The two additions cost time"
    totals: dict[str, dict[int, float]] = {}
    for label in ("AS", OURS):
        runs = panel.runs(label)
        complete = Counter(run.trial.seed for run in runs)
        totals[label] = {
            seed: sum(run.outcome.seconds for run in runs if run.trial.seed == seed)
            for seed, count in complete.items()
            if count == len(panel.instances)
        }
    verdict = compare_seeds(totals[OURS], totals["AS"], (OURS, "AS"), LENGTH)
    evidence = f"SSMFAS − AS, in CPU time: {brief(verdict)}." if verdict.difference else _NO_RUNS
    return Claim(claim, {1: HOLDS, 0: TOO_FEW, -1: OPPOSITE}[verdict.sign], evidence)


def _counted(panel: Panel, claim: str, holds: bool, evidence: str) -> Claim:
    """A claim about every instance of a study, which waits until each has a run."""
    if len(rivals.measured(panel)) < len(panel.instances):
        return Claim(claim, TOO_FEW, _NO_RUNS)
    return Claim(claim, HOLDS if holds else FAILS, evidence)

"""Each of the paper's claims, judged by rule from the studies' results."""

from collections import Counter
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from ssmfas.experiments import published, studies
from ssmfas.experiments.findings import arms, convergence, orthogonal, rivals
from ssmfas.experiments.findings.finding import Finding
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import BUILT, LENGTH, Results, compare_seeds
from ssmfas.experiments.statistics import tied_ranks, wilcoxon_p
from ssmfas.experiments.studies import OURS
from ssmfas.experiments.tables import Table
from ssmfas.experiments.verdict import Verdict, brief

HOLDS, FAILS, UNTOLD = "Holds", "Fails", "Cannot be told"
_BY_SIGN = {-1: HOLDS, 0: UNTOLD, 1: FAILS}
_NO_RUNS = "Not run yet."


class Claim(NamedTuple):
    claim: str
    verdict: str
    evidence: str
    reading: str = "paper"


def findings(results: Results) -> list[Finding]:
    panels = {p.kind: Panel(Results(p, results.outcomes)) for p in results.experiment.parts}
    stated = [*_quality(panels), *_parts(panels), *_tuning(panels)]
    tally = Counter(claim.verdict for claim in stated)
    verdict = Verdict(
        f"{len(stated)} tests of its claims: {tally[HOLDS]} held, {tally[FAILS]} failed and "
        f"{tally[UNTOLD]} cannot be told",
        "“Cannot be told” means no detectable difference, which is not proof that there is none.",
    )
    columns = ("Claim", "Verdict", "Evidence", "Reading")
    note = (
        "Differences are in final length, with 95% intervals; negative supports the claim. "
        "The reading is the preset that the verdict rests on: “paper” has our shortcuts, "
        "“literal” has none."
    )
    return [
        Finding(
            "The paper's claims",
            (verdict,) if results.done else (),
            table=Table(columns, tuple(stated), 4),
            note=note,
        ),
        Finding(
            "What the paper did not test",
            table=Table(columns, tuple(_controls(panels)), 4),
        ),
    ]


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
        yield from (Claim(claim, UNTOLD, _NO_RUNS) for claim in (ranked, significant))
    else:
        ours, *others = tied_ranks(means).mean(axis=0)
        evidence = f"Average rank {ours:.2f}; the best quoted rival has {min(others):.2f}."
        yield _counted(panel, ranked, ours < min(others), evidence)
        beaten = sum(
            wilcoxon_p(means[:, 0], rival) < published.SIGNIFICANCE
            and median(means[:, 0] - rival) < 0
            for rival in means.T[1:]
        )
        verdict = HOLDS if beaten >= 5 else UNTOLD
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
            return Claim(claim, UNTOLD, _NO_RUNS)
        best = rivals.with_ours(panels[kind], rivals.MEANS[kind])[:, 1:].min(axis=1)
        each = [gap(n, rival) - gap(n, ours[n]) for n, rival in zip(ours, best, strict=True)]
        leads.append(sum(each) / len(each))
    evidence = (
        f"Its mean lead over the best quoted rival is {leads[0]:.2f}% of the optimum on the small "
        f"and {leads[1]:.2f}% on the large."
    )
    return Claim(claim, HOLDS if leads[1] > leads[0] else FAILS, evidence)


def _parts(panels: dict[str, Panel]) -> Iterator[Claim]:
    for claim, label, other in (
        ("The slime shortens tours", OURS, "FAS"),
        ("The fractional order shortens tours", OURS, "SSMAS"),
        ("The two together shorten tours", OURS, "AS"),
    ):
        yield _shorter(claim, label, other, panels["ablation"], panels["harder"])
        yield _shorter(claim, label, other, panels["literal"])._replace(reading="literal")
    for claim, label in (("FAS alone beats “AS”", "FAS"), ("SSMAS alone beats “AS”", "SSMAS")):
        yield _shorter(claim, label, "AS", panels["ablation"], panels["harder"])
    for claim, label in (
        ("Adaptive contraction shortens tours", "SSMFAS¹"),
        ("The flux limit shortens tours", "SSMFAS²"),
        ("The two strategies together shorten tours", OURS),
    ):
        yield _shorter(claim, label, "SSMFAS⁰", panels["strategies"])
    yield _slower(panels["ablation"])


def _controls(panels: dict[str, Panel]) -> Iterator[Claim]:
    for claim, other in (
        ("The fractional rule beats the true Ant System rule", studies.CLASSIC),
        ("A living slime beats a constant flux on its tubes", studies.CONSTANT),
        ("The whole method beats 3-opt without pheromone", studies.BLIND),
    ):
        yield _shorter(claim, OURS, other, panels["controls"], panels["harder"])


def _tuning(panels: dict[str, Panel]) -> Iterator[Claim]:
    results = panels["orthogonal"].results
    chosen = "δ = 0.25, μ = 0.8 and ν = 0.9 are the best levels"
    verdicts = [
        orthogonal.compare_levels(results, factor, getattr(studies.PAPER, factor), level)
        for factor, levels in published.LEVEL_MEANS.items()
        for level in levels
        if level != getattr(studies.PAPER, factor)
    ]
    signs = Counter(verdict.sign for verdict in verdicts)
    evidence = (
        f"Against the {len(verdicts)} other levels on eil51: {signs[-1]} detectably better, "
        f"{signs[1]} worse."
    )
    ran = all(verdict.difference for verdict in verdicts)
    yield Claim(chosen, _BY_SIGN[max(signs)], evidence if ran else _NO_RUNS)
    run_off = orthogonal.run_off_verdict(results)
    evidence = f"μ = 0.8 − μ = 0.55: {brief(run_off)}." if run_off.difference else _NO_RUNS
    yield Claim("μ = 0.8 beats μ = 0.55", _BY_SIGN[run_off.sign], evidence)


def _shorter(claim: str, label: str, other: str, *panels: Panel) -> Claim:
    """Holds or fails if some panel detects a difference, and none detects the opposite."""
    ran = [(panel, v) for panel in panels if (v := arms.judged(panel, label, other)).difference]
    if not ran:
        return Claim(claim, UNTOLD, _NO_RUNS)
    signs = {verdict.sign for _, verdict in ran} - {0}
    places = "; ".join(f"{brief(verdict)} on {_where(panel)}" for panel, verdict in ran)
    built = brief(arms.judged(ran[0][0], label, other, BUILT))
    evidence = f"{label} − {other}: {places}. As built, on {_where(ran[0][0])}: {built}."
    return Claim(claim, _BY_SIGN[signs.pop()] if len(signs) == 1 else UNTOLD, evidence)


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
    return Claim(claim, _BY_SIGN[-verdict.sign], evidence)


def _counted(panel: Panel, claim: str, holds: bool, evidence: str) -> Claim:
    """A claim about every instance of a study, which waits until each has a run."""
    if len(rivals.measured(panel)) < len(panel.instances):
        return Claim(claim, UNTOLD, _NO_RUNS)
    return Claim(claim, HOLDS if holds else FAILS, evidence)


def _where(panel: Panel) -> str:
    names = panel.instances
    return " and ".join(names) if len(names) <= 2 else f"{len(names)} small instances"

"""SSMFAS beside other settings: the ablation, the controls, the two strategies and MAX-MIN."""

from collections.abc import Sequence
from dataclasses import astuple

from ssmfas.experiments import published
from ssmfas.experiments.findings.finding import QUOTED, Finding, beside
from ssmfas.experiments.findings.panel import Panel, difference
from ssmfas.experiments.results import BUILT, LENGTH, Measure, Results
from ssmfas.experiments.statistics import summarise
from ssmfas.experiments.studies import BLIND, CLASSIC, CONSTANT, MAX_MIN, OURS, SHORT_MAX_MIN
from ssmfas.experiments.tables import MISSING, Table, number
from ssmfas.experiments.verdict import Verdict, brief

TO_OPTIMUM = Measure("reach", 0.0)
ABOUT_CONTROLS = "The claimed size is Table 5's, for the part that a control replaces."
_IN_TABLE_5 = {CLASSIC: "SSMAS", CONSTANT: "FAS", BLIND: "AS"}
_ABOUT_PAIRS = (
    "The first setting minus the second, with a 95% interval that allows for the number of rows. "
    "Negative favours the first. A run that misses the optimum counts with all its iterations."
)


def pairs(panel: Panel) -> list[tuple[str, str]]:
    """The comparisons that a study is there to make."""
    against_ours = [(OURS, label) for label in panel.labels if label != OURS]
    if "AS" in panel.labels:
        return [*against_ours, ("FAS", "AS"), ("SSMAS", "AS")]
    if "SSMFAS⁰" in panel.labels:
        return [*against_ours, ("SSMFAS¹", "SSMFAS⁰"), ("SSMFAS²", "SSMFAS⁰")]
    return against_ours


def judged(panel: Panel, label: str, other: str, measure: Measure = LENGTH) -> Verdict:
    size = claimed(panel, label, other) if measure == LENGTH else None
    return panel.compare(label, other, measure, len(pairs(panel)), size)


def claimed(panel: Panel, label: str, other: str) -> float:
    """The paper's difference on these instances, or on its whole table if that lacks them."""
    first, second = (_quoted_means(panel.results, each) for each in (label, other))
    names = [name for name in panel.instances if name in first] or list(first)
    return difference({n: first[n] for n in names}, {n: second[n] for n in names})


def _quoted_means(results: Results, label: str) -> dict[str, float]:
    if results.experiment.kind == "strategies":
        return {name: versions[label][2] for name, versions in published.STRATEGIES.items()}
    if results.experiment.kind == "max-min":  # MMAS² is the one with 3-opt alone.
        return published.SMALL_MEANS.column(OURS if label == OURS else "MMAS²")
    return published.ABLATION.column(_IN_TABLE_5.get(label, label))


def quoted_mean(results: Results, instance: str, label: str) -> float | None:
    if results.experiment.kind in ("controls", "harder") or label == SHORT_MAX_MIN:
        return None
    return _quoted_means(results, label)[instance]


def seconds(panel: Panel, instance: str, label: str) -> float | None:
    runs = panel.runs(label, [instance])
    return sum(run.outcome.seconds for run in runs) / len(runs) if runs else None


def ablation(results: Results) -> list[Finding]:
    panel = Panel(results)
    rows = tuple(
        (
            name,
            *(
                beside(
                    number(seconds(panel, name, label), 2),
                    number(published.ABLATION_SECONDS.get(name, label), 0),
                )
                for label in panel.labels
            ),
        )
        for name in panel.instances
    )
    times = Finding(
        "Seconds a run (Table 6)",
        table=Table(("Instance", *panel.labels), rows),
        note="Ours are CPU seconds on one core. [The paper's] are MATLAB's on a Core i5.",
    )
    return [*_shared(panel, "Mean length (Table 5)", _means(panel), QUOTED), times]


def controls(results: Results) -> list[Finding]:
    panel = Panel(results)
    note = f"Each setting differs from SSMFAS only as its name says. {ABOUT_CONTROLS}"
    return _shared(panel, "Mean length", _means(panel), note)


def max_min(results: Results) -> list[Finding]:
    panel = Panel(results)
    iterations = results.experiment.trials_of[panel.cells[panel.instances[0], MAX_MIN]][
        0
    ].iterations
    note = (
        f"MAX-MIN has the same ants and local search, Table 8's α, β and ρ, and {iterations:,} "
        f"iterations unless it is stopped with SSMFAS. {QUOTED}"
    )
    return _shared(panel, "Mean length (Table 10)", _means(panel), note)[:1]


def strategies(results: Results) -> list[Finding]:
    panel = Panel(results)
    rows = []
    for name, label in panel.cells:
        lengths = panel.lengths(name, label)
        ours: Sequence[float | None] = astuple(summarise(lengths)) if lengths else [None] * 5
        figures = zip(ours, published.STRATEGIES[name][label], (0, 0, 2, 2, 3), strict=True)
        rows.append((name, label, *(beside(number(a, d), number(b, d)) for a, b, d in figures)))
    table = Table(("Instance", "Version", "Min", "Max", "Mean", "SD", "ER %"), tuple(rows), 2)
    return _shared(panel, "Final length (Table 7)", table, QUOTED)


def _shared(panel: Panel, heading: str, table: Table, note: str) -> list[Finding]:
    others = [label for label in panel.labels if label != OURS] if panel.results.done else []
    return [
        Finding(
            heading,
            tuple(judged(panel, OURS, label) for label in others),
            "arms",
            table,
            f"{panel.size}. {note}",
        ),
        Finding("Beneath the final length", (), "arms", _differences(panel), _ABOUT_PAIRS, BUILT),
    ]


def _means(panel: Panel) -> Table:
    def entry(name: str, label: str) -> str:
        ours, quoted = number(panel.mean(name, label), 2), quoted_mean(panel.results, name, label)
        return beside(ours, number(quoted, 2)) if quoted else ours

    rows = [
        (name, number(published.OPTIMA[name]), *(entry(name, label) for label in panel.labels))
        for name in panel.instances
    ]
    hits = (f"{panel.optimal(label)} of {len(panel.runs(label))}" for label in panel.labels)
    return Table(("Instance", "Optimum", *panel.labels), (*rows, ("Optimal runs", "", *hits)))


def _differences(panel: Panel) -> Table:
    rows = tuple(
        (
            f"{label} − {other}",
            brief(judged(panel, label, other)),
            brief(judged(panel, label, other, BUILT)),
            brief(judged(panel, label, other, TO_OPTIMUM), "")
            if panel.optimal(label) + panel.optimal(other)
            else MISSING,
        )
        for label, other in pairs(panel)
    )
    return Table(("Difference", "Final length", "Average ant", "Iterations to optimum"), rows)

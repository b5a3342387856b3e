"""Our SSMFAS beside the paper's, and beside the rivals that the paper quotes."""

import numpy as np
from numpy.typing import NDArray

from ssmfas.experiments import published
from ssmfas.experiments.extras import install_command
from ssmfas.experiments.findings.finding import QUOTED, Finding, beside
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.published import Quoted
from ssmfas.experiments.results import Results
from ssmfas.experiments.statistics import anova_p, summarise, tied_ranks, wilcoxon_p
from ssmfas.experiments.studies import OURS
from ssmfas.experiments.tables import MISSING, Table, counted, number, p_value
from ssmfas.experiments.verdict import Verdict

MEANS = {
    "small": published.SMALL_MEANS,
    "large": published.LARGE_MEANS,
    "heuristics": published.HEURISTICS,
}


def small(results: Results) -> list[Finding]:
    panel = Panel(results)
    return [
        _beside_the_paper(panel, "Tables 9–10", published.SMALL_MINIMA, published.SMALL_MEANS),
        _ranks(panel),
        _beside_rivals(panel, "Mean length (Table 10)", published.SMALL_MEANS),
        _beside_rivals(panel, "Shortest length (Table 9)", published.SMALL_MINIMA, minima=True),
    ]


def large(results: Results) -> list[Finding]:
    panel = Panel(results)
    return [
        _beside_the_paper(panel, "Tables 12–13", published.LARGE_MINIMA, published.LARGE_MEANS),
        _beside_rivals(panel, "Mean length (Table 13)", published.LARGE_MEANS),
        _beside_rivals(panel, "Shortest length (Table 12)", published.LARGE_MINIMA, minima=True),
    ]


def heuristics(results: Results) -> list[Finding]:
    panel, quoted = Panel(results), published.HEURISTICS
    rows = tuple(
        (
            name,
            *(number(panel.mean(name, label), 2 * (label == OURS)) for label in panel.labels),
            *map(number, quoted.rows[name]),
        )
        for name in panel.instances
    )
    columns = ("Instance", *panel.labels, *(f"{name} (quoted)" for name in quoted.columns))
    verdicts = [_wins(panel, quoted)] if results.done else []
    for label in panel.labels[1:]:
        both = [(panel.mean(name, OURS), panel.mean(name, label)) for name in panel.instances]
        if signs := [np.sign(ours - theirs) for ours, theirs in both if ours and theirs]:
            headline = f"Shorter than {label}, on {signs.count(-1)} of {len(signs)} instances"
            detail = f"Equal on {signs.count(0)} and longer on {signs.count(1)}; both ran here."
            verdicts.append(Verdict(headline, detail))
    note = (
        "OR-Tools ran once on each instance: its default search stops at a local optimum, and "
        "its guided local search after 500 solutions."
        if len(panel.labels) > 1
        else f"To run OR-Tools here too, install it with “{install_command('ortools')}”."
    )
    heading, note = "Mean length (Table 14)", f"{panel.size}. {note} {QUOTED}"
    return [Finding(heading, tuple(verdicts), "gaps", Table(columns, rows), note)]


def measured(panel: Panel, *, minima: bool = False) -> dict[str, float]:
    """Our mean, or our minimum, on each instance that has a finished run."""
    found = {name: panel.lengths(name, OURS) for name in panel.instances}
    return {name: min(xs) if minima else sum(xs) / len(xs) for name, xs in found.items() if xs}


def with_ours(panel: Panel, quoted: Quoted, *, minima: bool = False) -> NDArray[np.float64]:
    """The paper's table with our figures in place of its SSMFAS column, and infinity for a dash."""
    ours = measured(panel, minima=minima)
    rows = [[value, *(x or np.inf for x in quoted.rows[name][1:])] for name, value in ours.items()]
    return np.array(rows, dtype=float).reshape(len(ours), len(quoted.columns))


def behind(panel: Panel, quoted: Quoted) -> dict[str, str]:
    """The instances on which our mean is longer than the published one, with both."""
    return {
        name: f"{name} ({number(ours, 1)} against {number(theirs, 1)})"
        for name, ours in measured(panel).items()
        if (theirs := quoted.get(name, OURS)) and ours > theirs + 1e-9
    }


def best_on(table: NDArray[np.float64]) -> int:
    """On how many rows no rival is shorter than the first column."""
    return int((table[:, 0] <= table[:, 1:].min(axis=1) + 1e-9).sum())


def _beside_the_paper(panel: Panel, source: str, minima: Quoted, means: Quoted) -> Finding:
    rows = []
    for name in panel.instances:
        lengths, theirs = panel.lengths(name, OURS), means.get(name, OURS)
        assert theirs
        ours = summarise(lengths) if lengths else None
        rows.append(
            (
                name,
                number(published.OPTIMA[name]),
                str(len(lengths)),
                beside(number(ours.minimum if ours else None), number(minima.get(name, OURS))),
                number(ours.maximum if ours else None),
                beside(number(ours.mean if ours else None, 2), number(theirs, 2)),
                beside(
                    number(gap(name, ours.mean) if ours else None, 2), f"{gap(name, theirs):.2f}"
                ),
                number(ours.sd if ours else None, 2),
                number(ours.er if ours else None, 3),
            )
        )
    columns = ("Instance", "Optimum", "Runs", "Min", "Max", "Mean", "Above optimum %", "SD", "ER %")
    verdicts = []
    if count := len(measured(panel)):
        misses = behind(panel, means)
        detail = f"Behind on {', '.join(misses.values())}. " if misses else ""
        detail += f"{panel.optimal(OURS)} of {len(panel.runs(OURS))} runs found the optimum."
        headline = f"No worse than the published mean on {count - len(misses)} of {count}"
        verdicts.append(Verdict(headline, detail, 1 if misses else -1))
    heading, note = f"Our SSMFAS and the paper's ({source})", f"{panel.size}. {QUOTED}"
    return Finding(heading, tuple(verdicts), "gaps", Table(columns, tuple(rows)), note)


def _wins(panel: Panel, quoted: Quoted, *, minima: bool = False) -> Verdict:
    table = with_ours(panel, quoted, minima=minima)
    return Verdict(
        f"Shortest, or equal shortest, on {best_on(table)} of {counted(len(table), 'instance')}",
        "The rivals ran elsewhere, with their own local search and budgets.",
    )


def _beside_rivals(panel: Panel, heading: str, quoted: Quoted, *, minima: bool = False) -> Finding:
    table = with_ours(panel, quoted, minima=minima)
    ranked = not np.isinf(table).any()  # A rank means little where a rival is absent.
    rows = tuple(
        (
            name,
            *(
                number(value, 0 if minima else 2) + (f" ({rank:g})" if ranked else "")
                for value, rank in zip(values, ranks, strict=True)
            ),
        )
        for name, values, ranks in zip(measured(panel), table, tied_ranks(table), strict=True)
    )
    columns = ("Instance", "SSMFAS, here", *(f"{name} (quoted)" for name in quoted.columns[1:]))
    verdicts = (_wins(panel, quoted, minima=minima),) if rows else ()
    note = "Ranks are in parentheses; equal lengths share theirs." if ranked else ""
    return Finding(heading, verdicts, None, Table(columns, rows), note)


def _ranks(panel: Panel) -> Finding:
    heading = "Ranks among seven ant colonies (Table 11, Fig. 5)"
    means = with_ours(panel, published.SMALL_MEANS)
    if len(means) < 2:
        return Finding(heading, note="Ranks need results on two instances.")
    ranks = tied_ranks(means)
    of_minima = tied_ranks(with_ours(panel, published.SMALL_MINIMA, minima=True)).mean(axis=0)
    rows = tuple(
        (
            f"{name} (quoted)" if k else "SSMFAS, here",
            beside(f"{ranks[:, k].mean():.2f}", f"{published.RANKS_OF_MEANS[k]:.2f}"),
            beside(f"{of_minima[k]:.2f}", f"{published.RANKS_OF_MINIMA[k]:.2f}"),
            beside(
                p_value(wilcoxon_p(means[:, 0], means[:, k])), p_value(published.WILCOXON_P[k - 1])
            )
            if k
            else MISSING,
        )
        for k, name in enumerate(published.SMALL_MEANS.columns)
    )
    verdict = Verdict(
        f"Our means have an average rank of {ranks[:, 0].mean():.2f}",
        f"ANOVA on the ranks gives p = {p_value(anova_p(ranks))}, and the paper "
        f"{p_value(published.ANOVA_P)}.",
    )
    columns = ("Method", "Average rank of means", "Average rank of minima", "Wilcoxon p")
    note = "Our SSMFAS takes the place of the paper's. [The paper's own figures] follow ours."
    return Finding(heading, (verdict,), "ranks", Table(columns, rows), note)

"""The answer to a sweep, a grid or a comparison of settings on one map."""

import math
from dataclasses import replace

from ssmfas.experiments.design import Cell, short_name
from ssmfas.experiments.findings.finding import Chart, Finding
from ssmfas.experiments.results import Measure, Results
from ssmfas.experiments.statistics import FEWEST_PAIRS, mean_interval, summarise
from ssmfas.experiments.tables import MISSING, Table, counted, number
from ssmfas.experiments.verdict import TOO_FEW, Verdict
from ssmfas.solver import PARAMETERS, Params


def findings(results: Results, measure: Measure) -> list[Finding]:
    experiment = results.experiment
    chart: Chart = "heatmap" if experiment.kind == "grid" else "settings"
    if experiment.kind == "sweep" and PARAMETERS[experiment.axes[0]].kind in ("float", "int"):
        chart = "curve"
    heading = measure.axis(experiment.sites[0])
    verdicts, table = _verdicts(results, measure), _table(results, measure)
    return [Finding(heading, verdicts, chart, table, _note(results, measure), measure)]


def _verdicts(results: Results, measure: Measure) -> tuple[Verdict, ...]:
    first, *others = cells = results.experiment.cells
    if not results.done:
        return ()
    if not others:
        return (_spread(results, first, measure),)
    if results.experiment.kind == "compare":
        return tuple(results.compare(cell, first, measure, len(others)) for cell in others)
    if min(len(results.runs[cell]) for cell in cells) < FEWEST_PAIRS:
        return (Verdict(TOO_FEW, f"It takes {FEWEST_PAIRS} seeds of each setting."),)
    # The best and the worst are picked after the fact, so the interval allows for every pair.
    ranked = sorted(cells, key=lambda cell: results.mean(cell, measure) or 0.0)
    pairs = math.comb(len(cells), 2)
    against_best = [results.compare(ranked[0], cell, measure, pairs) for cell in ranked[:0:-1]]
    widest = against_best[0]
    # An erratic worst setting must not hide a steady loser.
    if detected := next((verdict for verdict in against_best if verdict.sign), None):
        return (detected,)
    if not widest.difference:
        return (widest,)
    if widest.difference.low == widest.difference.high:
        subject = " and ".join(map(short_name, results.experiment.axes))
        return (Verdict(widest.headline, f"Every value of {subject} gave the same result."),)
    # “No effect” is said of a sweep only if it is true of every setting.
    unsettled = next((verdict for verdict in against_best if verdict.headline == TOO_FEW), widest)
    if unsettled is not widest:
        return (unsettled,)
    return (replace(widest, detail=f"The widest gap is {widest.detail}"),)


def _spread(results: Results, cell: Cell, measure: Measure) -> Verdict:
    values = results.values(cell, measure)
    interval, seeds = mean_interval(values), counted(len(values), "seed")
    if math.isclose(min(values), max(values), rel_tol=1e-10):
        return Verdict(f"{number(values[0])} every time", f"No difference over {seeds}.")
    return Verdict(
        f"From {number(min(values))} to {number(max(values))}, by seed alone",
        f"The mean is {number(interval.mean)} (95% interval {number(interval.low)} to "
        f"{number(interval.high)} over {seeds}).",
    )


def _table(results: Results, measure: Measure) -> Table:
    rows, best = [], results.best_known.get(results.experiment.sites[0]) or 1.0
    for cell, runs in results.runs.items():
        if not runs:
            rows.append((cell.label, "0", *[MISSING] * 7))
            continue
        summary = summarise(results.values(cell, measure))
        within = measure.within if measure.counts_iterations else 0.0
        excess = 100 * (summary.mean / best - 1)
        rows.append(
            (
                cell.label,
                str(len(runs)),
                *map(number, (summary.minimum, summary.maximum, summary.mean, summary.sd)),
                MISSING if measure.counts_iterations else number(excess, 2),
                str(len(runs) - results.missed(cell, within)),
                number(sum(run.outcome.seconds for run in runs) / len(runs), 2),
            )
        )
    hits = "Got there" if measure.counts_iterations else f"Found the {_target(results)}"
    above = f"% above the {_target(results)}"
    return Table(("Setting", "Runs", "Min", "Max", "Mean", "SD", above, hits, "CPU s"), tuple(rows))


def _note(results: Results, measure: Measure) -> str:
    runs = [run for some in results.runs.values() for run in some]
    if not runs or measure.kind == "built":
        return ""
    if measure.counts_iterations:
        best = number(results.best_known[results.experiment.sites[0]])
        missed = sum(results.reached(run, measure.within) is None for run in runs)
        aim = f"The aim is {measure.within:g}% above the {_target(results)}, {best}."
        counting = f" {missed} of {len(runs)} runs never got there: each counts as a whole run."
        return aim + (counting if missed else "")
    hits = sum(results.reached(run, 0) is not None for run in runs)
    method = runs[0].trial.method
    if len(runs) >= FEWEST_PAIRS and hits > len(runs) / 2 and isinstance(method, Params):
        found = f"{hits} of {len(runs)} runs found the {_target(results)}."
        hidden = " Local search hides what the ants do: see the average ant, or turn it off."
        return found + (hidden if method.local_search != "none" else "")
    return ""


def _target(results: Results) -> str:
    return "shortest tour seen" if results.experiment.sites[0].optimum is None else "optimum"

"""How soon runs find their best tour (Fig. 4)."""

from statistics import median

from ssmfas.experiments.findings.finding import Finding
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import Results
from ssmfas.experiments.studies import OURS
from ssmfas.experiments.tables import Table, number
from ssmfas.experiments.verdict import Verdict


def last_records(panel: Panel) -> dict[str, list[int]]:
    """For each instance, the iteration at which each run found its best tour."""
    runs = {name: panel.runs(OURS, [name]) for name in panel.instances}
    return {
        name: [run.outcome.records[-1][0] for run in some] for name, some in runs.items() if some
    }


def halfway(results: Results) -> int:
    """The paper's mark is 150 of 300 iterations."""
    return results.experiment.trials[0].iterations // 2


def findings(results: Results) -> list[Finding]:
    panel, mark = Panel(results), halfway(results)
    found = last_records(panel)
    rows = []
    for name, times in found.items():
        firsts = [run.outcome.records[0][1] for run in panel.runs(OURS, [name])]
        rows.append(
            (
                name,
                number(gap(name, sum(firsts) / len(firsts)), 2),
                f"{median(times):g}",
                str(max(times)),
                f"{sum(t <= mark for t in times)} of {len(times)}",
            )
        )
    every = [t for times in found.values() for t in times]
    verdicts = []
    if every:
        early = sum(t <= mark for t in every)
        headline = f"{early} of {len(every)} runs had their best tour by iteration {mark}"
        verdicts.append(Verdict(headline, f"Half of them had it by iteration {median(every):g}."))
    columns = ("Instance", "Above optimum at t = 1, %", "Median", "Latest", f"By t = {mark}")
    note = f"{panel.size}. Median and latest are of the iteration that found a run's best tour."
    table = Table(columns, tuple(rows))
    return [Finding("The best length so far (Fig. 4)", tuple(verdicts), "convergence", table, note)]

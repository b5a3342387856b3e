"""Which local search fits the paper's results: the choice on half the instances, and its check."""

from collections.abc import Sequence
from statistics import fmean, median

from ssmfas.experiments import published
from ssmfas.experiments.calibration import (
    CANDIDATES,
    HELD_OUT,
    TRAINING,
    Fit,
    best_fit,
    misfit,
    published_gap,
)
from ssmfas.experiments.findings.finding import Finding
from ssmfas.experiments.findings.panel import Panel, gap
from ssmfas.experiments.results import Results
from ssmfas.experiments.studies import CALIBRATED, PAPER
from ssmfas.experiments.tables import MISSING, Table, number
from ssmfas.experiments.verdict import Verdict

Half = tuple[Sequence[str], Sequence[str]]  # its small instances, and its large ones

LABELS = {params: label for label, params in CANDIDATES.items()}
_COLUMNS = ("3-opt on", "Small, %", "Large, %", "Misfit", "Best tour found at")
_NOTE = (
    "Lengths are means, in percent above the optimum. The misfit is the root mean square distance "
    "from the paper's figure for each instance, as a share of their mean; small and large count "
    "for half each. The last column is the median iteration on the small instances."
)


def findings(results: Results) -> list[Finding]:
    panel = Panel(results)
    checked = [LABELS[CALIBRATED], LABELS[PAPER]]
    return [
        Finding(
            "The choice, on half the instances",
            _choice(panel),
            "fit",
            _table(panel, list(CANDIDATES), TRAINING),
            f"The figure shows the calibrated preset. {_NOTE}",
        ),
        Finding(
            "The check, on the other half", _check(panel), table=_table(panel, checked, HELD_OUT)
        ),
    ]


def fit(panel: Panel, label: str, half: Half) -> Fit | None:
    """None until each of the half's instances in this experiment has a run."""
    small, large = (_gaps(panel, label, names) for names in half)
    if not small or large is None:
        return None
    runs = panel.runs(label, small)
    found_at = median(run.outcome.records[-1][0] / run.trial.iterations for run in runs)
    return Fit(misfit(small | large), found_at)


def choice(panel: Panel) -> str | None:
    fits = {label: each for label in CANDIDATES if (each := fit(panel, label, TRAINING))}
    return best_fit(fits) if len(fits) == len(CANDIDATES) else None


def _gaps(panel: Panel, label: str, names: Sequence[str]) -> dict[str, float] | None:
    means = {name: panel.mean(name, label) for name in names if name in panel.instances}
    gaps = {name: gap(name, mean) for name, mean in means.items() if mean}
    return gaps if len(gaps) == len(means) else None


def _choice(panel: Panel) -> tuple[Verdict, ...]:
    if not panel.results.done:
        return ()
    rule = "the least misfit among those that find their best tour in the first half of a run"
    if (label := choice(panel)) is None:
        return (Verdict("No reading is chosen yet", f"The choice is {rule}."),)
    same = CANDIDATES[label] == CALIBRATED
    preset = "It is" if same else f"It differs from “{LABELS[CALIBRATED]}”, which is"
    detail = f"That reading has {rule}. {preset} the calibrated preset."
    return (Verdict(f"The rule chooses “{label}”", detail, -1),)


def _check(panel: Panel) -> tuple[Verdict, ...]:
    ours, strong = (fit(panel, LABELS[params], HELD_OUT) for params in (CALIBRATED, PAPER))
    if not (ours and strong):
        return ()
    headline = f"On instances that the rule did not see, the misfit is {ours.misfit:.2f}"
    return (
        Verdict(headline, f"The paper preset, with 3-opt on every tour, has {strong.misfit:.2f}."),
    )


def _table(panel: Panel, labels: Sequence[str], half: Half) -> Table | None:
    present = [[name for name in names if name in panel.instances] for names in half]
    if not any(present):
        return None
    theirs = (number(fmean(map(published_gap, names)) if names else None, 2) for names in present)
    rows = [("The paper (quoted)", *theirs, MISSING, f"≤ {published.ITERATIONS // 2}")]
    iterations = panel.results.experiment.trials[0].iterations
    for label in labels:
        gaps, found = [_gaps(panel, label, names) for names in half], fit(panel, label, half)
        rows.append(
            (
                label,
                *(number(fmean(each.values()) if each else None, 2) for each in gaps),
                number(found.misfit if found else None, 2),
                number(found.found_at * iterations if found else None, 0),
            )
        )
    return Table(_COLUMNS, tuple(rows))

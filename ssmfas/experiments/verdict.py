"""A comparison in plain words: how large the difference is, and how sure we can be of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ssmfas.experiments.statistics import FEWEST_PAIRS, Interval, mean_interval, paired_differences

NO_DIFFERENCE = "No detectable difference"


@dataclass(frozen=True)
class Verdict:
    """Plain text. `sign` is -1 or +1 when the first is detectably lower or higher, else 0."""

    headline: str
    detail: str
    sign: int = 0
    difference: Interval | None = None

    def __str__(self) -> str:
        return f"{self.headline}. {self.detail}"


def compare(
    first: Sequence[float],
    second: Sequence[float],
    names: tuple[str, str],
    *,
    measure: str = "length",
    comparisons: int = 1,
) -> Verdict:
    """Compare two settings that ran on the same seeds, in the same order.

    `measure` says what the values are: "length" or "built" (before local search), both compared
    in percent of the second's mean, or "reach" (iterations). `comparisons` is how many pairs this
    one stands among, or was picked from.
    """
    name, other = names
    count, iterations = len(first), measure == "reach"
    if count < FEWEST_PAIRS:
        return Verdict(
            "Too few runs to tell",
            f"{name} against {other} needs {FEWEST_PAIRS} seeds, and has {count}.",
        )
    differences = paired_differences(first, second)
    if not iterations:
        differences = 100 * differences / (float(np.mean(second)) or 1.0)
    interval = mean_interval(differences, comparisons)
    if not differences.any():
        detail = f"{name} and {other} gave the same result on all {count} seeds."
        return Verdict(NO_DIFFERENCE, detail, 0, interval)

    unit = " iterations" if iterations else "%"
    mean, low, high = (_signed(x, interval) for x in (interval.mean, interval.low, interval.high))
    allowance = f" It is widened, as one of {comparisons} comparisons." if comparisons > 1 else ""
    evidence = f"95% interval of {low} to {high}{unit} over {count} seeds"
    if interval.low <= 0 <= interval.high:
        detail = f"{name} against {other}: {mean}{unit}, with a {evidence}.{allowance}"
        return Verdict(NO_DIFFERENCE, detail, 0, interval)

    sign = 1 if interval.mean > 0 else -1
    size = mean.lstrip("+−")
    if iterations:
        headline = f"{name} needs {size} {'more' if sign > 0 else 'fewer'} iterations than {other}"
    else:
        verb, when = ("builds", ", before local search") if measure == "built" else ("gives", "")
        way = "longer" if sign > 0 else "shorter"
        headline = f"{name} {verb} {size}% {way} tours than {other}{when}"
    agreeing = int((np.sign(differences) == sign).sum())
    return Verdict(headline, f"A {evidence}, {agreeing} of which agree.{allowance}", sign, interval)


def brief(verdict: Verdict, unit: str = "%") -> str:
    """The difference and its interval, for a table's cell."""
    interval = verdict.difference
    if interval is None:
        return "–"
    if interval.low == interval.high == 0:
        return "identical"
    mean, low, high = (_signed(x, interval) for x in (interval.mean, interval.low, interval.high))
    return f"{mean}{unit} ({low} to {high})"


def _signed(value: float, interval: Interval) -> str:
    """`value` to two digits of the interval's larger end, and one decimal at least."""
    size = max(abs(interval.low), abs(interval.high))
    decimals = min(max(1, 1 - math.floor(math.log10(size))), 6)
    return f"{value:+.{decimals}f}".replace("-", "−")

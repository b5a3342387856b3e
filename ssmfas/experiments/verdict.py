"""A comparison in plain words: how large the difference is, and how sure we can be of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ssmfas.display import Displayable
from ssmfas.experiments.statistics import (
    FEWEST_PAIRS,
    Interval,
    mean_interval,
    paired_differences,
    seeds_needed,
)

NO_EFFECT = NO_DIFFERENCE = "No effect of the claimed size"
TOO_FEW = "Too few runs to say"
HOLDS, SMALLER, OPPOSITE = "Holds", "Holds, but smaller", "The opposite holds"

# Where nobody has claimed a size, a difference is held against these.
_PAPERS_GAIN = 0.5  # percent: SSMFAS over “AS”, across Table 5
_SHARE_OF_ITERATIONS = 0.1


@dataclass(frozen=True)
class Verdict(Displayable):
    """Plain text. `sign` is -1 or +1 when the first is detectably lower or higher, else 0.

    `claimed` is the difference that the paper reports, if this tests one.
    """

    headline: str
    detail: str
    sign: int = 0
    difference: Interval | None = None
    claimed: float | None = None

    def __str__(self) -> str:
        return f"{self.headline}. {self.detail}"

    @property
    def on_claim(self) -> str:
        """What has become of the claim, in a few words."""
        if not (self.sign and self.difference and self.claimed):
            return self.headline
        if self.sign * self.claimed < 0:
            return OPPOSITE
        return HOLDS if _allows(self.difference, self.claimed) else SMALLER


def compare(
    first: Sequence[float],
    second: Sequence[float],
    names: tuple[str, str],
    *,
    measure: str = "length",
    comparisons: int = 1,
    claimed: float | None = None,
) -> Verdict:
    """Compare two settings that ran on the same seeds, in the same order.

    `measure` says what the values are: "length" or "built" (before local search), both compared
    in percent of the second's mean, or "reach" (iterations). `comparisons` is how many pairs this
    one stands among, or was picked from. `claimed` is the difference to look for, with its sign.
    """
    name, other = names
    count, iterations = len(first), measure == "reach"
    if count < FEWEST_PAIRS:
        detail = f"{name} against {other} needs {FEWEST_PAIRS} seeds, and has {count}."
        return Verdict(TOO_FEW, detail, claimed=claimed)
    differences, baseline = paired_differences(first, second), float(np.mean(second)) or 1.0
    if not iterations:
        differences = 100 * differences / baseline
    interval = mean_interval(differences, comparisons)

    if claimed:
        sizes, target, absent = [claimed], f"the claimed {percent(claimed)}", NO_EFFECT
    elif iterations:
        size = _SHARE_OF_ITERATIONS * baseline
        sizes, target = [-size, size], "a change of a tenth"
        absent = "No effect of a tenth or more"
    else:
        sizes, absent = [-_PAPERS_GAIN, _PAPERS_GAIN], NO_EFFECT
        target = f"{_PAPERS_GAIN}% (the gain that the paper claims for SSMFAS)"
    if not differences.any():
        detail = f"{name} and {other} gave the same result on all {count} seeds."
        return Verdict(absent, detail, 0, interval, claimed)

    unit = " iterations" if iterations else "%"
    mean, low, high = (_signed(x, interval) for x in (interval.mean, interval.low, interval.high))
    evidence = f"95% interval of {low} to {high}{unit} over {count} seeds"
    corrected = f" It is corrected for {comparisons} comparisons." if comparisons > 1 else ""
    if interval.low <= 0 <= interval.high:
        detail = f"{name} against {other}: {mean}{unit}, with a {evidence}.{corrected}"
        if not any(_allows(interval, size) for size in sizes):
            return Verdict(absent, f"{detail} It rules out {target}.", 0, interval, claimed)
        # The spread is itself an estimate, so more seeds than now are needed whatever it says.
        needed = seeds_needed(float(differences.std(ddof=1)), sizes[0], comparisons)
        advice = f"A test for {target} takes about {max(needed, 2 * count):,} seeds."
        return Verdict(TOO_FEW, f"{detail} {advice}", 0, interval, claimed)

    sign = 1 if interval.mean > 0 else -1
    amount = mean.lstrip("+−")
    if iterations:
        way = "more" if sign > 0 else "fewer"
        headline = f"{name} needs {amount} {way} iterations than {other}"
    else:
        verb, when = ("builds", ", before local search") if measure == "built" else ("gives", "")
        way = "longer" if sign > 0 else "shorter"
        headline = f"{name} {verb} {amount}% {way} tours than {other}{when}"
    agreeing = int((np.sign(differences) == sign).sum())
    detail = f"A {evidence}, {agreeing} of which agree.{corrected}"
    if claimed:
        detail += f" The claimed size is {percent(claimed)}."
    return Verdict(headline, detail, sign, interval, claimed)


def percent(value: float) -> str:
    return f"{value:+z.2f}%".replace("-", "−")


def _allows(interval: Interval, size: float) -> bool:
    """Whether the interval reaches as far from zero as `size`, on that side."""
    return interval.low <= size if size < 0 else interval.high >= size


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
    return f"{value:+z.{decimals}f}".replace("-", "−")

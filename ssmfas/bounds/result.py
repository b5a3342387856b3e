"""What is known about the length of a map's shortest tour."""

import math
from dataclasses import dataclass

# Lengths that differ by less than this fraction count as equal.
TOLERANCE = 1e-12


@dataclass(frozen=True)
class Bound:
    """No tour is shorter than `length`. If `proved`, it is the optimum, and `tour` reaches it."""

    length: float
    proved: bool = False
    tour: tuple[int, ...] | None = None

    def gap(self, length: float) -> float:
        """The most that a tour of this length is above the optimum, in percent; exact if proved."""
        if length <= self.length * (1 + TOLERANCE):
            return 0.0
        return 100 * (length / self.length - 1) if self.length else math.inf

    def describe(self, length: float) -> str:
        """That gap in words, such as "at most 1.24% above the optimum"."""
        gap = self.gap(length)
        if gap == 0:
            return "optimal"
        if math.isinf(100 * gap):
            return "longer than the optimum" if self.proved else "no useful bound is known"
        if self.proved and gap >= 0.01:
            return f"{gap:.2f}% above the optimum"
        # Rounded up, so that "at most" stays true.
        return f"at most {math.ceil(100 * gap) / 100:.2f}% above the optimum"

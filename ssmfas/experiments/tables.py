"""Tables of plain text, which the page, the report and the command line each show their way."""

import math
from dataclasses import dataclass

MISSING = "–"


@dataclass(frozen=True)
class Table:
    """The first `labels` columns hold words, the rest numbers."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    labels: int = 1

    def as_markdown(self) -> str:
        """Padded, so that it reads in a terminal as well."""
        lines = [[cell.replace("|", "\\|") for cell in row] for row in (self.columns, *self.rows)]
        widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
        rule = ["-" * (w - 1) + ("-" if i < self.labels else ":") for i, w in enumerate(widths)]
        padded = [
            [
                cell.ljust(width) if i < self.labels else cell.rjust(width)
                for i, (cell, width) in enumerate(zip(line, widths, strict=True))
            ]
            for line in (lines[0], rule, *lines[1:])
        ]
        return "\n".join(f"| {' | '.join(line)} |" for line in padded)


def number(value: float | None, decimals: int | None = None) -> str:
    """A length in any unit, with enough digits to tell runs apart."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value and not 1e-3 <= abs(value) < 1e12 and decimals is None:
        return f"{value:.6g}"
    if decimals is None:
        decimals = 0 if value == round(value) else 2 if abs(value) >= 10 else 5
    return f"{value:z,.{decimals}f}"


def p_value(p: float) -> str:
    return f"{p:.4f}" if p >= 0.001 else f"{p:.2e}"


def duration(seconds: float) -> str:
    """A rough time, such as `40 s`, `12 min` or `3.5 h`."""
    if seconds < 20:
        return f"{max(1, round(seconds))} s"
    if seconds < 90:
        return f"{5 * round(seconds / 5)} s"
    if seconds < 90 * 60:
        return f"{round(seconds / 60)} min"
    if seconds < 48 * 3600:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds / 86400:,.0f} days"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

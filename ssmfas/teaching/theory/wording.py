"""Numbers for sentences. The bounds range over hundreds of powers of ten."""

import math

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def from_log(log10: float) -> str:
    """10 to this power."""
    if -3 <= log10 < 6:
        return f"{10**log10:,.0f}" if log10 >= 2.99 else f"{10**log10:.3g}"
    power = math.floor(log10 - math.log10(0.995))  # so that 9.96 is 1.0 of the next power
    return f"{10 ** (log10 - power):.1f} × 10{str(power).translate(_RAISED)}"


def number(value: float) -> str:
    if value == 0:
        return "0"
    return ("−" if value < 0 else "") + from_log(math.log10(abs(value)))


def percent(share: float) -> str:
    return f"{number(100 * share)}%"


def span(low: float, high: float) -> str:
    first, last = number(low), number(high)
    return first if first == last else f"{first} to {last}"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'' if count == 1 else 's'}"

"""What is known about one parameter: enough to check it, slide it and document it."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np

from ssmfas.errors import InputError

Kind = Literal["float", "int", "choice", "switch"]
Group = Literal["main", "gamma", "sigma", "ants", "pheromone", "slime", "run", "plugin"]

_SWITCH_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1"), True),
    **dict.fromkeys(("off", "false", "no", "0"), False),
}


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:37]}..."


@dataclass(frozen=True)
class Parameter:
    """A parameter's declaration. Any value from `low` to `high` is valid.

    `step`, or `stops` where it is not empty, only says where a slider rests.
    """

    name: str
    symbol: str
    label: str
    kind: Kind
    group: Group
    default: Any
    help: str
    low: float = 0
    high: float = 0
    step: float = 0
    choices: tuple[str, ...] = ()
    stops: tuple[float, ...] = ()

    @property
    def allowed(self) -> str:
        """The valid values, in words."""
        if self.kind == "choice":
            return f"one of {', '.join(self.choices)}"
        if self.kind == "switch":
            return "on or off"
        number = "a whole number" if self.kind == "int" else "a number"
        return f"{number} from {self.low:.10g} to {self.high:.10g}"

    def checked(self, value: object) -> Any:
        """`value` as this parameter's own type. Text is read as a command line gives it."""
        read = {"choice": self._choice, "switch": self._switch}.get(self.kind, self._number)
        result = read(value.strip().lower() if isinstance(value, str) else value)
        if result is None:
            title = f"{self.name} ({self.symbol})" if self.symbol else self.name
            raise InputError(f"{title} must be {self.allowed}, not {shown(value)}.")
        return result

    def _choice(self, value: object) -> str | None:
        if not isinstance(value, str):
            return None
        bare = value.replace("-", "").replace("_", "")
        return next((choice for choice in self.choices if choice.replace("-", "") == bare), None)

    def _switch(self, value: object) -> bool | None:
        if isinstance(value, bool | np.bool_):
            return bool(value)
        return _SWITCH_WORDS.get(value) if isinstance(value, str) else None

    def _number(self, value: object) -> float | None:
        if isinstance(value, bool) or not isinstance(value, str | Real):
            return None
        try:
            number = _parse_number(value) if isinstance(value, str) else float(value)
        except (ValueError, ArithmeticError):
            return None
        if not (math.isfinite(number) and self.low <= number <= self.high):
            return None
        if self.kind == "int":
            return int(number) if number.is_integer() else None
        return number + 0.0  # no negative zero, so that equal values are written alike


def _parse_number(text: str) -> float:
    """A decimal, or a fraction such as 1/3."""
    top, slash, bottom = text.partition("/")
    return float(top) / float(bottom) if slash else float(top)

"""What a host can set, by environment variable."""

import os
from dataclasses import dataclass, field, fields

from ssmfas.errors import InputError
from ssmfas.solver.kernels.threads import usable_cores


@dataclass(frozen=True)
class Limits:
    """Each field is read from SSMFAS_EXPERIMENT_<FIELD>. The `max_` ones bind the app alone."""

    workers: int = field(default_factory=usable_cores)
    nice: int = 19
    max_runs: int = 10_000
    max_cities: int = 3_000
    max_minutes: int = 24 * 60

    @staticmethod
    def from_environment() -> "Limits":
        values = {}
        for limit in fields(Limits):
            name = f"SSMFAS_EXPERIMENT_{limit.name.upper()}"
            if text := os.environ.get(name, "").strip():
                least = 1 if limit.name == "workers" else 0
                if not text.isdecimal() or int(text) < least:
                    raise InputError(f"{name} must be a whole number from {least}, not {text!r}.")
                values[limit.name] = int(text)
        return Limits(**values)

    def refusal(self, runs: int, cities: int, seconds: float) -> str:
        """Why the app will not start an experiment of this size; empty if it will."""
        for asked, most, what in (
            (runs, self.max_runs, "runs"),
            (cities, self.max_cities, "cities"),
            (seconds / 60, self.max_minutes, "minutes"),
        ):
            if asked > most:
                return (
                    f"This server allows an experiment {most:,} {what}, and this one needs "
                    f"{max(round(asked), most + 1):,}. Make it smaller, or run it on your own "
                    "machine with the command line."
                )
        return ""

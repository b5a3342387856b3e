"""Writes docs/parameters.md from the declaration: python -m tests.solver.parameter_page"""

from fractions import Fraction
from pathlib import Path

from ssmfas.solver import PARAMETERS, PRESETS, Params

PAGE = Path(__file__).parents[2] / "docs" / "parameters.md"

GROUPS = {
    "main": "The main controls",
    "gamma": "Contraction, γ(t)",
    "sigma": "The slime's weight, σ(t)",
    "ants": "Ants",
    "pheromone": "Pheromone",
    "slime": "Slime",
    "run": "The run",
}

OPENING = """\
# Parameters

<!-- Written by `python -m tests.solver.parameter_page` from ssmfas/solver/params.py. -->

A name is the same in `Params(nu=0.5)`, in `--set nu=0.5`, and in links and run files. `--set` also
takes fractions, such as `gamma_turn=1/3`. Any parameter can change between two iterations. The
defaults are the `paper` preset. Equation numbers are the paper's; see [algorithm.md](algorithm.md).
[Plug-ins](extending.md) add the parameter `rule`, more values of `slime`, and sliders of their own.
"""


def written(value):
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, float):
        return (
            f"{value:g}" if value == round(value, 4) else str(Fraction(value).limit_denominator())
        )
    return str(value)


def row(*cells):
    return "| " + " | ".join(cells) + " |"


def parameter_row(parameter):
    symbol = f" ({parameter.symbol})" if parameter.symbol else ""
    values = parameter.allowed.removeprefix("a number from ").removeprefix("one of ")
    meaning = parameter.help.replace("|", r"\vert{}")  # a bar would end the cell
    return row(
        f"`{parameter.name}`",
        written(parameter.default),
        values.replace("a whole number from", "whole,"),
        f"**{parameter.label}**{symbol}. {meaning}",
    )


def preset_row(key, preset):
    changes = preset.params.differences(Params()).items()
    listed = " ".join(f"`{name}={written(value)}`" for name, value in changes)
    return row(f"`{key}`", preset.summary, listed)


def page():
    lines = [OPENING]
    for group in dict.fromkeys(parameter.group for parameter in PARAMETERS.values()):
        lines += [f"## {GROUPS[group]}\n", row("Name", "Default", "Values", "Meaning")]
        members = [parameter for parameter in PARAMETERS.values() if parameter.group == group]
        lines += ["|---|---|---|---|", *map(parameter_row, members), ""]
    lines += ["## Presets\n", row("Preset", "What it is", "Differences from `paper`")]
    lines += ["|---|---|---|", *(preset_row(*item) for item in PRESETS.items()), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

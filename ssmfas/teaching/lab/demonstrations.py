"""Labs that are ready to show, each with what to watch for."""

from dataclasses import dataclass

from ssmfas.teaching.lab.growth import Growth
from ssmfas.teaching.lab.settings import LabSettings


@dataclass(frozen=True)
class Demonstration:
    settings: LabSettings
    watch: str


DEMONSTRATIONS = {
    "Solve a maze": Demonstration(
        LabSettings(),
        "Press Play. The longer routes wither. Then cut the winner, and the flow finds the next.",
    ),
    "Work it by hand": Demonstration(
        LabSettings("five"),
        "Press Step, and check each number against the equations. Three short tubes beat two long.",
    ),
    "An early lead wins": Demonstration(
        LabSettings("europe", growth=Growth("power", exponent=2)),
        "The power response settles fast, but not on the shortest path. Linear finds it, slowly.",
    ),
    "Keep spare routes": Demonstration(
        LabSettings(growth=Growth("saturating", inflow=4)),
        "A full tube grows no more, so several routes stay open. Lower I₀ to 0.5 and one is left.",
    ),
    "A transport network": Demonstration(
        LabSettings("europe", food="all", growth=Growth("power", exponent=1.3, gamma=0.6)),
        "Dearer than the tree, but with shorter trips. A higher n is cheaper, with fewer loops.",
    ),
}

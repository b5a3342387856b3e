"""One section of an answer."""

from dataclasses import dataclass
from typing import Literal

from ssmfas.experiments.results import LENGTH, Measure
from ssmfas.experiments.tables import Table
from ssmfas.experiments.verdict import Verdict

Chart = Literal[
    "curve",
    "heatmap",
    "settings",
    "arms",
    "gaps",
    "ranks",
    "levels",
    "convergence",
    "fit",
    "effects",
]

QUOTED = "Figures in [brackets], or marked as quoted, are the paper's; we did not measure them."


@dataclass(frozen=True)
class Finding:
    """All of it plain text. `chart` names the figure that shows `measure` best."""

    heading: str
    verdicts: tuple[Verdict, ...] = ()
    chart: Chart | None = None
    table: Table | None = None
    note: str = ""
    measure: Measure = LENGTH

    def as_markdown(self) -> str:
        verdicts = "\n".join(f"- {verdict}" for verdict in self.verdicts)
        table = self.table.as_markdown() if self.table else ""
        return "\n\n".join(filter(None, (f"### {self.heading}", verdicts, table, self.note)))


def beside(ours: str, quoted: str) -> str:
    return f"{ours} [{quoted}]"

"""The paper's experiments, and the controls that it lacks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from ssmfas.experiments import published
from ssmfas.experiments.design import Cell, Experiment, setting_label
from ssmfas.experiments.or_tools import OrTools
from ssmfas.experiments.trial import Method, Site
from ssmfas.solver import Params

QUICK_SEEDS = 5
QUICK_ITERATIONS = 60
QUICK_MAPS = 4

OURS = "SSMFAS"
LITERAL_MAPS = ("eil51", "berlin52")
HARDER_MAPS = ("rd400",)  # The first of the paper's large instances.
PAPER = Params.preset("paper")


def _ablation(full: Params) -> dict[str, Params]:
    # At σ = 0 the slime cannot reach the ants: without it the run is the same, and its time true.
    alone = replace(full, sigma_height=0.0, slime="off", tube_graph=PAPER.tube_graph)
    return {"AS": replace(alone, nu=1.0), "FAS": alone, "SSMAS": replace(full, nu=1.0), OURS: full}


ABLATION = _ablation(PAPER)
CLASSIC, CONSTANT, BLIND = "Classic rule (ν = 0)", "Constant flux", "No pheromone (α = 0)"
CONTROLS = {
    OURS: PAPER,
    CLASSIC: replace(PAPER, nu=0.0),
    CONSTANT: replace(PAPER, slime="constant"),
    BLIND: replace(ABLATION["FAS"], alpha=0.0),
}
STRATEGIES = {
    "SSMFAS⁰": Params.preset("ssmfas0"),
    "SSMFAS¹": Params.preset("ssmfas1"),
    "SSMFAS²": Params.preset("ssmfas2"),
    OURS: PAPER,
}
TWO_MUS = {"μ = 0.8": PAPER, "μ = 0.55": replace(PAPER, mu=0.55)}


@dataclass(frozen=True)
class Study:
    title: str
    source: str
    question: str
    cells: tuple[Cell, ...] = ()


def _cells(instances: Iterable[str], settings: Mapping[str, Method]) -> tuple[Cell, ...]:
    return tuple(
        Cell(Site.instance(name), label, method)
        for name in instances
        for label, method in settings.items()
    )


def _l16() -> tuple[Cell, ...]:
    rows = [dict(zip(published.FACTORS, row, strict=False)) for row in published.L16]
    site = Site.instance("eil51")
    return tuple(Cell(site, setting_label(r), PAPER.updated(r), tuple(r.values())) for r in rows)


_RIVALS = {rival.title: rival for rival in (OrTools(), OrTools(guided=True))}
_PARTS = {
    "small": Study(
        "Ten small instances",
        "Tables 9–11, Fig. 5",
        "How does SSMFAS rank among six other ant colonies, on 51 to 200 cities?",
        _cells(published.SMALL, {OURS: PAPER}),
    ),
    "large": Study(
        "Eleven large instances",
        "Tables 12–13",
        "Does it keep up on 400 to 783 cities?",
        _cells(published.LARGE, {OURS: PAPER}),
    ),
    "ablation": Study(
        "Ablation",
        "Tables 5–6",
        "What is lost without the slime (FAS), the fractional order (SSMAS), or both (AS)?",
        _cells(published.SMALL, ABLATION),
    ),
    "literal": Study(
        "Ablation, read literally",
        "Tables 5–6",
        "The same ablation without our shortcuts: a network for each pair of cities, every tube, "
        "every candidate.",
        _cells(LITERAL_MAPS, _ablation(Params.preset("literal"))),
    ),
    "controls": Study(
        "Controls",
        "not in the paper",
        "Does SSMFAS beat the classic rule, a slime that never adapts, and no pheromone at all?",
        _cells(published.SMALL, CONTROLS),
    ),
    "harder": Study(
        "Ablation on a harder map",
        "not in the paper",
        "On the small instances nearly every run is optimal. What matters where there is room "
        "to differ?",
        _cells(HARDER_MAPS, ABLATION | CONTROLS),
    ),
    "strategies": Study(
        "The two strategies",
        "Table 7",
        "Do adaptive contraction (SSMFAS¹) and the flux limit (SSMFAS²) beat neither (SSMFAS⁰)?",
        _cells(published.STRATEGIES, STRATEGIES),
    ),
    "orthogonal": Study(
        "Choosing δ, μ and ν",
        "Tables 3–4",
        "Which levels does the L16 orthogonal design favour on eil51?",
        _l16() + _cells(published.TWO_MUS.rows, TWO_MUS),
    ),
    "convergence": Study(
        "Convergence",
        "Fig. 4",
        "How soon does a run find its best tour?",
        _cells(published.SMALL, {OURS: PAPER}),
    ),
    "heuristics": Study(
        "Other heuristics",
        "Table 14",
        "How does it compare with DJAYA, a learned 2-opt and OR-Tools?",
        _cells(published.SMALL, {OURS: PAPER} | _RIVALS),
    ),
}
STUDIES = {
    "reproduction": Study(
        "Does the paper reproduce?",
        "every study",
        "Each of the paper's claims, against what we measure.",
    ),
    **_PARTS,
}


@lru_cache(maxsize=64)
def study(
    name: str, *, quick: bool = False, seeds: int | None = None, rivals: bool = True
) -> Experiment:
    """A study at the paper's size or the quick one; without `rivals`, OR-Tools is left out."""
    seeds = seeds or (QUICK_SEEDS if quick else published.RUNS)
    if name == "reproduction":
        parts = tuple(study(part, quick=quick, seeds=seeds, rivals=rivals) for part in _PARTS)
        every = dict.fromkeys(cell for part in parts for cell in part.cells)
        return Experiment(name, STUDIES[name].title, tuple(every), seeds, parts=parts)
    cells = [cell for cell in STUDIES[name].cells if rivals or isinstance(cell.method, Params)]
    if quick:
        kept = list(dict.fromkeys(cell.site for cell in cells))[:QUICK_MAPS]
        cells = [_shortened(cell) for cell in cells if cell.site in kept]
    return Experiment(name, STUDIES[name].title, tuple(cells), seeds)


def _shortened(cell: Cell) -> Cell:
    if not isinstance(cell.method, Params):
        return cell
    return replace(cell, method=replace(cell.method, iterations=QUICK_ITERATIONS))

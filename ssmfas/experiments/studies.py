"""The paper's experiments, and the controls that it lacks."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from ssmfas.errors import InputError
from ssmfas.experiments import calibration, published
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
PAPER, CALIBRATED = Params.preset("paper"), Params.preset("calibrated")
READINGS = ("paper", "calibrated")
HELD_OUT_SEEDS = (20, 3)  # on a small instance, and on a large one


def _ablation(full: Params) -> dict[str, Params]:
    # At σ = 0 the slime cannot reach the ants: without it the run is the same, and its time true.
    alone = replace(full, sigma_height=0.0, slime="off", tube_graph=PAPER.tube_graph)
    return {"AS": replace(alone, nu=1.0), "FAS": alone, "SSMAS": replace(full, nu=1.0), OURS: full}


CLASSIC, CONSTANT, BLIND = "Classic rule (ν = 0)", "Constant flux", "No pheromone (α = 0)"
MAX_MIN, SHORT_MAX_MIN = "MAX-MIN", "MAX-MIN, stopped with SSMFAS"


def _controls(full: Params) -> dict[str, Params]:
    return {
        OURS: full,
        CLASSIC: replace(full, nu=0.0),
        CONSTANT: replace(full, slime="constant"),
        BLIND: replace(_ablation(full)["FAS"], alpha=0.0),
    }


def _read_as(full: Params, preset: str) -> Params:
    """A preset, with the local search of `full`."""
    return Params.preset(preset).updated(full.differences(PAPER))


def _strategies(full: Params) -> dict[str, Params]:
    versions = {f"SSMFAS{mark}": _read_as(full, f"ssmfas{k}") for k, mark in enumerate("⁰¹²")}
    return versions | {OURS: full}


def _two_mus(full: Params) -> dict[str, Params]:
    return {"μ = 0.8": full, "μ = 0.55": replace(full, mu=0.55)}


def _max_min(full: Params) -> dict[str, Params]:
    rival = _read_as(full, "max-min").updated(published.MAX_MIN_SETTINGS)
    return {OURS: full, MAX_MIN: rival, SHORT_MAX_MIN: replace(rival, iterations=full.iterations)}


ABLATION, CONTROLS = _ablation(PAPER), _controls(PAPER)
STRATEGIES, TWO_MUS = _strategies(PAPER), _two_mus(PAPER)


@dataclass(frozen=True)
class Study:
    """`design` gives the cells from the parameters of SSMFAS, under any of `readings`."""

    title: str
    source: str
    question: str
    design: Callable[[Params], tuple[Cell, ...]] = lambda _: ()
    readings: tuple[str, ...] = ("paper",)

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.design(Params.preset(self.readings[0])) if self.readings else ()


def _cells(instances: Iterable[str], settings: Mapping[str, Method]) -> tuple[Cell, ...]:
    return tuple(
        Cell(Site.instance(name), label, method)
        for name in instances
        for label, method in settings.items()
    )


def _orthogonal(full: Params) -> tuple[Cell, ...]:
    rows = [dict(zip(published.FACTORS, row, strict=False)) for row in published.L16]
    site = Site.instance("eil51")
    l16 = (Cell(site, setting_label(r), full.updated(r), tuple(r.values())) for r in rows)
    return (*l16, *_cells(published.TWO_MUS.rows, _two_mus(full)))


def _calibration(full: Params) -> tuple[Cell, ...]:
    """Every candidate on the training half; the choice and the `paper` preset on the other."""
    checked = {label: p for label, p in calibration.CANDIDATES.items() if p in (full, PAPER)}
    return tuple(
        replace(cell, max_seeds=seeds)
        for halves, counts, settings in (
            (calibration.TRAINING, calibration.TRAINING_SEEDS, calibration.CANDIDATES),
            (calibration.HELD_OUT, HELD_OUT_SEEDS, checked),
        )
        for names, seeds in zip(halves, counts, strict=True)
        for cell in _cells(names, settings)
    )


_RIVALS = {rival.title: rival for rival in (OrTools(), OrTools(guided=True))}
_PARTS = {
    "calibration": Study(
        "How much local search?",
        "Tables 5 and 13, Fig. 4",
        "The paper does not say which tours get 3-opt, or how often. Which reading fits its "
        "results best?",
        _calibration,
        ("calibrated",),
    ),
    "small": Study(
        "Ten small instances",
        "Tables 9–11, Fig. 5",
        "How does SSMFAS rank among six other ant colonies, on 51 to 200 cities?",
        lambda full: _cells(published.SMALL, {OURS: full}),
    ),
    "large": Study(
        "Eleven large instances",
        "Tables 12–13",
        "Does it keep up on 400 to 783 cities?",
        lambda full: _cells(published.LARGE, {OURS: full}),
    ),
    "ablation": Study(
        "Ablation",
        "Tables 5–6",
        "What is lost without the slime (FAS), the fractional order (SSMAS), or both (AS)?",
        lambda full: _cells(published.SMALL, _ablation(full)),
        READINGS,
    ),
    "literal": Study(
        "Ablation, read literally",
        "Tables 5–6",
        "The same ablation without our shortcuts: a network for each pair of cities, every tube, "
        "every candidate.",
        lambda full: _cells(LITERAL_MAPS, _ablation(full)),
        ("literal",),
    ),
    "controls": Study(
        "Controls",
        "not in the paper",
        "Does SSMFAS beat the classic rule, a slime that never adapts, and no pheromone at all?",
        lambda full: _cells(published.SMALL, _controls(full)),
        READINGS,
    ),
    "harder": Study(
        "Ablation on a harder map",
        "not in the paper",
        "On the small instances nearly every run is optimal. What matters where there is room "
        "to differ?",
        lambda full: _cells(HARDER_MAPS, _ablation(full) | _controls(full)),
    ),
    "strategies": Study(
        "The two strategies",
        "Table 7",
        "Do adaptive contraction (SSMFAS¹) and the flux limit (SSMFAS²) beat neither (SSMFAS⁰)?",
        lambda full: _cells(published.STRATEGIES, _strategies(full)),
        READINGS,
    ),
    "orthogonal": Study(
        "Choosing δ, μ and ν",
        "Tables 3–4",
        "Which levels does the L16 orthogonal design favour on eil51?",
        _orthogonal,
        READINGS,
    ),
    "max-min": Study(
        "Against MAX-MIN",
        "Tables 8 and 10",
        "Does SSMFAS beat the MAX-MIN Ant System when both have the same local search?",
        lambda full: _cells(published.SMALL, _max_min(full)),
        ("calibrated",),
    ),
    "convergence": Study(
        "Convergence",
        "Fig. 4",
        "How soon does a run find its best tour?",
        lambda full: _cells(published.SMALL, {OURS: full}),
    ),
    "heuristics": Study(
        "Other heuristics",
        "Table 14",
        "How does it compare with DJAYA, a learned 2-opt and OR-Tools?",
        lambda full: _cells(published.SMALL, {OURS: full} | _RIVALS),
    ),
}
STUDIES = {
    "reproduction": Study(
        "Does the paper reproduce?",
        "every study",
        "Each of the paper's claims, against what we measure.",
        readings=(),
    ),
    **_PARTS,
}


@lru_cache(maxsize=64)
def study(
    name: str,
    *,
    quick: bool = False,
    seeds: int | None = None,
    rivals: bool = True,
    reading: str | None = None,
) -> Experiment:
    """A study at its full size or the quick one; without `rivals`, OR-Tools is left out.

    `reading` is by default the study's first.
    """
    about, count = STUDIES[name], seeds or (QUICK_SEEDS if quick else published.RUNS)
    if reading and reading not in about.readings:
        raise InputError(f"The study {name} does not run under the reading {reading!r}.")
    if name == "reproduction":
        parts = tuple(
            study(part, quick=quick, seeds=seeds, rivals=rivals, reading=each)
            for part in _PARTS
            for each in reversed(_PARTS[part].readings)
        )
        every = dict.fromkeys(cell for part in parts for cell in part.cells)
        return Experiment(name, about.title, tuple(every), count, parts=parts)
    reading = reading or about.readings[0]
    cells = list(about.design(Params.preset(reading)))
    cells = [cell for cell in cells if rivals or isinstance(cell.method, Params)]
    if quick:
        kept = list(dict.fromkeys(cell.site for cell in cells))[:QUICK_MAPS]
        cells = [_shortened(cell) for cell in cells if cell.site in kept]
    title = about.title if reading == about.readings[0] else f"{about.title} ({reading})"
    return Experiment(name, title, tuple(cells), count, reading=reading)


def _shortened(cell: Cell) -> Cell:
    if not isinstance(cell.method, Params):
        return cell
    iterations = cell.method.iterations * QUICK_ITERATIONS // published.ITERATIONS
    return replace(cell, method=replace(cell.method, iterations=iterations))

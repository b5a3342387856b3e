"""What a visitor has chosen on the Experiments page. It outlives a visit to another page."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from ssmfas.experiments import design, published
from ssmfas.experiments.design import Experiment
from ssmfas.maps import DEFAULT_MAP, Problem, read_named
from ssmfas.runs import Run
from ssmfas.runs.run import FEWEST_CITIES, MOST_ITERATIONS
from ssmfas.solver import PARAMETERS, PRESETS, Params
from ssmfas.ui.visitor import explore_session

EXPLORE = "explore"
SEEDS = (5, 10, 20, 30, 50, 100)


@dataclass
class Axis:
    """A parameter to vary. The range is for numbers; other parameters take all their values."""

    name: str
    span: tuple[float, float]
    count: int = 6

    @staticmethod
    def usual(name: str, count: int = 6) -> "Axis":
        return Axis(name, design.usual_range(name), count)

    @property
    def numeric(self) -> bool:
        return PARAMETERS[self.name].kind in ("float", "int")

    @property
    def values(self) -> list[Any]:
        if self.numeric:
            return design.spaced(self.name, *self.span, self.count)
        return list(design.usual_values(self.name))


EXAMPLES: dict[str, dict[str, Any]] = {
    "Does the slime help the ants?": {"question": "compare", "compared": ["fas", "paper"]},
    "Trust pheromone, or nearness?": {
        "question": "two",
        "axes": [Axis("alpha", (0.0, 3.0), 4), Axis("beta", (1.0, 7.0), 4)],
        "seeds": 5,
    },
    "Which colony learns fastest?": {
        "question": "compare",
        "compared": ["paper", "ant-system", "rank-based", "max-min"],
        "measure": "reach",
        "within": 15.0,
    },
}


@dataclass
class Form:
    """`iterations` and `local_search` override every setting's own, unless they are empty."""

    problem: Problem
    section: str = "own"
    question: str = "one"
    axes: list[Axis] = field(default_factory=lambda: [Axis.usual("nu"), Axis.usual("beta", 4)])
    base: str = "paper"
    compared: list[str] = field(default_factory=lambda: ["paper", "fas", "max-min"])
    brought: dict[str, Params] = field(default_factory=dict)
    iterations: int = 100
    local_search: str = ""
    seeds: int = 10
    measure: str = "built"
    within: float = 1.0
    study: str = "reproduction"
    size: str = "stored"
    start_at_once: bool = False
    notice: str = ""

    def settings(self) -> dict[str, tuple[str, Params]]:
        """Everything that can be run, by key, with its title."""
        return {
            **{label: (label, params) for label, params in self.brought.items()},
            **{key: (preset.title, preset.params) for key, preset in PRESETS.items()},
            EXPLORE: ("As in Explore", explore_session().params),
        }

    def own_experiment(self) -> Experiment:
        settings = self.settings()
        if self.question == "compare":
            chosen = (settings[key] for key in self.compared)
            named = {title: self._overridden(params) for title, params in chosen}
            return design.comparison(self.problem, named, self.seeds)
        axes = {axis.name: axis.values for axis in self.varied}
        return design.sweep(
            self.problem, self._overridden(settings[self.base][1]), axes, self.seeds
        )

    @property
    def varied(self) -> list[Axis]:
        return self.axes[: {"one": 1, "two": 2, "compare": 0}[self.question]]

    def ask(self, example: str) -> None:
        """Examples turn local search off, so that the colony's own work shows."""
        usual = {"base": "paper", "iterations": 100, "seeds": 10, "measure": "length"}
        vars(self).update(usual | deepcopy(EXAMPLES[example]))
        self.local_search, self.start_at_once = "none", True

    def add_seeds(self) -> None:
        self.seeds = next((more for more in SEEDS if more > self.seeds), self.seeds)
        self.start_at_once = True

    def take_over(self, run: Run, other: Run | None) -> None:
        """A run that was changed on the way is taken with its last map and parameters."""
        settings = [each.params_at(MOST_ITERATIONS) for each in (run, other) if each]
        labels = _labels(list(dict.fromkeys(settings)))
        self.brought = {key: params for key, params in labels.items() if key not in PRESETS}
        self.problem, self.compared = run.problem_at(MOST_ITERATIONS), list(labels)
        self.section, self.question, self.measure = "own", "compare", "length"
        self.base, self.iterations, self.local_search = self.compared[0], 0, ""
        self.seeds, self.start_at_once = published.RUNS, True
        if any(t for each in (run, other) if each for t, _ in each.changes):
            self.notice = "These runs use the last map and parameters of yours from their start."

    def _overridden(self, params: Params) -> Params:
        overrides = {"iterations": self.iterations, "local_search": self.local_search}
        return params.updated({name: value for name, value in overrides.items() if value})


def visitor_form() -> Form:
    if "experiment_form" not in st.session_state:
        problem = explore_session().problem
        usable = problem if problem.size >= FEWEST_CITIES else read_named(DEFAULT_MAP)
        st.session_state.experiment_form = Form(usable)
    form: Form = st.session_state.experiment_form
    return form


def _labels(settings: list[Params]) -> dict[str, Params]:
    """Each setting under its preset's key, or else under the few values that set it apart."""
    keys = [next((k for k, p in PRESETS.items() if p.params == each), "") for each in settings]
    if all(keys):
        return dict(zip(keys, settings, strict=True))
    others = settings[::-1] if len(settings) == 2 else [Params()]
    plain = ("Run A", "Run B") if len(settings) == 2 else ("Your settings",)
    labels = {}
    for params, other, name in zip(settings, others, plain, strict=True):
        changes = params.differences(other)
        labels[design.setting_label(changes) if len(changes) <= 2 else name] = params
    # Two values may differ only beyond the digits that a label shows.
    return labels if len(labels) == len(settings) else dict(zip(plain, settings, strict=True))

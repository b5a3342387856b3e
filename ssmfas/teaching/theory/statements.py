"""The seven statements: what each says, and runs that show it at work or break it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ssmfas.solver import Params
from ssmfas.teaching.theory import discovery, trails
from ssmfas.teaching.theory.finding import Finding
from ssmfas.teaching.theory.trace import Trace

# The paper's values but for three. With 3-opt every ant would be optimal at once on these maps.
BASE = Params(candidates=0, local_search="none", iterations=50)
BEST_ONLY = {"elite": 1, "best_every": 1}
_IDEAL: dict[str, Any] = {**BEST_ONLY, "sigma_height": 0.0, "bounds": "steady"}


@dataclass(frozen=True)
class Example:
    title: str
    map_key: str
    params: Params


@dataclass(frozen=True)
class Statement:
    name: str
    gist: str
    sentence: str
    equation: str
    """LaTeX. A narrow screen may break it at each \\qquad."""
    reading: str
    """Markdown: how the proof goes, and where we had to interpret it."""
    picture: Literal["pheromone", "seeds", "ants"]
    judge: Callable[[Trace], Finding]
    controls: tuple[str, ...]
    """Parameters' names; "depositors" stands for `elite` and `best_every` together."""
    examples: tuple[Example, ...]


def _example(title: str, map_key: str = "random-12", /, **values: Any) -> Example:
    return Example(title, map_key, BASE.updated(values))


def _as_assumed(**values: Any) -> Example:
    return _example("As the proof assumes", **(_IDEAL | values))


_PAPER = _example("The paper's update")
_WITH_3_OPT = _example("The same with 3-opt", local_search="3-opt")
_UNBOUNDED = _example("No bounds", **(_IDEAL | {"bounds": "none"}))
_TRAIL_CONTROLS = ("rho", "sigma_height", "depositors", "bounds", "local_search")
_SHARP: dict[str, Any] = {"alpha": 4.0, "beta": 0.0, "nu": 0.0}
_SHARP_IDEAL: dict[str, Any] = _SHARP | _IDEAL | {"bounds": "paper", "local_search": "2-opt"}
_ONLY_BEST = (
    "Eq 22 does not ensure this: it rewards the $M'$ best ants of each iteration, whatever they "
    "built, and the slime feeds every edge. Letting only the best tour so far deposit, with "
    r"$\sigma = 0$, does."
)

STATEMENTS: Mapping[str, Statement] = {
    "proposition-1": Statement(
        "Proposition 1",
        "Pheromone has a ceiling",
        "No trail grows for ever: evaporation catches up with the most that an edge can gain.",
        r"\lim_{t\to\infty}\tau_{ij}(t)\le\frac{\Delta_{\max}}{\rho},\qquad"
        r"\Delta_{\max}=\sum_{m=1}^{M'}\frac{e^{-\lambda(m-1)}}{S_{\min}}+Q_{\max}",
        "The luckiest edge gets every depositing ant on a shortest tour, of length $S_{\\min}$, "
        "and the full flux, in every iteration. That makes a geometric series (Eq 29):\n\n"
        r"$\tau_{ij}(t)\le(1-\rho)^t\,\tau(0)+[1-(1-\rho)^t]\,\Delta_{\max}/\rho$"
        "\n\nThe paper calls this limit $\\tau_{\\max}$, but its experiments use another number "
        r"for the $\tau_{\max}$ of Eq 23. Here $\tau_{\max}$ always means that of Eq 23, at which "
        r"every trail starts. $Q_{\max}=\delta\,\tau_{\max}$, or 0 when the ants ignore the slime.",
        "pheromone",
        trails.proposition_1,
        ("rho", "sigma_height", "flux_scale", "flux_limit", "bounds", "local_search"),
        (
            _example("No clamp, ants alone", bounds="none", sigma_height=0.0),
            _example("No clamp, with slime", bounds="none", flux_scale=0.5),
            _example("No flux limit either", bounds="none", flux_scale=0.5, flux_limit=False),
            _PAPER,
        ),
    ),
    "proposition-2": Statement(
        "Proposition 2",
        "Optimal edges settle",
        "Once the shortest tour is found, the pheromone on each of its edges tends to one level.",
        r"\lim_{t\to\infty}\tau_{ij}(t)=\frac{1}{\rho\,S_{\min}}\qquad"
        r"\text{for }(i,j)\in S_{\min}",
        r"The slime's part dies away with $\sigma$. From $t^*$, when the shortest tour is first "
        r"found, the proof lets each of its edges gain exactly $1/S_{\min}$ in every iteration "
        "(Eq 39):\n\n"
        r"$\tau_{ij}(t^*+t)=(1-\rho)^t\,\tau_{ij}(t^*)+[1-(1-\rho)^t]/(\rho\,S_{\min})$"
        f"\n\n{_ONLY_BEST} The proof also leaves out the clamp of Eq 23.",
        "pheromone",
        trails.proposition_2,
        _TRAIL_CONTROLS,
        (
            _as_assumed(bounds="none"),
            _example("Eight ants deposit", bounds="none", sigma_height=0.0),
            _example("The paper's bounds", **(_IDEAL | {"bounds": "paper"})),
            _PAPER,
        ),
    ),
    "theorem-1": Statement(
        "Theorem 1",
        "The optimum is found in the end",
        "Given enough iterations, a run is as sure as you like to find the shortest tour.",
        r"P^*(t)\ge1-\bigl(1-p_{\min}^{\,N-1}\bigr)^t\;\longrightarrow\;1",
        r"$P^*(t)$ is the chance of having found it by $t$. No step is ever less likely than the "
        "longest edge with the weakest trail, among the shortest with the strongest (Eq 44):\n\n"
        r"$p_{\min}=\dfrac{\tau_{\min}^\alpha\eta_{\min}^\beta}"
        r"{\tau_{\min}^\alpha\eta_{\min}^\beta+(N-1)\,\tau_{\max}^\alpha\eta_{\max}^\beta}$"
        "\n\nWe start the sum under Eq 43 at $k=0$, as in Eq 20, and then $\\nu$ cancels. The "
        "proof counts one ant and no local search. It uses nothing that the colony learns, so it "
        "holds just as well for an ant that walks at random, and is strongest for that one."
        "\n\nThe paper's ants weigh every city. Candidate lists are a shortcut that Explore takes "
        "by default, and the theorem does not cover it. The map and $t^*$ are the first seed's.",
        "seeds",
        discovery.theorem_1,
        ("alpha", "beta", "ants", "candidates", "bounds", "local_search"),
        (
            _PAPER,
            _example("One random ant", "random-5", ants=1, alpha=0.0, beta=0.0),
            _example("Short candidate lists", "clustered-12-1", candidates=4),
            _example(
                "No bounds, hasty ants",
                bounds="none", ants=4, alpha=3.0, beta=2.0, rho=0.5, nu=0.0, sigma_height=0.0,
            ),
        ),
    ),
    "theorem-2": Statement(
        "Theorem 2",
        "Optimal edges take the lead",
        "Soon after the shortest tour is found, each of its edges holds more than any other edge.",
        r"\tau_{ij}(t)>\tau_{kl}(t)\quad\text{for }t>t^*+t_0,\qquad t_0=\frac{1-\rho}{\rho}",
        r"At worst, an optimal edge $(i,j)$ is at $\tau_{\min}$ when the tour is found at $t^*$, "
        r"and another edge $(k,l)$ at $\tau_{\max}$. The first then gains in every iteration "
        "(Eq 51) while the second only evaporates (Eq 52), and $t_0$ is a time by which they "
        f"have crossed.\n\n{_ONLY_BEST}\n\n"
        r"Eq 51 credits the optimal edge with all of $\Delta_{\max}$, and Eq 54 takes "
        r"$\tau_{\max}=\Delta_{\max}/\rho$. The curve here gives it only the $1/S_{\min}$ that "
        r"the best tour lays, and stops at $\tau_{\max}$.",
        "pheromone",
        trails.theorem_2,
        _TRAIL_CONTROLS,
        (_as_assumed(), _PAPER, _WITH_3_OPT),
    ),
    "proposition-3": Statement(
        "Proposition 3",
        "Other edges fade",
        "Once the shortest tour is found, the pheromone on all other edges falls to the floor.",
        r"\lim_{t\to\infty}\tau_{kl}(t)=\tau_{\min}\qquad\text{for }(k,l)\notin S_{\min}",
        r"From $t^*$, when the shortest tour is first found, the proof lets all other edges "
        "evaporate without gaining anything (Eq 56):\n\n"
        r"$\tau_{kl}(t^*+t)=\max\{\tau_{\min},\,(1-\rho)^t\,\tau_{kl}(t^*)\}$"
        f"\n\n{_ONLY_BEST} The proposition claims a decrease as well as a limit, so one trail "
        "that grows is enough to contradict it.",
        "pheromone",
        trails.proposition_3,
        _TRAIL_CONTROLS,
        (_as_assumed(), _PAPER, _UNBOUNDED),
    ),
    "proposition-4": Statement(
        "Proposition 4",
        "Other edges fade on time",
        "All other edges reach the floor within a time that can be worked out, and stay there.",
        r"\tau_{kl}(t)=\tau_{\min}\quad\text{for }t\ge t^*+t_0,\qquad "
        r"t_0=\frac{\ln\tau_{\min}-\ln\tau_{\max}}{\ln(1-\rho)}",
        r"An edge that is at $\tau_{\max}$ when the shortest tour is found at $t^*$, and never "
        r"gains again, is at the floor once $(1-\rho)^{t_0}\,\tau_{\max}=\tau_{\min}$. This $t_0$ "
        f"is not Theorem 2's.\n\n{_ONLY_BEST}",
        "pheromone",
        trails.proposition_4,
        _TRAIL_CONTROLS,
        (_as_assumed(), _example("Slime on", **(_IDEAL | {"sigma_height": 1.0})), _PAPER),
    ),
    "corollary-1": Statement(
        "Corollary 1",
        "Ants repeat the optimum",
        "In the end, each ant builds the shortest tour with at least a certain chance.",
        r"\lim_{t\to\infty}P_m^*(t)\ge C\,(1-f),\qquad "
        r"f=\frac{(N-1)^2\,\tau_{\min}^\alpha\,\eta_{kl}^\beta}"
        r"{\tau_{\max}^\alpha\,\eta_{ij}^\beta}",
        r"With the optimal edges at $\tau_{\max}$ and the others at $\tau_{\min}$, an ant must "
        r"choose well $N-1$ times. $C=F^{-(N-1)}$, where $F=\sum_k w_k$ adds up the weights of "
        "Eq 20; we start that sum at $k=0$, where Eq 63 prints 1.\n\n"
        "The paper does not say which edges $f$ means. To cover every step, we take the longest "
        "optimal edge for $(i,j)$ and the shortest other edge for $(k,l)$. The bound is negative "
        "whenever $f>1$. Eq 65, just before the binomial expansion, never is.\n\n"
        "The exact chance multiplies Eq 20 along the shortest tour, from every start and in both "
        "directions, on the run's own pheromone. It concerns tours before local search.",
        "ants",
        discovery.corollary_1,
        ("alpha", "beta", "nu", "depositors", "bounds", "local_search"),
        (
            _PAPER,
            _example("Ants led by pheromone", "random-8", **_SHARP_IDEAL),
            _example("The same with ν = 0.9", "random-8", **(_SHARP_IDEAL | {"nu": 0.9})),
            _example("Eight ants deposit", "random-7", **_SHARP),
        ),
    ),
}  # fmt: skip

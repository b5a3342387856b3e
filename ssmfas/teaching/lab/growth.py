"""How a tube answers the flux that it carries: f and γ of Eq 9."""

from dataclasses import dataclass

import numpy as np

from ssmfas.solver import Parameter

START = 1.0  # D₀
FLOOR = 1e-4  # a withered tube can grow again when it is needed

FORMULAS = {"linear": "Q", "power": "Q^n", "saturating": r"\dfrac{Q^n}{1 + Q^n}"}

_DECLARED = (
    Parameter(
        "response", "f", "Response to flux", "choice", "slime", "linear",
        "How much a tube grows for the flux Q that it carries.\n\n"
        "**Linear**, $f = Q$: between two food sources, the shortest path survives.\n\n"
        "**Power**, $f = Q^n$: above $n = 1$ an early lead wins, even on a longer path. "
        "Below 1, every route keeps a share.\n\n"
        "**Saturating**, $f = Q^n / (1 + Q^n)$: a full tube gains little more, so a strong "
        "inflow keeps several routes open.",
        choices=tuple(FORMULAS),
    ),
    Parameter(
        "exponent", "n", "Exponent", "float", "slime", 1.8,
        "The $n$ of the power and saturating responses. The higher it is, the more a busy tube "
        "gains over a quiet one.",
        low=0.5, high=3, step=0.1,
    ),
    Parameter(
        "gamma", "γ", "Contraction", "float", "slime", 0.3,
        r"The share of its conductivity that a tube loses at each step: "
        r"$D \leftarrow f(|Q|) + (1 - \gamma) D$. A higher rate settles sooner, on thinner tubes.",
        low=0.05, high=0.9, step=0.05,
    ),
    Parameter(
        "inflow", "I₀", "Inflow", "float", "slime", 1.0,
        "The flux that each food source exchanges with the others. Under the saturating response "
        "it decides how many routes stay open.",
        low=0.25, high=8, step=0.25,
    ),
)  # fmt: skip
CONTROLS = {parameter.name: parameter for parameter in _DECLARED}


@dataclass(frozen=True)
class Growth:
    response: str = CONTROLS["response"].default
    exponent: float = CONTROLS["exponent"].default
    gamma: float = CONTROLS["gamma"].default
    inflow: float = CONTROLS["inflow"].default

    def __post_init__(self) -> None:
        for name, parameter in CONTROLS.items():
            object.__setattr__(self, name, parameter.checked(getattr(self, name)))

    def gain(self, flux: np.ndarray) -> np.ndarray:
        """f(|Q|)."""
        if self.response == "linear":
            return flux
        power = flux**self.exponent
        return power if self.response == "power" else power / (1 + power)

    def next_conductivity(self, conductivity: np.ndarray, flux: np.ndarray) -> np.ndarray:
        """Eq 9."""
        return np.maximum(self.gain(flux) + (1 - self.gamma) * conductivity, FLOOR)

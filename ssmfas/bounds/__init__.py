"""How good is a tour? A proof of the optimum, or else a lower bound. The solver sees neither."""

from ssmfas.bounds.result import Bound
from ssmfas.bounds.worker import lower_bound

__all__ = ["Bound", "lower_bound"]

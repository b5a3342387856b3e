"""The classic slime mold model (Eq 4-9) on a small network, a maze or a map."""

from ssmfas.teaching.lab.comparison import Comparison, compare
from ssmfas.teaching.lab.culture import Culture
from ssmfas.teaching.lab.settings import LabSettings, grow

__all__ = ["Comparison", "Culture", "LabSettings", "compare", "grow"]

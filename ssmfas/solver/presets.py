"""Named settings. Every variant of the method is the one solver with other values.

The values are in `preset_values.py`.
"""

from dataclasses import dataclass

from ssmfas.solver.params import Params
from ssmfas.solver.preset_values import PRESET_VALUES, preset_key

__all__ = ["PRESETS", "Preset", "preset_key"]


@dataclass(frozen=True)
class Preset:
    title: str
    summary: str
    params: Params


PRESETS: dict[str, Preset] = {
    key: Preset(title, summary, Params.preset(key))
    for key, (title, summary, _) in PRESET_VALUES.items()
}

"""The colours that ants, slime and pheromone keep everywhere.

The hues are Okabe and Ito's, which colour-blind viewers can tell apart. The stage's style sheet
(assets/stage/styles/frame.css) holds the same values; a test keeps the two equal.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Palette:
    ants: str
    slime: str
    pheromone: str
    accent: str
    ink: str
    muted: str
    grid: str
    panel: str


LIGHT = Palette(
    ants="#0072b2",
    slime="#9e5e00",
    pheromone="#b0407f",
    accent="#00805e",
    ink="#1a2230",
    muted="#596579",
    grid="#dfe4ec",
    panel="#f6f8fb",
)
DARK = Palette(
    ants="#56b4e9",
    slime="#f5b82e",
    pheromone="#ee8cc4",
    accent="#2fd0a0",
    ink="#e9edf5",
    muted="#9aa6ba",
    grid="#283245",
    panel="#131a27",
)

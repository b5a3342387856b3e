"""What the lab's page is told: the dish once, and then the slime at each step."""

from typing import Literal

from ssmfas.teaching.lab.comparison import Measures
from ssmfas.ui.live.protocol import Bytes, Cities, Floats, Frame, MapPicture, Message

LabPanelName = Literal["slime", "pressure", "reference"]


class LabOptions(Message, omit_defaults=False):
    panels: tuple[LabPanelName, ...] = ("slime", "pressure", "reference")
    concealed: bool = False  # whether NetworkX's answer waits behind a button
    address: bool = False  # whether the browser's address follows the lab


class DishPicture(MapPicture):
    kind: str
    packed: str | None
    most_food: int
    cell: float
    tubes: Cities
    lengths: list[float]
    walls: Floats


class LabFrame(Frame):
    link: str
    settled: bool
    food: tuple[int, ...]
    open: Bytes
    living: Bytes
    conductivity: Floats
    flux: Floats
    forward: Bytes
    pressure: Floats  # as a share of the highest
    highest_pressure: float
    arriving: Floats
    leaving: Floats
    reference_tubes: Bytes
    slime: Measures
    reference: Measures
    matches: bool
    verdict: str
    record: list[tuple[int, float, float]]
    marks: tuple[tuple[int, str], ...]
    map: DishPicture | None = None

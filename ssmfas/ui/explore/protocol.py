"""What the stage is told of a run, and what it asks to see."""

from typing import Annotated, Literal

from msgspec import Meta

from ssmfas.teaching.stage_names import InspectorName, PanelName, Source, ToolName
from ssmfas.ui.live.protocol import Bytes, Cities, Floats, Frame, MapPicture, Message

Index = Annotated[int, Meta(ge=0)]
Edge = tuple[Index, Index]


class StageOptions(Message, omit_defaults=False):
    """What a stage offers, and how it first appears."""

    panels: tuple[PanelName, ...]
    tools: tuple[ToolName, ...]
    tool: ToolName | Literal[""] = ""  # open at first
    inspector: InspectorName = "choice"  # the Inspect tool's first tab
    speed: float = 5  # iterations a second; under 1 the ants walk
    source: Source = "total"
    trails: bool = False
    timeline: bool = True
    height: str = "max(560px, 100dvh - 4.6rem)"
    address: bool = False  # whether the browser's address follows the run
    hidden: tuple[str, ...] = ()
    seeds: bool = False  # whether it offers to try the run on many seeds
    recorded: bool = False  # whether it plays an exported page


class View(Message):
    """What a stage is looking at, which decides what its frames must carry."""

    source: Source = "total"
    trails: bool = False
    walk: bool = False  # a frame then also carries one ant's local search
    inspect: InspectorName | Literal[""] = ""
    ant: Index = 0
    hop: Index = 0
    edge: Edge | None = None


class Mark(Message):
    t: int
    text: str
    edit: bool


class Plan(Message):
    """What is known of a run before it is played."""

    columns: tuple[str, ...]
    has_slime: bool
    has_local_search: bool
    marks: list[Mark]
    schedules: Floats  # rows of t, γ and σ


class NewHistory(Message):
    start: int
    rows: Floats


class Moves(Message):
    """A tour after each of the numbered moves of local search."""

    tours: Cities
    numbers: list[int]
    lengths: list[float]


class Ants(Message):
    count: int
    built: Cities
    polished: Cities
    leader: int
    leader_lengths: tuple[float, float]
    local_search: str
    moves: Moves | None = None


class Pheromone(Message):
    """Trails along `edges`, or a heatmap whose rows follow `order`."""

    source: Source
    levels: Bytes
    edges: Cities | None = None
    order: Cities | None = None
    side: int | None = None
    block: int | None = None


class SolverState(Message):
    best: Cities | None
    best_length: float | None
    tubes: Cities
    conductivity: Floats
    flux: Floats
    slime: str
    slime_ignored: bool
    pheromone: Pheromone
    ants: Ants | None


class Lane(Message):
    title: str
    state: SolverState | None
    history: NewHistory
    map: MapPicture | None = None
    plan: Plan | None = None


class Tour(Message):
    cities: Cities
    length: float


class Candidate(Message):
    city: int
    tau: float
    eta: float
    eq1: float
    eq20: float
    lenders: list[tuple[int, float, float]]


class AntChoice(Message):
    ant: int
    hop: int
    path: Cities
    taken: int
    fallback: bool
    what_if: bool
    count: int
    candidates: list[Candidate]


class EdgeNumbers(Message):
    edge: Edge
    length: float
    tau: float
    tau_share: float
    conductivity: float | None
    flux: float | None
    ledger: dict[str, float] | None = None
    trace: Floats | None = None  # rows of t, τ, D and Q
    stride: int | None = None


class FluxHistogram(Message):
    counts: list[int]
    decades: tuple[float, float]
    limits: tuple[float, float] | None
    raised: int
    lowered: int
    tubes: int


class Link(Message):
    code: str | None
    fits: bool


class StageFrame(Frame):
    lanes: list[Lane]
    differences: list[tuple[str, str, str]]
    tour: Tour | None
    inspecting: str
    inspection: AntChoice | EdgeNumbers | FluxHistogram | None
    link: Link | None = None

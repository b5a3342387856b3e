"""The live stage, as a Streamlit component."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

from ssmfas.ui.component import mount_view
from ssmfas.ui.live.session import LiveSession
from ssmfas.ui.routes import SOCKET_PATH

PANELS = ("ants", "slime", "pheromone")
TOOLS = ("inspect", "compare", "edit", "race", "share")


@dataclass(frozen=True)
class StageOptions:
    """What a stage offers, and how it first appears."""

    panels: Sequence[str] = PANELS
    tools: Sequence[str] = TOOLS
    tool: str = ""
    """The tool that is open at first."""
    inspector: str = "choice"
    """The Inspect tool's first tab: "choice", "moves", "edge", "flux" or "trends"."""
    speed: float = 5
    """Iterations a second. Under 1 the ants walk, and local search is shown move by move."""
    source: str = "total"
    trails: bool = False
    timeline: bool = True
    height: str = "max(560px, 100dvh - 4.6rem)"
    address: bool = False
    """Whether the browser's address follows the run. Explore's does."""
    hidden: Sequence[str] = ()
    notice: str | None = None


def stage(
    session: LiveSession,
    options: StageOptions,
    key: str = "stage",
    on_seeds: Callable[[], None] | None = None,
) -> None:
    """Mount it outside any fragment: it reruns the page when the sliders must follow a rewind."""
    data = {
        "token": session.token,
        "socket": SOCKET_PATH,
        "options": {**asdict(options), "seeds": on_seeds is not None},
    }
    result = mount_view("stage", "stage/mount.js", key, data, ["sync", "seeds"])
    if on_seeds and result.get("seeds"):
        on_seeds()

"""The live stage, as a Streamlit component."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

import streamlit as st

from ssmfas.ui.live.session import LiveSession
from ssmfas.ui.routes import SOCKET_PATH, assets_path

PANELS = ("ants", "slime", "pheromone")
TOOLS = ("inspect", "compare", "edit", "race", "share")

# The real modules are plain files under assets/stage, which the browser loads and caches itself.
LOADER = """
export default function (component) {
  const module = new URL(`${component.data.assets}/${component.data.module}`, location.href);
  const apologise = () => {
    const { parentElement: parent } = component;
    if (parent.querySelector(".stage, [role=alert]")) return;
    const textContent = "This view could not be fetched from the server. Reload the page.";
    parent.append(Object.assign(document.createElement("p"), { role: "alert", textContent }));
  };
  const mounted = import(module).then(({ mount }) => mount(component), apologise);
  return () => mounted.then((leave) => leave?.());
}
"""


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
        "assets": assets_path(),
        "module": "stage/mount.js",
        "socket": SOCKET_PATH,
        "options": {**asdict(options), "seeds": on_seeds is not None},
    }
    mount = st.components.v2.component("ssmfas_stage", js=LOADER)
    result = mount(key=key, data=data, on_sync_change=lambda: None, on_seeds_change=lambda: None)
    if on_seeds and result.get("seeds"):
        on_seeds()

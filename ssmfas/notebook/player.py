"""A run as the app's own stage, playing a recording in a frame of its own."""

import math
from base64 import b64encode
from dataclasses import dataclass, field
from html import escape
from numbers import Real

from ssmfas.errors import InputError
from ssmfas.notebook.markup import note, output, warning
from ssmfas.notebook.recording import Recording, record
from ssmfas.runs import Run, Scene
from ssmfas.solver.declaration import shown
from ssmfas.teaching.stage_names import PANELS
from ssmfas.ui.explore.offline_page import page_around_recording
from ssmfas.ui.explore.protocol import StageOptions, View

SECONDS = 10.0
_HEIGHTS = (580, 700)  # in pixels, for one run and for two
_OPTIONS = StageOptions(panels=PANELS, tools=(), trails=True)


@dataclass(frozen=True)
class RecordedRun:
    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        return self.html


def play(run: Run | Scene, seconds: float = SECONDS) -> RecordedRun:
    """Records a run, and returns what a notebook shows as its player.

    Args:
        run: The player opens at its end, or at a scene's iteration if that is not 0.
        seconds: The most time to compute for. A slower run is shown as far as it got.
    """
    if not isinstance(run, Run | Scene):
        raise InputError(f"play needs a Run or a Scene, not a {type(run).__name__}.")
    if not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"seconds must be a positive number, not {shown(seconds)}.")
    scene = run if isinstance(run, Scene) else Scene(run)
    recording = record(scene, View(trails=_OPTIONS.trails), seconds)
    player = _iframe(scene, recording) if len(recording.stops) > 1 else ""
    error = warning(recording.error) if recording.error else ""
    return RecordedRun(output(error, player, note(_what_is_missing(recording, seconds))))


def _iframe(scene: Scene, recording: Recording) -> str:
    name, start = scene.run.problem.name, int(scene.iteration or recording.end)
    page = b64encode(recording.data).decode().join(page_around_recording(name, _OPTIONS, start))
    # The frame keeps the stage's styles and keys apart from the notebook's.
    return (
        f'<iframe title="SSMFAS on {escape(name)}" sandbox="allow-scripts" allow="fullscreen *" '
        f'style="display:block;width:100%;height:{_HEIGHTS[len(scene.runs) - 1]}px;border:0" '
        f'srcdoc="{escape(page)}"></iframe>'
    )


def _what_is_missing(recording: Recording, seconds: float) -> str:
    last, stops = max(recording.stops, default=0), len(recording.stops) - 1
    sentences = []
    if last < recording.end and not recording.error:
        reached = f"Only {last:,} of {recording.end:,} iterations" if last else "No iteration"
        sentences.append(
            f"{reached} fitted in {seconds:g} s. "
            f"To allow more, use ssmfas.notebook.play(run, seconds={6 * seconds:g})."
        )
    if 0 < stops < last:
        sentences.append(f"To keep the notebook small, the panels show {stops} of the iterations.")
    return " ".join(sentences)

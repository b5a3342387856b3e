"""Records docs/first-minute.gif from the real app: python -m scripts.record_first_minute"""

import io
import time
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from benchmarks.app import driving
from tests.serving import running_app

TARGET = Path(__file__).parents[1] / "docs" / "first-minute.gif"
WIDTH = 1000
COLOURS = 48
FRAME_MILLISECONDS = 250
PAUSE_MILLISECONDS = 2500


def record(page: Page) -> list[tuple[Image.Image, int]]:
    """Each picture, and for how long it stands."""
    frames, stage = [], page.locator(".stage")

    def shoot(milliseconds: int = FRAME_MILLISECONDS) -> None:
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
        frames.append((picture, milliseconds))

    def play_to(t: int, seconds_a_frame: float) -> None:
        while int(stage.get_attribute("data-iteration") or 0) < t:
            time.sleep(seconds_a_frame)
            shoot()

    page.get_by_role("slider", name="σ height").wait_for()
    shoot(PAUSE_MILLISECONDS)
    driving.press(page, "Play")
    play_to(45, 0.5)
    page.get_by_role("slider", name="σ height").press("Home")
    page.locator("[data-effect][aria-busy=false]").wait_for()
    shoot(PAUSE_MILLISECONDS)
    play_to(300, 1.8)
    while stage.get_attribute("data-phase"):
        time.sleep(0.4)
        shoot()
    time.sleep(1)
    shoot(2 * PAUSE_MILLISECONDS)
    return frames


def main() -> None:
    with running_app() as server, driving.browser_page() as page:
        driving.open_explore(page, server.url)
        pictures, durations = zip(*record(page), strict=True)
    # With one palette for all, a frame need only hold the pixels that changed.
    palette = pictures[len(pictures) // 3].quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(TARGET, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


if __name__ == "__main__":
    main()

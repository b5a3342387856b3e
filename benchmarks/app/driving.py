"""A real browser on the Explore page, timed from inside the page."""

import contextlib
from collections.abc import Callable, Iterator

from playwright.sync_api import Page, sync_playwright

from ssmfas.runs import Scene, encode_link
from tests.serving import launch_browser

# Resolves once the stage has drawn an iteration that `wanted` accepts, with the time since `since`.
_WATCH = """
const drawn = (stage, wanted, since) => new Promise((resolve, reject) => {
  const timer = setTimeout(() => reject(new Error("The stage never got there.")), 60000);
  const observer = new MutationObserver(() => {
    if (!wanted(Number(stage.dataset.iteration))) return;
    observer.disconnect();
    clearTimeout(timer);
    resolve(performance.now() - since());
  });
  observer.observe(stage, { attributeFilter: ["data-frames"] });
});
"""

_FRAME_RATE = """async (stage, seconds) => {
  const read = () => [performance.now(), +stage.dataset.frames, +stage.dataset.iteration];
  const before = read();
  await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  const [time, frames, iterations] = read().map((value, k) => value - before[k]);
  return [1000 * frames / time, 1000 * iterations / time];
}"""

_SCREEN_RATE = """async () => {
  const frame = () => new Promise(requestAnimationFrame);
  const start = await frame();
  for (let k = 1; k < 60; k++) await frame();
  return 60000 / (await frame() - start);
}"""

_AWAIT_EFFECT = f"""(stage) => {{ {_WATCH}
  const marks = () => stage.querySelector(".scrubber").getAttribute("aria-description");
  const old = marks();
  let released;
  const onRelease = () => (released = performance.now());
  addEventListener("pointerup", onRelease, {{ capture: true, once: true }});
  const isAfterMark = (t) => marks() !== old && t > Number(marks().match(/\\d+$/));
  window.effect = drawn(stage, isAfterMark, () => released);
}}"""

_AWAIT_CARD = """(stage) => {
  const card = stage.querySelector(".effect");
  const old = card.textContent;
  let released;
  const onRelease = () => (released = performance.now());
  addEventListener("pointerup", onRelease, { capture: true, once: true });
  window.effect = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (card.ariaBusy !== "false" || card.textContent === old) return;
      observer.disconnect();
      resolve(performance.now() - released);
    });
    observer.observe(card, { attributes: true });
  });
}"""

_REWIND = f"""(stage, t) => {{ {_WATCH}
  const start = performance.now();
  const slider = stage.querySelector(".scrubber");
  const shown = drawn(stage, (now) => now === t, () => start);
  slider.value = t;
  slider.dispatchEvent(new Event("input"));
  return shown;
}}"""


@contextlib.contextmanager
def browser_page() -> Iterator[Page]:
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        if browser is None:
            raise SystemExit("This needs Chromium, Chrome or Edge.")
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(300_000)
        yield page
        browser.close()


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()


def open_explore(page: Page, url: str, scene: Scene | None = None) -> None:
    page.goto(f"{url}/?run={encode_link(scene)}&t={scene.iteration}" if scene else url)
    page.get_by_role("button", name="Play", exact=True).or_(
        page.get_by_role("button", name="Continue", exact=True)
    ).click(trial=True)
    page.locator(".stage[data-iteration]:not([data-frames='0'])").wait_for()


def screen_rate(page: Page) -> float:
    """The frames a second that the browser gives a page that draws nothing."""
    return page.evaluate(_SCREEN_RATE)


def frame_rate(
    page: Page, seconds: float, meanwhile: Callable[[], object] = tuple
) -> tuple[float, float]:
    """Frames and iterations a second."""
    start = f"(stage, seconds) => {{ window.rate = ({_FRAME_RATE})(stage, seconds); }}"
    page.locator(".stage").evaluate(start, seconds)
    meanwhile()
    frames, iterations = page.evaluate("window.rate")
    return frames, iterations


def move_slider(page: Page, number: int, label: str = "μ", until_card: bool = False) -> float:
    """Gives the milliseconds from release to the first changed iteration, or to the whole card."""
    stage = page.locator(".stage")
    thumb = page.get_by_role("slider", name=label).locator("../..").bounding_box()
    assert thumb
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + (20 if number % 2 else -20), y, steps=2)
    stage.evaluate(_AWAIT_CARD if until_card else _AWAIT_EFFECT)
    page.mouse.up()
    return page.evaluate("window.effect")


def rewind(page: Page, t: int) -> float:
    """The milliseconds until iteration t is drawn."""
    return page.locator(".stage").evaluate(_REWIND, t)

"""The Explore page, as a test drives it."""

import hashlib
import time

from playwright.sync_api import expect

from ssmfas.runs import Scene, decode_link, encode_link
from ssmfas.ui.live import wire

LONGEST_WAIT = 90


class Explorer:
    def __init__(self, page, url, scene=None):
        self.page = page
        self.frame = None
        """The newest frame that the server sent."""
        self.requests = 0
        page.on("websocket", self._listen)
        if scene is not None:
            scene = scene if isinstance(scene, Scene) else Scene(scene)
            url = f"{url}/?run={encode_link(scene)}&t={scene.iteration}"
        page.goto(url)
        self.stage = page.locator(".stage")
        self.until(lambda: self.frame and self.frame["ready"])

    def _listen(self, socket):
        if socket.url.endswith("/_ssmfas/socket"):
            socket.on("framereceived", self._receive)
            socket.on("framesent", lambda _: setattr(self, "requests", self.requests + 1))

    def _receive(self, data):
        self.frame = wire.decode(data).get("frame", self.frame)

    def until(self, condition):
        deadline = time.monotonic() + LONGEST_WAIT
        while not condition():
            if time.monotonic() > deadline:
                raise TimeoutError(f"The page never reached the expected state: {self.page.url}")
            self.page.wait_for_timeout(30)

    @property
    def t(self):
        return int(self.stage.get_attribute("data-iteration"))

    @property
    def state(self):
        return self.frame["lanes"][-1]["state"]

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def slider(self, name):
        return self.page.get_by_role("slider", name=name)

    def settle(self):
        """Waits until the stage has stopped drawing and asking."""

        def is_quiet():
            before = self.stage.get_attribute("data-frames"), self.requests
            self.page.wait_for_timeout(300)
            return before == (self.stage.get_attribute("data-frames"), self.requests)

        self.until(is_quiet)

    def play_past(self, t):
        self.press("Play")
        self.until(lambda: self.t > t)
        self.press("Pause")
        self.settle()

    def go_to(self, t):
        self.slider("Timeline").fill(str(t))
        expect(self.stage).to_have_attribute("data-iteration", str(t))
        self.settle()

    def pictures(self):
        """A digest of each panel's pixels."""
        canvases = self.page.locator(".panel .surface > canvas")
        images = canvases.evaluate_all("all => all.map((canvas) => canvas.toDataURL())")
        return [hashlib.sha256(image.encode()).hexdigest() for image in images]

    def point(self, across, down, panel="ants"):
        box = self.page.locator(f".panel.{panel} .surface").last.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def city(self, problem, city, panel="ants"):
        """Where a city is on the screen: the map's frame, centred with a margin of 6 pixels."""
        box = self.page.locator(f".panel.{panel} .surface").last.bounding_box()
        _, _, width, height = problem.frame
        scale = min((box["width"] - 12) / width, (box["height"] - 12) / height)
        x, y = problem.layout[city]
        centre = self.point(0.5, 0.5, panel)
        return centre[0] + scale * (x - width / 2), centre[1] - scale * (y - height / 2)

    def linked(self):
        """The scene that the address holds, once it has caught up."""
        self.settle()
        self.page.wait_for_timeout(450)
        query = self.page.evaluate("Object.fromEntries(new URLSearchParams(location.search))")
        return decode_link(query["run"], query.get("t", 0))

    def download(self, name, folder):
        with self.page.expect_download() as started:
            self.press(name)
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path

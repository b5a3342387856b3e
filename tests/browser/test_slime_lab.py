"""The Slime lab page, as a visitor uses it."""

import re

import pytest
from playwright.sync_api import expect

from ssmfas.ui.live import wire
from tests.browser.accessibility import serious_findings
from tests.browser.menus import choose
from tests.serving import ROOT, free_port, running_app

NOTE_SOCKETS = """
window.sockets = [];
window.WebSocket = new Proxy(WebSocket, {
  construct: (Real, details) => (sockets[sockets.length] = new Real(...details)),
});
"""


class Lab:
    def __init__(self, page, url, link=""):
        self.page, self.root = page, page.locator(".lab")
        self.frame, self.requests = {}, 0
        page.on("websocket", self._listen)
        page.goto(f"{url}/slime_lab?{link}")
        self.shows(iteration=0)

    def _listen(self, socket):
        if socket.url.endswith("/_ssmfas/socket"):
            socket.on("framereceived", self._receive)
            socket.on("framesent", lambda _: setattr(self, "requests", self.requests + 1))

    def _receive(self, data):
        self.frame.update(wire.decode(data).get("frame", {}))

    def shows(self, **data):
        for name, value in data.items():
            wanted = value if isinstance(value, re.Pattern) else str(value).lower()
            expect(self.root).to_have_attribute(f"data-{name}", wanted)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def keys(self, *names):
        for name in names:
            self.page.keyboard.press(name)

    def tab_to(self, target, key="Tab"):
        for _ in range(40):
            if target.evaluate("element => element.matches(':focus')"):
                return
            self.keys(key)
        pytest.fail(f"{key} never reached {target}")

    def click_at(self, *nodes):
        """Midway between nodes. The dish is centred in its panel, with a margin of 6 pixels."""
        box, dish = self.page.locator(".large .surface").bounding_box(), self.frame["map"]
        width, height = dish["extent"].tolist()
        scale = min((box["width"] - 12) / width, (box["height"] - 12) / height)
        x, y = dish["xy"].reshape(-1, 2)[list(nodes)].mean(axis=0).tolist()
        self.page.mouse.click(
            box["x"] + box["width"] / 2 + scale * (x - width / 2),
            box["y"] + box["height"] / 2 - scale * (y - height / 2),
        )

    def activity(self):
        return self.root.get_attribute("data-frames"), self.requests

    def falls_idle(self):
        for _ in range(20):
            before = self.activity()
            self.page.wait_for_timeout(500)
            if self.activity() == before:
                return True
        return False

    def living(self):
        dish = self.frame["map"]
        tubes = dish["tubes"].reshape(-1, 2)[self.frame["living"] > 0]
        return {dish["labels"][i] + dish["labels"][j] for i, j in tubes}


def test_the_slime_solves_a_maze_and_reroutes_round_a_cut(page, app_url):
    lab = Lab(page, app_url)
    canvas = page.locator(".panel.slime canvas")
    before = canvas.evaluate("canvas => canvas.toDataURL()")
    page.get_by_role("slider", name="Speed").press("End")
    lab.press("Play")
    lab.shows(settled=True, matches=True)
    expect(page.locator(".verdict")).to_have_text("The living tubes are exactly the shortest path.")
    assert canvas.evaluate("canvas => canvas.toDataURL()") != before
    first = lab.frame["slime"]["cost"]
    lab.press("Cut the busiest tube")
    lab.shows(cuts=1, settled=True, matches=True)
    assert lab.frame["slime"]["cost"] > first
    lab.press("Undo")
    lab.shows(cuts=0, settled=True)
    assert lab.frame["slime"]["cost"] == first
    assert page.locator(".katex").count() >= 3
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollHeight") <= 768


def test_the_mouse_cuts_mends_and_places_food(page, app_url):
    lab = Lab(page, app_url, "network=five")
    lab.click_at(2, 3)
    lab.shows(cuts=1)
    expect(page).to_have_url(re.compile("cuts=2-3"))
    lab.click_at(2, 3)
    lab.shows(cuts=0)
    lab.press("Enlarge Pressure", "Exit")
    lab.click_at(1)
    lab.shows(food="0 1")
    expect(page.locator(".tooltip")).to_contain_text(re.compile(r"Pressure p0Tubes bring1Tubes"))
    lab.press("More food")
    lab.click_at(0)
    expect(page.locator(".notice")).to_contain_text("at least two food sources")


def test_a_click_counts_before_the_dish_is_painted(page, app_url):
    lab = Lab(page, app_url, "network=five")
    assert lab.falls_idle()
    page.evaluate("window.requestAnimationFrame = () => 1")
    page.emulate_media(color_scheme="dark")
    page.wait_for_timeout(1000)
    lab.click_at(2, 3)
    lab.shows(cuts=1)


def test_everything_works_by_keyboard(page, app_url):
    lab = Lab(page, app_url, "network=five")
    dish, voice = page.get_by_role("application"), page.locator(".voice")
    lab.tab_to(page.get_by_role("slider", name="Speed"))
    lab.keys("End")
    lab.tab_to(dish)
    expect(voice).to_contain_text("D – E. Length L 3")
    lab.keys("ArrowLeft")
    expect(voice).to_contain_text("C – D")
    lab.keys("Enter")
    expect(voice).to_contain_text("C – D (cut)")
    lab.keys("Space")
    lab.shows(settled=True)
    assert lab.living() == {"AB", "BE"}
    lab.keys("Space")
    for mode, keys, food in [
        ("Entrance", ["PageDown", "PageDown"], "2 4"),
        ("Exit", ["ArrowUp"], "2 1"),
        ("More food", ["ArrowLeft"], "2 1 0"),
    ]:
        lab.tab_to(lab.button(mode), "Shift+Tab")
        lab.keys("Enter")
        lab.tab_to(dish)
        lab.keys(*keys, "Enter")
        lab.shows(food=food)
    lab.tab_to(lab.button("Mend all"))
    lab.keys("Enter")
    lab.shows(cuts=0)
    lab.keys("r", "ArrowRight", "ArrowRight")
    lab.shows(iteration=2)
    lab.keys("ArrowLeft", "2")
    lab.shows(iteration=1)
    expect(page.locator(".large h2")).to_have_text("Pressure")
    lab.tab_to(page.get_by_role("slider", name="Contraction"), "Shift+Tab")
    lab.keys("End")
    expect(page).to_have_url(re.compile("gamma=0.9"))


def test_axe_finds_nothing_serious_in_either_theme(page, app_url):
    lab = Lab(page, app_url, "network=atlantis")
    expect(page.locator(".notice")).to_contain_text("atlantis")
    assert serious_findings(page, ".st-key-slime_lab") == []
    page.get_by_role("radio", name="Map").click()
    expect(page).to_have_url(re.compile("network=europe"))
    page.emulate_media(color_scheme="dark")
    expect(lab.root).to_have_css("color-scheme", "dark")
    lab.press("Ten", "Cut the busiest tube", "Step")
    lab.tab_to(page.get_by_role("application"), "Shift+Tab")
    assert serious_findings(page, ".st-key-slime_lab") == []


def test_a_paused_or_hidden_lab_draws_and_asks_nothing(page, app_url):
    lab = Lab(page, app_url, "gamma=0.05")
    lab.press("Play")
    lab.shows(iteration=re.compile("[1-9]"))
    lab.press("Pause")
    assert lab.falls_idle()
    lab.press("Play")
    # A hidden tab gets no animation frames. A headless browser never hides one, so we hold them.
    page.evaluate("() => { window.requestAnimationFrame = () => 1; }")
    assert lab.falls_idle() and not lab.frame["settled"]


def test_nothing_is_lost_to_another_page_a_dropped_socket_or_a_reload(page, app_url):
    page.add_init_script(NOTE_SOCKETS)
    lab = Lab(page, app_url)
    choose(page.get_by_role("combobox", name="Demonstration"), "Keep spare routes")
    expect(page).to_have_url(re.compile("response=saturating"))
    lab.press("Step", "Cut the busiest tube", "Step", "Exit")
    lab.shows(iteration=2, cuts=1)
    page.get_by_role("link", name="Explore").click()
    expect(page.locator(".panel.ants")).to_be_visible()
    page.get_by_role("link", name="Slime lab").click()
    lab.shows(iteration=2, cuts=1)
    expect(lab.button("Exit")).to_have_attribute("aria-pressed", "true")

    lab.press("Play")
    page.evaluate("sockets.at(-1).close()")
    lab.shows(iteration=re.compile(r"\d\d"))
    lab.press("Pause")
    assert lab.falls_idle()
    before = dict(lab.frame)
    page.reload()
    lab.shows(iteration=before["t"], cuts=1)
    assert lab.frame["conductivity"] == pytest.approx(before["conductivity"])
    expect(page.get_by_role("radio", name="Saturating")).to_be_checked()


def test_an_own_map_keeps_its_names_as_text_and_outlives_the_server(page):
    port = free_port()
    with running_app(port) as server:
        lab = Lab(page, server.url, "network=australia")
        page.locator(".st-key-lab_map_open button:visible").click()
        page.locator("input[type=file]").set_input_files(
            ROOT / "tests/maps/inputs/markup-names.csv"
        )
        expect(page).to_have_url(re.compile("network=own"))
        expect(page.get_by_role("dialog")).to_be_hidden()
        lab.press("Everywhere", "Step", "Entrance")
        lab.tab_to(page.get_by_role("application"))
        labels, seen = lab.frame["map"]["labels"], set()
        for _ in labels:
            lab.keys("PageDown")
            seen.add(page.locator(".tooltip > b").text_content().removesuffix(" (food)"))
        assert seen == set(labels) and any("<" in label for label in labels)
        assert page.locator(".lab :is(img, script, a)").count() == 0
        assert not page.problems
    expect(page.locator(".lab .status")).to_contain_text("connection is lost")
    with running_app(port):
        expect(page.locator(".lab .status")).to_be_empty()
        lab.press("Step")
        lab.shows(iteration=2)
        assert lab.frame["map"]["labels"] == labels
        expect(page.get_by_role("radio", name="Map")).to_be_checked()
        page.goto("about:blank")
    page.problems.clear()

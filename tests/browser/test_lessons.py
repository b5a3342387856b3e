"""The Lessons page in a real browser. The `page` fixture fails on any outside request."""

import re

import pytest
from playwright.sync_api import expect

from ssmfas.runs import decode_link
from tests.browser.accessibility import serious_findings
from tests.browser.explorer import Explorer
from tests.serving import running_app
from tests.teaching.lesson_claims import FILES, lesson

FITS = """() => {
  const main = document.querySelector('[data-testid="stMain"]');
  const wide = [...document.querySelectorAll(".st-key-lesson_text .katex-display")];
  return main.scrollHeight <= main.clientHeight + 1
    && wide.every((each) => each.scrollWidth <= each.clientWidth + 1);
}"""


_audited = set()


def is_new(*kind):
    """Axe is slow, so it sees each kind of screen once in each theme."""
    seen = kind in _audited
    _audited.add(kind)
    return not seen


def kind_of(setup):
    shown = (setup.stage.get(name) for name in ("panels", "tool", "inspector"))
    return setup.view, "seed" in setup.controls, bool(setup.controls), *shown


class Reader:
    """Goes through a lesson with the keyboard alone."""

    def __init__(self, page, url, query):
        self.page = page
        page.goto(f"{url}/lessons?{query}")
        self.text = page.locator(".st-key-lesson_text")
        self.onward = page.locator(".st-key-lesson_onward button")
        self.stage = page.locator(".stage")

    def button(self, name):
        return self.page.get_by_role("button", name=name)

    def at(self, title):
        expect(self.page.locator(".st-key-lesson_heading h2")).to_have_text(title)
        self.settle()

    def settle(self):
        expect(self.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )

    def turn(self, label):
        expect(self.onward).to_have_text(label)
        self.onward.press("Enter")
        expect(self.onward).not_to_have_text(label)
        self.settle()
        expect(self.onward).to_be_focused()

    def tab_to(self, target):
        for _ in range(60):
            if target.evaluate("each => each.getRootNode().activeElement === each"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {target}")

    def use_the_view(self, setup):
        if setup.view == "experiment":
            self.button(re.compile("Run$")).press("Enter")
            expect(self.page.get_by_text("all done")).to_be_visible(timeout=240_000)
            expect(self.page.locator(".verdict")).to_have_count(len(setup.arms) - 1)
            expect(self.page.get_by_text("Every run")).to_be_visible()
        elif setup.view == "weights":
            self.page.get_by_role("slider", name="ν").press("ArrowLeft")
            expect(self.page.locator(".bartext").nth(1)).to_have_text("0.99")
        else:
            start = setup.scene.iteration
            expect(self.stage).to_have_attribute("data-iteration", str(start))
            expect(self.stage.get_by_text("Getting ready")).to_have_count(0)
            step = self.stage.get_by_role("button", name="Step", exact=True)
            expect(step).to_be_enabled()
            step.press("Enter")
            expect(self.stage).to_have_attribute("data-iteration", str(start + 1))

    def check_screen(self, with_axe):
        self.page.wait_for_function(FITS, timeout=10_000)
        if with_axe:
            assert serious_findings(self.page, ".st-key-lesson") == []


@pytest.mark.parametrize("key", FILES)
def test_a_lesson_is_walked_to_its_end(new_page, app_url, key):
    whole, is_dark = lesson(key), list(FILES).index(key) % 2
    page = new_page(color_scheme="dark" if is_dark else "light")
    reader = Reader(page, app_url, f"lesson={key}")
    for place, step in enumerate(whole.steps):
        reader.at(step.title)
        choices = page.get_by_role("radiogroup", name="Your prediction").get_by_role("radio")
        expect(choices).to_have_count(len(step.prediction.choices))
        is_right = place > 0
        choices.nth((step.prediction.right + 1 - is_right) % 3).press("Space")
        reader.check_screen(with_axe=is_new("question", is_dark))
        reader.turn("Try it")
        expect(reader.text).to_contain_text("You predicted")
        reader.use_the_view(step.setup)
        reader.check_screen(with_axe=False)
        reader.turn("Explain")
        expect(reader.text).to_contain_text("As you predicted" if is_right else "Not quite")
        expect(reader.text.locator(".katex-display")).to_have_count(
            step.explanation.count("$$") // 2
        )
        expect(reader.text.locator(".katex-error")).to_have_count(0)
        expect(reader.text).not_to_contain_text("$")
        reader.check_screen(with_axe=is_new(*kind_of(step.setup), is_dark))
        reader.turn("Finish" if step is whole.steps[-1] else "Next step")
    assert page.evaluate(
        "[...document.fonts].some(f => /KaTeX/.test(f.family) && f.status == 'loaded')"
    )
    count = len(whole.steps)
    expect(reader.text).to_contain_text(f"{count - 1} of {count} right")
    reader.check_screen(with_axe=False)
    reader.button("Go on in Explore").press("Enter")
    page.wait_for_url(re.compile(r"[?&]run="))
    opened = decode_link(re.search(r"run=([^&]+)", page.url)[1], "0")
    assert opened.runs == whole.ending.setup.scene.runs


def test_the_list_leads_in_and_back_and_on_by_keyboard(page, app_url):
    reader = Reader(page, app_url, "lesson=unheard-of")
    expect(page.get_by_text("There is no lesson called")).to_be_visible()
    expect(page.locator('[class*="st-key-lesson_card_"]')).to_have_count(len(FILES))
    reader.tab_to(reader.button("How a colony learns"))
    page.keyboard.press("Enter")
    reader.at("Trails")
    for label in ("Try it", "Explain", "Next step"):
        reader.turn(label)
    reader.button("Lessons").press("Enter")
    expect(page.get_by_text("Go on at step 2 of 4")).to_be_visible()
    reader.settle()
    assert serious_findings(page, ".st-key-lesson_contents") == []
    page.go_back()
    reader.at("Trust in pheromone, α")
    page.reload()
    reader.at("Trust in pheromone, α")
    reader = Reader(page, app_url, "lesson=colony&step=5")
    reader.turn("Next lesson")
    reader.at("Two edges at a time")


def test_presenting_lasts_from_step_to_step_until_escape(page, app_url):
    reader = Reader(page, app_url, "lesson=colony")
    menu = page.get_by_role("link", name="Theory")
    reader.button("Present").click()
    for label in ("Try it", "Explain", "Next step"):
        reader.turn(label)
    reader.at("Trust in pheromone, α")
    expect(page.locator(".lane")).to_have_count(2)
    expect(reader.stage).to_contain_class("presenting")
    assert page.evaluate("Boolean(document.fullscreenElement)")

    reader.button("Lessons").click()
    expect(page.locator(".st-key-lesson_contents")).to_be_visible()
    expect(menu).to_be_hidden()
    page.keyboard.press("Escape")
    expect(menu).to_be_visible()


def test_a_control_steers_the_run_and_can_be_put_back(page, app_url):
    reader = Reader(page, app_url, "lesson=colony&step=2")
    reader.turn("Try it")
    lane = page.locator(".lane-title").last
    expect(lane).to_contain_text("α = 0 ")
    reader.tab_to(page.get_by_role("slider", name="α"))
    page.keyboard.press("ArrowRight")
    expect(lane).to_contain_text("α = 0.1")
    reader.tab_to(reader.button("Restore the lesson's values"))
    page.keyboard.press("Enter")
    expect(lane).to_contain_text("α = 0 ")
    reader.tab_to(reader.button("Play"))


def test_a_drawn_tour_comes_along_to_the_next_step(page, app_url):
    explorer = Explorer(page, f"{app_url}/lessons?lesson=hard")
    problem = lesson("hard").steps[0].setup.scene.run.problem
    expect(page.get_by_role("cell", name="50 to go")).to_be_visible()
    for x, y in [explorer.city(problem, city) for city in range(problem.size)]:
        page.mouse.click(x, y)
    explorer.until(lambda: explorer.frame.get("tour"))
    for label in ("Try it", "Explain", "Next step"):
        explorer.press(label)
    expect(page.get_by_role("heading", name="Nearest neighbour")).to_be_visible()
    expect(page.get_by_text("Your tour is complete")).to_be_visible()


def test_a_teachers_folder(page, tmp_path):
    own = '# <b>Mine</b>\n```toml\nformat = 1\n```\n## Only *this*\n<img src="x"> stays text.'
    (tmp_path / "1-mine.md").write_text(own)
    (tmp_path / "broken.md").write_text(own.replace("= 1", "= 1\nsped = 3"))
    with running_app(env={"SSMFAS_LESSONS": str(tmp_path)}) as server:
        reader = Reader(page, server.url, "lesson=broken")
        expect(page.get_by_role("alert")).to_contain_text(re.compile("broken.md, line 2: .*speed"))
        reader.button("<b>Mine</b>").click()
        reader.at("Only *this*")
        expect(reader.text).to_contain_text('<img src="x"> stays text.')
        reader.turn("Finish")
        reader.onward.press("Enter")
        expect(page.get_by_text("✓ Finished")).to_be_visible()
        assert "Traceback" not in server.log()
        page.goto("about:blank")

"""The Experiments page, in a real browser."""

import contextlib
import csv
import json
import re
import time
from urllib.parse import urlencode

import psutil
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ssmfas.experiments.studies import STUDIES
from ssmfas.maps import Problem, read
from ssmfas.runs import Run, encode_link
from ssmfas.solver import Params
from tests.browser.resting import come_to_rest
from tests.serving import free_port, running_app

YIELDING_WORKERS = 180_000  # they run at a low priority, behind the other tests


def button(page, name):
    return page.get_by_role("button", name=re.compile(f"{name}$"))


def try_on_seeds(page, app_url, params):
    page.goto(f"{app_url}/?run={encode_link(Run(read('random-30'), params))}")
    expect(page.locator(".stage")).to_have_attribute("data-cities", "30")
    button(page, "Try this on 20 seeds").click()


def downloaded(page, label, path):
    expect(button(page, label)).to_be_enabled()
    page.wait_for_timeout(1500)  # a last refresh may be on its way, and revokes the download
    come_to_rest(page)
    with page.expect_download() as download:
        button(page, label).click()
    download.value.save_as(path)
    return path


def workers_are_busy(server):
    def seconds():
        used = {}
        for worker in psutil.Process(server.pid).children(recursive=True):
            with contextlib.suppress(psutil.NoSuchProcess):  # it may end at any moment
                if "ssmfas.bounds" not in " ".join(worker.cmdline()):
                    used[worker.pid] = worker.cpu_times().user
        return used

    before = seconds()
    time.sleep(1)
    return any(used > before.get(pid, 0) for pid, used in seconds().items())


def test_a_click_on_a_result_opens_the_very_run(page, app_url, tmp_path):
    try_on_seeds(page, app_url, Params(iterations=12, local_search="none", beta=2))
    expect(page.get_by_text("All 20 runs are done")).to_be_visible()
    expect(page.locator(".verdict")).to_contain_text("by seed alone")
    with downloaded(page, "CSV", tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {(row["beta"], row["iterations"]) for row in rows} == {("2.0", "12")}
    shortest = min(rows, key=lambda row: float(row["length"]))

    page.locator(".scatterlayer .trace").first.locator(".point").nth(rows.index(shortest)).click(
        force=True
    )
    button(page, "Play").click()
    expect(page.locator(".stage")).to_have_attribute("data-iteration", "12")
    shown = page.locator(".readout b").nth(1).inner_text()
    assert abs(float(re.sub(r"[^\d.]", "", shown)) - float(shortest["length"])) <= 0.5

    page.get_by_role("link", name="Experiments").click()
    expect(page.get_by_text("All 20 runs are done")).to_be_visible()


def test_a_heatmap_fills_in_and_its_report_stands_alone(page, new_page, app_url, tmp_path):
    page.goto(f"{app_url}/experiments")
    expect(page.get_by_text("All 50 runs are done")).to_be_visible()  # with nothing pressed
    expect(page.locator(".verdict.detected")).to_contain_text("ρ = ")
    button(page, r"Trust pheromone, or nearness\?").click()
    expect(page.get_by_text("All 80 runs are done")).to_be_visible(timeout=YIELDING_WORKERS)
    expect(page.locator(".verdict")).to_contain_text("shorter tours than")
    tiles = page.locator(".scatterlayer .textpoint")
    expect(tiles).to_have_count(16)

    reader = new_page(offline=True)
    reader.goto(downloaded(page, "Report", tmp_path / "report.html").as_uri())
    expect(reader.locator(".scatterlayer .textpoint")).to_have_text(tiles.all_text_contents())

    tiles.first.click(force=True)
    expect(page.get_by_role("slider", name="ν · Fractional order")).to_be_visible()


def test_cancel_or_a_closed_tab_stops_the_work_and_nobody_else_sees_it(new_page, app_url, server):
    first, second = new_page(), new_page()
    try_on_seeds(first, app_url, Params(iterations=1_000_000))
    expect(first.get_by_text(re.compile(r"20 runs · about .* (min|h)"))).to_be_visible()
    assert not workers_are_busy(server)
    button(first, r"Run\s*\w*").click()
    button(first, "Start").click()
    expect(first.get_by_text(re.compile(r"0 of 20 runs · .* left"))).to_be_visible()

    try_on_seeds(second, app_url, Params(iterations=5))
    expect(second.get_by_text("All 20 runs are done")).to_be_visible()
    expect(button(second, "Cancel")).to_have_count(0)
    assert workers_are_busy(server)

    # The page refreshes while any experiment runs, and each refresh would revoke a download.
    first.get_by_text("The paper's studies").click()
    expect(first.get_by_text("Quoted figures are from")).to_be_visible()
    expect(button(first, "CSV")).to_be_disabled()
    first.get_by_text("Ask your own question").click()
    expect(first.get_by_text("Quoted figures are from")).to_have_count(0)

    button(first, "Cancel").click()
    assert any(not workers_are_busy(server) for _ in range(20))
    button(first, r"Run\s*\w*").click()
    button(first, "Start").click()
    assert any(workers_are_busy(server) for _ in range(20))
    first.close()
    assert any(not workers_are_busy(server) for _ in range(20))


def test_an_experiment_resumes_after_a_kill_and_its_link_can_be_shared(new_page, tmp_path):
    towns = Problem.from_coordinates([(x, x * x % 7) for x in range(16)], name="My towns")
    port, page, friend = free_port(), new_page(), new_page()
    # On one worker, the first run ends at once and the second never.
    arms = json.dumps({"Short": [[0, {"iterations": 2}]], "Long": [[0, {"iterations": 10**6}]]})
    fields = {"map": encode_link(Run(towns)), "arms": arms, "compare": ["Short", "Long"]}
    query = urlencode(fields | {"iterations": 0, "seeds": 20}, doseq=True)
    env = {"SSMFAS_CACHE": str(tmp_path), "SSMFAS_EXPERIMENT_WORKERS": "1"}
    env["SSMFAS_EXPERIMENT_NICE"] = "0"
    under_way = page.get_by_text(re.compile(r"1 of 40 runs · .* left"))
    with running_app(port, env=env) as first:  # It ends with kill -9.
        page.goto(f"{first.url}/experiments?{query}")
        page.get_by_text("Average ant", exact=True).click()
        expect(page).to_have_url(re.compile("measure=built"))
        button(page, r"Run\s*\w*").click()
        button(page, "Start").click()
        expect(under_way).to_be_visible()
        expect(page).to_have_url(re.compile("job=started"))
        link = page.url
        friend.goto(link)
        expect(friend.get_by_text("1 of 40 runs are done")).to_be_visible()  # too long to start
        expect(friend.get_by_role("heading", name="Average ant")).to_be_visible()
    friend.evaluate("sessionStorage.clear()")  # So it has only its address to go by.
    with running_app(port, env=env) as second:
        assert any(workers_are_busy(second) for _ in range(120))
        expect(under_way).to_be_visible()
        # The idle page has been drawn anew too, and answers.
        friend.wait_for_function("sessionStorage.getItem('ssmfas-experiment')")
        expect(friend.get_by_text("1 of 40 runs are done")).to_be_visible()
        come_to_rest(friend)
        friend.get_by_text("Final length", exact=True).click()
        expect(friend).to_have_url(re.compile("measure=length"))
        for each in (page, friend):
            expect(each.get_by_role("heading", name="Which does best on My towns?")).to_be_visible()
            expect(each.get_by_role("cell", name="Long")).to_be_visible()
        assert page.url == link and "Traceback" not in second.log()
        page.close()
        friend.close()
    outage = re.compile(r"ERR_CONNECTION|ERR_EMPTY_RESPONSE| at \S+/static/js/index\.")
    for each in (page, friend):
        each.problems[:] = [problem for problem in each.problems if not outage.search(problem)]


def test_the_stored_studies_show_at_once_in_either_theme(page, app_url):
    page.goto(f"{app_url}/experiments")
    page.get_by_text("The paper's studies").click()
    for study in STUDIES.values():
        page.get_by_role("radiogroup", name="Study").get_by_text(study.title, exact=True).click()
        if len(study.readings) > 1:
            page.get_by_role("radio", name="Calibrated 3-opt").click()
            expect(page.get_by_text("under the calibrated preset")).to_be_visible()
            page.get_by_role("radio", name="3-opt on every tour").click()
        expect(page.get_by_role("heading", name=study.title, exact=True)).to_be_visible()
        expect(page.locator(".verdict").first).not_to_contain_text(re.compile("anecdote|Too few"))
    title = page.locator(".ytitle").first
    light = title.evaluate("text => getComputedStyle(text).fill")
    page.emulate_media(color_scheme="dark")
    expect(title).not_to_have_css("fill", light)
    come_to_rest(page)
    assert Axe().run(page, context=".verdicts, .figures").response["violations"] == []

"""Memory over an hour's play in a real browser, with a slider moved every half minute."""

import time

import click

from benchmarks.app import driving
from benchmarks.app.usage import megabytes
from ssmfas import Params, read
from ssmfas.maps import DEFAULT_MAP
from ssmfas.runs import Run, Scene
from tests.serving import running_app

READINGS = 6
SECONDS_BETWEEN_MOVES = 30


@click.command()
@click.option("--minutes", default=60.0, show_default=True)
def main(minutes: float) -> None:
    run = Run(read(DEFAULT_MAP), Params(iterations=1_000_000))
    with running_app() as server, driving.browser_page() as page:
        driving.open_explore(page, server.url, Scene(run))
        driving.press(page, "Play")
        assert page.context.browser
        tab = page.context.new_cdp_session(page)
        whole = page.context.browser.new_browser_cdp_session()
        began, moves = time.monotonic(), 0
        print("| Minute | Iteration | Server, MB | Tab, MB | JS heap, MB | DOM nodes | Listeners |")
        print("|---|---|---|---|---|---|---|")
        for reading in range(1, READINGS + 1):
            while time.monotonic() - began < 60 * minutes * reading / READINGS:
                page.wait_for_timeout(1000 * SECONDS_BETWEEN_MOVES)
                driving.move_slider(page, moves)
                moves += 1
            tab.send("HeapProfiler.collectGarbage")
            counters = tab.send("Memory.getDOMCounters")
            processes = whole.send("SystemInfo.getProcessInfo")["processInfo"]
            cells = [
                f"{(time.monotonic() - began) / 60:.0f}",
                page.locator(".stage").get_attribute("data-iteration"),
                f"{megabytes(server.pid):.0f}",
                f"{max(megabytes(p['id']) for p in processes if p['type'] == 'renderer'):.0f}",
                f"{tab.send('Runtime.getHeapUsage')['usedSize'] / 2**20:.1f}",
                counters["nodes"],
                counters["jsEventListeners"],
            ]
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()

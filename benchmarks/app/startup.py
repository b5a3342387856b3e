"""From `ssmfas app` to the page, and to the first ants: without compiled kernels, then with."""

import sys
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.app import driving
from tests.serving import running_app

LATER_STARTS = 3
EMPTY_APP = 'import streamlit as st\nst.slider("ν")\n'


def start(page: Page, env: Mapping[str, str], command: list[str] | None = None) -> list[float]:
    """The seconds until the server answers, the sliders show and, in our app, the ants move."""
    page.goto("about:blank")
    began, times = time.monotonic(), []
    with running_app(env=env, command=command) as server:
        times.append(time.monotonic() - began)
        page.goto(server.url, wait_until="commit")
        page.get_by_role("slider", name="ν").wait_for(state="attached")
        times.append(time.monotonic() - began)
        if command is None:
            driving.press(page, "Play")
            page.locator(".stage:not([data-iteration='0'])").wait_for()
            times.append(time.monotonic() - began)
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, driving.browser_page() as page:
        script = Path(folder) / "empty.py"
        script.write_text(EMPTY_APP, encoding="utf-8")
        streamlit = [sys.executable, "-m", "streamlit", "run", str(script)]
        empty = start(page, {}, [*streamlit, "--server.headless=true", "--server.port"])
        env = {"NUMBA_CACHE_DIR": folder}
        rows = {"An app of one slider": empty, "First start": start(page, env)}
        later = sorted((start(page, env) for _ in range(LATER_STARTS)), key=max)
        rows["Later starts"] = later[LATER_STARTS // 2]
    print("| | Server, s | Page, s | Times the one-slider app's | Ants move, s |")
    print("|---|---|---|---|---|")
    for name, (server, shown, *ants) in rows.items():
        moving = f"{ants[0]:.1f}" if ants else ""
        print(f"| {name} | {server:.1f} | {shown:.1f} | {shown / empty[1]:.1f} | {moving} |")


if __name__ == "__main__":
    main()

"""Waiting for a Streamlit rerun to end."""

# Until then, what it has yet to replace is faded, and may stand beside its replacement.
_AT_REST = """() => document.querySelector("[data-test-script-state=notRunning]")
  && [...document.querySelectorAll("[data-stale]")].every(
    (element) => element.dataset.stale === "false" && !element.getAnimations().length)"""


def come_to_rest(page):
    page.wait_for_function(_AT_REST)

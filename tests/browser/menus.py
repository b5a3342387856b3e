"""Choosing from one of Streamlit's menus."""

from playwright.sync_api import TimeoutError as GaveUp

from tests.browser.resting import come_to_rest

ATTEMPTS = 5


def choose(menu, name):
    """A rerun or a scroll closes an open menu, so it is opened again, as a visitor would."""
    for attempts_left in reversed(range(ATTEMPTS)):
        come_to_rest(menu.page)
        if menu.get_attribute("aria-expanded") != "true":
            menu.click()
        try:
            return menu.page.get_by_role("option", name=name).click(timeout=5000)
        except GaveUp:
            if not attempts_left:
                raise

"""The automated accessibility check, on our own elements."""

from axe_playwright_python.sync_playwright import Axe

from tests.browser.resting import come_to_rest

SERIOUS = ("serious", "critical")


def serious_findings(page, selector):
    """Axe's serious and critical findings inside the elements that `selector` matches.

    The selector is read in the page's own document. To check a stage or a lab, name an element
    around it, such as its `.st-key-...` container: axe then enters the shadow root.
    """
    come_to_rest(page)
    report = Axe().run(page, context=selector, options={"resultTypes": ["violations"]}).response
    assert report["passes"], f"axe found nothing to check in {selector}"
    return [
        f"{violation['id']}: {node['html'][:160]} {node['failureSummary']}"
        for violation in report["violations"]
        if violation["impact"] in SERIOUS
        for node in violation["nodes"]
    ]

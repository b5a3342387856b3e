from pathlib import Path

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

from ssmfas import Params, Problem
from ssmfas.runs import Run, Scene

EXAMPLE = Path(__file__).parents[2] / "examples" / "your_own_rule.ipynb"


def show(new_page, outputs):
    """As a notebook does: the HTML goes into a page that is already open."""
    page = new_page(offline=True)
    page.evaluate("(html) => (document.body.innerHTML = html)", "".join(outputs))
    return page


def test_the_example_runs_and_its_output_plays_offline(new_page, tmp_path, monkeypatch):
    for folder in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):  # away from the user's kernels and history
        monkeypatch.setenv(folder, str(tmp_path))
    notebook = nbformat.read(EXAMPLE, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells), "Clear the outputs before you commit it."
    NotebookClient(notebook, timeout=600, startup_timeout=300).execute()
    outputs = [output for cell in cells for output in cell.outputs]
    assert not [output.evalue for output in outputs if output.output_type == "error"]
    page = show(new_page, [output.data["text/html"] for output in outputs if "data" in output])

    expect(page.get_by_role("img", name="Map of Australia")).to_have_count(2)
    expect(page.locator(".verdict")).to_contain_text("Lonely first")
    expect(page.locator(".verdict")).to_contain_text("over 20 seeds")
    run, scene = (page.frame_locator("iframe").nth(k) for k in range(2))
    expect(run.locator(".stage")).to_have_attribute("data-iteration", "15")
    expect(scene.locator(".lane-title").last).to_contain_text("lonely-first")
    run.get_by_role("button", name="Reset").click()
    run.get_by_role("button", name="Step", exact=True).click()
    expect(run.locator(".stage")).to_have_attribute("data-iteration", "1")
    run.get_by_role("slider", name="Timeline").fill("12")
    run.get_by_role("button", name="Play", exact=True).click()
    expect(run.get_by_role("button", name="Replay")).to_be_visible()


def test_a_scene_opens_at_its_iteration_whatever_its_map_is_called(new_page):
    name = '"></script></iframe><h1>&amp;'
    problem = Problem.from_coordinates([(0, 0), (2, 0), (0, 1)], name=name)
    page = show(new_page, [Scene(Run(problem, Params(iterations=5)), 3)._repr_html_()])
    stage = page.frame_locator("iframe").locator(".stage")
    expect(stage).to_have_attribute("data-iteration", "3")
    assert [frame.title() for frame in page.frames] == ["", f"SSMFAS on {name}"]
    assert not any(frame.locator("h1").count() for frame in page.frames)

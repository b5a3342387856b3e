import re

from ssmfas.solver import PRESETS, Params, reference
from tests.solver.parameter_page import PAGE, page

DOCS = PAGE.parent


def test_the_parameter_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "python -m tests.solver.parameter_page"


def test_the_listed_differences_make_each_preset():
    rows = PAGE.read_text(encoding="utf-8").partition("## Presets")[2].splitlines()[4:]
    listed = {
        row.split("`")[1]: Params().updated(dict(re.findall(r"`(\w+)=([^`]+)`", row)))
        for row in rows
    }
    assert listed == {key: preset.params for key, preset in PRESETS.items()}


def test_the_python_examples_run():
    text = (DOCS / "python.md").read_text(encoding="utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), names)
    assert names["result"].length == names["problem"].tour_length(names["result"].tour)
    assert (names["solver"].t, names["solver"].params.mu, names["twin"].params.mu) == (2, 0.3, 0.8)


def test_the_code_of_each_equation_is_where_the_docs_say():
    text = (DOCS / "algorithm.md").read_text(encoding="utf-8")
    places = re.findall(r"`([\w/]+\.py)`: `(\w+)`", text)
    assert len(places) > 10
    for file, name in places:
        source = (DOCS.parent / "ssmfas" / "solver" / file).read_text(encoding="utf-8")
        assert f"def {name}(" in source
    rows = text.partition("| In `reference.py` |")[2].partition("\n\n")[0].splitlines()[2:]
    plain = [name for row in rows for name in re.findall(r"`(\w+)`", row.split("|")[3])]
    assert len(plain) > 10
    assert all(hasattr(reference, name) for name in plain)

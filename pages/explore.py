"""The main screen: one run, live."""

from ssmfas.ui.sidebar import explore_sidebar
from ssmfas.ui.stage import TOOLS, StageOptions, stage
from ssmfas.ui.visitor import explore_session, follow_address, hidden_controls, show_news

complaint = follow_address()
session, hidden = explore_session(), hidden_controls()


def try_on_many_seeds() -> None:
    from ssmfas.ui.experiments import try_on_seeds  # loads the statistics, which Explore can spare

    try_on_seeds(*session.scene.runs)


options = StageOptions(
    tools=[] if "tools" in hidden else [tool for tool in TOOLS if tool not in hidden],
    address=True,
    hidden=sorted(hidden),
    notice=complaint,
)
stage(session, options, on_seeds=None if "tools" in hidden else try_on_many_seeds)
explore_sidebar(session, hidden)
show_news()

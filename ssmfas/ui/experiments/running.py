"""The row that starts an experiment, shows how far it is, and cancels it."""

import streamlit as st

from ssmfas.errors import InputError
from ssmfas.experiments.estimate import LONG_SECONDS
from ssmfas.experiments.results import Results
from ssmfas.experiments.tables import counted, duration
from ssmfas.ui.experiments.bench import Bench
from ssmfas.ui.experiments.form import Form
from ssmfas.ui.text import literal


def progress_row(bench: Bench, *, elsewhere: bool) -> None:
    """`elsewhere` is when the page shows another experiment than the one that is running."""
    assert bench.job and bench.experiment
    progress = bench.job.progress()
    text = f"{progress.done:,} of {progress.total:,} runs · {duration(progress.seconds_left)} left"
    if elsewhere:
        text = f"Still running: {literal(bench.experiment.title)} · {text}"
    with _row():
        if st.button("Cancel", icon=":material/stop:", width=120):
            bench.cancel()
            st.rerun()
        st.progress(progress.fraction, text)


def start_row(form: Form, bench: Bench, results: Results) -> None:
    """States the time first. A long experiment never starts without a second look."""
    asked, form.start_at_once = form.start_at_once, False
    total, missing = len(results.experiment.trials), len(results.missing)
    seconds = bench.seconds(results)
    refusal = bench.refusal(results, seconds) if missing else ""
    long = seconds > LONG_SECONDS
    if not missing:
        text = f"All {total:,} runs are done." if total > 1 else "The run is done."
    else:
        text = (
            f"{results.done:,} of {total:,} runs are done · the rest take" if results.done else ""
        )
        text = f"{text or counted(total, 'run') + ' ·'} about {duration(seconds)}"
    with _row():
        look = {"icon": ":material/play_arrow:", "type": "primary", "width": 120}
        if long and not refusal:
            with st.popover("Run", **look):  # type: ignore[arg-type]
                st.write(
                    f"This takes about **{duration(seconds)}** here. Keep the tab open; you may "
                    "use the other pages. If you stop, no finished run is lost."
                )
                pressed = st.button("Start", type="primary")
        else:
            pressed = st.button("Run", disabled=bool(refusal) or not missing, **look)  # type: ignore[arg-type]
        st.markdown(text)
    if refusal:
        st.warning(literal(refusal))
    elif missing and (pressed or (asked and not long)):
        _start(bench, results)
    if bench.job and bench.job.error and bench.experiment == results.experiment:
        st.error(literal(bench.job.error))


def _start(bench: Bench, results: Results) -> None:
    try:
        with st.spinner("Getting the maps"):
            bench.start(results.experiment)
    except InputError as error:
        st.error(literal(str(error)))
    else:
        st.rerun()


def _row() -> "st.delta_generator.DeltaGenerator":
    return st.container(horizontal=True, wrap=False, vertical_alignment="center", key=None)

"""A lesson's words, and the buttons that turn its pages."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ssmfas.teaching.lessons import Lesson, Prediction
from ssmfas.ui.lessons.contents import lesson_link
from ssmfas.ui.lessons.progress import Progress
from ssmfas.ui.text import literal
from ssmfas.ui.visitor import open_in_explore

_LEADS_TO = {"try": "Try it", "explain": "Explain", "ask": "Next step"}
# Set out of sight, so that the first equation does not wait for its fonts.
_EVERY_FONT = r"$x + \bigl(\sum \displaystyle\sum\bigr)$"


def show_heading(progress: Progress) -> None:
    count = len(progress.lesson.steps)
    with st.container(key="lesson_heading", gap=None):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            lesson_link("Lessons", {}, "lesson_leave")
            st.markdown(f"› {literal(progress.lesson.title)}")
        where = "The end" if progress.is_at_end else f"Step {progress.place + 1} of {count}"
        st.html(f'<div class="lesson-track">{_track(progress)}<span>{where}</span></div>')
        st.header(literal(progress.step.title), anchor=False)
        st.container(key="lesson_fonts").markdown(_EVERY_FONT)


def show_step(progress: Progress) -> None:
    step = progress.step
    if progress.part == "ask":
        if not progress.screen:
            st.container(key="lesson_opening").markdown(progress.lesson.question)
        st.markdown(step.introduction)
        if step.prediction:
            _ask(progress, step.prediction)
        else:
            st.markdown(step.task)
    elif progress.part == "try":
        st.container(key="lesson_reminder").markdown(step.introduction)
        st.markdown(step.task)
        if step.prediction and progress.place in progress.choices:
            with st.container(key="lesson_note"):
                choice = step.prediction.choices[progress.choices[progress.place]]
                st.markdown(f"You predicted: {choice}")
    else:
        if step.prediction:
            _answer(step.prediction, progress.choices.get(progress.place))
        st.markdown(step.explanation)


def show_ending(progress: Progress) -> None:
    st.markdown(progress.step.introduction)
    if made := len(progress.choices):
        with st.container(key="lesson_note"):
            st.markdown(f"Your predictions: {progress.score} of {made} right.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Go on in Explore", icon=":material/explore:"):
            open_in_explore(progress.session.state)
        if progress.step.setup.view == "lab":
            st.page_link("pages/slime_lab.py", label="Slime lab")
        elif progress.step.setup.view == "experiment":
            st.page_link("pages/experiments.py", label="Experiments")


def show_turning(progress: Progress, following: Lesson | None) -> None:
    """Onward is one button throughout, so that it keeps the keyboard's focus."""
    with st.container(key="lesson_turning", horizontal=True, wrap=False):
        back = partial(progress.turn_to, progress.screen - 1)
        st.button("Back", disabled=not progress.screen, on_click=back)
        label, onward = _onward(progress, following)
        st.button(label, key="lesson_onward", type="primary", width="stretch", on_click=onward)


def _onward(progress: Progress, following: Lesson | None) -> tuple[str, Callable[[], None]]:
    if progress.is_at_end:
        address = {"lesson": following.key} if following else {}
        label = "Next lesson" if following else "All lessons"
        return label, partial(st.query_params.from_dict, address)
    screen = progress.screen + 1
    is_last = screen == len(progress.screens) - 1
    label = "Finish" if is_last else _LEADS_TO[progress.screens[screen][1]]
    return label, partial(progress.turn_to, screen)


def _track(progress: Progress) -> str:
    """A bar for each step, filled as far as its screens have been seen."""
    bars = []
    for place in range(len(progress.lesson.steps)):
        seen = [k <= progress.screen for k, (at, _) in enumerate(progress.screens) if at == place]
        bars.append(f'<i style="--seen:{sum(seen) / len(seen):.0%}"></i>')
    return "".join(bars)


def _ask(progress: Progress, prediction: Prediction) -> None:
    place = progress.place
    key = f"lesson_choice_{progress.lesson.key}_{place}"

    def remember() -> None:
        progress.choices[place] = prediction.choices.index(st.session_state[key])

    with st.container(key="lesson_question", gap="xsmall"):
        st.markdown(prediction.question)
        st.radio(
            "Your prediction",
            prediction.choices,
            index=progress.choices.get(place),
            key=key,
            on_change=remember,
            label_visibility="collapsed",
            width="stretch",
        )


def _answer(prediction: Prediction, choice: int | None) -> None:
    is_right = choice == prediction.right
    opening = "✓ As you predicted" if is_right else "Answer" if choice is None else "Not quite"
    with st.container(key="lesson_right" if is_right else "lesson_note"):
        in_fact = "." if choice is None or is_right else ". The answer:"
        st.markdown(f"**{opening}{in_fact}** {prediction.choices[prediction.right]}")

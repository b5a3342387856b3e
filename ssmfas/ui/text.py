"""Users' text in Streamlit's Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji and icons after it has undone backslashes. A word joiner, which
# has no width, breaks those up.
_FOUND_LATER = re.compile(r":(?=\S)|@(?=\w)|(?<=www)(?=\.)|(?<=-)(?=[->])|(?<=[<>~])(?=[-=])", re.I)


def literal(text: str) -> str:
    """Markdown that shows exactly `text`."""
    joined = _FOUND_LATER.sub("\\g<0>\u2060", text)
    return _PUNCTUATION.sub(r"\\\g<0>", joined).replace("\n", "  \n")

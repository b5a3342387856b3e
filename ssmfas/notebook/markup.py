"""The HTML that every output shares. Colours are mixed with the text's, to suit either theme."""

from html import escape


def output(*parts: str) -> str:
    # Without these classes, a notebook would typeset a name between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def heading(title: str, rest: str = "") -> str:
    return _line(f"<b>{escape(title)}</b>{escape(rest)}")


def note(text: str) -> str:
    return _line(escape(text), "opacity:.75") if text else ""


def warning(text: str) -> str:
    return heading("Warning: ", text)


def _line(html: str, style: str = "") -> str:
    return f'<div style="margin:.4em 0;overflow-wrap:anywhere;{style}">{html}</div>'

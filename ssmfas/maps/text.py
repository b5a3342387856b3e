"""Bytes to lines of text."""

import re
from collections.abc import Iterator


def numbered_lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, one at a time."""
    number, position = first, 0
    for match in re.finditer(r"^[^\S\n]*+\S.*", text, re.MULTILINE):
        number += text.count("\n", position, match.start())
        position = match.start()
        yield number, match[0]


def quoted(value: str) -> str:
    """A piece of the user's file, short and harmless enough for a message."""
    shown = "".join(c if c.isprintable() else " " for c in value.strip()[:40])
    return f'"{shown}…"' if len(value.strip()) > 40 else f'"{shown}"'

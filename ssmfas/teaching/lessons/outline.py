"""A Markdown text cut up at its headings, with the TOML blocks taken out."""

import re
import tomllib
from dataclasses import dataclass, field
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from ssmfas.errors import InputError


@dataclass
class Section:
    """A heading and what follows it, up to the next. Lines count from 1."""

    level: int
    heading: str
    line: int
    lines: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    settings_line: int = 0

    @property
    def text(self) -> str:
        return "\n".join(self.lines).strip()


def fault(line: int, cause: object) -> InputError:
    return InputError(f"line {line}: {cause}")


def outline(text: str) -> list[Section]:
    """The first section, of level 0, holds whatever stands before the first heading."""
    lines = re.split(r"\r\n?|\n", text)
    tokens = MarkdownIt().parse(text)
    sections = [Section(0, "", 1)]
    taken = 0
    for place, token in enumerate(tokens):
        is_heading = token.type == "heading_open" and token.markup in ("#", "##", "###")
        is_settings = token.type == "fence" and token.info.strip().lower() == "toml"
        if token.level or not token.map or not (is_heading or is_settings):
            continue
        first, after = token.map
        sections[-1].lines += lines[taken:first]
        taken = after
        if is_heading:
            sections.append(Section(len(token.markup), tokens[place + 1].content, first + 1))
        elif sections[-1].settings_line:
            raise fault(first + 1, "This is a second toml block under one heading. Join the two.")
        else:
            sections[-1].settings = _settings(token, first + 1, closing=lines[after - 1])
            sections[-1].settings_line = first + 1
    sections[-1].lines += lines[taken:]
    return sections


def _settings(block: Token, line: int, closing: str) -> dict[str, Any]:
    if not closing.strip().startswith(block.markup):
        raise fault(line, f"This toml block never ends. Close it with a line of {block.markup}.")
    try:
        return tomllib.loads(block.content)
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        cause, within = (found[1], int(found[2])) if found else (str(error), 0)
        advice = 'Write name = value, with words in straight quotes: map = "india".'
        raise fault(line + within, f"This is not valid TOML: {cause}. {advice}") from None

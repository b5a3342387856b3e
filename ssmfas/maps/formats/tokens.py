"""Cuts code into brackets, separators, numbers, strings and words."""

import json
import math
import re
from contextlib import suppress
from typing import Any, NamedTuple

from ssmfas.maps.limits import MAX_CITIES, check_count

CLOSING = {"(": ")", "[": "]", "{": "}"}

_MAX_TOKENS = 300_000
_MAX_NUMBERS = MAX_CITIES * (MAX_CITIES + 10)
_NUMBER = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+"
_END = r"(?![^\s,;:)\]}#%])"
_TOKEN = re.compile(
    # Spaces, comments, and the marks that continue a line.
    r"(?:[^\S\n]++|(?:#|%|//|```).*+|/\*[\s\S]*?(?:\*/|\Z)|\\\n|>>>?+)*+"
    r"(?:(?P<newline>\n\s*+)"
    r"|(?P<dots>\.\.\.|…)"
    r"|(?P<mark><-(?=\s)|[\[\](){},;:=])"
    rf"|(?P<number>{_NUMBER})(?:{_END}|(?=\.\.\.))"
    r'|(?P<long>"{3}[\s\S]*?(?:"{3}|\Z))'
    r"""|(?<![\w)\]])[ur]?(?P<string>"(?:[^"\\\n]|\\.){0,2000}+"|'(?:[^'\\\n]|\\.){0,2000}+'"""
    r"|[“‘][^“‘”’\n]{0,2000}+[”’])"
    r"|(?P<word>[^\s\[\](){},;:=#]++)(?P<call>(?=\())?"
    r"|(?P<end>\Z))"
)
# Most of a large matrix is read a row at a time.
_NUMBERS = re.compile(rf"\s*+(?:{_NUMBER}(?:,\s*+|[^\S\n]++)(?=[-+.]?[0-9])){{4,{MAX_CITIES}}}+")
_CONSTANTS = {"inf": math.inf, "infinity": math.inf, "nan": math.nan, "none": None, "null": None}


class Word(str):
    """A name or an expression, as opposed to a string in quotation marks."""

    __slots__ = ()


class Token(NamedTuple):
    """`kind` is the mark itself, or one of value, call, newline and end."""

    kind: str
    position: int
    value: Any = None


class Tokens:
    def __init__(self, text: str) -> None:
        self._text, self._position = text.replace("−", "-"), 0
        self._tokens = self._numbers = 0
        self._line_is_empty = True

    @property
    def at_end(self) -> bool:
        return self._position >= len(self._text)

    def line(self, token: Token) -> int:
        return self._text.count("\n", 0, token.position) + 1

    def numbers(self) -> list[float]:
        """A run of plain numbers, all but its last, or nothing."""
        if not (match := _NUMBERS.match(self._text, self._position)):
            return []
        words = match[0].replace(",", " ").split()
        self._position, self._numbers = match.end(), self._numbers + len(words)
        self._line_is_empty = False
        check_count(self._numbers, _MAX_NUMBERS, "values")
        shared = {word: float(word) for word in set(words)}
        return [shared[word] for word in words]

    def take(self) -> Token:
        while (token := self._next()) is None:
            pass
        self._line_is_empty = token.kind == "newline"
        return token

    def _next(self) -> Token | None:
        self._tokens += 1
        check_count(self._tokens, _MAX_TOKENS, "words and brackets")
        match = _TOKEN.match(self._text, self._position)
        assert match and match.lastgroup  # Every character starts some token.
        kind, text, at = match.lastgroup, match[match.lastgroup], match.start(match.lastgroup)
        self._position = match.end()
        if kind == "dots":
            # MATLAB ends a line with dots to continue it. NumPy puts them for what it leaves out.
            rest = re.compile(r"[^\S\n]*+(?:%.*+)?\n").match(self._text, self._position)
            if not rest or self._line_is_empty:
                return Token("...", at)
            self._position = rest.end()
            return None
        if kind == "mark":
            return Token("=" if text == "<-" else text, at)
        if kind == "call":
            return Token(kind, at, match["word"])
        if kind in ("newline", "end"):
            return Token(kind, at)
        return None if kind == "long" else Token("value", at, _value(kind, text))


def _value(kind: str, text: str) -> Any:
    if kind == "number":
        return float(text)
    if kind == "word":
        return _CONSTANTS.get(re.sub(r"^(?:np|numpy|math)\.", "", text).lower(), Word(text))
    inside = text[1:-1].replace("\\'", "'")
    with suppress(ValueError):
        return json.loads(f'"{inside}"', strict=False) if "\\" in inside else inside
    return inside

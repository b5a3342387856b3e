"""JSON, and JSON Lines: several values, one after another."""

import json
import re
from typing import Any

from ssmfas.errors import InputError
from ssmfas.maps.formats.sheets import Sheet
from ssmfas.maps.formats.values import keyed, sheets_in
from ssmfas.maps.limits import MAX_CITIES, MAX_DEPTH, check_count, check_depth
from ssmfas.maps.tables.rows import is_bracketed_table

_MAX_BRACKETS = 600_000
_MAX_TEXTS = 1_500_000
_MAX_VALUES = MAX_CITIES * (MAX_CITIES + 10)
_BETWEEN = re.compile(r"[\s,\x1e]*+")


def read_json(text: str) -> list[Sheet] | None:
    """None also where JSON is not quite valid: the reader of code is more lenient."""
    if not re.match(r"[\s\x1e]*+[\[{]", text) or is_bracketed_table(text):
        return None
    # Counting is quick, and bounds the memory that decoding can take.
    check_count(text.count("[") + text.count("{"), _MAX_BRACKETS, "brackets")
    check_count(text.count('"') // 2, _MAX_TEXTS, "texts")
    check_count(text.count(","), _MAX_VALUES, "values")
    decoder = json.JSONDecoder(object_pairs_hook=keyed, strict=False)
    values: list[Any] = []
    position = 0
    try:
        while (position := _after_gap(text, position)) < len(text):
            if text[position] not in "[{":
                return None
            value, position = decoder.raw_decode(text, position)
            values.append(value)
    except RecursionError:
        check_depth(MAX_DEPTH + 1)
    except ValueError:
        return None
    if sheets := sheets_in(values[0] if len(values) == 1 else values):
        return sheets
    raise InputError("The JSON holds no list of places, and no matrix of distances.")


def _after_gap(text: str, position: int) -> int:
    gap = _BETWEEN.match(text, position)
    return gap.end() if gap else position

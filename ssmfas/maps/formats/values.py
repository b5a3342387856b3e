"""Finds the tables in nested lists and dicts, such as JSON and code give."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from ssmfas.errors import InputError
from ssmfas.maps.formats.geojson import geojson_table, is_geojson
from ssmfas.maps.formats.items import (
    cell,
    flattened,
    is_numeric,
    is_point,
    is_scalar,
    union_of_keys,
)
from ssmfas.maps.formats.sheets import MAX_SHEETS, Sheet, attempt
from ssmfas.maps.formats.unread import unread
from ssmfas.maps.limits import MAX_CITIES, MAX_PAIRS, check_count, check_depth, check_size
from ssmfas.maps.tables import headings
from ssmfas.maps.tables.numbers import is_number
from ssmfas.maps.tables.rows import MOST_ROWS, Table, item_table, too_long
from ssmfas.maps.text import quoted

_MAX_CELLS = 3_000_000  # Of items with keys, which need not all have the same ones.
_DEPOTS = {"depot", "depots", "start", "home", "origin", "base", "warehouse"}
_NAME_LISTS = {"labels", "places", "towns", "locations", "addresses", "nodes", "stops", "index"}

# A table's title, and the function that builds it.
Found = Iterator[tuple[str, Callable[[], Table]]]


def keyed(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A dict that loses nothing: two cities may have one name."""
    if len(entries := dict(pairs)) == len(pairs):
        return entries
    entries = {}
    for position, (key, value) in enumerate(pairs, start=1):
        entries[f"{key} ({position})" if key in entries else key] = value
    return entries


def sheets_in(value: Any) -> list[Sheet]:
    _refuse_other_documents(value)
    sheets: list[Sheet] = []
    for title, build in _search(value, "", {}, 0):
        table = attempt(build)
        sheets.append(Sheet(title, table, _rank(title, table)))
        check_count(len(sheets), MAX_SHEETS, "lists")
    # A routing service gives the same places as sources and as destinations.
    return [s for i, s in enumerate(sheets) if all(s.content != t.content for t in sheets[:i])]


def _refuse_other_documents(value: Any) -> None:
    if not isinstance(value, dict):
        return
    if value.get("format") == "ssmfas-run":
        raise InputError("This file is a saved run, not a map. Open it as a run, or replay it.")
    if "nbformat" in value:
        raise unread("a Jupyter notebook", "Paste the cell that lists the cities.")
    if value.get("type") == "Topology":
        raise unread("TopoJSON", "Convert it to GeoJSON.")


def _rank(title: str, table: Table | InputError) -> int:
    """Distances come before coordinates, which come before other numbers."""
    if isinstance(table, InputError):
        return 3
    top = table.rows[:20]
    if table.is_matrix:
        return 2 + max(headings.length_rank(title), 1)
    if table.columns or (top and not top[0].line and headings.names_coordinates(top[0].cells)):
        return 3
    if sum(row.has_numbers or row.has_point for row in top) >= 3:
        return 2 if top[0].line == 0 else 3
    return int(any(is_number(text) for row in top for text in row.cells[:20]))


def _search(value: Any, title: str, siblings: dict[str, Any], depth: int) -> Found:
    check_depth(depth)
    if is_geojson(value):
        yield title, partial(geojson_table, value)
    elif isinstance(value, dict):
        yield from _search_dict(value, title, siblings, depth)
    elif not isinstance(value, list) or not value:
        return
    elif grid := _grid_of_dicts(value):
        for key, text in islice(flattened(grid[0][1]).items(), 8):
            if is_number(text) and headings.length_rank(key):
                yield key, partial(_from_grid, grid, key, siblings)
    elif len(value) > 1 and all(isinstance(item, dict) for item in value):
        yield title, partial(_beside, partial(_from_dicts, value), title, siblings)
    elif len(value) == 1:
        yield from _search(value[0], title, siblings, depth + 1)
    elif sum(map(_is_row, value[:50])) * 2 >= len(value[:50]):
        yield title, partial(_beside, partial(_from_lists, value, title), title, siblings)
    elif not depth and all(map(is_scalar, value)):
        yield title, lambda: item_table(None, ([cell(item)] for item in value))
    else:
        for number, item in enumerate(value, start=1):
            if not is_scalar(item):
                yield from _search(item, f"{title} {number}".lstrip(), {}, depth + 1)


def _search_dict(value: dict[str, Any], title: str, siblings: dict[str, Any], depth: int) -> Found:
    check_count(len(value), MAX_PAIRS, "keys")
    columns = _columns(value)
    if _are_headings(list(columns)):
        yield title or "columns", partial(_beside, partial(_from_columns, columns), title, value)
    elif _is_by_name(value):
        yield title, partial(_beside, partial(_from_named, value), title, siblings)
        return
    elif len(columns) > 1 and sum(all(map(is_numeric, c)) for c in columns.values()) == 2:
        yield title or "columns", partial(_from_columns, columns)
    for key, item in value.items():
        if not is_scalar(item) and key not in columns:
            yield from _search(item, key, value, depth + 1)


def _is_row(value: Any) -> bool:
    """Such as [1, 2], or ["Oslo", [59.9, 10.7]]."""
    if not isinstance(value, list):
        return False
    flat = sum(map(is_scalar, value[:50]))
    return flat == len(value[:50]) or (
        flat > 0 and all(is_scalar(v) or is_point(v) for v in value[:50])
    )


def _row(value: Any) -> list[str]:
    if is_scalar(value) or isinstance(value, dict):
        return [cell(value)]
    if len(value) > MOST_ROWS:
        raise too_long("A row")
    return [cell(part) for item in value for part in (item if is_point(item) else [item])]


def _columns(value: dict[str, Any]) -> dict[str, list[Any]]:
    """The flat lists that may be columns of one table. pandas writes each as a dict by row."""
    flat = {}
    for key, item in islice(value.items(), 200):
        if isinstance(item, dict) and all(row.isdecimal() for row in item):
            item = list(item.values())
        if isinstance(item, list) and len(item) >= 3 and all(map(is_scalar, item)):
            flat[key] = item
    axes = [key for key in flat if headings.role(key) in ("x", "y", "lat", "lon")]
    length = max((len(flat[key]) for key in axes or flat), default=0)
    return {key: item for key, item in flat.items() if len(item) == length or key in axes}


def _are_headings(keys: list[str]) -> bool:
    plain = [key for key in keys if key.islower() or len(keys) < 8]  # X and Y may be cities.
    ends = {headings.end_of_link(key) for key in keys}
    return headings.names_coordinates(plain) or (ends >= {0, 1} and len(keys) < 8)


def _is_by_name(value: dict[str, Any]) -> bool:
    """Such as {"Oslo": [59.9, 10.7], ...}, where each key names a city."""
    top = list(islice(value.values(), 50))
    if len(top) < 3:
        return False
    if all(isinstance(item, dict) for item in top):
        return 2 * sum(bool(item.keys() & top[1].keys()) for item in top) > len(top)
    rows = [item for item in top if _is_row(item) and any(map(is_numeric, item[:50]))]
    short = all(len(item) <= max(len(value), 6) for item in rows)
    return short and len(rows) >= 3 and 3 * len(rows) > 2 * len(top)


def _from_columns(columns: dict[str, list[Any]]) -> Table:
    (first, longest), *others = sorted(columns.items(), key=lambda entry: -len(entry[1]))
    for key, column in others:
        if len(column) != len(longest):
            raise InputError(
                f"{quoted(first)} has {len(longest)} values, but {quoted(key)} has {len(column)}."
            )
    return item_table(
        list(columns), (list(map(cell, r)) for r in zip(*columns.values(), strict=True))
    )


def _from_dicts(items: list[dict[str, Any]], names: Iterable[str] | None = None) -> Table:
    keys = union_of_keys(map(flattened, items[:MOST_ROWS]))
    check_count(len(keys) * len(items), _MAX_CELLS, "values")
    rows = ([cells.get(key, "") for key in keys] for cells in map(flattened, items))
    if names is None:
        return item_table(keys, rows)
    return item_table([*keys, "label"], ([*r, name] for r, name in zip(rows, names, strict=True)))


def _from_named(value: dict[str, Any]) -> Table:
    check_size(len(value))
    if not all(isinstance(item, dict) for item in value.values()):
        rows = [[name, *_row(item)] for name, item in value.items()]
        # Keys that are numbers must not be taken for coordinates.
        return item_table(["id"] if all(map(is_number, value)) else None, rows)
    inner = dict.fromkeys(key for item in value.values() for key in item)
    if 2 * len(inner.keys() & value.keys()) <= len(inner):
        return _from_dicts(list(value.values()), value)
    pairs = ([a, b, cell(length)] for a, item in value.items() for b, length in item.items())
    return item_table(["from", "to", "distance"], pairs)


def _from_lists(value: list[Any], title: str) -> Table:
    if len(value) == 2 and all(isinstance(item, list) and len(item) > 3 for item in value):
        return item_table(None, ([cell(x), cell(y)] for x, y in _side_by_side(*value)))
    first, second = _row(value[0]), _row(value[1])
    if not any(map(is_number, first)) and (any(map(is_number, second)) or _are_headings(first)):
        return item_table(first, map(_row, value[1:]))
    table = item_table(None, map(_row, value))
    square = len(value) > 3 and len(first) == len(value) and all(map(is_numeric, value[0][1:]))
    hollow = square and all(row[i] in ("0", "") for i, row in enumerate(table.rows))
    named = headings.length_rank(title) in (1, 3) and not headings.role(title)
    return replace(table, is_matrix=hollow or (named and (len(first) != 3 or len(value) == 3)))


def _side_by_side(xs: list[Any], ys: list[Any]) -> Iterator[tuple[Any, Any]]:
    if len(xs) != len(ys):
        raise InputError(f"The first row has {len(xs)} values, but the second has {len(ys)}.")
    return zip(xs, ys, strict=True)


def _grid_of_dicts(value: list[Any]) -> list[list[dict[str, Any]]] | None:
    """A routing service's matrix, with a dict for each pair. Google wraps each row in one more."""
    rows: list[Any] = [
        item.get("elements") if isinstance(item, dict) else item for item in value[:MOST_ROWS]
    ]
    is_grid = all(
        isinstance(r, list) and r[1:] and all(isinstance(c, dict) for c in r) for r in rows
    )
    return rows if is_grid and any(map(headings.length_rank, flattened(rows[0][1]))) else None


def _from_grid(grid: list[list[dict[str, Any]]], key: str, siblings: dict[str, Any]) -> Table:
    def build() -> Table:
        rows = ([flattened(pair).get(key, "") for pair in row] for row in grid)
        return replace(item_table(None, rows), is_matrix=True)

    return _beside(build, key, siblings)


def _beside(build: Callable[[], Table], title: str, siblings: dict[str, Any]) -> Table:
    """The table, with what stands beside it: its headings, its cities' names, or a depot."""
    table = build()
    rows, bare = table.rows, bool(table.rows) and table.rows[0].line > 0
    lists = {k: v for k, v in islice(siblings.items(), 200) if k != title and isinstance(v, list)}
    if bare and len(lists.get("columns", ())) == len(rows[0].cells):
        return replace(table, rows=item_table(_row(lists["columns"]), (r.cells for r in rows)).rows)
    if bare and len(rows) <= MAX_CITIES and (names := _names(lists, len(rows))):
        named = ([name, *row.cells] for name, row in zip(names, rows, strict=True))
        header = ["", *names] if table.is_matrix else None
        table = replace(table, rows=item_table(header, named).rows)
    for key, item in islice(siblings.items(), 200):
        alone = is_point(item) or (isinstance(item, dict) and _are_headings(list(flattened(item))))
        if key != title and alone and _DEPOTS & {*headings.words(key)} and not table.is_matrix:
            doubt = f"{quoted(key)} stands outside the list of cities, and is not on the map."
            return replace(table, warnings=(doubt,))
    return table


def _names(lists: dict[str, list[Any]], count: int) -> list[str] | None:
    for key, items in lists.items():
        says_so = headings.role(key) == "names" or {*headings.words(key)} & {
            "sources",
            *_NAME_LISTS,
        }
        if says_so and len(items) == count:
            names = [item.get("name") if isinstance(item, dict) else item for item in items]
            if all(isinstance(n, str) and n.strip() and not is_number(n) for n in names):
                return list(map(cell, names))
    return None

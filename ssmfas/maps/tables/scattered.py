"""Gathers a matrix whose columns stand among others: ids, countries, totals or gaps."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from ssmfas.errors import InputError
from ssmfas.maps.tables import headings
from ssmfas.maps.tables.numbers import is_number
from ssmfas.maps.tables.rows import Row
from ssmfas.maps.tables.square import NOTHING, Square, is_numbering
from ssmfas.maps.text import quoted

_MOST_OTHER_COLUMNS = 20
_NOT_CITIES = ({"id"}, {"x", "y"}, {"lat", "lon"})


def by_name(above: list[Row], header: Row, below: list[Row]) -> Square | None:
    """Some column names the cities, and the header has a column for each, in any order."""
    keys = list(map(_key, header.cells))
    times = Counter(keys)
    places = {key: column for column, key in enumerate(keys) if key and times[key] == 1}
    found = Counter(
        c for row in below[:5] for c, cell in enumerate(row.cells) if _key(cell) in places
    )
    if found.total() < 2:
        return None
    side, rows = found.most_common(1)[0][0], list(below)
    while _key(rows[-1][side]) not in places and not rows[-1].has_numbers:
        rows.pop()  # a footnote
    names = [row[side] for row in rows]
    columns = [places[key] for key in map(_key, names) if key in places]
    if side in columns or not max(3, len(rows) / 2) <= len(set(columns)) == len(columns):
        return None
    if headings.names_coordinates([header[column] for column in columns]):
        return None
    for row in rows:
        if _key(row[side]) not in places:
            whose = f"is for {quoted(row[side])}, which has no column"
            raise InputError(f"{row.place} {whose if row[side] else 'names no city'}.")
    others = _other_columns([header, *rows], [side, *columns])
    square = _gathered(rows, columns, names, above + below[len(rows) :], others, header)
    if not square.looks_like_distances():
        return None
    for column in sorted(set(others) - _surely_no_cities(header, others)):
        _refuse_if_a_city(header[column], rows, column)
    return square


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def by_symmetry(rows: list[Row]) -> Square | None:
    """With no header, only a symmetric block with nothing on its diagonal is surely a matrix."""
    first = next((index for index, row in enumerate(rows) if row.has_numbers), len(rows))
    above, rows = rows[:first], rows[first:]
    if len(rows) < 3 or not 0 < len(rows[0].cells) - len(rows) <= _MOST_OTHER_COLUMNS:
        return None
    ends = rows[0], rows[-1]
    columns = [c for c in range(len(rows[0].cells)) if any(is_number(row[c]) for row in ends)]
    if len(columns) == len(rows) + 1 and is_numbering([row[columns[0]] for row in rows]):
        del columns[0]
    if len(columns) != len(rows):
        return None
    others = _other_columns(rows, columns)
    words = [c for c in others if all(row[c] and not is_number(row[c]) for row in rows)]
    names = [row[words[0]] for row in rows] if words else None
    unused = [column for column in others if column not in words[:1]]
    square = _gathered(rows, columns, names, above, unused, Row(0, []))
    is_sure = square.is_hollow and square.is_mirrored and square.looks_like_distances()
    return square if is_sure else None


def _other_columns(rows: list[Row], taken: list[int]) -> list[int]:
    others = sorted(set(range(max(len(row.cells) for row in rows))) - set(taken))
    return [column for column in others if any(row[column] for row in rows)]


def _gathered(
    rows: list[Row],
    columns: list[int],
    names: list[str] | None,
    left_out: list[Row],
    unused: Sequence[int],
    header: Row,
) -> Square:
    titles = [quoted(header[c]) if header[c] else str(c + 1) for c in unused[:6]]
    more = f" and {len(unused) - 6} more" if len(unused) > 6 else ""
    note = f"column{'s' * (len(unused) > 1)} {', '.join(titles)}{more} not used"
    picked = [Row(row.line, [row[column] for column in columns]) for row in rows]
    return Square(picked, 0, names, left_out, names, (note,) if unused else ())


def _surely_no_cities(header: Row, columns: list[int]) -> set[int]:
    """By their headings. A lone X may be a city, and so may Long Beach."""
    roles = {column: headings.role(header[column]) for column in columns}
    plain = {c: role for c, role in roles.items() if role and headings.is_plainly(header[c], role)}
    known = {role for group in _NOT_CITIES if group <= {*plain.values()} for role in group}
    return {c for c in columns if plain.get(c) in known or headings.is_total(header[c])}


def _refuse_if_a_city(heading: str, rows: list[Row], column: int) -> None:
    """A column that may hold distances is never dropped: its city's row may be what is missing."""
    filled = [row for row in rows if row[column] not in NOTHING]
    numeric = [row for row in filled if is_number(row[column])]
    is_count = is_numbering([row[column] for row in rows]) and not heading
    if (filled and not numeric) or is_count:
        return
    if heading:
        raise InputError(
            f"The matrix has a column for {quoted(heading)}, but no row. "
            "Add the row, or remove the column."
        )
    if numeric:
        raise InputError(
            f"{numeric[0].place} has a number in column {column + 1}, which names no city."
        )

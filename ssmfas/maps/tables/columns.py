"""Finds a table's header and decides which columns hold the cities, or says that it cannot."""

from dataclasses import dataclass
from functools import cached_property

from ssmfas.errors import InputError
from ssmfas.maps.options import PICK_COLUMNS, AmbiguousError, ReadOptions
from ssmfas.maps.tables import headings
from ssmfas.maps.tables.numbers import hemisphere, is_number, number
from ssmfas.maps.tables.rows import WIDEST_SEARCH, Row, Table
from ssmfas.maps.text import quoted

_SEARCHED_ROWS = 100
_SAMPLED_CELLS = 20_000
_PAIRS = (("lat", "lon"), ("x", "y"))


@dataclass(frozen=True)
class Body:
    """A table without what stands above its header."""

    header: Row | None
    rows: list[Row]
    left_out: list[Row]

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in [*self.rows, self.header or Row(0, [])])

    def heading(self, column: int) -> str:
        return self.header[column] if self.header else ""

    def title(self, column: int) -> str:
        """The column, for a message."""
        return quoted(self.heading(column)) if self.heading(column) else str(column + 1)

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    @cached_property
    def roles(self) -> list[str]:
        return [headings.role(self.heading(column)) for column in range(self.width)]

    @cached_property
    def numeric(self) -> list[int]:
        return _numeric_columns(self.rows)


@dataclass(frozen=True)
class Columns:
    """`pair` is x and y, or latitude and longitude."""

    pair: tuple[int, int]
    geographic: bool
    note: str = ""


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Those where at least half of the filled cells are numbers."""
    width = max((len(row.cells) for row in rows), default=1)
    sample = rows[: max(3, _SAMPLED_CELLS // width)]
    columns = ([row[column] for row in sample if row[column]] for column in range(width))
    return [
        i for i, cells in enumerate(columns) if 2 * sum(map(is_number, cells)) >= len(cells) > 0
    ]


def find_body(table: Table) -> Body:
    rows = table.rows
    header = _named_header(rows)
    if header is None:
        start = _first_city(rows)
        above = rows[start - 1] if start else Row(0, [])
        numeric = _numeric_columns([row for row in rows[start:] if not row.comment])
        # A title may have words over the numbers too, but not one for each column.
        fits = not table.spaced or len(above.cells) == len(rows[start].cells)
        if fits and len(above.filled) >= 2 and any(above[column] for column in numeric[1:]):
            header = start - 1
    else:
        start = header + 1
    cities = [row for row in rows[start:] if not row.comment]
    left_out = rows[: start if header is None else header] + [r for r in rows[start:] if r.comment]
    return Body(None if header is None else rows[header], cities, left_out)


def _named_header(rows: list[Row]) -> int | None:
    """The last of the first run of rows that name a pair of coordinates."""
    found = None
    for index, row in enumerate(rows[:_SEARCHED_ROWS]):
        if row.has_numbers and found is not None:
            break
        roles = {headings.role(cell) for cell in row.filled[:WIDEST_SEARCH]}
        if any(roles >= {*pair} for pair in _PAIRS) and not _is_a_city(rows, index):
            found = index
    # Prose that mentions x and y after the cities have begun is no header.
    late = found is not None and sum(row.has_numbers for row in rows[:found]) >= 3
    return None if late and not any(row.has_numbers for row in rows[found:]) else found


def _is_a_city(rows: list[Row], index: int) -> bool:
    """Such as a city called X in a region called Y: those cells have no numbers below them."""
    below = rows[index + 1 : index + 4]
    marked = [i for i, cell in enumerate(rows[index].cells[:WIDEST_SEARCH]) if headings.role(cell)]
    return rows[index].has_numbers and not any(is_number(r[i]) for r in below for i in marked)


def _first_city(rows: list[Row]) -> int:
    start = next((index for index, row in enumerate(rows) if row.has_numbers), None)
    if start is None:
        raise InputError(
            "No cities were found: no line has two numbers, such as x and y "
            "or latitude and longitude."
        )
    # Rows just above that have a number in the right place are cities with a fault, not titles.
    numeric = _numeric_columns(rows[start:])
    while start and not (above := rows[start - 1]).comment:
        counts_the_cities = above.filled == [str(len(rows) - start)]
        if counts_the_cities or not any(is_number(above[column]) for column in numeric):
            break
        start -= 1
    return start


def column_called(body: Body, wanted: str | int) -> int:
    text = str(wanted).strip()
    found = [i for i in range(body.width) if body.heading(i).casefold() == text.casefold() != ""]
    if isinstance(wanted, int) or not found:
        found = [i for i in range(body.width) if str(i + 1) == text]
    if len(found) > 1:
        raise InputError(f"Several columns are called {quoted(text)}. Give a number from 1.")
    if not found:
        titles = ", ".join(body.title(column) for column in range(min(body.width, 20)))
        raise InputError(f"There is no column {quoted(text)}. The columns are {titles}.")
    return found[0]


def coordinate_columns(body: Body, options: ReadOptions) -> Columns:
    for wanted, geographic in (
        ((options.get("lat"), options.get("lon")), True),
        ((options.get("x"), options.get("y")), False),
    ):
        if wanted[0] is not None and wanted[1] is not None:
            pair = column_called(body, wanted[0]), column_called(body, wanted[1])
            if pair[0] == pair[1]:
                raise InputError("The two coordinates need two different columns.")
            return Columns(pair, geographic)
    return _by_heading(body) or _by_content(body)


def _ambiguous(reason: str) -> AmbiguousError:
    return AmbiguousError(reason, PICK_COLUMNS)


def _by_heading(body: Body) -> Columns | None:
    def playing(role: str) -> list[int]:
        columns = [column for column, found in enumerate(body.roles) if found == role]
        numeric = [column for column in columns if column in body.numeric]
        plain = [column for column in columns if headings.is_plainly(body.heading(column), role)]
        return [column for column in plain if column in numeric] or plain or numeric

    found = {role: playing(role) for pair in _PAIRS for role in pair}
    pairs = [(first, second) for first, second in _PAIRS if found[first] and found[second]]
    if len(pairs) == 2:
        raise _ambiguous("The table has both x and y, and latitude and longitude.")
    if not pairs:
        for columns in filter(None, found.values()):
            raise _ambiguous(
                f"Column {body.title(columns[0])} is a coordinate, but no heading names the other."
            )
        return None
    first, second = pairs[0]
    for role in (first, second):
        if len(found[role]) > 1:
            titles = " and ".join(body.title(column) for column in found[role][:3])
            raise _ambiguous(f"Columns {titles} could each be {role}.")
    return Columns((found[first][0], found[second][0]), geographic=first == "lat")


def _by_content(body: Body) -> Columns:
    numeric = [column for column in body.numeric if body.roles[column] != "id"]
    if len(numeric) > 2:
        numeric = [
            column for column in numeric if column != numeric[0] or not _counts(body, column)
        ]
    if len(numeric) < 2:
        raise InputError("The table needs two columns of coordinates, and has fewer.")
    if len(numeric) > 2:
        titles = ", ".join(body.title(column) for column in numeric[:6])
        more = " and more" if len(numeric) > 6 else ""
        raise _ambiguous(f"Columns {titles}{more} hold numbers, and any two could be coordinates.")
    first, second = numeric
    sides = ["".join(map(hemisphere, body.cells(column)))[:1] for column in numeric]
    if sides[0] and sides[1]:
        return Columns((first, second) if sides[0] in "NS" else (second, first), geographic=True)
    titles = f"{body.title(first)} and {body.title(second)}"
    if _may_be_places(body, numeric):
        raise _ambiguous(f"Columns {titles} could be x and y, or latitude and longitude.")
    return Columns((first, second), False, f"columns {titles} taken as x and y")


def _counts(body: Body, column: int) -> bool:
    """Whole numbers that only number the rows: rising by one, or 1 to N in any order."""
    values = [number(row[column]) for row in body.rows[: totals_start(body.rows)]]
    whole = [int(value) for value in values if value is not None and value.is_integer()]
    if not whole or len(whole) < len(values):
        return False
    return list(range(min(whole), min(whole) + len(whole))) in (whole, sorted(whole))


def is_summary(row: Row) -> bool:
    return any(map(headings.is_total, row.filled[:WIDEST_SEARCH]))


def totals_start(rows: list[Row]) -> int:
    """Where the last few rows, with sums or means, begin. A numbered row is a city."""
    start = len(rows)
    if all(row[0] == str(number) for number, row in enumerate(rows, start=1)):
        return start
    while start > max(len(rows) - 3, 0) and is_summary(rows[start - 1]):
        start -= 1
    return start


def _may_be_places(body: Body, pair: list[int]) -> bool:
    """Named like towns or written as angles, with fractions that would fit on the globe."""
    cells = [cell for column in pair for cell in body.cells(column)]
    if any("°" in cell for cell in cells):
        return True
    values = [number(cell.replace(",", ".")) or 0.0 for cell in cells]
    on_globe = all(abs(value) <= 180 for value in values)
    others = (body.cells(c) for c in range(min(body.width, WIDEST_SEARCH)) if c not in body.numeric)
    named = any(2 * sum(_is_wordy(cell) for cell in cells) > len(cells) for cells in others)
    return named and on_globe and not all(value.is_integer() for value in values)


def _is_wordy(cell: str) -> bool:
    return (len(cell) > 2 or not cell.isascii()) and not any(c.isdigit() for c in cell)


def name_column(body: Body, options: ReadOptions, pair: tuple[int, int]) -> int | None:
    """The column asked for; else one headed like names; else the first of words; else the ids."""
    if (wanted := options.get("names")) is not None:
        return column_called(body, wanted)
    others = [
        c for c in range(min(body.width, WIDEST_SEARCH)) if c not in pair and any(body.cells(c))
    ]
    words = [column for column in others if column not in body.numeric]
    headed = [column for column in others if body.roles[column] == "names"]
    plain = [column for column in headed if headings.is_plainly(body.heading(column), "names")]
    distinct = [column for column in words if 2 * len({*body.cells(column)}) > len(body.rows)]
    ids = [c for c in others if body.roles[c] == "id" or (c < min(pair) and _counts(body, c))]
    headed_words = [column for column in plain + headed if column in words]
    return next(iter(headed_words + distinct + plain + ids), None)

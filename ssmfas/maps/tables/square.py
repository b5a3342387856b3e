"""Where a table's distances stand, and whether they look like distances."""

from dataclasses import dataclass

from ssmfas.maps.tables.headings import names_coordinates
from ssmfas.maps.tables.numbers import number
from ssmfas.maps.tables.rows import Row

NOTHING = ("", "-", "–", "—", "x", "X")
_SURELY_A_MATRIX = 6  # So many rows and columns of bare numbers are not a list of cities.
_SAMPLE = 50


@dataclass(frozen=True)
class Square:
    """The distances are in `rows`, from column `left`."""

    rows: list[Row]
    left: int
    names: list[str] | None
    left_out: list[Row]
    header: list[str] | None
    notes: tuple[str, ...] = ()

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][self.left + column]

    @property
    def is_hollow(self) -> bool:
        return all(is_no_distance(self.cell(i, i)) for i in range(min(len(self.rows), _SAMPLE)))

    @property
    def is_mirrored(self) -> bool:
        cities = range(min(len(self.rows), _SAMPLE))
        return all(self.cell(i, j) == self.cell(j, i) for i in cities for j in range(i))

    def looks_like_distances(self) -> bool:
        if any(map(names_coordinates, [self.header or [], *(row.filled for row in self.left_out)])):
            return False
        if len(self.rows) == 3 and is_numbering([row[0] for row in self.rows]):
            return self.is_hollow and self.is_mirrored  # Three numbered cities have the same shape.
        return self.is_hollow or self.is_mirrored or len(self.rows) >= _SURELY_A_MATRIX


def is_no_distance(cell: str) -> bool:
    return cell in NOTHING or 0 in (number(cell, "."), number(cell, ","))


def is_numbering(cells: list[str]) -> bool:
    return any(cells == [str(start + n) for n in range(len(cells))] for start in (0, 1))

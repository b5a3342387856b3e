"""Reads the cells of an xlsx file."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ssmfas.errors import InputError
from ssmfas.maps.limits import check_bytes
from ssmfas.maps.options import AmbiguousError
from ssmfas.maps.tables.numbers import Stored
from ssmfas.maps.tables.rows import MOST_ROWS, Row, Table, collect, split_text
from ssmfas.maps.text import quoted

_LAST_ROW = 2**20  # Excel's own limit.
_MOST_CELLS = 2 * MOST_ROWS**2
_MOST_SHEETS = 100


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old (.xls) or password-protected workbook. Save it as xlsx or CSV."
        )
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes) -> dict[str, Table | InputError]:
    """Each sheet that is not empty, or why it cannot be a map."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_bytes(sum(member.file_size for member in archive.infolist()))
            if not any(name.startswith("xl/") for name in archive.namelist()):
                raise InputError(
                    "This zip file is not an xlsx workbook. Unpack it, or save it as xlsx or CSV."
                )
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            return _sheets(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip layers raise.
        raise InputError("The xlsx file is damaged or cut off.") from error


def pick_sheet(sheets: dict[str, Table | InputError], wanted: str | int | None) -> Table:
    listed = ", ".join(quoted(title) for title in sheets)
    if not sheets:
        raise InputError("The workbook is empty.")
    if wanted is None:
        likely = [title for title, table in sheets.items() if _may_be_a_map(table)]
        if len(likely) > 1:
            raise AmbiguousError(
                f"Several sheets hold numbers: {', '.join(map(quoted, likely))}.",
                "Pick one with --sheet.",
            )
    else:
        likely = [title for title in sheets if title.casefold() == str(wanted).casefold()]
        likely += [title for n, title in enumerate(sheets, start=1) if str(n) == str(wanted)]
        if not likely:
            raise InputError(f"There is no sheet {quoted(str(wanted))}. The sheets are {listed}.")
    title = (likely or list(sheets))[0]
    if isinstance(table := sheets[title], InputError):
        raise table
    return replace(table, notes=(f"sheet {quoted(title)}",)) if len(sheets) > 1 else table


def _may_be_a_map(table: Table | InputError) -> bool:
    return isinstance(table, InputError) or sum(row.has_numbers for row in table.rows) >= 3


def _sheets(data: bytes) -> dict[str, Table | InputError]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)
        for computed in (True, False)
    )
    if len(values.worksheets) > _MOST_SHEETS:
        raise InputError(f"The workbook has more than {_MOST_SHEETS} sheets.")
    sheets: dict[str, Table | InputError] = {}
    budget = [_MOST_CELLS]
    for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True):
        try:
            if rows := collect(_rows(sheet, twin, budget)):
                sheets[sheet.title] = _table(rows)
        except InputError as error:
            sheets[sheet.title] = error
    return sheets


def _table(rows: list[Row]) -> Table:
    if any(len(row.cells) > 1 for row in rows):
        return Table(rows)
    # A CSV file that was opened with the wrong separator sits whole in the first column.
    lines = {row.line: row[0].replace("\n", " ") for row in rows}
    return split_text("\n".join(lines.get(line + 1, "") for line in range(rows[-1].line)))


def _rows(sheet: Any, formulas: Any, budget: list[int]) -> Iterator[Row]:
    # Some programs record a sheet's size wrongly, and openpyxl would stop there.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    pairs = zip(sheet.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for line, (cells, written) in enumerate(pairs, start=1):
        budget[0] -= len(cells) + 10
        if line > _LAST_ROW or budget[0] < 0:
            raise InputError("The workbook has too many cells. Copy the cities to a new one.")
        if any(value is not None for value in written):
            yield Row(line, [_text(*pair) for pair in zip(cells, written, strict=True)])


def _text(cell: Any, written: object) -> str:
    if cell.value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return str(written) if written is not None and cell.data_type == "n" else ""
    if type(cell.value) in (int, float):
        return Stored(repr(cell.value))
    return str(cell.value).strip()

"""What a user can say about a file that the file does not say itself."""

from dataclasses import dataclass
from typing import Literal, TypedDict

from ssmfas.errors import InputError


class ReadOptions(TypedDict, total=False):
    """A column is given by its heading, or by its number from 1."""

    x: str | int
    y: str | int
    lat: str | int
    lon: str | int
    names: str | int
    matrix: bool
    decimal: Literal[".", ","]
    sheet: str | int
    encoding: str


@dataclass(frozen=True)
class Preview:
    """The top of a table, for a person to pick columns from."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    sheets: tuple[str, ...] = ()
    encoding_guessed: bool = False


class AmbiguousError(InputError):
    """The file can be read in several ways. `advice` names the option that picks one."""

    def __init__(self, reason: str, advice: str) -> None:
        super().__init__(reason, advice)
        self.reason, self.advice = reason, advice

    def __str__(self) -> str:
        return f"{self.reason} {self.advice}"


PICK_COLUMNS = "Pick the columns with --x and --y, or --lat and --lon, by heading or by number."


def check_options(options: ReadOptions) -> None:
    given = {name for name, value in options.items() if value is not None and value is not False}
    if unknown := given - ReadOptions.__annotations__.keys():
        raise InputError(f"There is no option {min(unknown)} for reading a map.")
    layout = given & {"x", "y", "lat", "lon", "matrix"}
    if layout not in (set(), {"x", "y"}, {"lat", "lon"}, {"matrix"}):
        raise InputError("Give either --x and --y, or --lat and --lon, or --matrix.")
    if options.get("decimal") not in (None, ".", ","):
        raise InputError('The decimal mark is "." or ",".')

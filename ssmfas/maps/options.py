"""What a user can say about a file that the file does not say itself."""

from dataclasses import dataclass, field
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
    distance: str | int
    symmetric: Literal["mean"]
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
    # The sheet that is shown, and the options that spell out how its columns are read by default.
    sheet: str | None = None
    default: ReadOptions = field(default_factory=ReadOptions)


class AmbiguousError(InputError):
    """The file can be read in several ways. `advice` names the option that picks one."""

    def __init__(self, reason: str, advice: str) -> None:
        super().__init__(reason, advice)
        self.reason, self.advice = reason, advice

    def __str__(self) -> str:
        return f"{self.reason} {self.advice}"


PICK_COLUMNS = "Pick the columns with --x and --y, or --lat and --lon, by heading or by number."
PICK_DISTANCE = "Pick one with --distance, by heading or by number."
TAKE_MEAN = "Use --symmetric mean to take the mean of the two directions."


def check_options(options: ReadOptions) -> None:
    given = {name for name, value in options.items() if value is not None and value is not False}
    if unknown := given - ReadOptions.__annotations__.keys():
        raise InputError(f"There is no option {min(unknown)} for reading a map.")
    layout = given & {"x", "y", "lat", "lon", "matrix", "distance"}
    if layout not in (set(), {"x", "y"}, {"lat", "lon"}, {"matrix"}, {"distance"}):
        raise InputError("Give either --x and --y, or --lat and --lon, or --matrix, or --distance.")
    if options.get("decimal") not in (None, ".", ","):
        raise InputError('The decimal mark is "." or ",".')
    if options.get("symmetric") not in (None, "mean"):
        raise InputError('The only way to make distances symmetric is "mean".')


def picks_coordinates(options: ReadOptions) -> bool:
    return options.get("x") is not None or options.get("lat") is not None


def without_advice(warning: str) -> str:
    """For the app, which has a form in place of the command line's options."""
    return warning.removesuffix(PICK_COLUMNS).rstrip()

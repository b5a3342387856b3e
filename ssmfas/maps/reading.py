"""The doors by which a map comes in: a name, a path, or a file's bytes."""

import difflib
import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from ssmfas.errors import InputError
from ssmfas.maps import builtin, catalogue, download, formats, tsplib
from ssmfas.maps.formats.sheets import Sheet, pick_sheet
from ssmfas.maps.limits import MAX_BYTES, check_size
from ssmfas.maps.options import Preview, ReadOptions, check_options, picks_coordinates
from ssmfas.maps.problem import Problem
from ssmfas.maps.tables import preview_table, read_table
from ssmfas.maps.text import decode, quoted, unpack

_SUFFIXES = r"(\.([a-z0-9]{1,4}|geojsonl?|jsonl|ndjson))?(\.gz)?$"


def read(source: str | os.PathLike[str], **options: Unpack[ReadOptions]) -> Problem:
    """The map in a file, or the built-in or TSPLIB map of that name. An existing file wins.

    Where a table is ambiguous, `options` say how to read it: the columns `x` and `y`, or `lat` and
    `lon`, and `names`; `matrix`; the `distance` column of a table of pairs; the `decimal` mark;
    the `sheet` of a workbook, or the list in JSON or code; the text's `encoding`. With
    `symmetric="mean"`, a distance is the mean of its two directions however much they differ.
    """
    # Unlike pathlib's, these checks are false for a name that no file could have.
    is_file = os.path.exists(source) and not os.path.isdir(source)  # noqa: PTH110, PTH112
    if isinstance(source, str) and not is_file:
        if problem := _named(source):
            _refuse_table_options(options, f"{problem.name} is not one")
            return problem
        if not os.path.isdir(source):  # noqa: PTH112
            raise _unknown(source, f"no file, built-in map or TSPLIB map called {source!r}")
    return parse(file_bytes(source), Path(source).name, **options)


def read_named(key: str) -> Problem:
    """A built-in or TSPLIB map. Never a path, so the key may come from a visitor or a link."""
    if problem := _named(key):
        return problem
    raise _unknown(str(key), f"no built-in or TSPLIB map called {quoted(str(key))}")


def parse(data: bytes, filename: str = "", **options: Unpack[ReadOptions]) -> Problem:
    """The map in a file's bytes. The content decides the format; `filename` only names the map."""
    check_options(options)
    stem = re.sub(_SUFFIXES, "", filename[:200], count=1, flags=re.IGNORECASE)
    name = stem or "My map"
    found, _ = _contents(data, options.get("encoding"))
    if not isinstance(found, str):
        return read_table(pick_sheet(found, options.get("sheet")).table, name, options)
    if picks_coordinates(options):
        return read_table(tsplib.node_table(found), name, options)
    _refuse_table_options(options, "this is a TSPLIB file")
    return tsplib.parse_tsplib(found, name, options)


def preview(data: bytes, sheet: str | int | None = None) -> Preview | None:
    """The top of the table in a file, or None if there is no table to pick columns from."""
    with suppress(InputError):
        found, guessed = _contents(data, None)
        if isinstance(found, str):
            return preview_table(tsplib.node_table(found))
        titles = tuple(each.title for each in found)
        with suppress(InputError):
            shown = pick_sheet(found, sheet)
            top = preview_table(shown.table)
            return replace(top, sheets=titles, sheet=shown.title, encoding_guessed=guessed)
        return Preview((), (), titles) if len(titles) > 1 else None
    return None


def _contents(data: bytes, encoding: str | None) -> tuple[list[Sheet] | str, bool]:
    """The file's tables, or its text if it is TSPLIB; and whether its encoding was guessed."""
    data = unpack(data)
    if (sheets := formats.binary_sheets(data)) is not None:
        return sheets, False
    text, notes = decode(data, encoding)
    return text if tsplib.looks_like_tsplib(text) else formats.text_sheets(text, notes), bool(notes)


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, or just enough of it to show that it is too large."""
    try:
        if Path(path).is_dir():
            raise InputError(f"{os.fspath(path)!r} is a folder, not a file.")
        with Path(path).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"Cannot read {os.fspath(path)!r}: {cause}.") from None


def _refuse_table_options(options: ReadOptions, reason: str) -> None:
    for option, value in options.items():
        if option not in ("encoding", "symmetric") and value is not None and value is not False:
            raise InputError(f"--{option} is for tables, and {reason}.")


def _named(key: object) -> Problem | None:
    if not isinstance(key, str):
        return None
    instance = catalogue.find(key.strip())
    return _instance(instance) if instance else builtin.find(key.strip())


def _instance(instance: catalogue.Instance) -> Problem:
    check_size(instance.cities)
    if path := download.folder_path(instance):
        data = file_bytes(path)
    elif (saved := download.cached(instance)) is not None:
        data = saved
    else:
        data = download.download(instance)
        with suppress(InputError):  # Without a cache the map is still good.
            download.keep(instance, data)
    with suppress(InputError):
        if (problem := parse(data)).digest == instance.digest:
            name = instance.name
            return replace(problem, name=name, source=name, credit=catalogue.CREDIT)
    raise InputError(
        f"The file {instance.name}.tsp in the folder SSMFAS_TSPLIB is not TSPLIB's "
        f"{instance.name}. Replace it, or open it as a file of your own."
    )


def _unknown(name: str, fault: str) -> InputError:
    known = {key.lower(): key for key in [*builtin.examples(), *catalogue.instances()]}
    stem = name[:100].lower().removesuffix(".tsp")
    close = difflib.get_close_matches(stem, known, n=1, cutoff=0.75)
    if close:
        return InputError(f"There is {fault}. Did you mean {known[close[0]]}?")
    return InputError(
        f"There is {fault}. The built-in maps are {', '.join(builtin.examples())}; "
        "TSPLIB maps have names such as berlin52."
    )

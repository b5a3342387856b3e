"""What files built to be costly take to refuse, beside the largest matrix that is read.

    python -m benchmarks.refusals

Each file is parsed in a new process. Memory is that process's peak, so this needs Linux or macOS.
"""

import resource
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context

from benchmarks.report import print_hardware, print_table
from ssmfas.errors import InputError
from ssmfas.maps import parse
from tests.maps.writers import ods, record, rewritten, xls, xlsx

TOWNS = [["x", "y"], [1, 2], [3, 4]]
ENTITIES = b'<!DOCTYPE a [<!ENTITY a "' + b"a" * 250 + b'">]><worksheet'
FAR_CELL = b'</row><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
REPEATED_CELL = (
    '<t:table-row t:number-rows-repeated="999999">'
    '<t:table-cell t:number-columns-repeated="3000" o:string-value="a"/></t:table-row>'
)


def _filled(start: bytes, piece: bytes, end: bytes = b"") -> bytes:
    return start + piece * (19 * 2**20 // len(piece)) + end


def _largest_matrix() -> bytes:
    row = ",".join(["1"] * 3000)
    return "\n".join(f"{row[: 2 * i]}0{row[2 * i + 1 :]}" for i in range(3000)).encode()


FILES: dict[str, Callable[[], bytes]] = {
    "A CSV matrix of 3,000 cities (read)": _largest_matrix,
    "xlsx that declares entities": lambda: rewritten(xlsx(A=TOWNS), b"<worksheet", ENTITIES),
    "xlsx with one far-off cell": lambda: rewritten(xlsx(A=TOWNS), b"</row></sheetData>", FAR_CELL),
    "xlsx with 1.9 million empty cells": lambda: rewritten(
        xlsx(A=TOWNS), b"</row></sheetData>", b"<c/>" * 1_900_000 + b"</row></sheetData>"
    ),
    "ods that repeats a cell 3 billion times": lambda: ods(TOWNS, REPEATED_CELL),
    "xls with a far-off cell in every row": lambda: xls(
        TOWNS,
        more=b"".join(record(0x203, i.to_bytes(2) + b"\xff" + bytes(11)) for i in range(2**16)),
    ),
    "KML with 590,000 empty placemarks": lambda: b"<kml>" + b"<Placemark/>" * 590_000 + b"</kml>",
    "JSON, 19 MB of brackets": lambda: _filled(b"", b"["),
    "JSON, 19 MB of numbers": lambda: _filled(b"[", b"1.5,", b"1]"),
    "Python, 19 MB of points": lambda: _filled(b"towns = [", b"(1, 2),", b"]"),
    "CSV, 19 MB of points": lambda: _filled(b"", b"1,2\n"),
}


def _measure(data: bytes) -> tuple[float, int]:
    began = time.process_time()
    with suppress(InputError):
        parse(data)
    return time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


if __name__ == "__main__":
    with get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
        costs = {name: pool.apply(_measure, (make(),)) for name, make in FILES.items()}
    seconds, memory = next(iter(costs.values()))
    print_table(
        ["File", "CPU seconds", "Time, as a share of the first", "Peak memory, likewise"],
        (
            [name, f"{s:.2f}", f"{s / seconds:.2f}", f"{m / memory:.2f}"]
            for name, (s, m) in costs.items()
        ),
    )
    print_hardware()

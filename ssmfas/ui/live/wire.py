"""A message to the stage: a JSON header, then the raw bytes of the arrays that it mentions.

4 bytes   the header's length, little-endian
header    JSON, where an array stands as {"$": [type, offset, count]}
arrays    each at a multiple of 8, counted from the end of the header
"""

import json
import math
import struct
from typing import Any

import numpy as np

ALIGNMENT = 8


def encode(message: dict[str, Any]) -> bytes:
    body = bytearray()

    def stand_in(value: object) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray):
            raise TypeError(f"cannot send {type(value).__name__}")
        body.extend(bytes(-len(body) % ALIGNMENT))
        place = [value.dtype.name, len(body), value.size]
        body.extend(value.tobytes())
        return {"$": place}

    header = json.dumps(message, default=stand_in, separators=(",", ":"), allow_nan=False).encode()
    header += b" " * (-(len(header) + 4) % ALIGNMENT)
    return struct.pack("<I", len(header)) + header + body


def decode(data: bytes) -> Any:
    """For clients written in Python; the browser's is assets/stage/wire.js."""
    start = 4 + struct.unpack_from("<I", data)[0]

    def array(entry: dict[str, Any]) -> Any:
        if "$" not in entry:
            return entry
        kind, offset, count = entry["$"]
        return np.frombuffer(data, kind, count, start + offset)

    return json.loads(data[4:start], object_hook=array)


def finite(number: float | None) -> float | None:
    """JSON has no infinity."""
    return float(number) if number is not None and math.isfinite(number) else None

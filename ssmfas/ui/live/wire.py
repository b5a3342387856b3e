"""A message to the browser: a JSON header, then the raw bytes of the arrays that it mentions.

4 bytes   the header's length, little-endian
header    JSON, where an array stands as {"$": [type, offset, count]}, and infinity as null
arrays    each at a multiple of 8, counted from the end of the header
"""

import json
import struct
from typing import Any

import msgspec
import numpy as np

from ssmfas.ui.live.protocol import Message

ALIGNMENT = 8
_SENT_AS = {"f": np.float32, "b": np.uint8, "i": np.uint16}


def encode(message: Message) -> bytes:
    body = bytearray()

    def stand_in(value: np.ndarray | np.generic) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        array = value.astype(_SENT_AS.get(value.dtype.kind, value.dtype), copy=False)
        body.extend(bytes(-len(body) % ALIGNMENT))
        place = [array.dtype.type.__name__, len(body), array.size]  # `dtype.name` is slow
        body.extend(array.tobytes())
        return {"$": place}

    header = msgspec.json.encode(message, enc_hook=stand_in)
    header += b" " * (-(len(header) + 4) % ALIGNMENT)
    return struct.pack("<I", len(header)) + header + body


def decode(data: bytes) -> Any:
    """For clients written in Python; the browser's is assets/core/wire.js."""
    start = 4 + struct.unpack_from("<I", data)[0]

    def array(entry: dict[str, Any]) -> Any:
        if "$" not in entry:
            return entry
        kind, offset, count = entry["$"]
        return np.frombuffer(data, kind, count, start + offset)

    return json.loads(data[4:start], object_hook=array)

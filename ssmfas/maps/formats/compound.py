"""Microsoft's compound files ([MS-CFB]), the wrapping of an xls workbook.

xlrd's own reader never ends on a chain of small sectors that runs in a circle.
"""

import struct
from collections.abc import Sequence

SIGNATURE = b"\xd0\xcf\x11\xe0"
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_NO_SECTOR = 0xFFFFFFFA  # This number and those above it mark an end or a gap.


class CompoundFile:
    """A damaged file raises ValueError, LookupError or struct.error."""

    def __init__(self, data: bytes) -> None:
        (shift,) = struct.unpack_from("<H", data, 30)
        directory, _, _, small_table, _, more, _ = struct.unpack_from("<7I", data, 48)
        self._size = {9: 512, 12: 4096}[shift]
        self._sectors = data[self._size :]
        # The header lists the sectors of the table that chains all the others.
        needed = len(data) // self._size // (self._size // 4) + 1
        listed = list(struct.unpack_from("<109I", data, 76))
        while len(listed) < needed and more < _NO_SECTOR:
            *found, more = _numbers(self._sector(more))
            listed += found
        self._table = _numbers(b"".join(map(self._sector, listed[:needed])))
        self._small_table = _numbers(self._read(small_table))
        entries = self._read(directory)
        self._root = entries[:128]
        self.streams: dict[str, tuple[int, int]] = {}
        for name, length, kind, start, size in struct.iter_unpack("<64sHB49xII4x", entries):
            if kind == 2:
                title = name[: max(length - 2, 0)].decode("utf-16-le", "replace").lower()
                self.streams.setdefault(title, (start, size))

    def _sector(self, index: int) -> bytes:
        return self._sectors[index * self._size : (index + 1) * self._size]

    def _read(self, start: int) -> bytes:
        return _chain(self._sectors, self._size, self._table, start)

    def stream(self, name: str) -> bytes:
        start, size = self.streams[name]
        if size >= _SMALL_STREAM:
            return self._read(start)[:size]
        small_sectors = self._read(struct.unpack_from("<I", self._root, 116)[0])
        return _chain(small_sectors, _SMALL_SECTOR, self._small_table, start)[:size]


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(sectors: bytes, size: int, table: Sequence[int], index: int) -> bytes:
    pieces: list[bytes] = []
    while index < _NO_SECTOR:
        if len(pieces) * size > len(sectors):
            raise ValueError("the chain of sectors runs in a circle")
        pieces.append(sectors[index * size : (index + 1) * size])
        index = table[index]
    return b"".join(pieces)

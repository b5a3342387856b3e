"""Bytes to lines of text, whatever the compression, the encoding and the line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress

from ssmfas.errors import InputError
from ssmfas.maps.limits import MAX_BYTES, check_bytes

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256", "koi8_r"]
_EAST_ASIAN_PAGES = ["cp932", "gbk", "cp949", "big5"]
_PUNCTUATION = "°’‘“”„–—…€´"
_SAMPLE = 100_000


def unpack(data: bytes) -> bytes:
    """The data without gzip, never more of it than the limit."""
    check_bytes(len(data))
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("The gzip file is damaged or cut off.") from None
    check_bytes(len(data))
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its encoding had to be inferred."""
    notes: tuple[str, ...] = ()
    if encoding := encoding or _marked_encoding(data):
        try:
            text = data.decode(encoding)
        except LookupError:
            raise InputError(f"There is no text encoding called {quoted(encoding)}.") from None
        except ValueError:
            raise InputError(f"The file is not valid {quoted(encoding)} text.") from None
    else:
        text, notes = _decode_unmarked(data)
    start = text[:2000].rstrip("\0")
    if len(re.findall(r"[\0-\x08\x0e-\x19]", start)) > 2 + len(start) // 20:
        raise InputError("The file is not text, and not a workbook. Save the cities as CSV.")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    # Byte-order marks, zero-width and direction marks, padding, and DOS's end of file.
    for unseen in "\ufeff\u200b\u200e\u200f\0\x1a":
        text = text.replace(unseen, "")
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return text, notes


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 5 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_unmarked(data: bytes) -> tuple[str, tuple[str, ...]]:
    try:
        return data.decode("utf-8"), ()
    except UnicodeDecodeError:
        if declared := re.match(
            rb"\s*<\?xml[^>]{1,80}encoding=.((?:iso|windows)[\w-]+)", data, re.I
        ):
            with suppress(LookupError, ValueError):
                return data.decode(declared[1].decode()), ()
        text = data.decode("utf-8", "surrogateescape")
    # Each stray byte is now a surrogate, which ASCII-only encoding drops like any other letter.
    strays = len(data) - len(text.encode("utf-8", "ignore"))
    if 2 * strays <= len(text) - len(text.encode("ascii", "ignore")):
        western = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return text.translate(western), ("text encoding guessed as UTF-8 mixed with cp1252",)
    page = _code_page(data)
    return data.decode(page, "replace"), (f"text encoding guessed as {page}",)


def _code_page(data: bytes) -> str:
    """Statistics fail on a few short names, so first try which Latin page spells likely words."""
    words = re.findall(rb"[A-Za-z\x80-\xff]+", data[:_SAMPLE])
    words = [word for word in words if not word.isascii()][:500]
    if 2 * sum(byte >= 128 for word in words for byte in word) > sum(map(len, words)):
        from charset_normalizer import from_bytes

        sample = data[:_SAMPLE].rsplit(b"\n", 1)[0]
        phrases = re.findall(rb"[\x80-\xff][ @-~\x80-\xff]+", sample)
        # Chinese, Japanese and Korean bytes make capitals in the middle of an alphabet's words.
        alphabetic = not any(_unlikely(word.decode("cp1251", "replace")) for word in words)
        pages = _ALPHABETS if alphabetic else _ALPHABETS + _EAST_ASIAN_PAGES
        if phrases and (best := from_bytes(b" ".join(phrases), cp_isolation=pages).best()):
            return best.encoding
    return min(
        _LATIN_PAGES, key=lambda page: sum(_unlikely(w.decode(page, "replace")) for w in words)
    )


def _unlikely(word: str) -> bool:
    parts = re.split(f"[{_PUNCTUATION}\xa0]", word)
    if re.search("[a-zA-Z][‘“”„…€°][a-z]", word):
        return True
    return not all(p.isalpha() and (p.isupper() or p[1:] == p[1:].lower()) for p in parts if p)


def numbered_lines(text: str, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that hold more than spaces and separators, one at a time."""
    number, position = first, 0
    for match in re.finditer(r"[^\s,;].*", text):
        start = text.rfind("\n", 0, match.start()) + 1
        number += text.count("\n", position, start)
        position = start
        yield number, text[start : match.end()]


def quoted(value: str) -> str:
    """A piece of the user's file, short and harmless enough for a message."""
    shown = "".join(c if c.isprintable() else " " for c in value.strip()[:40])
    return f'"{shown}…"' if len(value.strip()) > 40 else f'"{shown}"'

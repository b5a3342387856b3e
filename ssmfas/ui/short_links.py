"""Short codes for long links. They live in this process's memory, the least used going first."""

import hashlib
from collections import OrderedDict

MAX_LINKS = 2_000
CODE_LENGTH = 6
_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz"  # without 0, o, 1, l and i, which look alike


class ShortLinks:
    def __init__(self, capacity: int = MAX_LINKS) -> None:
        self._capacity = capacity
        self._targets = OrderedDict[str, str]()

    def shorten(self, target: str) -> str:
        """The code is a digest, so an old one on a slide works again once its link is shown."""
        digest = hashlib.sha512(target.encode()).digest()
        letters = "".join(_ALPHABET[byte % len(_ALPHABET)] for byte in digest)
        code = letters[:CODE_LENGTH]
        while self._targets.setdefault(code, target) != target:
            code = letters[: len(code) + 1]
        self._targets.move_to_end(code)
        if len(self._targets) > self._capacity:
            self._targets.popitem(last=False)
        return code

    def expand(self, code: str) -> str | None:
        code = code.lower()
        if code in self._targets:
            self._targets.move_to_end(code)
        return self._targets.get(code)

"""One visitor's lab: the slime as it stands, and the record of how it got there."""

import secrets
import threading
import time
import weakref
from collections.abc import Callable

from ssmfas.teaching.lab import Comparison, Culture
from ssmfas.teaching.lab.comparison import Yardstick

LONGEST_RECORD = 600
MOST_MARKS = 50
HEAVY_WORK = 20_000  # nodes × food sources; beyond it, a lab waits for the low-priority workers

# Streamlit's session state holds the only lasting reference, so a lab ends with its visitor.
_labs: "weakref.WeakValueDictionary[str, LabSession]" = weakref.WeakValueDictionary()


def find_lab(token: str) -> "LabSession | None":
    return _labs.get(token)


class LabSession:
    def __init__(self, culture: Culture) -> None:
        self.token = secrets.token_urlsafe(18)
        self.lock = threading.RLock()
        self.culture = culture
        self.revision = 0
        """Counts the changes, so that a page can tell its lab to look again."""
        self.record: list[tuple[int, float, float]] = []
        """t, the living tubes' length, and the reference's."""
        self.marks: list[tuple[int, str]] = []
        self._yardstick: Yardstick | None = None
        self._stride = 1
        _labs[self.token] = self

    @property
    def is_heavy(self) -> bool:
        return self.culture.dish.size * max(len(self.culture.food), 40) > HEAVY_WORK

    def change(self, change: Callable[[Culture], Culture], mark: str = "") -> None:
        """Goes on from the changed culture. `mark` names the change on the chart."""
        with self.lock:
            self.culture = change(self.culture)
            self.revision += 1
            if self.culture.t == 0:
                self.record, self.marks, self._stride = [], [], 1
            elif mark:
                earlier = [each for each in self.marks if each[0] < self.culture.t]
                self.marks = [*earlier[-MOST_MARKS:], (self.culture.t, mark)]

    def advance(self, count: int, deadline: float) -> None:
        """At least one step, and up to `count` while there is time and something changes."""
        with self.lock:
            for _ in range(count):
                self._note()
                self.culture = self.culture.stepped()
                if self.culture.is_settled or time.monotonic() > deadline:
                    break

    def comparison(self) -> Comparison:
        return self._current_yardstick().compare(self.culture)

    def _current_yardstick(self) -> Yardstick:
        if self._yardstick is None or self._yardstick.plumbing is not self.culture.plumbing:
            self._yardstick = Yardstick(self.culture)
        return self._yardstick

    def _note(self) -> None:
        culture = self.culture
        if len(self.record) >= LONGEST_RECORD:
            self.record, self._stride = self.record[::2], 2 * self._stride
        if culture.t % self._stride == 0:
            reference = culture.dish.lengths[self._current_yardstick().tubes].sum()
            self.record.append((culture.t, culture.cost, float(reference)))

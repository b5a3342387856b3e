"""One visitor's lab: the slime as it stands, and the record of how it got there."""

import secrets
import threading
import time
import weakref
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

from ssmfas.teaching.lab import Comparison, Culture
from ssmfas.teaching.lab.comparison import Yardstick

LONGEST_RECORD = 600
MOST_MARKS = 50
UNDO_DEPTH = 30
REMEMBERED_TUBES = 40_000  # steps × tubes kept for stepping back
HEAVY_WORK = 20_000  # nodes × food sources; beyond it, a lab waits for the low-priority workers

# Streamlit's session state holds the only lasting reference, so a lab ends with its visitor.
_labs: "weakref.WeakValueDictionary[str, LabSession]" = weakref.WeakValueDictionary()


def find_lab(token: str) -> "LabSession | None":
    return _labs.get(token)


@dataclass(frozen=True)
class _Moment:
    culture: Culture
    record: list[tuple[int, float, float]]
    marks: list[tuple[int, str]]
    stride: int


class LabSession:
    def __init__(self, culture: Culture) -> None:
        self.token = secrets.token_hex(16)
        self.lock = threading.RLock()
        self.culture = culture
        self.revision = 0
        """Counts the changes, so that a page can tell its lab to look again."""
        self.record: list[tuple[int, float, float]] = []
        """t, the living tubes' length, and the reference's."""
        self.marks: list[tuple[int, str]] = []
        self._yardstick: Yardstick | None = None
        self._stride = 1
        self.has_met_page = False
        """Until it has, a browser may put back its own copy of the lab."""
        self._before_changes: deque[_Moment] = deque(maxlen=UNDO_DEPTH)
        self._before_steps: deque[Culture] = deque()
        _labs[self.token] = self

    @property
    def is_heavy(self) -> bool:
        return self.culture.dish.size * max(len(self.culture.food), 40) > HEAVY_WORK

    @property
    def can_undo(self) -> bool:
        return bool(self._before_changes)

    def change(self, change: Callable[[Culture], Culture], mark: str = "") -> None:
        """Goes on from the changed culture. `mark` names the change on the chart."""
        with self.lock:
            old, new = self.culture, change(self.culture)
            if new.dish is not old.dish:  # a large map is not kept for long
                kept = [each for each in self._before_changes if each.culture.dish is old.dish]
                self._before_changes = deque(kept, UNDO_DEPTH)
            moment = _Moment(replace(old), [*self.record], self.marks, self._stride)
            self._before_changes.append(moment)
            if new.t == 0:
                self._restore(_Moment(new, [], [], 1))
            elif mark:
                earlier = [each for each in self.marks if each[0] < new.t]
                self.marks = [*earlier[-MOST_MARKS:], (new.t, mark)]
            self.culture = new
            self.revision += 1

    def open(self, culture: Culture, undoable: bool = True) -> None:
        with self.lock:
            self.change(lambda _: culture)
            if not undoable:
                self._before_changes.clear()

    def undo(self) -> None:
        """Back to the moment before the last change."""
        with self.lock:
            if self._before_changes:
                self._restore(self._before_changes.pop())

    def go_back(self, t: int) -> None:
        """Towards step `t`, as far as the last few steps reach."""
        with self.lock:
            while self._before_steps and self.culture.t > t:
                self.culture = self._before_steps.pop()
            self.record = [each for each in self.record if each[0] < self.culture.t]
            self.marks = [each for each in self.marks if each[0] <= self.culture.t]

    def _restore(self, moment: _Moment) -> None:
        self.culture, self.record, self.marks = moment.culture, moment.record, moment.marks
        self._stride = moment.stride
        self._before_steps.clear()

    def advance(self, count: int, deadline: float) -> None:
        """At least one step, and up to `count` while there is time and something changes."""
        with self.lock:
            for _ in range(max(count, 1)):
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
        self._before_steps.append(replace(culture))  # a copy, without its cached flow
        if len(self._before_steps) > min(REMEMBERED_TUBES // len(culture.is_open), LONGEST_RECORD):
            self._before_steps.popleft()
        if len(self.record) >= LONGEST_RECORD:
            self.record, self._stride = self.record[::2], 2 * self._stride
        if culture.t % self._stride == 0:
            reference = culture.dish.lengths[self._current_yardstick().tubes].sum()
            self.record.append((culture.t, culture.cost, float(reference)))

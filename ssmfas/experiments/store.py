"""Finished runs on disk, so that no experiment computes one twice.

A row holds a hash and some lengths: nothing of the map it ran on, nor of who asked.
"""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Annotated

import msgspec
from platformdirs import user_cache_path

from ssmfas.experiments.trial import Outcome

FILE_NAME = "experiments-1.sqlite"  # The number is the format's version.
_MOST_ROWS = 1_000_000
_KEYS_PER_QUERY = 500

_Amount = Annotated[float, msgspec.Meta(ge=0)]
_Record = tuple[Annotated[int, msgspec.Meta(ge=1)], _Amount]
_ROW = msgspec.json.Decoder(tuple[tuple[_Record, ...], _Amount, _Amount])


class Store:
    """Safe for many threads and processes. If the disk fails, runs go on and `trouble` says why."""

    def __init__(self, path: Path | None = None) -> None:
        folder = os.environ.get("SSMFAS_CACHE") or user_cache_path("ssmfas", appauthor=False)
        self.path = path or Path(folder) / FILE_NAME
        self.trouble = ""

    def get(self, keys: Iterable[str]) -> dict[str, Outcome]:
        """A damaged row counts as missing, so its trial runs again and replaces it."""
        wanted, found = list(keys), {}
        with self._database() as database:
            for start in range(0, len(wanted), _KEYS_PER_QUERY):
                some = wanted[start : start + _KEYS_PER_QUERY]
                marks = ",".join("?" * len(some))
                query = f"SELECT key, CAST(outcome AS BLOB) FROM runs WHERE key IN ({marks})"
                for key, data in database.execute(query, some):
                    if outcome := _outcome(data or b""):
                        found[key] = outcome
        return found

    def put(self, key: str, outcome: Outcome, expected: float) -> None:
        """Keep a run, with the seconds that it was `expected` to take."""
        with self._database() as database:
            row = (key, json.dumps(outcome.as_list()), outcome.seconds, expected)
            newest = database.execute("REPLACE INTO runs VALUES (?,?,?,?)", row).lastrowid
            database.execute("DELETE FROM runs WHERE rowid <= ?", [(newest or 0) - _MOST_ROWS])

    def slowness(self) -> float:
        """How many times longer than expected the latest runs took here."""
        sound = "seconds BETWEEN 0 AND 1e7 AND expected BETWEEN 0 AND 1e7"
        latest = f"SELECT seconds, expected FROM runs WHERE {sound} ORDER BY rowid DESC LIMIT 200"
        taken = expected = 0.0
        with self._database() as database:
            query = f"SELECT total(seconds), total(expected) FROM ({latest})"
            taken, expected = database.execute(query).fetchone()
        return (taken + 1) / (expected + 1)

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        try:
            database = self._open(self.path)
        except (OSError, sqlite3.Error) as error:
            self._note(error)
            database = self._open(None)
        try:
            with closing(database), database:
                yield database
        except sqlite3.Error as error:
            self._note(error)

    @staticmethod
    def _open(path: Path | None) -> sqlite3.Connection:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(path or ":memory:", timeout=30)
        try:
            database.execute(
                "CREATE TABLE IF NOT EXISTS runs "
                "(key TEXT PRIMARY KEY, outcome TEXT, seconds REAL, expected REAL)"
            )
        except sqlite3.Error:
            database.close()
            raise
        return database

    def _note(self, error: Exception) -> None:
        self.trouble = f"Runs cannot be kept in {self.path} ({error}), so they will not resume."


def _outcome(data: bytes) -> Outcome | None:
    try:
        records, built, seconds = _ROW.decode(data)
    except (msgspec.MsgspecError, UnicodeError):
        return None
    times = [t for t, _ in records]
    return Outcome(records, built, seconds) if times and times == sorted(times) else None

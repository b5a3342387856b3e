"""Three visitors who do the worst that the app and a link allow, until they are cancelled."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from itertools import cycle

from ssmfas import Params, read
from ssmfas.runs import MoveCity, Run, encode_link
from ssmfas.runs.run import MOST_CHANGES
from tests.light_client import LightClient

SIZES = (3000, 2000, 1400, 1000, 500)
MOVES_AT_ONCE = 100  # on 3,000 cities, just within the limit on an iteration's time
PATIENCE_SECONDS = 8


@dataclass
class WorstVisitors:
    url: str
    cities: dict[str, int] = field(default_factory=dict)
    """The largest map that the server let each have."""
    pauses: list[float] = field(default_factory=list)
    """Seconds from Pause to the end of the work."""

    async def attend(self) -> None:
        async with asyncio.TaskGroup() as group:
            for visit in (self._most_ants, self._most_edits, self._fastest):
                group.create_task(visit())

    async def _most_ants(self) -> None:
        """500 ants that look at every city. Pauses now and then, and goes on."""
        async with self._largest("ants", Params(ants=500, candidates=0)) as client:
            while True:
                async with asyncio.TaskGroup() as group:
                    step = group.create_task(client.ask("advance", count=1))
                    await asyncio.wait([step], timeout=PATIENCE_SECONDS)
                    pressed = time.monotonic()
                    await client.interrupt()
                self.pauses.append(time.monotonic() - pressed)

    async def _most_edits(self) -> None:
        """Opens a link with 5,000 moves of a city, closes the tab, and opens it again."""
        moves = [(1 + k // MOVES_AT_ONCE, MoveCity(0, (k % 2, 0))) for k in range(MOST_CHANGES)]
        while True:
            async with self._largest("edits", Params(), moves) as client:
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(client.play(interval=0), PATIENCE_SECONDS)

    async def _fastest(self) -> None:
        """Plays at the fastest speed with trails on, and keeps asking for a ghost."""
        async with self._largest("speed", Params()) as client:
            for nu in cycle([0.1, 0.9]):
                await client.move("ν", nu)
                for _ in range(10):
                    await client.ask("advance", count=80, onward=True, view={"trails": True})
                    await client.ask("effect")

    @contextlib.asynccontextmanager
    async def _largest(
        self, name: str, params: Params, moves: list[tuple[int, MoveCity]] | None = None
    ) -> AsyncIterator[LightClient]:
        for size in SIZES:
            client, run = LightClient(self.url), Run(read(f"random-{size}"), params, 1, moves or ())
            try:
                try:
                    await client.join(f"run={encode_link(run)}")
                except RuntimeError:  # the server has no memory for it
                    continue
                self.cities[name] = max(size, self.cities.get(name, 0))
                yield client
                return
            finally:
                await client.leave()
        raise RuntimeError("The server refused every map.")

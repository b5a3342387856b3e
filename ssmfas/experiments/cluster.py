"""Trials on a Dask cluster, where the `dask` extra is installed."""

import threading
from typing import Any

from ssmfas.errors import InputError
from ssmfas.experiments.attempt import run_whole
from ssmfas.experiments.extras import install_command
from ssmfas.experiments.job import Job
from ssmfas.experiments.trial import Site, Trial
from ssmfas.maps import Problem
from ssmfas.solver import SOLVER_VERSION

_CONNECT_SECONDS = 10


class Cluster:
    """Stands in for a Pool. Dask repeats a lost worker's runs, and the store stays with us."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            command = install_command("distributed")
            raise InputError(f"--scheduler needs Dask. Install it with: {command}") from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
        self.size = sum(self._client.nthreads().values())

    def start(self, job: Job) -> None:
        threading.Thread(target=self._run, args=(job,), name="cluster", daemon=True).start()

    def close(self) -> None:
        self._client.close()

    def _run(self, job: Job) -> None:
        from distributed import as_completed

        try:
            trials = self._submit(job)
            for future in as_completed(trials, loop=self._client.loop):
                if not job.running:
                    break
                job.finish(trials.pop(future), future.result())
        except InputError as error:
            job.fail(str(error))
        except BaseException as error:  # Dask's CancelledError is no Exception.
            job.fail(f"The cluster failed: {error!r}. The finished runs are kept.")

    def _submit(self, job: Job) -> dict[Any, Trial]:
        maps: dict[Site, Any] = {}
        trials = {}
        while trial := job.take():
            problem, method, seed = job.arguments(trial)
            if trial.site not in maps:
                # A task, because Dask can repeat a task; scattered data dies with its worker.
                maps[trial.site] = self._client.submit(_carried, _Parcel(problem), pure=False)
            arguments = (maps[trial.site], method, seed, SOLVER_VERSION, trial.plugins)
            trials[self._client.submit(run_whole, *arguments, key=f"run-{trial.key}")] = trial
        return trials


class _Parcel:
    """Hides a map from Dask, which would take a dataclass apart to look for futures."""

    def __init__(self, problem: Problem) -> None:
        self.content = problem.to_dict()


def _carried(parcel: _Parcel) -> Problem:
    return Problem.from_dict(parcel.content)

"""Where cases are solved: on this machine's threads, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol

from gridworth.errors import InputError


@dataclass(frozen=True)
class Job:
    key: int
    parameters: Any
    inputs: Mapping[str, bytes]
    """The fingerprint of each input, whose value is in the `shared` mapping of the run."""


class Executor(Protocol):
    def run(
        self, solve: Callable[..., Any], jobs: Sequence[Job], shared: Mapping[bytes, Any]
    ) -> Iterator[tuple[Job, Any]]:
        """Yield each job with `solve(job.parameters, inputs)` as it ends, holding few results at a time."""

    def close(self) -> None: ...


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    """HiGHS, NumPy and the Numba loops release the GIL, so threads use every core."""

    def __init__(self, count: int | None = None) -> None:
        self.count = count or available_cores()
        self._pool = ThreadPoolExecutor(self.count, thread_name_prefix="case")

    def run(
        self, solve: Callable[..., Any], jobs: Sequence[Job], shared: Mapping[bytes, Any]
    ) -> Iterator[tuple[Job, Any]]:
        waiting = iter(jobs)
        running: dict[Future[Any], Job] = {}
        while True:
            for job in islice(waiting, 3 * self.count - len(running)):
                inputs = {name: shared[digest] for name, digest in job.inputs.items()}
                running[self._pool.submit(solve, job.parameters, inputs)] = job
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)


class _Sealed:
    """Keeps Dask from searching a value for tasks, or taking its dataclasses apart."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _unseal(sealed: _Sealed) -> Any:
    return sealed.value


def _solve_sealed(call: _Sealed, *inputs: Any) -> Any:
    solve, parameters, names = call.value
    return solve(parameters, dict(zip(names, inputs, strict=True)))


class DaskCluster:
    """Each input is a task of its own, so a worker fetches it once, and it survives a lost worker."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask. Install Gridworth with its `dask` extra.") from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address} ({error}). Check the address."
            ) from None

    def run(
        self, solve: Callable[..., Any], jobs: Sequence[Job], shared: Mapping[bytes, Any]
    ) -> Iterator[tuple[Job, Any]]:
        from distributed import as_completed

        sent: dict[bytes, Any] = {}
        waiting, running = iter(jobs), {}
        finished = as_completed(loop=self._client.loop)

        def submit(job: Job) -> None:
            for digest in set(job.inputs.values()) - sent.keys():
                sent[digest] = self._client.submit(
                    _unseal, _Sealed(shared[digest]), key=f"input-{digest.hex()}"
                )
            call = _Sealed((solve, job.parameters, list(job.inputs)))
            inputs = [sent[digest] for digest in job.inputs.values()]
            future = self._client.submit(_solve_sealed, call, *inputs, key=f"case-{job.key:016x}")
            running[future.key] = job
            finished.add(future)

        for job in islice(waiting, 4 * max(sum(self._client.nthreads().values()), 2)):
            submit(job)
        for future in finished:
            yield running.pop(future.key), future.result()
            for job in islice(waiting, 1):
                submit(job)

    def close(self) -> None:
        self._client.close()

"""Where a batch's searches run: on this computer's cores, or on a Dask cluster."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event
from typing import Any

from solver import core_count
from stowroute.common.errors import InputError

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
_NEXT_WORKER_SECONDS = 30  # for one that has died to be started again


@dataclass(frozen=True, kw_only=True)
class Workers:
    executor: Executor
    slots: int  # searches that run side by side
    threads: int  # for each of them
    stop: Event | None  # ends running searches; a cluster's cannot be reached, and are abandoned
    require_alive: Callable[[], None] = lambda: None  # raises once nobody is left to do the searches


@contextmanager
def local(searches: int, threads: int | None) -> Iterator[Workers]:
    """Searches side by side, which scales better than one search on many threads.

    They are threads of this process: the solver's compiled code runs without the interpreter's lock.
    """
    cores = threads or core_count()
    slots, stop = min(searches, cores), Event()
    with ThreadPoolExecutor(slots) as executor:
        try:
            yield Workers(executor=executor, slots=slots, threads=cores // slots, stop=stop)
        finally:
            stop.set()


@contextmanager
def cluster(address: str, threads: int | None, say: Callable[[str], None]) -> Iterator[Workers]:
    """A search for each of the workers' threads. Dask runs a lost worker's searches again elsewhere."""
    try:
        from distributed import Client, KilledWorker
        from distributed.exceptions import WorkerStartTimeoutError
    except ImportError as error:
        raise InputError(
            '--scheduler needs Dask. In the Stowroute folder, run: pip install ".[cluster]"'
        ) from error
    # It logs tracebacks for what is explained below.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    say("Connecting to the cluster")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error

    def require_alive() -> None:
        if not client.nthreads():
            client.wait_for_workers(1, timeout=_NEXT_WORKER_SECONDS)

    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
            _require_stowroute(client, address)
            slots = max(1, sum(client.nthreads().values()))
            yield Workers(
                executor=client.get_executor(pure=False),
                slots=slots,
                threads=threads or 1,
                stop=None,
                require_alive=require_alive,
            )
        except WorkerStartTimeoutError as error:
            raise InputError(f"The Dask scheduler at {address} has no workers left. Start some.") from error
        except (KilledWorker, OSError, CancelledError, ImportError) as error:
            raise InputError(
                f"The cluster at {address} could not finish the batch. Check that it is running, and that "
                f"the scheduler and every worker have this version of Stowroute. ({error!r})"
            ) from error


def _require_stowroute(client: Any, address: str) -> None:
    """The scheduler unpacks each task before it hands it on."""

    def is_installed() -> bool:  # a local function travels by value, and so runs without this package
        import importlib.util

        return importlib.util.find_spec("stowroute") is not None

    lacking = [] if client.run_on_scheduler(is_installed) else [f"the scheduler at {address}"]
    lacking += [
        f"the worker at {worker}" for worker, has_it in client.run(is_installed).items() if not has_it
    ]
    if lacking:
        raise InputError(
            f"Stowroute is not installed for {', '.join(lacking)}. Install this version there too."
        )

"""Where a batch's searches run: on this computer's cores, or on a Dask cluster."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event

from solver import core_count
from stowroute.common.errors import InputError

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60


@dataclass(frozen=True, kw_only=True)
class Workers:
    executor: Executor
    slots: int  # searches that run side by side
    threads: int  # for each of them
    stop: Event | None  # ends running searches; a cluster's cannot be reached, and are abandoned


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
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
            slots = max(1, sum(client.nthreads().values()))
            yield Workers(
                executor=client.get_executor(pure=False), slots=slots, threads=threads or 1, stop=None
            )
        except WorkerStartTimeoutError as error:
            raise InputError(f"The Dask scheduler at {address} has no workers.") from error
        except (KilledWorker, OSError, CancelledError) as error:
            raise InputError(
                f"The cluster at {address} could not finish the batch. Check that it is running, and that "
                f"every worker has this version of Stowroute. ({error!r})"
            ) from error

"""The process that does the jobs: pickled orders on its standard input, answers on its standard output."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import IO, Any

from solver.for_app import ROUTES, prepare_part
from stowroute.common.errors import InputError

_SECONDS_TO_TIDY_UP = 3


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the server, and that ends this process
    orders, answers = _private_pipes()
    tasks: SimpleQueue[bytes | None] = SimpleQueue()
    stop, sending = threading.Event(), threading.Lock()

    def answer(kind: str, content: Any = None) -> None:
        message = pickle.dumps((kind, content))
        with sending, suppress(OSError):
            answers.write(message)
            answers.flush()

    threading.Thread(target=_listen, args=(orders, tasks, stop), daemon=True).start()
    is_ready = False
    while True:
        is_ready = is_ready or _prepare(answer, lambda: not tasks.empty())
        if not (task := tasks.get()):
            return
        _perform(task, answer, stop)


def _prepare(answer: Callable[[str, Any], None], has_a_task: Callable[[], bool]) -> bool:
    """A task that comes meanwhile waits for the compiler by itself."""
    if is_ready := prepare_part(ROUTES, partial(answer, "preparing"), has_a_task):
        answer("ready", None)
    return is_ready


def _perform(task: bytes, answer: Callable[[str, Any], None], stop: threading.Event) -> None:
    try:
        answer("done", pickle.loads(task)(lambda report: answer("report", report), stop.is_set))
    except (InputError, ValueError) as error:
        answer("failed", str(error))
    except Exception as error:
        traceback.print_exc()
        answer("failed", f"The solver met an unexpected error ({type(error).__name__}: {error}).")


def _listen(orders: IO[bytes], tasks: SimpleQueue[bytes | None], stop: threading.Event) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            kind, content = pickle.load(orders)
            if kind == "stop":
                stop.set()
            else:
                stop.clear()
                tasks.put(content)
    # The server is gone, and nobody is left to take a result.
    stop.set()
    tasks.put(None)
    time.sleep(_SECONDS_TO_TIDY_UP)
    os._exit(0)


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes out of reach of libraries that print, and of child processes."""
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    return orders, answers

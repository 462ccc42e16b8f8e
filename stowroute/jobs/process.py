"""The server's end of the worker process."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from solver import Progress


class WorkerProcess:
    """A plain subprocess: `multiprocessing` would run the Streamlit page again as its main module."""

    def __init__(self) -> None:
        self.ready = False  # it has loaded the compiled solver
        self.preparing: Progress | None = None  # how far it is with compiling
        self._answers: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        import_path = (entry or str(Path.cwd()) for entry in sys.path)  # the same code as this process runs
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", "from stowroute.jobs.worker import main; main()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(import_path)},
        )
        threading.Thread(target=self._read, name="worker answers", daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, kind: str, content: bytes | None = None) -> None:
        assert self._process.stdin is not None
        with suppress(OSError):  # a dead worker announces itself through `receive`
            pickle.dump((kind, content), self._process.stdin)
            self._process.stdin.flush()

    def receive(self, seconds: float) -> tuple[str, Any]:
        """The next answer: ready, report, done, failed or died; or silence, if none comes in time."""
        try:
            return self._answers.get(timeout=seconds)
        except Empty:
            return "silence", None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as pipe, suppress(Exception):  # a message cut short can raise anything
            while True:
                kind, content = pickle.load(pipe)
                if kind == "preparing":
                    self.preparing = content
                else:
                    self.ready |= kind == "ready"
                    self._answers.put((kind, content))
        self.kill()
        self._answers.put(("died", None))

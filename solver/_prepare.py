"""Compile the kernels, or load them from disk, before any clock starts."""

from __future__ import annotations

import threading
from collections.abc import Callable

from solver.plan import Progress

_COMPILING = "Preparing the solver for this computer. This happens once and takes about a minute."

_lock = threading.Lock()
_ready = threading.Event()


def prepare(on_progress: Callable[[Progress], None] | None = None) -> None:
    """Make the solver ready in this process. `solve` does so itself, outside its time limit."""
    with _lock:
        if _ready.is_set():
            return
        from solver.compiled import jit
        from solver.routing.rehearsal import rehearse

        if on_progress is not None and not jit.is_cached():
            on_progress(Progress(message=_COMPILING, elapsed=0.0, plan=None))
        rehearse()
        jit.mark_cached()
        _ready.set()

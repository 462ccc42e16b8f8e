"""Compile the kernels, or load them from disk, before any clock starts."""

from __future__ import annotations

import threading
from collections.abc import Callable

from solver.plan import Progress

ROUTES, ROUTING_METHODS, FEWEST_TRUCKS, ARRANGING = "routes", "routing-methods", "fewest-trucks", "arranging"

_COMPILING = "Preparing the solver for this computer. This happens once and takes up to a minute."

_lock = threading.Lock()
_ready: set[str] = set()


def prepare(on_progress: Callable[[Progress], None] | None = None, *, everything: bool = False) -> None:
    """Make `solve` ready in this process; with `everything`, also its other methods and `load`.

    Each does so itself when first used, outside its time limit.
    """
    for part in (ROUTES, ARRANGING, ROUTING_METHODS, FEWEST_TRUCKS) if everything else (ROUTES, ARRANGING):
        prepare_part(part, on_progress)


def prepare_part(part: str, on_progress: Callable[[Progress], None] | None) -> None:
    with _lock:
        if part in _ready:
            return
        from solver.api import rehearsals
        from solver.compiled import jit

        if on_progress is not None and not jit.is_cached(part):
            on_progress(Progress(message=_COMPILING, elapsed=0.0, plan=None))
        {
            ROUTES: rehearsals.rehearse_routes,
            ROUTING_METHODS: rehearsals.rehearse_routing_methods,
            FEWEST_TRUCKS: rehearsals.rehearse_fewest_trucks,
            ARRANGING: rehearsals.rehearse_arranging,
        }[part]()
        jit.mark_cached(part)
        _ready.add(part)

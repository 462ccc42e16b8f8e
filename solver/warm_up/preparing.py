"""Compile the kernels, or load them from disk, before any clock starts."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from solver.compiled.portable import IS_COMPILED
from solver.plan import Progress
from solver.runtime.garbage import without_collection
from solver.runtime.threads import core_count

ROUTES, ROUTING_METHODS, FEWEST_TRUCKS, ARRANGING = "routes", "routing-methods", "fewest-trucks", "arranging"

_COMPILING = "Preparing the solver for this computer, which happens once: step {} of {}"
_HELPER = "import gc; gc.disable(); from solver.warm_up import sample_calls; {}"
_PACKER, _BEAM = "sample_calls.warm_up_packing()", "sample_calls.warm_up_beam()"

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
        from solver.compiled import jit
        from solver.warm_up import sample_calls

        if not IS_COMPILED:
            return
        call_entries = {
            ROUTES: sample_calls.warm_up_routes,
            ROUTING_METHODS: sample_calls.warm_up_routing_methods,
            FEWEST_TRUCKS: sample_calls.warm_up_fewest_trucks,
            ARRANGING: sample_calls.warm_up_arranging,
        }[part]
        if jit.is_cached(part) or (part == ARRANGING and ROUTES in _ready):  # it came with the packer
            call_entries()
        else:
            early = sample_calls.searches_to_compile() if part == ROUTES else []

            def say(step: int) -> None:
                if on_progress is not None:
                    on_progress(
                        Progress(message=_COMPILING.format(step, len(early) + 1), elapsed=0.0, plan=None)
                    )

            with without_collection(), _packer_compiled_meanwhile(bool(early)):
                for step, compile_search in enumerate(early, 1):
                    say(step)
                    compile_search()
                say(len(early) + 1)
            with without_collection():
                call_entries()
        jit.mark_cached(part)
        _ready.add(part)


@contextmanager
def _packer_compiled_meanwhile(is_wanted: bool) -> Iterator[None]:
    """By other processes, since Numba compiles on one core.

    What they fail to leave on disk is compiled here.
    """
    helpers = []
    if is_wanted and core_count() > 1 and not getattr(sys, "frozen", False):
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(path or os.curdir for path in sys.path)}
        silent = subprocess.DEVNULL
        for calls in (_PACKER, _BEAM) if core_count() > 2 else (f"{_PACKER}; {_BEAM}",):
            command = [sys.executable, "-P", "-c", _HELPER.format(calls)]
            with suppress(OSError):
                helpers.append(
                    subprocess.Popen(command, env=environment, stdin=silent, stdout=silent, stderr=silent)
                )
    try:
        yield
        for helper in helpers:
            helper.wait()
    finally:
        for helper in helpers:
            helper.kill()
            helper.wait()

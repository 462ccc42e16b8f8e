"""A first plan while the compiler works: the same solver, run as plain Python in another process."""

from __future__ import annotations

import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from solver.plan import Plan, Progress
from solver.warm_up.preparing import ROUTES, prepare_part
from solver.warm_up.processes import start_helper


def plan_while_compiling(
    solve: Callable[..., Plan],
    on_progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool],
) -> Plan | None:
    """Until the solver is ready or it is told to stop. `solve` is pickled, and takes a `should_stop`."""
    uncompiled = _UncompiledSolve(solve)

    def report(progress: Progress) -> None:
        if on_progress is not None:
            plan = uncompiled.plan
            on_progress(replace(progress, plan=plan if plan and plan.trucks else None))

    try:
        if not prepare_part(ROUTES, report, should_stop):
            uncompiled.finish()
        return uncompiled.plan
    finally:
        uncompiled.kill()


class _UncompiledSolve:
    def __init__(self, solve: Callable[..., Plan]) -> None:
        self.plan: Plan | None = None
        self._helper = start_helper(__name__, NUMBA_DISABLE_JIT="1")
        self._sent = threading.Event()
        self._thread = threading.Thread(target=self._talk, args=(solve,), name="first plan", daemon=True)
        self._thread.start()

    def finish(self) -> None:
        """The end of its input tells it to stop."""
        self._sent.wait()
        if self._helper and self._helper.stdin:
            with suppress(OSError):
                self._helper.stdin.close()
        self._thread.join()

    def kill(self) -> None:
        if self._helper:
            self._helper.kill()
            self._thread.join()
            with suppress(OSError), self._helper:
                pass

    def _talk(self, solve: Callable[..., Plan]) -> None:
        with suppress(Exception):  # the compiled solver will meet the same fault, and say what it is
            assert self._helper and self._helper.stdin and self._helper.stdout
            pickle.dump(solve, self._helper.stdin)
            self._helper.stdin.flush()
            self._sent.set()
            self.plan = pickle.load(self._helper.stdout)
        self._sent.set()


class _PlainPickler(pickle.Pickler):
    """Uncompiled kernels return NumPy's numbers where compiled ones return Python's."""

    def reducer_override(self, value: Any) -> Any:
        return (type(value.item()), (value.item(),)) if isinstance(value, np.generic) else NotImplemented


def main() -> None:
    solve, answers, stop = pickle.load(sys.stdin.buffer), os.fdopen(os.dup(1), "wb"), threading.Event()
    os.dup2(2, 1)  # out of reach of libraries that print

    def listen() -> None:
        os.read(0, 1)
        stop.set()

    threading.Thread(target=listen, daemon=True).start()
    _PlainPickler(answers).dump(replace(solve(stop.is_set), history=()))
    answers.flush()
    os._exit(0)

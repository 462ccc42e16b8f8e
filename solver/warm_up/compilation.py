"""Compile in other processes: Numba uses one core, and this process stays free to report and to stop."""

from __future__ import annotations

import gc
import os
import sys
import threading
from collections import Counter, deque
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from solver.plan import Progress
from solver.runtime.threads import core_count
from solver.warm_up.processes import start_helper

_KERNEL_DONE, _STEP_DONE = b"\1", b"\2"
_NICENESS = 8  # a first plan, and the app that shows it, come first
_NEARLY = 0.97  # of a step that has more kernels than was thought


class Step(NamedTuple):
    call: str  # a function of `sample_calls`
    what: str
    kernels: int  # about; only the progress bar depends on it


class Compilation:
    """Runs in the background, the first steps first. What it fails to leave on disk is simply not there."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps, self._waiting = steps, deque(steps)
        self._kernels_done: Counter[Step] = Counter()
        self._done: set[Step] = set()
        self._threads = [
            threading.Thread(target=self._keep_a_helper_busy, name="compilation", daemon=True)
            for _ in range(min(core_count(), len(steps)))
        ]
        for thread in self._threads:
            thread.start()

    def ends_within(self, seconds: float) -> bool:
        if running := [thread for thread in self._threads if thread.is_alive()]:
            running[0].join(seconds)
        return not any(thread.is_alive() for thread in running)

    @property
    def progress(self) -> Progress:
        left = [step for step in self._steps if step not in self._done]
        to_do = sum(step.kernels - min(self._kernels_done[step], _NEARLY * step.kernels) for step in left)
        share = 1 - to_do / sum(step.kernels for step in self._steps)
        what = (left or self._steps[-1:])[0].what
        message = f"Preparing {what} for this computer, which happens once"
        return Progress(message=message, elapsed=0.0, plan=None, share=share)

    def _keep_a_helper_busy(self) -> None:
        if (helper := start_helper(__name__)) is None:
            return
        with suppress(OSError, IndexError), helper:  # it has died, or no step is waiting
            assert helper.stdin and helper.stdout
            while True:
                step = self._waiting.popleft()
                helper.stdin.write(f"{step.call}\n".encode())
                helper.stdin.flush()
                while (answer := helper.stdout.read(1)) != _STEP_DONE:
                    if not answer:
                        return
                    self._kernels_done[step] += answer == _KERNEL_DONE
                self._done.add(step)


def main() -> None:
    """The helper. Once nobody listens, its next word ends it."""
    gc.disable()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    from numba.core import event

    from solver.warm_up import sample_calls

    class Counting(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            pass

        def on_end(self, _: Any) -> None:
            _say(_KERNEL_DONE)

    event.register("numba:compile", Counting())
    for call in sys.stdin:
        getattr(sample_calls, call.strip())()
        _say(_STEP_DONE)
    os._exit(0)  # tidying up would take a second


def _say(word: bytes) -> None:
    try:
        os.write(1, word)
    except OSError:
        os._exit(0)

"""What every search has in common: threads watched from the caller's, an alarm, and progress reports."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, Executor, wait
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from solver.common.arrays import Ints
from solver.plan import Plan, Progress, Trip
from solver.runtime.budget import Budget

GRACE_SECONDS = 0.4  # past the limit, for a first plan that is nearly there
_POLL_SECONDS = 0.05
_REPORT_SECONDS = 0.25
_REPORT_SHARE = 0.05  # of the time, at most, goes to writing out and checking plans for reports
_INCOMPLETE_REPORT_SHARE = 0.2
_HISTORY_POINTS = 200


@dataclass(frozen=True)
class Watcher:
    """`report` gets the plan so far, unchecked, as a function: writing it out takes time."""

    should_stop: Callable[[], bool] = lambda: False
    report: Callable[[object, Callable[[], Plan]], None] = lambda version, plan: None
    on_routes: Callable[[tuple[Trip, ...]], None] | None = None


class Reporter:
    """Passes progress on at a steady pace, with a new plan only as often as there is time to check one."""

    def __init__(
        self, on_progress: Callable[[Progress], None], finish: Callable[[Plan], Plan], budget: Budget
    ) -> None:
        self._on_progress, self._finish, self._budget = on_progress, finish, budget
        self._plan: Plan | None = None
        self._version: object = None
        self._next_report = self._next_plan = 0.0

    def __call__(self, version: object, current_plan: Callable[[], Plan]) -> None:
        now = time.monotonic()
        if now < self._next_report:
            return
        if version is not self._version and now >= self._next_plan:
            self._plan, self._version = self._finish(current_plan()), version
            share = _INCOMPLETE_REPORT_SHARE if self._plan.unserved else _REPORT_SHARE
            self._next_plan = now + (time.monotonic() - now) / share
        self._next_report = now + _REPORT_SECONDS
        message = (
            "Fitting in more orders" if self._plan and self._plan.unserved else "Looking for a better plan"
        )
        self._on_progress(
            Progress(message=message, elapsed=self._budget.elapsed, plan=self._plan, share=self._budget.share)
        )


def core_count() -> int:
    """How many cores this process may use, and so how many threads a search takes by default."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_seeds(seed: int, threads: int | None) -> list[np.random.SeedSequence]:
    if threads is not None and threads < 1:
        raise ValueError(f"The number of threads must be 1 or more, not {threads}.")
    return np.random.SeedSequence(seed % 2**64).spawn(threads or core_count())


@contextmanager
def halting(budget: Budget, halt: Ints, grace: float = GRACE_SECONDS) -> Iterator[None]:
    """Raise the flag `halt` when time is up, whatever the calling thread is busy with."""
    seconds = min(budget.end + grace - time.monotonic(), threading.TIMEOUT_MAX)
    alarm = threading.Timer(seconds, halt.fill, [1])
    alarm.daemon = True
    alarm.start()
    try:
        yield
    finally:
        alarm.cancel()


def run_all(threads: Executor, tasks: Iterable[Callable[[], None]], poll: Callable[[], None]) -> None:
    """Until all are done, calling `poll` every few hundredths of a second."""
    running = {threads.submit(task) for task in tasks}
    while running:
        done, running = wait(running, _POLL_SECONDS, FIRST_EXCEPTION)
        for task in done:
            task.result()
        poll()


def thinned(history: Sequence[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Every few points, counted from the last."""
    step = 1 + len(history) // _HISTORY_POINTS
    return tuple(reversed(history[::-step]))

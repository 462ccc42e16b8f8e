from __future__ import annotations

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any


class Status(Enum):
    WAITING = auto()  # for the jobs ahead of it
    PREPARING = auto()  # for the solver to be loaded, or compiled the first time
    RUNNING = auto()
    DONE = auto()
    CANCELLED = auto()  # stopped before it began
    FAILED = auto()


@dataclass(kw_only=True, eq=False)
class Job:
    """A call of `task(report, should_stop)` in the worker process.

    The task, what it passes to `report` and what it returns are pickled; give it its arguments with
    `functools.partial`. The two callbacks run in the queue's thread, where Streamlit is not available.
    """

    key: str  # by which a page finds the job again
    title: str
    task: Callable[[Callable[[Any], None], Callable[[], bool]], Any]
    on_report: Callable[[Any], None] = lambda report: None
    on_end: Callable[[Job], None] = lambda job: None  # however it ended
    starts_uncompiled: bool = False  # it has something to show while the solver is being compiled

    status: Status = Status.WAITING
    latest: Any = None  # the last thing reported
    result: Any = None
    error: str = ""  # in plain words, if it failed
    stopped_at: float | None = None
    ended: threading.Event = field(default_factory=threading.Event)  # set once `on_end` has run

    def stop(self) -> None:
        """Ask the task to return what it has."""
        self.stopped_at = self.stopped_at or time.monotonic()

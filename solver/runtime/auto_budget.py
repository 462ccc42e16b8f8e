"""A search that goes on while its plan improves: in rounds, each as long as all before it together.

Rounds are measured in work, so a busy computer only takes longer. A second here is a thread's work in one
second of an ordinary processor.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

from solver.runtime.budget import Budget

AUTO: Final = "auto"
CEILING_SECONDS = 300.0  # on the clock, whatever work has been done

_WORK_PER_SECOND = 1e6
_MOST_SECONDS = 80.0  # of work, in all rounds
_USUAL_SECONDS, _FEW_ORDERS = 10.0, 10
_SMALL_DAY_PER_ORDER, _LARGE_DAY_PER_ORDER = 0.4, 0.02  # seconds
_LONGEST_STEP = 15.0  # on the clock: steps count their own work, but SCIP's cannot be told to stop
_LEAST_GAIN = 0.003  # of the cost, in one round


def least_seconds(order_count: int) -> float:
    """Of the first two rounds, which always run unless the day is exhausted."""
    small, large = _SMALL_DAY_PER_ORDER * max(order_count, _FEW_ORDERS), _LARGE_DAY_PER_ORDER * order_count
    return min(max(min(small, _USUAL_SECONDS), large), _MOST_SECONDS)


@dataclass
class AutoBudget(Budget):
    """With `seconds` below the ceiling, all rounds are shorter in proportion."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._work_done: Callable[[], float] = lambda: 0.0
        self._round_seconds, self._seconds_before, self._work_before = _USUAL_SECONDS / 2, 0.0, 0.0
        self._rounds_done = 0

    def watch(self, order_count: int, work_done: Callable[[], float]) -> None:
        self._round_seconds = least_seconds(order_count) / 2 * self.seconds / CEILING_SECONDS
        self._work_done = work_done

    @property
    def is_timed(self) -> bool:
        return False

    @property
    def planned_seconds(self) -> float:
        return self._round_seconds

    @property
    def share(self) -> float:
        """Each round takes half of what is left."""
        return 1 - (1 - min(self._round_progress(), 1) / 2) / 2.0**self._rounds_done

    def progress(self, iterations_done: int) -> float:
        return max(self._round_progress(), math.floor(super().progress(iterations_done)))

    def deadline(self, share: float, longest: float) -> float:
        return min(self.end, time.monotonic() + _LONGEST_STEP)

    def _round_progress(self) -> float:
        return (self._work_done() - self._work_before) / (self._round_seconds * _WORK_PER_SECOND)

    def goes_on_after(self, gain: float) -> bool:
        spent = self._seconds_before + self._round_seconds
        left = _MOST_SECONDS * self.seconds / CEILING_SECONDS - spent
        if gain < _LEAST_GAIN or left < spent / 2 or super().progress(0) >= 1:
            return False
        self._seconds_before, self._round_seconds, self._work_before = (
            spent,
            min(spent, left),
            self._work_done(),
        )
        self._rounds_done += 1
        return True

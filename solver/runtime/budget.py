"""How long a search may run, and how far along it is."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from solver.model import Problem

SLICE_WORK = 20_000.0  # what a kernel does between two looks at the clock, in the packer's units

_SECONDS_PER_BOX, _WEIGHED_SECONDS_PER_BOX = 3e-5, 6e-5  # to write out and check the plan
_SECONDS_PER_STOP_IN_TRAFFIC = 4e-4  # for its timetable, and as much again for its rests
_ITERATIONS_PER_SECOND = 30_000  # a typical rate, to plan a search that is limited by iterations


@dataclass
class Budget:
    """With `iterations`, no decision but the last depends on the clock, so a seeded search repeats itself."""

    seconds: float
    iterations: int | None = None
    started: float = field(default_factory=time.monotonic)
    reserve: float = 0.0  # seconds kept back for writing out and checking the plan
    arranging: float = 0.0  # and for arranging its loads
    is_rough: bool = False  # only for a first plan, by the cheapest means
    seeks_bound: bool = True

    def __post_init__(self) -> None:
        if isinstance(self.seconds, str) or not 0 < self.seconds < math.inf:
            raise ValueError(f"The time limit must be a number of seconds above zero, not {self.seconds}.")
        if self.iterations is not None and self.iterations < 0:
            raise ValueError(f"The iteration limit must be 0 or more, not {self.iterations}.")

    def start_again(self) -> None:
        self.started = time.monotonic()

    def reserve_for(self, problem: Problem) -> None:
        each = (
            _WEIGHED_SECONDS_PER_BOX if problem.rules.bearing or problem.rules.stability else _SECONDS_PER_BOX
        )
        items = (item for customer in problem.customers for item in customer.items)
        boxes = sum(item.quantity if item.is_measured and problem.places_boxes else 1 for item in items)
        has_rests = any(vehicle.hours_rule or vehicle.all_breaks for vehicle in problem.fleet)
        timing = _SECONDS_PER_STOP_IN_TRAFFIC * (1 + has_rests) if problem.travel.traffic else 0.0
        self.reserve = min(self.seconds / 2, each * boxes + timing * len(problem.customers))

    def watch(self, order_count: int, work_done: Callable[[], float]) -> None:
        """For a budget that counts work: the size of the day, and each thread's mean work so far."""

    def goes_on_after(self, gain: float) -> bool:
        """Start another round, if the one that ended lowered the cost by a share that is worth it."""
        return False

    @property
    def is_timed(self) -> bool:
        """May the clock decide how long a step takes?"""
        return self.iterations is None

    @property
    def share(self) -> float | None:
        """How far along it is, where the clock does not tell."""
        return None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def end(self) -> float:
        return self.started + self.seconds - self.reserve - self.arranging

    @property
    def planned_seconds(self) -> float:
        return self.seconds if self.iterations is None else self.iterations / _ITERATIONS_PER_SECOND

    def progress(self, iterations_done: int) -> float:
        """From 0 to 1."""
        if self.is_rough or time.monotonic() >= self.end:
            return 1.0
        if self.iterations is None:
            return self.elapsed / (self.end - self.started)
        return iterations_done / self.iterations if self.iterations else 1.0

    def next_iterations(self, iterations_done: int) -> int:
        """How many may run before the search must look at its progress again."""
        if self.iterations is None:
            return 2**62
        return min(self.iterations - iterations_done, 1 + self.iterations // 100)

    def deadline(self, share: float, longest: float) -> float:
        """When a step must end that may take `share` of the time, and at most `longest` seconds."""
        allowed = min(share * self.seconds, longest) if self.is_timed else math.inf
        return min(self.end, time.monotonic() + allowed)

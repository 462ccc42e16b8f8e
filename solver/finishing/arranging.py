"""The last step of a solve under the rules of a real dock: rearrange each load as a good loader would."""

from __future__ import annotations

import threading
import time
from collections.abc import Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from solver.compiled.random_draws import seed_thread
from solver.model import Problem
from solver.packing.packer import Packer
from solver.plan import Box, Plan, Truck
from solver.runtime.budget import Budget
from solver.runtime.threads import halting
from solver.trips import cargo_of

_SHARE = 0.15  # of the time limit, at most
_SECONDS_PER_BOX = 0.005
_MOST_SECONDS = 5.0
_WORK_PER_SECOND = 1e6
_WORK_PER_BOX = 1000  # where iterations are counted, and the clock must decide nothing

_Load = tuple[str, tuple[str, ...], tuple[Box, ...]]  # the type of truck, its stops and its boxes


def wants_arranging(problem: Problem) -> bool:
    """A benchmark has no sizes by which to judge a gap, and boxes that may hover are never loaded."""
    rules = problem.rules
    is_real = (rules.support or rules.stability) and not problem.unitless
    return is_real and (rules.bearing or rules.stability or rules.axles or rules.balance)


def arranging_seconds(problem: Problem, time_limit: float) -> float:
    boxes = sum(customer.box_count for customer in problem.customers)
    return (
        min(_SHARE * time_limit, _SECONDS_PER_BOX * boxes, _MOST_SECONDS) if wants_arranging(problem) else 0.0
    )


def arranged(problem: Problem, plan: Plan, budget: Budget, threads: int, known: Iterable[Truck] = ()) -> Plan:
    """Loads among the `known` stay as they are: their sheets may be at the dock already."""
    loads = {_load_of(truck): truck for truck in plan.trucks}
    for truck in known:
        loads.pop(_load_of(truck), None)
    if not loads or not budget.arranging:
        return plan
    better = _Arranger(problem, loads.values(), budget, threads).run()
    trucks = (replace(truck, boxes=better.get(_load_of(truck), truck.boxes)) for truck in plan.trucks)
    return replace(plan, trucks=tuple(trucks))


def _load_of(truck: Truck) -> _Load:
    return truck.vehicle, truck.customers, truck.boxes


class _Arranger:
    """The small loads go first, and leave the time that they do not need to the others."""

    def __init__(self, problem: Problem, trucks: Collection[Truck], budget: Budget, threads: int) -> None:
        self._problem, self._threads, self._is_timed = problem, threads, budget.iterations is None
        self._time = Budget(budget.arranging if self._is_timed else budget.seconds)
        self._waiting = sorted(trucks, key=lambda truck: -len(truck.boxes))
        self._boxes_left = sum(len(truck.boxes) for truck in trucks)
        self._halt, self._lock = np.zeros(1, np.int64), threading.Lock()
        self._better: dict[_Load, tuple[Box, ...]] = {}

    def run(self) -> dict[_Load, tuple[Box, ...]]:
        with (
            halting(self._time, self._halt, grace=0.0),
            ThreadPoolExecutor(self._threads, "arranger") as pool,
        ):
            for task in [pool.submit(self._work) for _ in range(min(self._threads, len(self._waiting)))]:
                task.result()
        return self._better

    def _work(self) -> None:
        problem = self._problem
        packer = Packer(problem.rules, self._halt, routed=problem.routed)
        while not self._halt[0] and (task := self._next()):
            truck, work = task
            seed_thread(len(truck.boxes))
            vehicle, cargo = problem.vehicles_by_name[truck.vehicle], cargo_of(problem, truck)
            self._better[_load_of(truck)] = packer.arranged(vehicle, cargo, truck.boxes, work)

    def _next(self) -> tuple[Truck, float] | None:
        with self._lock:
            if not self._waiting:
                return None
            truck = self._waiting.pop()
            share = min(1.0, self._threads * len(truck.boxes) / self._boxes_left)
            self._boxes_left -= len(truck.boxes)
        if not self._is_timed:
            return truck, _WORK_PER_BOX * len(truck.boxes)
        return truck, share * (self._time.end - time.monotonic()) * _WORK_PER_SECOND

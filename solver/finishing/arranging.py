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
from solver.packing.final_load import may_be_slender, rearranged
from solver.packing.packer import Packer
from solver.plan import Load, Plan, Trip, load_of
from solver.runtime.budget import Budget
from solver.runtime.threads import halting
from solver.trips import with_boxes

_SHARE = 0.15  # of the time limit, at most
_LEAST_KEPT = 0.4  # of that, after a search that ran late
_SECONDS_PER_BOX = 0.005
_MOST_SECONDS = 5.0
_WORK_PER_SECOND = 1e6
_WORK_PER_BOX = 1000  # where iterations are counted, and the clock must decide nothing

_Key = tuple[str, tuple[str, ...], Load]  # the type of truck, its stops and its boxes


def wants_arranging(problem: Problem) -> bool:
    rules = problem.rules
    return _is_real(problem) and (rules.bearing or rules.stability or rules.axles or rules.balance)


def _is_real(problem: Problem) -> bool:
    """A benchmark has no sizes by which to judge a gap, and boxes that may hover are never loaded."""
    return (
        (problem.rules.support or problem.rules.stability) and not problem.unitless and problem.places_boxes
    )


def arranging_seconds(problem: Problem, time_limit: float) -> float:
    """Without a rule about weight, only slender boxes are seen to."""
    items = (
        [item for c in problem.customers for item in c.items if item.is_measured] if _is_real(problem) else []
    )
    items = items if wants_arranging(problem) else list(filter(may_be_slender, items))
    return min(_SHARE * time_limit, _SECONDS_PER_BOX * sum(item.quantity for item in items), _MOST_SECONDS)


def arranged(problem: Problem, plan: Plan, budget: Budget, threads: int, known: Iterable[Trip] = ()) -> Plan:
    """A truck whose boxes stand where one of the `known` has them stays so: it may be loaded already."""
    at_the_dock = {(t.vehicle, box.customer, box.item, box.x, box.y) for t in known for box in t.all_boxes}
    loads = {
        _key_of(t): t
        for t in plan.trucks
        if any((t.vehicle, b.customer, b.item, b.x, b.y) not in at_the_dock for b in t.boxes or t.collected)
    }
    if not loads or not budget.arranging:
        return plan
    better = _Arranger(problem, loads.values(), budget, threads).run()
    pairs = ((truck, better.get(_key_of(truck), truck)) for truck in plan.trucks)
    return replace(
        plan,
        trucks=tuple(with_boxes(problem, old, load_of(new)) if new is not old else old for old, new in pairs),
    )


def _key_of(truck: Trip) -> _Key:
    return truck.vehicle, truck.customers, load_of(truck)


class _Arranger:
    """The small loads go first, and leave the time that they do not need to the others."""

    def __init__(self, problem: Problem, trucks: Collection[Trip], budget: Budget, threads: int) -> None:
        self._problem, self._threads, self._is_timed = problem, threads, budget.is_timed
        left = max(
            budget.arranging + min(0.0, budget.end + budget.reserve / 2 - time.monotonic()),
            _LEAST_KEPT * budget.arranging,
        )
        self._time = Budget(left if self._is_timed else budget.seconds)
        self._waiting = sorted(trucks, key=lambda truck: -len(truck.all_boxes))
        self._boxes_left = sum(len(truck.all_boxes) for truck in trucks)
        all_work = budget.arranging * threads * _WORK_PER_SECOND
        self._work_per_box = _WORK_PER_BOX if budget.iterations is not None else all_work / self._boxes_left
        self._halt, self._lock = np.zeros(1, np.int64), threading.Lock()
        self._better: dict[_Key, Trip] = {}

    def run(self) -> dict[_Key, Trip]:
        with (
            halting(self._time, self._halt, grace=0.0),
            ThreadPoolExecutor(self._threads, "arranger") as pool,
        ):
            for task in [pool.submit(self._work) for _ in range(min(self._threads, len(self._waiting)))]:
                task.result()
        return self._better

    def _work(self) -> None:
        problem = self._problem
        packer = Packer(problem.rules, self._halt)
        only_slender = not wants_arranging(problem)
        while not self._halt[0] and (task := self._next()):
            truck, work = task
            seed_thread(len(truck.all_boxes))
            self._better[_key_of(truck)] = rearranged(problem, packer, truck, work, only_slender=only_slender)

    def _next(self) -> tuple[Trip, float] | None:
        with self._lock:
            if not self._waiting:
                return None
            truck = self._waiting.pop()
            share = min(1.0, self._threads * len(truck.all_boxes) / self._boxes_left)
            self._boxes_left -= len(truck.all_boxes)
        if not self._is_timed:
            return truck, self._work_per_box * len(truck.all_boxes)
        return truck, share * (self._time.end - time.monotonic()) * _WORK_PER_SECOND

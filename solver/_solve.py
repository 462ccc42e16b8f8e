"""The solver's front door. No plan leaves it unchecked."""

from __future__ import annotations

import math
import os
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from solver._locks import Locks
from solver._prepare import prepare
from solver._trips import retimed
from solver.checking.plans import check
from solver.model import Problem
from solver.plan import Plan, Progress, Truck

METHODS = ("default",)

_REPORT_SECONDS = 0.25
_REPORT_SHARE = 0.05  # of the time, at most, goes to writing out and checking plans for reports
_INCOMPLETE_REPORT_SHARE = 0.2


def solve(
    problem: Problem,
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    threads: int | None = None,
    method: str = "default",
    max_iterations: int | None = None,
    start_from: Plan | None = None,
    locked: Iterable[int] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    offered_routes: Iterable[Truck] = (),
    on_routes: Callable[[tuple[Truck, ...]], None] | None = None,
) -> Plan:
    """Serve as many orders as the fleet can, at the least cost found in `time_limit` seconds.

    Args:
        threads: how many search at once; by default one per core.
        max_iterations: per thread. With one thread and time to spare, a seed always gives the same plan.
        start_from: an earlier plan, also of a changed problem. If it still holds, the result is no worse.
        locked: positions in `start_from.trucks` that stay as they are; they come first in the result.
        on_progress: called a few times a second from the calling thread, as is `should_stop`.
        should_stop: when it returns true, the best plan so far is returned.
        offered_routes: loaded trucks from other solves; those that break a rule here may be repacked.
        on_routes: called once, at the end, with the most promising loaded trucks found.
    """
    _validate(time_limit, threads, method, max_iterations)
    locks = Locks(problem, start_from, locked)
    prepare(on_progress)
    from solver.routing import run  # loads Numba and SCIP, which only solving needs
    from solver.routing.budget import Budget

    budget = Budget(time_limit, max_iterations)
    fallback = _if_it_holds(problem, start_from, locks)

    def finish(plan: Plan) -> Plan:
        return _best_checked(problem, locks.restore(plan), fallback)

    watcher = run.Watcher(should_stop or (lambda: False), on_routes=on_routes)
    if on_progress is not None:
        on_progress(Progress(message="Looking for a first plan", elapsed=0.0, plan=fallback))
        watcher = replace(watcher, report=_Reporter(on_progress, finish, budget.started))
    seeds = np.random.SeedSequence(seed % 2**64).spawn(threads or _core_count())
    return finish(run.search(locks.remainder, budget, seeds, locks.free_trucks, offered_routes, watcher))


def recombine(problem: Problem, plan: Plan, routes: Iterable[Truck], *, time_limit: float = 2.0) -> Plan:
    """With no search, the best mix of the trucks of `plan` and `routes`, repacked where needed."""
    _validate(time_limit, None, METHODS[0], None)
    prepare()
    from solver.routing import run
    from solver.routing.budget import Budget

    mixed = replace(run.recombine(problem, Budget(time_limit), plan.trucks, routes), history=plan.history)
    return _best_checked(problem, mixed, _if_it_holds(problem, plan, Locks(problem, plan, ())))


def rank(problem: Problem, plan: Plan) -> tuple[float, float]:
    """Smaller is better: orders left behind, a split one by its share of boxes; then cost."""
    partly = {entry.customer for entry in plan.unserved if entry.partly}
    loaded = Counter(box.customer for truck in plan.trucks for box in truck.boxes if box.customer in partly)
    delivered = sum(count / problem.customers_by_id[customer].box_count for customer, count in loaded.items())
    return round(len(plan.unserved) - delivered, 9), plan.cost


def _validate(time_limit: float, threads: int | None, method: str, max_iterations: int | None) -> None:
    if not 0 < time_limit < math.inf:
        raise ValueError(f"The time limit must be a number of seconds above zero, not {time_limit}.")
    if threads is not None and threads < 1:
        raise ValueError(f"The number of threads must be 1 or more, not {threads}.")
    if max_iterations is not None and max_iterations < 0:
        raise ValueError(f"The iteration limit must be 0 or more, not {max_iterations}.")
    if method not in METHODS:
        raise ValueError(f"There is no method {method!r}; choose from {', '.join(METHODS)}.")


def _core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _if_it_holds(problem: Problem, plan: Plan | None, locks: Locks) -> Plan | None:
    if plan is None:
        return None
    plan = replace(plan, trucks=locks.trucks + tuple(retimed(problem, truck) for truck in locks.free_trucks))
    return None if check(problem, plan) else plan


def _best_checked(problem: Problem, plan: Plan, fallback: Plan | None) -> Plan:
    if violations := check(problem, plan):
        raise RuntimeError(f"The solver made a plan that breaks a rule, and withheld it. {violations[0]}")
    if fallback is not None and rank(problem, fallback) < rank(problem, plan):
        reasons = {entry.customer: entry.reason for entry in plan.unserved}  # these are up to date
        unserved = tuple(
            replace(old, reason=reasons.get(old.customer, old.reason)) for old in fallback.unserved
        )
        return replace(fallback, unserved=unserved, history=plan.history)
    return plan


class _Reporter:
    """Passes progress on at a steady pace, with a new plan only as often as there is time to check one."""

    def __init__(
        self, on_progress: Callable[[Progress], None], finish: Callable[[Plan], Plan], started: float
    ) -> None:
        self._on_progress, self._finish, self._started = on_progress, finish, started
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
            Progress(message=message, elapsed=time.monotonic() - self._started, plan=self._plan)
        )

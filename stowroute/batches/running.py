"""Solve a batch fairly.

Every case is searched twice and then recombines routes without searching. Each of these steps starts from
the best plan of any case that passes this case's rules, and is offered every route that any case has
loaded. At the end all cases choose among the same plans. So a looser case is never worse than a stricter
one, and a stricter case gains from all the search that was spent on the looser ones.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import solver
from solver import Plan, Problem
from solver.for_app import Locks, Promises, Trip
from stowroute import roads
from stowroute.batches import workers
from stowroute.batches.batch import Batch, Variant
from stowroute.batches.cases import DATES, DEMAND, TRAFFIC, Case, cases_for, cases_of_days
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.common.units import date_in_words

_SEARCHES = 2
_RECOMBINING_SHARE = 0.1  # of a variant's time limit
_LONGEST_RECOMBINING = 3.0
_FIRST_LOOK_SECONDS = 3.0
_POLL_SECONDS = 0.2


@dataclass(frozen=True, kw_only=True)
class Request:
    kind: str
    problem: Problem
    settings: Settings  # the time limit is per variant
    plan: Plan | None = None  # of `problem`, to start from
    locked: int = 0  # so many of its trips, counted from the first, stay as loaded
    days: tuple[Problem, ...] = ()  # for a sweep of the dates
    empty_days: tuple[str, ...] = ()  # the further dates, whose orders are all left out
    scheduler: str | None = None  # a Dask scheduler's address; None: this computer


class BatchProgress(NamedTuple):
    message: str
    share: float  # of the work, from 0 to 1


_Found = tuple[Plan, tuple[Trip, ...]]


@dataclass(frozen=True, kw_only=True)
class _Task:
    """One step for one case. It carries all it needs, so any worker can run it, or run it again."""

    problem: Problem
    settings: Settings
    start: Plan | None
    routes: tuple[Trip, ...]
    search: bool
    promised: Plan | None = None
    locked: int = 0
    adapts: bool = False  # the start is of a day with more boxes or heavier traffic


def _perform(task: _Task, should_stop: Callable[[], bool] | None) -> _Found:
    settings = task.settings
    locked = range(task.locked)
    if task.start is not None and task.adapts:
        return solver.adapt(task.problem, task.start, locked=locked, promised=task.promised), ()
    if task.start is not None and not (task.search or locked):
        return solver.recombine(task.problem, task.start, task.routes, time_limit=settings.time_limit), ()
    routes: list[Trip] = []
    plan = solver.solve(
        task.problem,
        **settings.keywords(),
        start_from=task.start,
        locked=locked,
        promised=task.promised,
        offered_routes=task.routes,
        on_routes=routes.extend,
        should_stop=should_stop,
    )
    return plan, tuple(routes)


def run(
    request: Request,
    on_progress: Callable[[BatchProgress], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Batch:
    """When stopped, it returns the variants that have a plan by then."""

    def say(message: str) -> None:
        on_progress(BatchProgress(message, 0.0))

    if request.scheduler is not None:
        with workers.cluster(request.scheduler, request.settings.threads, say) as pool:
            return _Run(request, *_cases(request, say, should_stop), on_progress, should_stop).on(pool)
    solver.prepare(lambda progress: say(progress.message), everything=request.settings.method != "default")
    cases, start = _cases(request, say, should_stop)
    with workers.local(len(cases), request.settings.threads) as pool:
        return _Run(request, cases, start, on_progress, should_stop).on(pool)


def _cases(
    request: Request, say: Callable[[str], None], should_stop: Callable[[], bool]
) -> tuple[list[Case], Plan | None]:
    plan, settings = request.plan, request.settings
    if request.kind == DATES:
        return cases_of_days(request.days), None
    if plan is None and request.kind == "trucks":
        say("Finding out how many trucks the day takes")
        seconds = min(settings.time_limit, _FIRST_LOOK_SECONDS)
        first_look = replace(settings, time_limit=seconds)
        task = _Task(problem=request.problem, settings=first_look, start=None, routes=(), search=True)
        plan, _ = _perform(task, should_stop)
    return cases_for(request.kind, request.problem, plan or Plan(trucks=()), request.locked), plan


def _keeps_locks(case: Case, request: Request) -> bool:
    try:
        units = solver.build_units(case.problem, keep=request.plan.units if request.plan else ())
        promises = Promises(solver.with_units(case.problem, units), request.plan)
        Locks(promises.problem, request.plan, range(request.locked))
    except ValueError:
        return False
    return True


class _Run:
    def __init__(
        self,
        request: Request,
        cases: Sequence[Case],
        start: Plan | None,
        on_progress: Callable[[BatchProgress], None],
        should_stop: Callable[[], bool],
    ) -> None:
        self._request, self._start = request, start
        self._cases = [case for case in cases if _keeps_locks(case, request)]
        self._left_out = tuple(case.label for case in cases if not _keeps_locks(case, request))
        if self._left_out and not (self._cases[1:] and any(case.baseline for case in self._cases)):
            raise InputError(
                "This study changes the locked trucks. Unlock them first, below the board on Routes."
            )
        self._on_progress, self._should_stop = on_progress, should_stop
        self._plans: dict[str, Plan] = {}
        self._bounds: dict[str, float] = {}  # each proven by a search of that very case
        self._uneven_costs: dict[str, float] = {}  # the least that a search of that case found
        self._routes: list[Trip] = []  # the newest first
        self._seconds_done = 0.0
        self._stopped = False
        self._is_one_day = request.kind != DATES  # different days have nothing to share

    def on(self, pool: workers.Workers) -> Batch:
        limit = self._request.settings.time_limit
        recombining = min(limit * _RECOMBINING_SHARE, _LONGEST_RECOMBINING)
        rounds = [(limit - recombining) / _SEARCHES] * _SEARCHES + [recombining]
        for number, seconds in enumerate(rounds if self._is_one_day else [limit]):
            self._round(pool, number, seconds)
        if not self._plans:
            raise InputError("Stopped before any variant had a plan.")
        if self._request.kind in (DEMAND, TRAFFIC) and len(self._plans) == len(self._cases):
            self._pass_plans_down(pool)
        variants = []
        for case in self._cases:
            if case.name in self._plans:
                result = Result(case.problem, self._final_plan(case), self._request.settings)
                variants.append(Variant(case.name, case.label, roads.add_geometry(result)))
        return Batch(
            kind=self._request.kind,
            variants=tuple(variants),
            baseline_name=next(case.name for case in self._cases if case.baseline),
            stopped=self._stopped,
            locked=self._request.locked,
            left_out=(*self._left_out, *map(date_in_words, self._request.empty_days)),
        )

    def _pass_plans_down(self, pool: workers.Workers) -> None:
        """Routes that hold with more boxes or traffic also hold with less, so more is never the cheaper."""
        for harder, case in pairwise(reversed(self._cases)):
            task = _Task(
                problem=case.problem,
                settings=self._request.settings,
                start=self._plans[harder.name],
                routes=(),
                search=False,
                promised=self._request.plan,
                locked=self._request.locked,
                adapts=True,
            )
            found, _ = pool.executor.submit(_perform, task, None).result()
            self._plans[case.name] = min(
                self._plans[case.name], found, key=partial(solver.rank, case.problem)
            )

    def _final_plan(self, case: Case) -> Plan:
        """It may have been found for another case, whose bound and history do not hold for this one."""
        own = self._plans[case.name]
        plan = self._best_for(case) or own
        bound = None if plan.unserved or plan.split else self._bounds.get(case.name)
        uneven_cost = self._uneven_costs.get(case.name)
        return replace(plan, history=(), lower_bound=bound, own_plan=own.own_plan, uneven_cost=uneven_cost)

    def _round(self, pool: workers.Workers, number: int, seconds: float) -> None:
        """One step for every case. A task is made once a slot is free, to start from the latest plans."""
        settings = self._request.settings
        settings = replace(settings, time_limit=seconds, seed=settings.seed + number, threads=pool.threads)
        waiting = sorted(self._cases, key=lambda case: not case.baseline)
        running: dict[Future[_Found], tuple[Case, float]] = {}
        while running or (waiting and not self._stopped):
            while waiting and len(running) < pool.slots and not self._stopped:
                case = waiting.pop(0)
                task = _Task(
                    problem=case.problem,
                    settings=settings,
                    start=self._best_for(case) or self._start,
                    routes=self._offered() if self._is_one_day else (),
                    promised=self._request.plan,
                    locked=self._request.locked,
                    search=number < _SEARCHES,
                )
                future = pool.executor.submit(_perform, task, pool.stop.is_set if pool.stop else None)
                running[future] = case, time.monotonic()
            self._report(number, running.values(), seconds)
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                case, _ = running.pop(future)
                self._plans[case.name], routes = future.result()
                if bound := self._plans[case.name].lower_bound:
                    self._bounds[case.name] = max(bound, self._bounds.get(case.name, 0.0))
                if cost := self._plans[case.name].uneven_cost:
                    self._uneven_costs[case.name] = min(cost, self._uneven_costs.get(case.name, cost))
                self._routes[:0] = (*self._plans[case.name].trucks, *routes)
                self._seconds_done += seconds
            pool.require_alive()
            if self._should_stop():
                self._stopped = True
                if pool.stop is None:
                    return
                pool.stop.set()

    def _offered(self) -> tuple[Trip, ...]:
        """The most promising first, as the solver reads only as many as it has time for."""
        in_use = (truck for plan in self._plans.values() for truck in plan.trucks)
        return tuple(dict.fromkeys((*in_use, *self._routes)))

    def _best_for(self, case: Case) -> Plan | None:
        """The best plan of any case that passes this one's rules; among equals, its own."""
        known = [self._plans.get(case.name), *self._plans.values(), self._start] if self._is_one_day else []
        candidates = {id(plan): plan for plan in known if plan is not None}.values()
        ranked = sorted(candidates, key=lambda plan: solver.rank(case.problem, plan))
        return next((plan for plan in ranked if not solver.check(case.problem, plan)), None)

    def _report(self, number: int, running: Iterable[tuple[Case, float]], seconds: float) -> None:
        now, running = time.monotonic(), list(running)
        done = self._seconds_done + sum(min(now - began, seconds) for _, began in running)
        stage = f"Search {number + 1} of {_SEARCHES}" if number < _SEARCHES else "Sharing routes"
        stage = stage if self._is_one_day else f"{len(self._plans)} of {len(self._cases)} days done"
        message = f"{stage}: {', '.join(case.label for case, _ in running)}"
        whole = len(self._cases) * self._request.settings.time_limit
        self._on_progress(BatchProgress(message, min(1.0, done / whole)))

"""Goods are picked onto their units before anything is planned."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.api.ranking import rank
from solver.api.search_options import Search
from solver.model import Problem
from solver.picked import units_in, with_units
from solver.plan import Plan, Progress, Unit, pieces_of
from solver.units.building import build_units, lowered_units

_MOST_TRIES, _TRY_SHARE = 3, 0.3  # of the time limit, and on top of it


class Picked:
    """`problem` has the units as items, and `restored` lists them in a plan for it."""

    def __init__(self, problem: Problem, earlier: Plan | None = None) -> None:
        self._orders, self._earlier = problem, earlier.units if earlier else ()
        self._use(build_units(problem, keep=self._earlier))

    def _use(self, units: Sequence[Unit]) -> None:
        self.problem = with_units(self._orders, units)
        self._units = units_in(self.problem)

    def planned(self, search: Search, run: Callable[[Problem, Search], Plan]) -> Plan:
        """The plan that `run` makes for `problem`, restored.

        Units are as few as the largest truck allows. Those that are left behind while smaller trucks could
        take their goods are built again for these, and stay so if a second search then serves more.
        """
        report = search.on_progress
        plan = self.restored(run(self.problem, replace(search, on_progress=self.reporting(report))))
        for _ in range(_MOST_TRIES):
            if not (lower := self._lowered(plan)) or search.should_stop():
                break
            self._use(lower)
            search = replace(search.going_on_from(plan, self.problem), on_progress=self.reporting(report))
            again = self.restored(run(self.problem, replace(search.part(1, _TRY_SHARE), on_routes=None)))
            if rank(self._orders, again)[0] >= rank(self._orders, plan)[0]:
                self._use(plan.units)
                break
            plan = again
        return plan

    def _lowered(self, plan: Plan) -> tuple[Unit, ...]:
        if not (plan.unserved and self._orders.names_load_units):
            return ()
        aboard, waiting = pieces_of(plan.trucks), {entry.customer for entry in plan.unserved}
        left = {u.id for u in plan.units if u.customer in waiting and not aboard[u.customer, u.id]}
        used = Counter(shift[0].vehicle for shift in plan.shifts)
        idle = {v.name for v in self._orders.fleet if v.count is None or used[v.name] < v.count}
        return lowered_units(self._orders, plan.units, left, idle, self._earlier)

    def restored(self, plan: Plan) -> Plan:
        return plan if plan.units == self._units else replace(plan, units=self._units)

    def reporting(self, report: Callable[[Progress], None] | None) -> Callable[[Progress], None] | None:
        if report is None or not self._units:
            return report
        given: Plan | None = None
        shown: Plan | None = None

        def relay(now: Progress) -> None:
            nonlocal given, shown
            if now.plan is not given:  # callers tell a better plan by its being another object
                given, shown = now.plan, now.plan and self.restored(now.plan)
            report(replace(now, plan=shown))

        return relay

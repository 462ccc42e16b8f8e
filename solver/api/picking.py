"""Goods are picked onto their units before anything is planned."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from solver.model import Problem
from solver.picked import units_in, with_units
from solver.plan import Plan, Progress
from solver.units.building import build_units


class Picked:
    """`problem` has the units as items, and `restored` lists them in a plan for it."""

    def __init__(self, problem: Problem, earlier: Plan | None = None) -> None:
        self.problem = with_units(problem, build_units(problem, keep=earlier.units if earlier else ()))
        self._units = units_in(self.problem)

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

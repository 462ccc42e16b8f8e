"""Solve a what-if so that the change gets no credit for more search.

The changed day and its baseline are searched in turn, equally long. Each starts from the better of its own
plan and the other's, made to fit, and is offered every route that either has loaded.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Container
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import solver
from solver import Plan, Priority, Problem, Progress
from solver.for_app import Trip, numbered
from stowroute.common.result import Result, Settings
from stowroute.common.units import Units
from stowroute.common.what_if_effect import Totals, WhatIfEffect
from stowroute.scenarios.comparing import ANOTHER_TRUCK, moved_stops
from stowroute.scenarios.differences import has_another_load_unit, input_differences
from stowroute.scenarios.direction import direction
from stowroute.scenarios.driving_unchanged import driven_unchanged
from stowroute.scenarios.what_if import whole_trucks
from stowroute.views.comparisons.driver_time import driver_time, driving_matters

_ROUNDS = (0.3, 0.15)  # each side's share of the time limit
_ADAPTING_SHARE, _STEADY_SHARE = 0.025, 0.2
_LEAST_NOISE = 0.005  # of the cost: two searches of one day differ by about this much


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    base: Result
    against: str  # the baseline's name
    changed: Problem
    settings: Settings = field(default_factory=Settings)
    locked: tuple[int, ...] = ()
    steady: bool = False  # change as little as possible
    imperial: bool = False


class Outcome(NamedTuple):
    plan: Plan  # of the changed day: the steady one if that was asked for
    account: WhatIfEffect
    improved: Plan  # of the baseline's day
    free: Plan


@dataclass
class _SearchedDay:
    problem: Problem
    plan: Plan
    locked: tuple[int, ...]
    last_gain: float = 0.0


def _left_by_priority(side: _SearchedDay, wanted: Container[str]) -> list[int]:
    """From the highest down."""
    left = [
        side.problem.customers_by_id[e.customer].priority for e in side.plan.unserved if e.customer in wanted
    ]
    return [left.count(priority) for priority in reversed(Priority)]


def _who_is_left(base: _SearchedDay, changed: _SearchedDay) -> tuple[int, int]:
    """The account's `cancelled` and `outranked`."""
    old, new = (_left_by_priority(side, changed.problem.customers_by_id) for side in (base, changed))
    is_ranked = sum(map(any, zip(old, new, strict=True))) > 1
    return len(base.plan.unserved) - sum(old), (new > old) - (new < old) if is_ranked else 0


def _handed_over(before: Result, after: Result) -> int:
    """How many stops go to another truck, from a truck to the carrier, or back."""
    plans = before.plan, after.plan
    carried = [{entry.customer for entry in plan.by_carrier} for plan in plans]
    aboard = [{customer for trip in plan.trucks for customer in trip.customers} for plan in plans]
    between_trucks = sum(stop.change == ANOTHER_TRUCK for stop in moved_stops(before, after))
    return between_trucks + len(carried[0] & aboard[1]) + len(aboard[0] & carried[1])


def _units_only_in(plan: Plan, other: Plan) -> tuple[str, ...]:
    others = set(other.units)
    return tuple(unit.id for unit in plan.units if unit not in others)


def only_orders_differ(before: Problem, after: Problem) -> bool:
    """Orders or boxes came in or were cancelled, and the day is otherwise as it was."""
    old, new = before.customers_by_id, after.customers_by_id
    days = [(day.fleet, day.rules, day.travel.speed, day.travel.traffic, day.even) for day in (before, after)]
    return (
        days[0] == days[1]
        and not has_another_load_unit(before, after)
        and old != new
        and all(old[key] == new[key] or old[key].items != new[key].items for key in old.keys() & new.keys())
    )


def solve_fairly(
    what_if: WhatIf,
    on_progress: Callable[[Progress], None] = lambda progress: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Outcome:
    solver.prepare(on_progress)
    return _Run(what_if, on_progress, should_stop).outcome()


class _Run:
    def __init__(
        self, what_if: WhatIf, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]
    ) -> None:
        self._what_if = replace(what_if, settings=what_if.settings.in_seconds(what_if.changed))
        self._was_auto, self._on_progress, self._should_stop = what_if.settings.auto, on_progress, should_stop
        self._started = time.monotonic()
        self._routes: list[Trip] = []
        self._steady: Plan | None = None
        locked = whole_trucks(what_if.base.plan, what_if.locked)
        self._base = _SearchedDay(what_if.base.problem, what_if.base.plan, locked)
        self._changed = _SearchedDay(what_if.changed, what_if.base.plan, locked)

    def outcome(self) -> Outcome:
        base, changed = self._base, self._changed
        if self._what_if.steady:
            changed.plan = self._steady = self._adapted(changed, changed, _STEADY_SHARE)
            changed.locked = tuple(range(len(changed.locked)))
        if base.problem == changed.problem:
            self._search(changed, 1.0, 0)
            base.plan = changed.plan
        else:
            for number, share in enumerate(_ROUNDS):
                self._search(changed, share, number)
                self._borrow(base, changed)
                self._search(base, share, number)
                self._borrow(changed, base)
                if self._should_stop():
                    break
            self._borrow(base, changed)
        free = self._numbered_as_saved(changed)
        return Outcome(self._steady or free, self._account(), self._numbered_as_saved(base), free)

    def _search(self, side: _SearchedDay, share: float, number: int) -> None:
        is_changed, settings = side is self._changed, self._what_if.settings

        def relay(progress: Progress) -> None:
            shown = self._steady or (progress.plan if is_changed else None)
            message = f"Searching the {'changed day' if is_changed else 'baseline again'}"
            elapsed = time.monotonic() - self._started
            share = min(1.0, elapsed / settings.time_limit) if self._was_auto else None
            self._on_progress(Progress(message=message, elapsed=elapsed, plan=shown, share=share))

        found: list[Trip] = []
        plan = solver.solve(
            side.problem,
            **replace(
                settings, time_limit=share * settings.time_limit, seed=settings.seed + number
            ).keywords(),
            start_from=side.plan,
            promised=self._what_if.base.plan,
            locked=side.locked,
            offered_routes=self._routes,
            on_routes=found.extend,
            on_progress=relay,
            should_stop=self._should_stop,
        )
        self._routes[:0] = found
        side.last_gain = max(side.plan.cost - plan.cost, 0.0) if number else 0.0
        side.plan, side.locked = plan, tuple(range(len(side.locked)))

    def _adapted(self, side: _SearchedDay, source: _SearchedDay, share: float) -> Plan:
        settings = self._what_if.settings
        return solver.adapt(
            side.problem,
            source.plan,
            locked=source.locked,
            promised=self._what_if.base.plan,
            time_limit=share * settings.time_limit,
            seed=settings.seed,
        )

    def _borrow(self, side: _SearchedDay, other: _SearchedDay) -> None:
        plan = self._adapted(side, other, _ADAPTING_SHARE)
        if solver.rank(side.problem, plan) < solver.rank(side.problem, side.plan):
            side.plan = replace(plan, uneven_cost=side.plan.uneven_cost)
            side.locked = tuple(range(len(other.locked)))

    def _numbered_as_saved(self, side: _SearchedDay) -> Plan:
        """Numbers handed on from search to search drift away from those on the printed sheets."""
        return replace(
            numbered(side.problem, side.plan, self._what_if.base.plan, len(side.locked)), history=()
        )

    def _account(self) -> WhatIfEffect:
        saved, base, changed = self._what_if.base, self._base, self._changed
        units = Units.of(saved.problem, self._what_if.imperial)
        cancelled, outranked = _who_is_left(base, changed)
        shown = self._steady or changed.plan
        steady = _who_is_left(replace(base, plan=saved.plan), replace(changed, plan=shown))
        return WhatIfEffect(
            against=self._what_if.against,
            changes=tuple(map(str, input_differences(base.problem, changed.problem, units))),
            direction=direction(base.problem, changed.problem),
            saved=Totals.of(saved.plan),
            improved=Totals.of(base.plan),
            free=Totals.of(changed.plan),
            steady=Totals.of(self._steady) if self._steady else None,
            moved=_handed_over(saved, Result(changed.problem, self._steady)) if self._steady else 0,
            noise=self._noise(),
            baseline=saved.fingerprint,
            cancelled=cancelled,
            outranked=outranked,
            steady_cancelled=steady[0],
            steady_outranked=steady[1],
            stopped=self._should_stop(),
            switches_even=base.problem.even != changed.problem.even,
            dropped_units=_units_only_in(saved.plan, shown),
            new_units=_units_only_in(shown, saved.plan),
            unchanged=driven_unchanged(saved, changed.problem),
            saved_time=driver_time(saved) if driving_matters([base.problem, changed.problem]) else None,
        )

    def _noise(self) -> float:
        """None where the routes are the same, as after a change of prices, or both are proven best."""
        plans = self._base.plan, self._changed.plan
        old, new = ({(trip.vehicle, trip.customers) for trip in plan.trucks} for plan in plans)
        if old == new or all(plan.lower_bound == plan.cost for plan in plans):
            return 0.0
        return max(_LEAST_NOISE * plans[0].cost, self._base.last_gain, self._changed.last_gain)

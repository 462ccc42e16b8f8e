"""Slots that are promised to customers: choosing them, and keeping them through changes.

To the search a slot is a narrower window, so every method keeps it.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Set
from dataclasses import replace
from itertools import pairwise

from solver.checking.driving import driving_violations
from solver.loading import require_routes
from solver.model import Customer, Priority, Problem
from solver.plan import BrokenSlot, Plan, Stop, Trip
from solver.trips import retimed, trips_of

_Span = tuple[float, float]
_ROUND_MINUTES = (30, 15, 5, 1)
_EARLY_SHARE = 1 / 8  # of a slot lies before the planned start, at least; the rest is room for delay
_SHORTEST, _LONGEST = 5, 24 * 60
_ROUNDING = 1e-6


def promise_slots(problem: Problem, plan: Plan, minutes: float | None) -> Plan:
    """The plan with a slot at each stop: on round times, within its window, and with room for delay.

    Slots that it has stay, and broken ones are forgotten. `solve`, `adapt` and `move_stop` keep slots from
    then on. None withdraws them all.
    """
    if minutes is None:
        trucks = trips_of(retimed(problem, shift) for shift in plan.shifts)
        return replace(plan, trucks=trucks, slot_minutes=0.0, broken_slots=())
    require_slot_length(minutes)
    require_routes(
        problem, ValueError("This plan only loads trucks, so it has no stops to promise slots to.")
    )
    return _with_slots(problem, replace(plan, slot_minutes=minutes, broken_slots=()), lambda stop: stop.slot)


def require_slot_length(minutes: float) -> None:
    if not _SHORTEST <= minutes <= _LONGEST:
        raise ValueError(f"A slot lasts from {_SHORTEST} to {_LONGEST:,} minutes, not {minutes:g}.")


def with_slots_of(problem: Problem, plan: Plan, earlier: Plan, moved_last: str) -> Plan:
    """Time the changed shifts of `plan` to keep what they can of the slots. `moved_last` yields first."""
    promises = Promises(problem, earlier)
    if promises.problem is problem:
        return promises.restored(plan)
    shifts = []
    for shift in plan.shifts:
        if shift not in earlier.shifts:
            stops = sorted(
                (stop for trip in shift for stop in trip.customers), key=lambda stop: stop == moved_last
            )
            kept = {stop: problem.customers_by_id[stop] for stop in stops}
            for stop in stops:
                tried = kept | {stop: promises.problem.customers_by_id[stop]}
                day = replace(problem, customers=tuple(tried.values()))
                if not any(driving_violations(day, timed := retimed(day, shift))):
                    kept, shift = tried, timed
        shifts.append(shift)
    return promises.restored(replace(plan, trucks=trips_of(shifts)))


def _with_slots(problem: Problem, plan: Plan, kept: Callable[[Stop], _Span | None]) -> Plan:
    def with_slot(trip: Trip, stop: Stop) -> Stop:
        first = problem.vehicles_by_name[trip.vehicle].shift_start
        window = next(w for w in problem.customers_by_id[stop.customer].windows if _holds(w, stop.start))
        slot = kept(stop) or _new_slot(stop.start, (max(window[0], first), window[1]), plan.slot_minutes)
        return replace(stop, slot=slot)

    trucks = (
        replace(trip, stops=tuple(with_slot(trip, stop) for stop in trip.stops)) for trip in plan.trucks
    )
    return replace(plan, trucks=tuple(trucks))


def _holds(span: _Span, time: float) -> bool:
    return span[0] - _ROUNDING <= time <= span[1] + _ROUNDING


def _new_slot(start: float, window: _Span, minutes: float) -> _Span:
    opens, closes = window
    for step in (step for step in _ROUND_MINUTES if 3 * step <= minutes):
        earliest = float(step * math.ceil(opens / step))
        begins = max(
            earliest, step * math.floor(min(start - _EARLY_SHARE * minutes, closes - minutes) / step)
        )
        is_spared = begins + minutes >= min(closes - step / 2, start + minutes / 2)
        if begins <= start and start <= begins + minutes <= closes and is_spared:
            return float(begins), float(begins + minutes)
    begins = max(opens, min(start, closes - minutes))
    return float(begins), float(min(begins + minutes, closes))


def promised_customers(plan: Plan | None) -> set[str]:
    return {stop.customer for trip in plan.trucks for stop in trip.stops if stop.slot} if plan else set()


class Promises:
    """Those of `plan`, less the `released`. In `problem` they are windows, and come before other orders."""

    def __init__(self, problem: Problem, plan: Plan | None, released: Set[str] = frozenset()) -> None:
        self._day, self._plan, self._released = problem, plan or Plan(trucks=()), released
        self._slots: defaultdict[str, list[_Span]] = defaultdict(list)
        for stop in (stop for trip in self._plan.trucks for stop in trip.stops):
            if stop.slot and stop.customer in problem.customers_by_id:
                self._slots[stop.customer].append(stop.slot)
        self.problem = self._narrowed() if self._slots else problem

    def restored(self, plan: Plan) -> Plan:
        """A plan for `problem` as one for the real day. A stop without a slot gets one."""
        if not (self._slots or self._plan.slot_minutes):
            return plan
        minutes = self._plan.slot_minutes or max(b - a for own in self._slots.values() for a, b in own)

        def kept(stop: Stop) -> _Span | None:
            return next(
                (slot for slot in self._slots.get(stop.customer, ()) if _holds(slot, stop.start)), None
            )

        # The bound is that of the narrower windows.
        plan = _with_slots(self._day, replace(plan, slot_minutes=minutes, lower_bound=None), kept)
        now = {(stop.customer, stop.slot) for trip in plan.trucks for stop in trip.stops}
        strays = {customer for customer, slot in now if slot not in self._slots.get(customer, ())}
        strays |= self._slots.keys() - {customer for customer, _ in now}
        told = {customer: slots[0] for customer, slots in self._slots.items() if customer in strays}
        told |= {entry.customer: entry.slot for entry in self._plan.broken_slots}
        broken = (
            BrokenSlot(customer=customer, slot=slot)
            for customer, slot in told.items()
            if customer in self._day.customers_by_id and (customer in strays or (customer, slot) not in now)
        )
        return replace(plan, broken_slots=tuple(broken))

    def _narrowed(self) -> Problem:
        customers, priorities = [], self._priorities()
        for customer in self._day.customers:
            is_promised = customer.id in self._slots
            customer = replace(customer, priority=priorities[is_promised, customer.priority])
            if is_promised and customer.id not in self._released:
                customer = _within(customer, self._slots[customer.id])
            customers.append(customer)
        return replace(self._day, customers=tuple(customers))

    def _priorities(self) -> dict[tuple[bool, Priority], Priority]:
        """By promise and priority. Where three levels are too few, the lower ones of a kind merge."""
        levels = list(Priority)
        kinds = {(customer.id in self._slots, customer.priority) for customer in self._day.customers}
        ranked = sorted(kinds, key=lambda kind: (kind[0], levels.index(kind[1])), reverse=True)
        if all(is_promised for is_promised, _ in kinds):
            return {kind: kind[1] for kind in kinds}
        return {kind: levels[2 - min(rank, 1 if kind[0] else 2)] for rank, kind in enumerate(ranked)}


def _within(customer: Customer, slots: list[_Span]) -> Customer:
    """Unchanged if its windows have moved away from the slots."""
    overlaps = ((max(a, start), min(b, end)) for a, b in customer.windows for start, end in slots)
    spans: list[_Span] = []
    for start, end in sorted(span for span in overlaps if span[0] <= span[1]):
        spans[-1:] = (
            [(spans[-1][0], max(end, spans[-1][1]))]
            if spans and start <= spans[-1][1]
            else [*spans[-1:], (start, end)]
        )
    if not spans:
        return customer
    closed = tuple((before[1], after[0]) for before, after in pairwise(spans))
    return replace(
        customer, window_start=spans[0][0], window_end=spans[-1][1], closed=closed, carrier_cost=None
    )

"""Slots that are promised to customers: choosing them, and keeping them through changes.

To the search a slot is a narrower window, so every method keeps it.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace

from solver.editing.slot_windows import Span, holds, with_slots_named, within_slots
from solver.editing.timing import with_times_kept
from solver.loading import require_routes
from solver.model import Priority, Problem
from solver.picked import with_units
from solver.plan import BrokenSlot, Plan, Stop, Trip
from solver.trips import trips_of
from solver.under_way import refuse_under_way

_ROUND_MINUTES = (30, 15, 5, 1)
_EARLY_SHARE = 1 / 8  # of a slot lies before the planned start, at least; the rest is room for delay
_SHORTEST, _LONGEST = 5, 24 * 60


def promise_slots(problem: Problem, plan: Plan, minutes: float | None) -> Plan:
    """The plan with a slot at each stop: on round times, within its window, and with room for delay.

    Slots that it has stay, and broken ones are forgotten. `solve`, `adapt` and `move_stop` keep slots from
    then on. None withdraws them all.
    """
    refuse_under_way(plan, "giving or withdrawing slots")
    problem = with_units(problem, plan.units)
    if minutes is None:
        trucks = trips_of(with_times_kept(problem, shift) for shift in plan.shifts)
        return replace(plan, trucks=trucks, slot_minutes=0.0, broken_slots=())
    require_slot_length(minutes)
    require_routes(
        problem, ValueError("This plan only loads trucks, so it has no stops to promise slots to.")
    )
    return _with_new_slots(problem, replace(plan, slot_minutes=minutes, broken_slots=()))


def require_slot_length(minutes: float) -> None:
    if not _SHORTEST <= minutes <= _LONGEST:
        raise ValueError(f"A slot lasts from {_SHORTEST} to {_LONGEST:,} minutes, not {minutes:g}.")


def slots_of(plan: Plan) -> dict[str, tuple[Span, ...]]:
    """By customer, in the order of time. A split order may have several."""
    return _by_customer((s.customer, s.slot) for trip in plan.trucks for s in trip.stops if s.slot)


def broken_by_customer(plan: Plan) -> dict[str, tuple[Span, ...]]:
    """All that each customer in `Plan.broken_slots` was last told."""
    return _by_customer((entry.customer, entry.slot) for entry in plan.broken_slots)


def _by_customer(slots: Iterable[tuple[str, Span]]) -> dict[str, tuple[Span, ...]]:
    found = defaultdict(set)
    for customer, slot in slots:
        found[customer].add(slot)
    return {customer: tuple(sorted(own)) for customer, own in found.items()}


def with_slots_kept(plan: Plan, told: Mapping[str, Sequence[Span]]) -> Plan:
    """Each stop gets a `told` slot that holds it, or none. Parts of an order use as many as they can."""
    stops = {(n, stop.customer): stop for n, trip in enumerate(plan.trucks) for stop in trip.stops}
    kept: dict[tuple[int, str], Span | None] = {}
    taken: set[tuple[str, Span | None]] = set()
    for key, stop in sorted(stops.items(), key=lambda entry: (not entry[1].slot, entry[1].start)):
        holding = [slot for slot in told.get(stop.customer, ()) if holds(slot, stop.start)]
        unused = [slot for slot in holding if (stop.customer, slot) not in taken]
        kept[key] = stop.slot if stop.slot in holding else min(unused or holding, default=None)
        taken.add((stop.customer, kept[key]))
    trucks = (
        replace(trip, stops=tuple(replace(stop, slot=kept[n, stop.customer]) for stop in trip.stops))
        for n, trip in enumerate(plan.trucks)
    )
    return replace(plan, trucks=tuple(trucks))


def _with_new_slots(problem: Problem, plan: Plan) -> Plan:
    def with_slot(trip: Trip, stop: Stop) -> Stop:
        if stop.slot:
            return stop
        customer, first = (
            problem.customers_by_id[stop.customer],
            problem.vehicles_by_name[trip.vehicle].shift_start,
        )
        if (window := next((w for w in problem.windows_of(customer) if holds(w, stop.start)), None)) is None:
            raise ValueError(f"The plan misses the window of {customer.label}, so no slot can be promised.")
        return replace(
            stop, slot=_new_slot(stop.start, (max(window[0], first), window[1]), plan.slot_minutes)
        )

    trucks = (
        replace(trip, stops=tuple(with_slot(trip, stop) for stop in trip.stops)) for trip in plan.trucks
    )
    return replace(plan, trucks=tuple(trucks))


def _new_slot(start: float, window: Span, minutes: float) -> Span:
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
        self._slots = {c: own for c, own in slots_of(self._plan).items() if c in problem.customers_by_id}
        self.problem = self._narrowed() if self._slots else problem

    def restored(self, plan: Plan) -> Plan:
        """A plan for `problem` as one for the real day. A stop without a slot gets one."""
        if not (self._slots or self._plan.slot_minutes):
            return plan
        minutes = self._plan.slot_minutes or max(b - a for own in self._slots.values() for a, b in own)
        told = broken_by_customer(self._plan) | self._slots  # an order that comes back may keep its old slot
        # The bound is that of the narrower windows.
        plan = with_slots_kept(replace(plan, slot_minutes=minutes, lower_bound=None), told)
        now = slots_of(plan := _with_new_slots(self._day, plan))
        lost = {customer: slots for customer, slots in self._slots.items() if slots != now.get(customer)}
        broken = (
            BrokenSlot(customer=customer, slot=slot)
            for customer, slots in (lost | broken_by_customer(self._plan)).items()
            if customer in self._day.customers_by_id and slots != now.get(customer)
            for slot in slots
        )
        narrowed = self.problem.customers_by_id
        unserved = (
            replace(entry, reason=with_slots_named(self.problem, narrowed[entry.customer], entry.reason))
            for entry in plan.unserved
        )
        return replace(plan, broken_slots=tuple(broken), unserved=tuple(unserved))

    def _narrowed(self) -> Problem:
        customers, priorities = [], self._priorities()
        for customer in self._day.customers:
            is_promised = customer.id in self._slots
            customer = replace(customer, priority=priorities[is_promised, customer.priority])
            if is_promised and customer.id not in self._released:
                customer = within_slots(self._day, customer, self._slots[customer.id])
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

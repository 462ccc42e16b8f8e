"""Trucks that stay as they are: take them out of the problem, and put them back into its plan."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from solver.checking.plans import shift_violations
from solver.editing.slot_windows import holds
from solver.editing.timing import with_times_kept
from solver.evaluation.cold import with_items
from solver.model import Problem
from solver.plan import Plan, Trip, pieces_of
from solver.trips import Shift, trips_of


class Locks:
    """A lock on one trip holds for its truck's whole day."""

    def __init__(self, problem: Problem, plan: Plan | None, positions: Iterable[int]) -> None:
        trucks, locked = () if plan is None else plan.trucks, sorted(set(positions))
        if any(not 0 <= position < len(trucks) for position in locked):
            raise ValueError("Only trucks of the plan to start from can be locked.")
        shifts: dict[bool, list[Shift]] = {True: [], False: []}
        first = 0
        for shift in plan.shifts if plan else ():
            is_locked = any(first <= position < first + len(shift) for position in locked)
            shifts[is_locked].append(
                _still_valid(problem, shift, plan, first) if plan and is_locked else shift
            )
            first += len(shift)
        self.trucks, self.free_shifts = trips_of(shifts[True]), shifts[False]
        self.free_trucks = trips_of(self.free_shifts)
        self.remainder = _without(problem, self.trucks) if locked else problem

    def restore(self, plan: Plan) -> Plan:
        """A plan for the remainder as one for the whole problem."""
        if not self.trucks:
            return plan
        trucks, cost = self.trucks + plan.trucks, sum(truck.cost for truck in self.trucks)
        visits = Counter(customer for truck in trucks for customer in truck.customers)
        return Plan(
            trucks=trucks,
            by_carrier=plan.by_carrier,
            unserved=tuple(replace(entry, partly=entry.customer in visits) for entry in plan.unserved),
            split=tuple(
                customer for customer, count in visits.items() if count > 1 or customer in plan.split
            ),
            history=tuple((seconds, so_far + cost) for seconds, so_far in plan.history),
        )


def _still_valid(problem: Problem, shift: Shift, plan: Plan, position: int) -> Shift:
    timed = with_times_kept(problem, shift)
    if violations := shift_violations(problem, timed):
        raise ValueError(f"{plan.name_of(position)} cannot stay locked. {violations[0].message}")
    return tuple(map(_with_own_slots, timed, shift))


def _with_own_slots(trip: Trip, before: Trip) -> Trip:
    """Or a part of a split order might get the slot of another part."""
    stops = (
        replace(stop, slot=old.slot) if old.slot and holds(old.slot, stop.start) else stop
        for stop, old in zip(trip.stops, before.stops, strict=True)
    )
    return replace(trip, stops=tuple(stops))


def _without(problem: Problem, trucks: tuple[Trip, ...]) -> Problem:
    loaded = pieces_of(trucks)
    customers = []
    for customer in problem.customers:
        left = [(item, item.quantity - loaded[customer.id, item.id]) for item in customer.items]
        if any(count < 0 for _, count in left):
            raise ValueError(f"A locked truck carries more than {customer.label} now orders. Unlock it.")
        if items := tuple(item.with_quantity(count) for item, count in left if count):
            is_whole = items == customer.items  # a carrier takes no part of an order
            customers.append(
                customer if is_whole else replace(with_items(problem, customer, items), carrier_cost=None)
            )
    fleet = []
    for vehicle in problem.fleet:
        used = sum(truck.vehicle == vehicle.name and truck.turn == 1 for truck in trucks)
        if used and not vehicle.available:
            raise ValueError(f"{vehicle.label} is locked, but it is not available. Unlock it.")
        if vehicle.count is not None and used > vehicle.count:
            raise ValueError(f"{used} of {vehicle.name} are locked, but the fleet has {vehicle.count}.")
        fleet.append(vehicle if vehicle.count is None else replace(vehicle, count=vehicle.count - used))
    return replace(problem, customers=tuple(customers), fleet=tuple(fleet))

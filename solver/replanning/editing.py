"""What any change to a day that is under way needs: its free trucks, and its slots."""

from __future__ import annotations

import math
from dataclasses import replace

from solver.checking.under_way import broken_at_depot
from solver.editing.slots import Promises
from solver.model import Problem, Vehicle
from solver.plan import Plan
from solver.replanning.records import current_turn, loading_minutes
from solver.under_way import closed_orders, stops_done


def from_now(problem: Problem, plan: Plan) -> Problem:
    """For the shifts that have not begun: none leaves before it can be loaded, and broken trucks are gone."""
    if (now := plan.now) is None:
        return problem
    waiting = [shift[0] for shift in plan.shifts if current_turn(shift, now) is None]
    off_the_road = broken_at_depot(plan)

    def available(vehicle: Vehicle) -> Vehicle:
        start = min(
            [now + loading_minutes(vehicle), *(t.leaves for t in waiting if t.vehicle == vehicle.name)]
        )
        count = vehicle.count and max(vehicle.count - off_the_road[vehicle.name], 0)
        return replace(_starting_at(vehicle, start), count=count)

    return replace(problem, fleet=tuple(map(available, problem.fleet)))


def _starting_at(vehicle: Vehicle, time: float) -> Vehicle:
    return replace(vehicle, shift_start=min(max(vehicle.shift_start, time), vehicle.shift_end))


def with_promises(problem: Problem, plan: Plan, earlier: Plan) -> Plan:
    """The slots of `earlier` hold where they can. Other stops to come get new ones, and none in the past."""
    if not earlier.slot_minutes:
        return plan
    done = [stops_done(plan, position) for position in range(len(plan.trucks))]
    trips = list(zip(plan.numbers, plan.trucks, done, strict=True))
    past = {(number, trip.turn, name) for number, trip, count in trips for name in trip.customers[:count]}
    to_come = [replace(trip, stops=trip.stops[count:]) for _, trip, count in trips]
    waiting = {entry.customer for entry in plan.unserved} - closed_orders(plan).keys()
    waiting |= {entry.customer for entry in plan.by_carrier} | {c for trip in to_come for c in trip.customers}
    told = (
        replace(
            t,
            stops=tuple(s for s in t.stops if s.customer in waiting and (n, t.turn, s.customer) not in past),
        )
        for n, t in zip(earlier.numbers, earlier.trucks, strict=True)
    )
    broken = tuple(entry for entry in earlier.broken_slots if entry.customer in waiting)
    late = {stop.customer for trip in to_come for stop in trip.stops if stop.late}
    day = replace(
        problem,
        customers=tuple(
            replace(c, window_end=math.inf, closed=()) if c.id in late else c for c in problem.customers
        ),
        fleet=tuple(_starting_at(vehicle, plan.now or 0.0) for vehicle in problem.fleet),
    )
    promises = Promises(day, replace(earlier, trucks=tuple(told), broken_slots=broken))
    restored = promises.restored(replace(plan, trucks=tuple(to_come)))
    whole = (
        replace(trip, stops=(*trip.stops[:count], *new.stops))
        for (_, trip, count), new in zip(trips, restored.trucks, strict=True)
    )
    return replace(restored, trucks=tuple(whole))

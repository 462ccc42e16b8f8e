"""Why no truck can serve an order, and what would help."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from solver.common import wording
from solver.common.messages import contains
from solver.common.wording import Reason, with_remedy
from solver.evaluation.activities import itinerary_of
from solver.evaluation.cold import lacking, needs_of
from solver.evaluation.compartments import lacks_compartment
from solver.evaluation.time_windows import HORIZON, TOLERANCE, Hours, hours_of, start_of_service
from solver.evaluation.timetable import can_be_timed
from solver.model import Customer, Item, Problem, Site, Vehicle
from solver.packing.box_obstacles import goods_obstacle

_Legs = tuple[float, float]  # the least minutes from a truck's depot to a stop, and back


def none_available(vehicles: Sequence[Vehicle]) -> str:
    cheapest = min(vehicles, key=lambda vehicle: (vehicle.fixed_cost, vehicle.cost_per_km, vehicle.volume))
    return with_remedy(Reason.NONE_AVAILABLE(), f"one more truck ({cheapest.name})")


def with_pin(problem: Problem, customer: Customer, reason: str) -> str:
    if not any(vehicle.may_serve(customer) for vehicle in problem.fleet):
        return Reason.NO_SUCH_TRUCK(pin=customer.truck)
    is_taken = contains(reason, [Reason.NONE_AVAILABLE])
    return wording.joined([Reason.PINNED(pin=customer.truck), Reason.PIN_IS_TAKEN() if is_taken else reason])


def unequipped(problem: Problem, customer: Customer, item: Item, vehicles: Sequence[Vehicle]) -> str:
    """Why none of these trucks may take the item, though they are large enough."""
    trucks = "truck" if len(vehicles) == len(problem.fleet) else "truck that could take its boxes"
    if reason := goods_obstacle(problem, customer, item, vehicles, trucks):
        return reason
    suited = [vehicle for vehicle in vehicles if not lacks_compartment(vehicle, item)]
    nearest = min(suited, key=lambda vehicle: len(lacking(problem, vehicle, customer, [item])))
    needs, lacks = needs_of(problem, customer, [item]), lacking(problem, nearest, customer, [item])
    reason = Reason.NEEDS(needs=" and ".join(needs), trucks=trucks)
    return wording.joined([reason, Reason.LACKS(truck=nearest.name, needs=" and ".join(lacks))])


def is_in_time(hours: Hours, customer: Customer, legs: _Legs, vehicle: Vehicle) -> bool:
    """False only if no route of this vehicle can serve the customer. Its break is left out."""
    is_short_enough = _work(customer, legs, vehicle) <= hours.longest + TOLERANCE
    return is_short_enough and _done(hours, customer, legs, vehicle) <= hours.closes + TOLERANCE


def time_obstacle(problem: Problem, customer: Customer, tried: Sequence[tuple[_Legs, Vehicle]]) -> str:
    """Why none of these vehicles is in time. A remedy is named only if it would be enough."""
    trips = [
        (hours_of(problem, vehicle), legs, vehicle)
        for legs, vehicle in tried
        if _work(customer, legs, vehicle) < HORIZON
    ]
    if not trips:
        return Reason.NO_ROAD()
    hours, legs, vehicle = min(trips, key=lambda trip: _done(trip[0], customer, *trip[1:]) - trip[0].closes)
    if (done := _done(hours, customer, legs, vehicle)) == math.inf:
        always_open = replace(customer, window_end=math.inf)
        helps = any(_can_go_alone(always_open, legs, v, problem.depot_of(v)) for _, legs, v in trips)
        earliest = wording.clock(problem, min(hours.opens + legs[0] for hours, legs, _ in trips))
        reason = Reason.WINDOW_CLOSES(limit=wording.clock(problem, customer.windows[-1][1]), time=earliest)
        return with_remedy(reason, "a later window" if helps else "")
    depot = problem.depot_of(vehicle)
    if done <= hours.closes + TOLERANCE:
        reason = Reason.DAY_TOO_LONG(hours=_work(customer, legs, vehicle) / 60, limit=vehicle.max_hours)
        remedy, vehicle = "a longer working day", replace(vehicle, max_hours=math.inf)
    else:
        if hours.closes == vehicle.shift_end:
            deadline, remedy, vehicle = (
                "its shift ends",
                "a longer shift",
                replace(vehicle, shift_end=math.inf),
            )
        else:
            deadline, remedy, depot = (
                "the depot closes",
                "longer depot hours",
                replace(depot, window_end=math.inf),
            )
        time = f"{'no sooner than' if vehicle.break_minutes else 'at'} {wording.clock(problem, done)}"
        state, limit = "back" if vehicle.returns else "done", wording.clock(problem, hours.closes)
        reason = Reason.ENDS_TOO_LATE(state=state, time=time, deadline=deadline, limit=limit)
    return with_remedy(reason, remedy if _can_go_alone(customer, legs, vehicle, depot) else "")


def _can_go_alone(customer: Customer, legs: _Legs, vehicle: Vehicle, depot: Site) -> bool:
    minutes = legs[0], legs[1] if vehicle.returns else 0.0
    vehicle = replace(vehicle, depot="", ends_at="")
    alone = Problem(depot=depot, customers=(customer,), fleet=(vehicle,))
    return can_be_timed(itinerary_of(alone, vehicle, [[customer.id]]).with_minutes(minutes))


def _done(hours: Hours, customer: Customer, legs: _Legs, vehicle: Vehicle) -> float:
    """A bound on when a truck with no other stop can be done; never, if it misses the last window."""
    start = min(start_of_service(hours.opens, legs[0], *window) for window in customer.windows)
    return start + customer.service_minutes + (legs[1] if vehicle.returns else 0)


def _work(customer: Customer, legs: _Legs, vehicle: Vehicle) -> float:
    return legs[0] + customer.service_minutes + (legs[1] if vehicle.returns else 0)

"""Why an order cannot be served, and what would help, in a planner's words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from solver.common import wording
from solver.common.timetable import Legs, can_be_timed
from solver.model import Customer, Problem, Vehicle
from solver.routing.draft.day import HORIZON
from solver.routing.draft.timing import TOLERANCE

OUT_OF_TIME = "The search ended before this order was placed. Solve again with more time."
NO_TRUCK_LEFT = "No truck left: none was found with room, payload and time to spare."


def none_available(vehicles: Sequence[Vehicle]) -> str:
    return f"No truck left: all that could take it are locked or have a count of 0. {_one_more(vehicles)}"


def too_many_parts(boxes_left: int) -> str:
    return f"{boxes_left:,} of its boxes are left: one plan takes no more split loads. Plan them separately."


def unequipped(customer: Customer, vehicles: Sequence[Vehicle], are_all: bool) -> str:
    nearest = min(vehicles, key=lambda vehicle: len(vehicle.lacks(customer)))
    which = "no truck" if are_all else "no truck that could take its boxes"
    return (
        f"It needs {' and '.join(customer.needs)}, which {which} has. "
        f"{nearest.name} lacks {' and '.join(nearest.lacks(customer))}."
    )


def _one_more(vehicles: Sequence[Vehicle]) -> str:
    cheapest = min(vehicles, key=lambda vehicle: (vehicle.fixed_cost, vehicle.cost_per_km, vehicle.volume))
    return f"One more truck ({cheapest.name}) would help."


def too_many_loads(boxes_left: int) -> str:
    return f"No truck left for {boxes_left:,} of its boxes: the order is too large. More trucks would help."


_Legs = tuple[float, float]  # the least minutes from a truck's depot to a stop, and back


def is_in_time(problem: Problem, customer: Customer, legs: _Legs, vehicle: Vehicle) -> bool:
    """False only if no route of this vehicle can serve the customer."""
    start, done = _soonest(problem, customer, legs, vehicle)
    is_short_enough = _work(customer, legs, vehicle) <= 60 * vehicle.max_hours + TOLERANCE
    return (
        is_short_enough
        and start <= customer.windows[-1][1] + TOLERANCE
        and done <= _due(problem, vehicle) + TOLERANCE
    )


def time_obstacle(problem: Problem, customer: Customer, tried: Sequence[tuple[_Legs, Vehicle]]) -> str:
    """Why none of these vehicles is in time. A remedy is named only if it would be enough."""
    tried = [(legs, vehicle) for legs, vehicle in tried if _work(customer, legs, vehicle) < HORIZON]
    if not tried:
        return (
            "No road was found between the depot and this stop. Check its position, or its row of the matrix."
        )
    trips = [(*_soonest(problem, customer, legs, vehicle), legs, vehicle) for legs, vehicle in tried]
    closes = customer.windows[-1][1]
    if not (punctual := [trip for trip in trips if trip[0] <= closes + TOLERANCE]):
        always_open = replace(customer, window_end=math.inf)
        helps = any(can_be_timed(v, problem.depot_of(v), [_alone(always_open, legs, v)]) for legs, v in tried)
        earliest = wording.clock(problem, min(trip[0] for trip in trips))
        return (
            f"Its window closes at {wording.clock(problem, closes)}, and no truck that could take it arrives "
            f"before {earliest}." + " A later window would help." * helps
        )
    _, done, legs, vehicle = min(punctual, key=lambda trip: trip[1] - _due(problem, trip[3]))
    due, work = _due(problem, vehicle), _work(customer, legs, vehicle)
    depot, trips_alone = problem.depot_of(vehicle), [_alone(customer, legs, vehicle)]
    if done <= due + TOLERANCE:
        helps = can_be_timed(replace(vehicle, max_hours=math.inf), depot, trips_alone)
        return (
            f"Even with no other stop it takes {work / 60:.1f} hours, and the longest day is "
            f"{vehicle.max_hours:g}." + " A longer working day would help." * helps
        )
    if due == vehicle.shift_end:
        limit, remedy, vehicle = "its shift ends", "A longer shift", replace(vehicle, shift_end=math.inf)
    else:
        limit, remedy, depot = "the depot closes", "Longer depot hours", replace(depot, window_end=math.inf)
    when = f"{'no sooner than' if vehicle.break_minutes else 'at'} {wording.clock(problem, done)}"
    return (
        f"Even with no other stop, a truck would be {'back' if vehicle.returns else 'done'} {when}, "
        f"and {limit} at {wording.clock(problem, due)}."
    ) + f" {remedy} would help." * can_be_timed(vehicle, depot, trips_alone)


def _alone(customer: Customer, legs: _Legs, vehicle: Vehicle) -> Legs:
    return [customer], [legs[0], legs[1] if vehicle.returns else 0.0]


def _soonest(problem: Problem, customer: Customer, legs: _Legs, vehicle: Vehicle) -> tuple[float, float]:
    """When unloading can begin, and when the truck can then be done."""
    arrival = max(vehicle.shift_start, problem.depot_of(vehicle).window_start) + legs[0]
    start = next(
        (max(arrival, opens) for opens, closes in customer.windows if arrival <= closes + TOLERANCE), arrival
    )
    return start, start + customer.service_minutes + (legs[1] if vehicle.returns else 0)


def _work(customer: Customer, legs: _Legs, vehicle: Vehicle) -> float:
    return legs[0] + customer.service_minutes + (legs[1] if vehicle.returns else 0)


def _due(problem: Problem, vehicle: Vehicle) -> float:
    return min(
        vehicle.shift_end, problem.depot_of(vehicle).window_end if vehicle.returns else HORIZON, HORIZON
    )

"""Why an order cannot be served, and what would help, in a planner's words."""

from __future__ import annotations

from collections.abc import Sequence

from solver.common import wording
from solver.model import Customer, Problem, Vehicle
from solver.routing.draft.day import HORIZON
from solver.routing.draft.timing import TOLERANCE

OUT_OF_TIME = "The search ended before this order was placed. Solve again with more time."


def none_available(vehicles: Sequence[Vehicle]) -> str:
    return f"No truck left: all that could take it are locked or have a count of 0. {_one_more(vehicles)}"


def too_many_parts(boxes_left: int) -> str:
    return f"{boxes_left:,} of its boxes are left: one plan takes no more split loads. Plan them separately."


def no_truck_left(vehicles: Sequence[Vehicle]) -> str:
    return (
        f"No truck left: none that could take it has room, payload and time to spare. {_one_more(vehicles)}"
    )


def _one_more(vehicles: Sequence[Vehicle]) -> str:
    cheapest = min(vehicles, key=lambda vehicle: (vehicle.fixed_cost, vehicle.cost_per_km, vehicle.volume))
    return f"One more truck ({cheapest.name}) would help."


def too_many_loads(boxes_left: int) -> str:
    return f"No truck left for {boxes_left:,} of its boxes: the order is too large. More trucks would help."


def is_in_time(problem: Problem, customer: Customer, legs: tuple[float, float], vehicle: Vehicle) -> bool:
    """Could the vehicle serve this customer and no other? `legs` are the minutes there and back."""
    start, back = _lone_trip(problem, customer, legs, vehicle)
    return start <= customer.window_end + TOLERANCE and back <= _due(problem, vehicle) + TOLERANCE


def time_obstacle(
    problem: Problem, customer: Customer, legs: tuple[float, float], vehicles: Sequence[Vehicle]
) -> str:
    """Why none of `vehicles` is in time."""
    if sum(legs) > HORIZON:
        return (
            "No road was found between the depot and this stop. Check its position, or its row of the matrix."
        )
    trips = [(*_lone_trip(problem, customer, legs, vehicle), _due(problem, vehicle)) for vehicle in vehicles]
    punctual = [
        (back - due, back, due) for start, back, due in trips if start <= customer.window_end + TOLERANCE
    ]
    if not punctual:
        earliest, closes = wording.clock(problem, min(trips)[0]), wording.clock(problem, customer.window_end)
        return (
            f"Its window closes at {closes}, and no truck that could take it arrives before {earliest}. "
            "A later window or an earlier start would help."
        )
    _, back, due = min(punctual)
    limit, remedy = "its shift ends", "A longer shift"
    if due == problem.depot.window_end:
        limit, remedy = "the depot closes", "Longer depot hours"
    return (
        f"Even with no other stop, a truck would be back at {wording.clock(problem, back)}, and {limit} at "
        f"{wording.clock(problem, due)}. {remedy} or an earlier window would help."
    )


def _lone_trip(
    problem: Problem, customer: Customer, legs: tuple[float, float], vehicle: Vehicle
) -> tuple[float, float]:
    start = max(max(vehicle.shift_start, problem.depot.window_start) + legs[0], customer.window_start)
    return start, start + customer.service_minutes + legs[1]


def _due(problem: Problem, vehicle: Vehicle) -> float:
    return min(vehicle.shift_end, problem.depot.window_end, HORIZON)

"""Drive a truck's trips again from their stated departures and break, trusting no other figure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.violation import Violation
from solver.common import wording
from solver.common.travel import trip_legs
from solver.model import Problem, Vehicle
from solver.plan import Truck

_ROUNDING = 1e-6  # sums of floats must not make a punctual truck late


def driving_violations(problem: Problem, shift: Sequence[Truck]) -> Iterator[Violation]:
    """Each violation's `truck` is a position in `shift`."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    for position, trip in enumerate(shift):
        before, is_last = shift[position - 1] if position else None, position == len(shift) - 1
        found = [*_turn(vehicle, trip, position), *equipment_violations(problem, vehicle, trip.customers)]
        found += _trip(problem, vehicle, trip, before, is_last)
        found += _whole_day(problem, vehicle, shift) if is_last else ()
        yield from (replace(violation, truck=position) for violation in found)


def _turn(vehicle: Vehicle, trip: Truck, position: int) -> Iterator[Violation]:
    if trip.turn != position + 1 or trip.vehicle != vehicle.name:
        yield Violation(
            rule="fleet", message=f"It is trip {trip.turn} of a truck, but follows no trip before."
        )
    elif trip.turn > vehicle.max_trips:
        yield Violation(
            rule="fleet", message=f"It is trip {trip.turn}; the truck may make {vehicle.max_trips}."
        )


def equipment_violations(problem: Problem, vehicle: Vehicle, names: Sequence[str]) -> Iterator[Violation]:
    for customer in (problem.customers_by_id[name] for name in names):
        if lacking := vehicle.lacks(customer):
            message = f"{customer.label} needs {', '.join(lacking)}, which {vehicle.name} does not have."
            yield Violation(rule="equipment", message=message)


def _trip(
    problem: Problem, vehicle: Vehicle, trip: Truck, before: Truck | None, is_last: bool
) -> Iterator[Violation]:
    depot, comes_back = problem.depot_of(vehicle), vehicle.returns or not is_last
    customers = [problem.customers_by_id[customer] for customer in trip.customers]
    distances, minutes = trip_legs(problem, depot, customers, comes_back)
    if math.inf in distances:
        yield _late("There is no road between two of its stops.")
        return
    if not trip.leaves >= max(vehicle.shift_start, depot.window_start) - _ROUNDING:
        yield _late("It leaves before its shift starts or the depot opens.")
    elif before and trip.leaves < before.returns + vehicle.reload_minutes - _ROUNDING:
        yield _late("It leaves before it is back from its last trip and reloaded.")
    elif not comes_back and trip.leaves > depot.window_end + _ROUNDING:
        yield _late("It leaves after the depot has closed.")
    clock, rest, figures = trip.leaves, trip.break_start, []
    for customer, stop, drive in zip(customers, trip.stops, minutes, strict=False):
        arrival = ready = clock + drive
        if rest is not None and clock - _ROUNDING <= rest <= stop.start - vehicle.break_minutes + _ROUNDING:
            ready = max(arrival, rest) + vehicle.break_minutes
            arrival, rest = ready if rest < arrival - _ROUNDING else arrival, None
        start = next(
            (max(ready, opens) for opens, closes in customer.windows if ready <= closes + _ROUNDING), None
        )
        if start is None:
            start, closes = ready, wording.clock(problem, customer.windows[-1][1])
            yield _late(f"It reaches {customer.label} at {wording.clock(problem, ready)}, after {closes}.")
        figures += [(stop.arrival, arrival), (stop.start, start)]
        clock = start + customer.service_minutes
        figures.append((stop.departure, clock))
    if rest is not None and rest < clock - _ROUNDING:
        yield _late("Its break begins before it leaves, or runs into a delivery.")
    clock = clock + minutes[-1] if rest is None else max(clock + minutes[-1], rest) + vehicle.break_minutes
    if clock > (deadline := min(vehicle.shift_end, depot.window_end if comes_back else math.inf)) + _ROUNDING:
        state = "back" if comes_back else "done"
        yield _late(
            f"It is {state} at {wording.clock(problem, clock)}, "
            f"but must be {state} by {wording.clock(problem, deadline)}."
        )
    hours = (clock - (before.returns if before else trip.leaves)) / 60
    cost = (
        (0 if before else vehicle.fixed_cost)
        + vehicle.cost_per_km * sum(distances)
        + vehicle.cost_per_hour * hours
    )
    figures += [(trip.returns, clock), (trip.distance, sum(distances)), (trip.cost, cost)]
    if not all(math.isclose(stated, true, abs_tol=1e-3) for stated, true in figures):
        yield Violation(
            rule="totals", message="Its stated times, distance or cost are not those of its route."
        )


def _whole_day(problem: Problem, vehicle: Vehicle, shift: Sequence[Truck]) -> Iterator[Violation]:
    leaves, returns = shift[0].leaves, shift[-1].returns
    if returns - leaves > 60 * vehicle.max_hours + _ROUNDING:
        yield _late(
            f"Its day takes {(returns - leaves) / 60:.2f} hours; the longest is {vehicle.max_hours:g}."
        )
    breaks = [trip.break_start for trip in shift if trip.break_start is not None]
    earliest, latest = vehicle.break_start - _ROUNDING, vehicle.break_end + _ROUNDING
    is_due = vehicle.break_minutes and returns > latest and leaves < earliest + vehicle.break_minutes
    if len(breaks) > bool(vehicle.break_minutes):
        yield _late("It has more breaks than its driver takes.")
    elif not earliest <= breaks[0] <= latest if breaks else is_due:
        window = " and ".join(
            wording.clock(problem, time) for time in (vehicle.break_start, vehicle.break_end)
        )
        yield _late(f"The driver's break does not begin between {window}.")


def _late(message: str) -> Violation:
    return Violation(rule="time", message=message)

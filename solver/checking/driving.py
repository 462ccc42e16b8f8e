"""Drive a truck's trips again from their stated departures and break, trusting no other figure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.times.drivers_hours import HoursUsed, hours_in
from solver.checking.times.trips import DrivenTrip
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.travel import trip_legs
from solver.common.wording import Fault
from solver.model import Problem, Vehicle
from solver.plan import Trip

_ROUNDING = 1e-6  # sums of floats must not make a punctual truck late


def driving_violations(problem: Problem, shift: Sequence[Trip]) -> Iterator[Violation]:
    """Each violation's `truck` is a position in `shift`."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    for position, trip in enumerate(shift):
        before, is_last = shift[position - 1] if position else None, position == len(shift) - 1
        found = [*_turn(vehicle, trip, position), *equipment_violations(problem, vehicle, trip.customers)]
        found += _trip(problem, vehicle, trip, before, is_last)
        found += _whole_day(problem, vehicle, shift) if is_last else ()
        yield from (replace(violation, truck=position) for violation in found)


def hours_used(problem: Problem, shift: Sequence[Trip]) -> list[HoursUsed]:
    """How near the shift comes to each limit of its `hours_rule`, and to `max_driving_hours`."""
    log = [entry for position in range(len(shift)) for entry in DrivenTrip(problem, shift, position).log]
    return hours_in(problem.vehicles_by_name[shift[0].vehicle], log)


def _turn(vehicle: Vehicle, trip: Trip, position: int) -> Iterator[Violation]:
    if trip.turn != position + 1 or trip.vehicle != vehicle.name:
        yield broken("fleet", Fault.NO_TRIP_BEFORE, turn=trip.turn)
    elif trip.turn > vehicle.max_trips:
        yield broken("fleet", Fault.EXTRA_TRIP, turn=trip.turn, limit=vehicle.max_trips)


def equipment_violations(problem: Problem, vehicle: Vehicle, names: Sequence[str]) -> Iterator[Violation]:
    """Whatever is aboard. The cold that only some goods need is in `apart.py`."""
    for customer in (problem.customers_by_id[name] for name in names):
        if needs := ", ".join(vehicle.lacks_for_all_goods(customer)):
            yield broken(
                "equipment", Fault.UNEQUIPPED, customer=customer.label, needs=needs, truck=vehicle.name
            )
        if not vehicle.may_serve(customer):
            yield broken(
                "equipment", Fault.PINNED, customer=customer.label, pin=customer.truck, truck=vehicle.label
            )


def _trip(
    problem: Problem, vehicle: Vehicle, trip: Trip, before: Trip | None, is_last: bool
) -> Iterator[Violation]:
    depot, comes_back = problem.depot_of(vehicle), vehicle.returns or not is_last
    customers = [problem.customers_by_id[customer] for customer in trip.customers]
    distances, minutes = trip_legs(problem, depot, customers, problem.end_of(vehicle) if is_last else depot)
    if math.inf in distances:
        yield broken("time", Fault.NO_ROAD)
        return
    if not trip.leaves >= max(vehicle.shift_start, depot.window_start) - _ROUNDING:
        yield broken("time", Fault.BEFORE_SHIFT)
    elif before and trip.leaves < before.returns + vehicle.reload_minutes - _ROUNDING:
        yield broken("time", Fault.BEFORE_RELOAD)
    elif not comes_back and trip.leaves > depot.window_end + _ROUNDING:
        yield broken("time", Fault.DEPOT_CLOSED)
    clock, rest, figures = trip.leaves, trip.break_start, []
    for customer, stop, drive in zip(customers, trip.stops, minutes, strict=False):
        arrival = ready = clock + drive
        if rest is not None and clock - _ROUNDING <= rest <= stop.start - vehicle.break_minutes + _ROUNDING:
            ready = max(arrival, rest) + vehicle.break_minutes
            arrival, rest = ready if rest < arrival - _ROUNDING else arrival, None
        ready = max(ready, stop.slot[0]) if stop.slot else ready
        start = next(
            (max(ready, opens) for opens, closes in customer.windows if ready <= closes + _ROUNDING), None
        )
        if start is None:
            start, time, limit = (
                ready,
                wording.clock(problem, ready),
                wording.clock(problem, customer.windows[-1][1]),
            )
            yield broken("time", Fault.LATE_AT_STOP, customer=customer.label, time=time, limit=limit)
        elif stop.slot and not start <= stop.slot[1] + _ROUNDING:
            time, limit = wording.clock(problem, start), wording.clock(problem, stop.slot[1])
            yield broken("time", Fault.OUTSIDE_SLOT, customer=customer.label, time=time, limit=limit)
        figures += [(stop.arrival, arrival), (stop.start, start)]
        clock = start + customer.service_minutes
        figures.append((stop.departure, clock))
    if rest is not None and rest < clock - _ROUNDING:
        yield broken("time", Fault.BREAK_OVERLAPS)
    clock = clock + minutes[-1] if rest is None else max(clock + minutes[-1], rest) + vehicle.break_minutes
    if clock > (deadline := min(vehicle.shift_end, depot.window_end if comes_back else math.inf)) + _ROUNDING:
        time, limit = wording.clock(problem, clock), wording.clock(problem, deadline)
        yield broken(
            "time", Fault.LATE_AT_END, state="back" if comes_back else "done", time=time, limit=limit
        )
    hours = (clock - (before.returns if before else trip.leaves)) / 60
    cost = (
        (0 if before else vehicle.fixed_cost)
        + vehicle.cost_per_km * sum(distances)
        + vehicle.cost_per_hour * hours
    )
    figures += [(trip.returns, clock), (trip.distance, sum(distances)), (trip.cost, cost)]
    if not all(math.isclose(stated, true, abs_tol=1e-3) for stated, true in figures):
        yield broken("totals", Fault.WRONG_TOTALS)


def _whole_day(problem: Problem, vehicle: Vehicle, shift: Sequence[Trip]) -> Iterator[Violation]:
    leaves, returns = shift[0].leaves, shift[-1].returns
    if returns - leaves > 60 * vehicle.max_hours + _ROUNDING:
        yield broken("time", Fault.LONG_DAY, hours=(returns - leaves) / 60, limit=vehicle.max_hours)
    if vehicle.max_stops and (count := sum(len(trip.stops) for trip in shift)) > vehicle.max_stops:
        yield broken("fleet", Fault.MANY_STOPS, count=count, limit=vehicle.max_stops)
    if (driven := sum(trip.distance for trip in shift)) > vehicle.max_km + _ROUNDING:
        distance, limit = wording.distance(problem, driven), wording.distance(problem, vehicle.max_km)
        yield broken("fleet", Fault.LONG_WAY, distance=distance, limit=limit)
    breaks = [trip.break_start for trip in shift if trip.break_start is not None]
    earliest, latest = vehicle.break_start - _ROUNDING, vehicle.break_end + _ROUNDING
    is_due = vehicle.break_minutes and returns > latest and leaves < earliest + vehicle.break_minutes
    if len(breaks) > bool(vehicle.break_minutes):
        yield broken("time", Fault.EXTRA_BREAK)
    elif not earliest <= breaks[0] <= latest if breaks else is_due:
        opens, closes = wording.clock(problem, vehicle.break_start), wording.clock(problem, vehicle.break_end)
        yield broken("time", Fault.BREAK_MISSED, earliest=opens, latest=closes)

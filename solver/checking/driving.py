"""The rules about a truck's shift: its trips, its equipment and its limits. Those on time are in `times/`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.times.driver_log import ROUNDING, LogEntry
from solver.checking.times.drivers_hours import hours_violations
from solver.checking.times.firm_breaks import break_violations
from solver.checking.times.trips import DrivenTrip
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Problem, Vehicle
from solver.plan import Trip


def driving_violations(problem: Problem, shift: Sequence[Trip]) -> Iterator[Violation]:
    """Each violation's `truck` is a position in `shift`."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    log: list[LogEntry] = []
    for position, trip in enumerate(shift):
        driven = DrivenTrip(problem, shift, position)
        log += driven.log
        found = [*_turn(vehicle, trip, position), *equipment_violations(problem, vehicle, trip.customers)]
        found += driven.violations
        if position == len(shift) - 1:
            since = max((each.so_far.clock for each in shift if each.so_far), default=-math.inf)
            found += () if trip.so_far else _whole_day(problem, vehicle, shift)
            found += break_violations(problem, vehicle, shift, since)
            found += hours_violations(problem, vehicle, log, since, _has_no_choice(trip))
        yield from (replace(violation, truck=position) for violation in found)


def _has_no_choice(trip: Trip) -> bool:
    """It only goes home, and the plan says that the driver's hours do not last that long."""
    return bool(trip.so_far and trip.so_far.is_out_of_hours and trip.so_far.stops_done == len(trip.stops))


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


def _whole_day(problem: Problem, vehicle: Vehicle, shift: Sequence[Trip]) -> Iterator[Violation]:
    leaves, returns = shift[0].leaves, shift[-1].returns
    if returns - leaves > 60 * vehicle.max_hours + ROUNDING:
        yield broken("time", Fault.LONG_DAY, hours=(returns - leaves) / 60, limit=vehicle.max_hours)
    if vehicle.max_stops and (count := sum(len(trip.stops) for trip in shift)) > vehicle.max_stops:
        yield broken("fleet", Fault.MANY_STOPS, count=count, limit=vehicle.max_stops)
    if (driven := sum(trip.distance for trip in shift)) > vehicle.max_km + ROUNDING:
        distance, limit = wording.distance(problem, driven), wording.distance(problem, vehicle.max_km)
        yield broken("fleet", Fault.LONG_WAY, distance=distance, limit=limit)

"""Drive a saved plan on a changed day: which stops would be late, and which drivers over their hours."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver import Customer, PlannedBreak, Problem, Stop, Vehicle
from solver.for_app import Trip, TripTimeline, breaks_served, hours_in, is_due, latest_end, replay
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.common.what_if_effect import DrivenUnchanged, LateStop, Overrun
from stowroute.scenarios.differences import travel_differences
from stowroute.views.times.hours import ROUNDING, log_of
from stowroute.views.times.windows import latest_start


def driven_unchanged(base: Result, changed: Problem) -> DrivenUnchanged | None:
    """Each truck leaves and takes its breaks as planned, and passes by the orders that were dropped.

    None unless the change is to driving times, drivers' hours or done-by.
    """
    if not (base.plan.trucks and _changes_times(base.problem, changed)):
        return None
    names = distinct_labels(changed)
    late: list[LateStop] = []
    overruns: list[Overrun] = []
    without_break, left_aside = [], 0
    for truck, planned in zip(truck_names(base.plan).values(), base.plan.shifts, strict=True):
        if not (shift := _still_ordered(planned, changed)):
            continue
        vehicle = changed.vehicles_by_name.get(shift[0].vehicle)
        driven = replay(changed, shift) if vehicle and vehicle.count_today != 0 else []
        stops = [stop for trip in shift for stop in trip.stops]
        if not (vehicle and driven and math.isfinite(driven[-1].returns)):
            left_aside += len(stops)
            continue
        for stop, now in zip(stops, (stop for trip in driven for stop in trip.stops), strict=True):
            late += _if_late(changed, stop, now, names[stop.customer], truck)
        overruns += _overruns(vehicle, driven, latest_end(changed, shift), truck)
        without_break += [truck] if _misses_a_break(vehicle, driven) else []
    return DrivenUnchanged(
        late=tuple(sorted(late, key=lambda stop: -stop.minutes)),
        overruns=tuple(overruns),
        without_break=tuple(without_break),
        left_aside=left_aside,
    )


def _changes_times(before: Problem, after: Problem) -> bool:
    def duties(truck: Vehicle) -> object:
        return truck.hours_rule, truck.max_driving_hours, truck.all_breaks, truck.ends_at

    return (
        before.rules.done_by != after.rules.done_by
        or any(duties(old) != duties(after.vehicles_by_name.get(old.name, old)) for old in before.fleet)
        or bool(travel_differences(before, after, METRIC))
    )


def _still_ordered(shift: Sequence[Trip], day: Problem) -> list[Trip]:
    trips = (replace(t, stops=tuple(s for s in t.stops if s.customer in day.customers_by_id)) for t in shift)
    return [trip for trip in trips if trip.stops]


def _if_late(day: Problem, planned: Stop, now: Stop, name: str, truck: str) -> Iterator[LateStop]:
    customer = day.customers_by_id[planned.customer]
    past_window, waits = _past_window(day, customer, planned, now)
    past_slot = now.start - planned.slot[1] if planned.slot else 0.0
    if max(past_window, past_slot) > ROUNDING:
        yield LateStop(
            customer=customer.id,
            name=name,
            truck=truck,
            planned=planned.start,
            begins=now.start,
            past_window=past_window if past_window > ROUNDING else 0.0,
            past_slot=past_slot if past_slot > ROUNDING else 0.0,
            waits=waits,
        )


def _past_window(day: Problem, customer: Customer, planned: Stop, now: Stop) -> tuple[float, bool]:
    """By how much, and whether the truck then waits for a later one."""
    if not day.windows_of(customer):  # unloading takes longer than any of them
        opens, closes = customer.windows[-1]
        return max(now.start, opens) + customer.service_minutes - closes, False
    if (minutes := now.start - latest_start(day, customer, now.start)) > ROUNDING:
        return minutes, False
    # Which window was meant does not depend on done-by, which may be the change.
    meant = next((end for _, end in customer.windows if planned.start <= end + ROUNDING), math.inf)
    if now.start <= meant + ROUNDING:
        return 0.0, False
    due = meant - (customer.service_minutes if day.rules.done_by else 0.0)
    return (now.arrival if now.arrival > due + ROUNDING else now.start) - due, True


def _overruns(
    vehicle: Vehicle, driven: Sequence[TripTimeline], deadline: float, truck: str
) -> Iterator[Overrun]:
    """The end of the shift, then each limit on hours that is passed, with its worst stretch."""
    if (minutes := driven[-1].returns - deadline) > ROUNDING:
        yield Overrun(truck=truck, minutes=minutes)
    passed: dict[tuple[str, str], float] = {}
    for used in hours_in(vehicle, log_of(driven)):
        if -used.spare > passed.get((used.law, used.what), ROUNDING):
            passed[used.law, used.what] = -used.spare
    for (law, what), minutes in passed.items():
        yield Overrun(truck=truck, minutes=minutes, what=what, law=law)


def _misses_a_break(vehicle: Vehicle, driven: Sequence[TripTimeline]) -> bool:
    taken = [PlannedBreak(start=r.start, minutes=r.end - r.start) for trip in driven for r in trip.rests]
    due = [each for each in vehicle.all_breaks if is_due(each, driven[0].leaves, driven[-1].returns)]
    return len(breaks_served(due, taken)) < len(due)

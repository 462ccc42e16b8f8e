"""Time windows and shifts. A run of stops is summed up as a span, and spans join in constant time."""

from __future__ import annotations

import math

from solver.compiled.portable import portable
from solver.compiled.records import Array, Record, array, new_record
from solver.evaluation.hours_rules import Law, law_of
from solver.model import MOST_BREAKS, Problem, Site, Vehicle

# Least duration, the earliest start that achieves it, and the latest start that misses no window.
Span = tuple[float, float, float]
HORIZON = 1e7  # minutes; stands for "no limit", since infinity minus infinity is not a number
TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds
NO_STOPS = 0.0, 0.0, HORIZON


class FirmBreak(Record):
    opens: float
    closes: float  # it begins by then, unless the shift is over
    minutes: float


class HoursBehind(Record):
    """Of a driver who is on the road already. The fields mean what those of a way do."""

    at_wheel: float
    at_work: float
    rested: float
    off_wheel: float
    has_first_part: bool


class Hours(Record):
    """When a type of truck may work, in minutes."""

    opens: float
    closes: float  # it must be done by then
    depot_closes: float  # it must have left by then, on every trip
    longest: float
    reload: float
    most_driving: float
    break_count: int
    law: Law
    behind: HoursBehind
    breaks: Array[FirmBreak] = array(MOST_BREAKS)  # in turn


def hours_of(problem: Problem, vehicle: Vehicle) -> Hours:
    return hours_between(vehicle, problem.depot_of(vehicle), problem.end_of(vehicle))


def hours_between(vehicle: Vehicle, depot: Site, end: Site | None) -> Hours:
    hours = new_record(Hours)
    hours.law = law = law_of(vehicle.hours_rule)
    hours.opens, hours.depot_closes = (
        max(vehicle.shift_start, depot.window_start),
        min(depot.window_end, HORIZON),
    )
    hours.closes = min(vehicle.shift_end, end.window_end if end else HORIZON, HORIZON)
    hours.longest, hours.reload = min(60 * vehicle.max_hours, law.longest_day), vehicle.reload_minutes
    hours.most_driving = min(60 * vehicle.max_driving_hours, law.most_driving)
    hours.break_count, next_closes = len(breaks := vehicle.all_breaks), HORIZON
    for record, given in reversed(list(zip(hours.breaks, breaks, strict=False))):
        record.opens, record.minutes = given.start, given.minutes
        record.closes = next_closes = min(given.end, next_closes - given.minutes)
    return hours


@portable
def join(first: Span, drive: float, second: Span) -> Span:
    """The duration is infinite if `second` cannot be reached in time."""
    offset = first[0] + drive
    if not first[1] + offset <= second[2] + TOLERANCE:
        return math.inf, 0.0, 0.0
    wait = max(second[1] - offset - first[2], 0.0)
    return (
        offset + wait + second[0],
        max(second[1] - offset, first[1]) - wait,
        min(second[2] - offset, first[2]),
    )


@portable
def start_of_service(leaves: float, drive: float, opens: float, closes: float) -> float:
    """For a truck that does not wait before it leaves; infinite if it is too late."""
    return max(leaves + drive, opens) if leaves + drive <= closes + TOLERANCE else math.inf


@portable
def fits_shift(hours: Hours, day: Span) -> bool:
    duration, earliest, latest = day
    return (
        hours.opens <= latest + TOLERANCE
        and duration <= hours.longest + TOLERANCE
        and hours.opens <= hours.depot_closes
        and max(hours.opens, earliest) + duration <= hours.closes + TOLERANCE
    )


@portable
def reloading(hours: Hours) -> Span:
    return hours.reload, 0.0, hours.depot_closes - hours.reload


@portable
def ending(hours: Hours) -> Span:
    return 0.0, 0.0, hours.closes


@portable
def firm_rest_due(hours: Hours, leaves: float, duration: float) -> float:
    """The minutes of those breaks that such a day neither ends before nor begins after."""
    minutes = 0.0
    for number in range(hours.break_count):
        own = hours.breaks[number]
        if leaves + duration > own.closes + TOLERANCE and leaves < own.opens + own.minutes - TOLERANCE:
            minutes += own.minutes
    return minutes

"""Time windows, shifts and breaks. A run of stops is summed up as a span, and spans join in constant time."""

from __future__ import annotations

import math

from solver.compiled.portable import portable
from solver.compiled.records import Record, new_record
from solver.model import Site, Vehicle

# Least duration, the earliest start that achieves it, and the latest start that misses no window.
Span = tuple[float, float, float]
HORIZON = 1e7  # minutes; stands for "no limit", since infinity minus infinity is not a number
TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds
NO_STOPS = 0.0, 0.0, HORIZON


class Hours(Record):
    """When a type of truck may work, in minutes."""

    opens: float
    closes: float  # it must be done by then
    depot_closes: float  # it must have left by then, on every trip
    longest: float
    reload: float
    break_length: float
    break_opens: float
    break_closes: float


def hours_of(vehicle: Vehicle, depot: Site) -> Hours:
    hours = new_record(Hours)
    hours.opens, hours.depot_closes = (
        max(vehicle.shift_start, depot.window_start),
        min(depot.window_end, HORIZON),
    )
    hours.closes = min(vehicle.shift_end, hours.depot_closes if vehicle.returns else HORIZON)
    hours.longest, hours.reload = min(60 * vehicle.max_hours, HORIZON), vehicle.reload_minutes
    hours.break_length, hours.break_opens = vehicle.break_minutes, vehicle.break_start
    hours.break_closes = min(vehicle.break_end, HORIZON)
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
def dominates(one: Span, other: Span) -> bool:
    return one[0] <= other[0] and one[1] + one[0] <= other[1] + other[0] and one[2] >= other[2]


@portable
def with_break(hours: Hours, span: Span, drive: float) -> Span:
    """To the end of a leg with the break in it. The leg must begin by the end of the break's window."""
    in_time = join(span, 0.0, (0.0, 0.0, hours.break_closes))
    return join(in_time, drive, (hours.break_length, hours.break_opens, HORIZON))


@portable
def without_break(hours: Hours, day: Span) -> Span:
    """The day timed to need none: over by the end of the break's window, or else begun after a break."""
    if not hours.break_length or day[1] + day[0] <= hours.break_closes + TOLERANCE:
        return day
    start = max(day[1], hours.break_opens + hours.break_length)
    return (day[0], start, day[2]) if start <= day[2] + TOLERANCE else (math.inf, 0.0, 0.0)

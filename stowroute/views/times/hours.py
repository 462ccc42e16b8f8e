"""A driver's hours against their limits, as planned and on a slower day. The solver does the measuring."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from solver import Plan, Problem
from solver.for_app import ActivityKind, HoursUsed, LogEntry, Trip, TripTimeline, hours_in, replay
from stowroute.common.result import Result
from stowroute.common.units import Units

LITTLE_SLACK = 15  # minutes
ROUNDING = 0.01
_US_STRETCH = 480  # minutes of driving that need no break
_LOGGED: dict[ActivityKind, Literal["drive", "work", "break"]] = {
    ActivityKind.DRIVE: "drive",
    ActivityKind.DELIVER: "work",
    ActivityKind.COLLECT: "work",
    ActivityKind.RELOAD: "work",
    ActivityKind.DELAY: "work",
    ActivityKind.TRANSFER: "work",
    ActivityKind.REST: "break",
}


def shift_of(plan: Plan, position: int) -> tuple[Sequence[Trip], int]:
    """All the trips of a trip's truck, and its place among them."""
    for shift in plan.shifts:
        if position < len(shift):
            return shift, position
        position -= len(shift)
    raise IndexError(position)


def log_of(timelines: Iterable[TripTimeline]) -> list[LogEntry]:
    activities = (activity for trip in timelines for activity in trip.activities)
    return [LogEntry(_LOGGED[kind], start, end) for kind, start, end, _ in activities if kind in _LOGGED]


def hours_of(problem: Problem, shift: Sequence[Trip], slower: float = 0.0) -> list[HoursUsed]:
    """Empty for a truck with no rule and no limit on driving."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    return hours_in(vehicle, log_of(replay(problem, shift, slower))) if _is_limited(problem, shift[0]) else []


def _is_limited(problem: Problem, trip: Trip) -> bool:
    return bool(trip.stops or trip.so_far) and problem.vehicles_by_name[trip.vehicle].limits_driving


def near_limits(hours: Iterable[HoursUsed], *, before_a_break: bool = False) -> list[HoursUsed]:
    """The nearest first, and each kind once."""
    found: dict[str, HoursUsed] = {}
    for used in sorted(hours, key=lambda used: used.spare):
        if -ROUNDING <= used.spare <= LITTLE_SLACK + ROUNDING and used.break_follows == before_a_break:
            found.setdefault(used.what, used)
    return list(found.values())


def exceeded(hours: Iterable[HoursUsed]) -> list[HoursUsed]:
    """The worst of each kind. A checked plan has these only where a truck was held up on the road."""
    over = sorted((used for used in hours if used.spare < -ROUNDING), key=lambda used: -used.spare)
    return list({used.what: used for used in over}.values())


def over_limits(hours: Iterable[HoursUsed]) -> Iterator[HoursUsed]:
    """A driver who reaches a limit before a planned break takes it sooner, and has the rest still to do."""
    left_over: dict[str, float] = {}
    for planned in hours:
        used = planned._replace(minutes=planned.minutes + left_over.pop(planned.what, 0.0))
        if used.spare < -ROUNDING and used.break_follows:
            left_over[used.what] = -used.spare
        elif used.spare < -ROUNDING:
            yield used


def excess_in_words(minutes: float, units: Units) -> str:
    """Rounded up, so that what is just over a limit reads so."""
    return units.duration(math.ceil(minutes - ROUNDING))


def used_in_words(used: HoursUsed, units: Units) -> str:
    """As in "8 h 50 min of driving in the shift, limit 9 h 00 min"."""
    time = excess_in_words(used.minutes, units) if used.spare < 0 else units.duration(used.minutes)
    what = used.what.partition(" without")[0] if used.break_follows else used.what
    return f"{time} of {what}, limit {units.duration(used.limit)}"


def minutes_driven(result: Result, position: int) -> float | None:
    """On this trip. None for a truck with no rule and no limit on driving."""
    if not _is_limited(result.problem, result.plan.trucks[position]):
        return None
    shift, turn = shift_of(result.plan, position)
    return driving_in([replay(result.problem, shift)[turn]])


def driving_in(timelines: Iterable[TripTimeline]) -> float:
    return sum(entry.minutes for entry in log_of(timelines) if entry.kind == "drive")


def driving_by_trip(result: Result, units: Units) -> list[str]:
    driven = (minutes_driven(result, position) for position in range(len(result.plan.trucks)))
    return ["" if minutes is None else units.duration(minutes) for minutes in driven]


def driving_in_words(result: Result, position: int, units: Units) -> str:
    """With any other limit that the shift comes near. Empty for a truck with no rule and no limit."""
    if (own := minutes_driven(result, position)) is None:
        return ""
    shift, _ = shift_of(result.plan, position)
    hours = hours_of(result.problem, shift)
    if not hours:  # nothing is driven
        return ""
    day = min((used for used in hours if used.what == hours[0].what), key=lambda used: used.limit)
    driven = units.duration(day.minutes)
    if shift[1:]:
        driven = f"{units.duration(own)} on this trip and {driven} in the shift"
    said = f"Driving: {driven}, of {units.duration(day.limit)} allowed by {day.law or 'the firm'}."
    if result.problem.vehicles_by_name[shift[0].vehicle].hours_rule == "us" and day.minutes > _US_STRETCH:
        said += " Any 30 min off the wheel count as the law’s break, also at a stop."
    if over := [used_in_words(used._replace(break_follows=False), units) for used in exceeded(hours)]:
        said += f" Over a limit: {'; '.join(over)}."
    near = [used_in_words(used, units) for used in near_limits(hours) if used.what != day.what]
    return f"{said} Close to a limit: {'; '.join(near)}." if near else said

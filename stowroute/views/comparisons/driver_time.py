"""Driving and breaks, for comparisons of days on which traffic or drivers' hours decide them."""

from __future__ import annotations

from collections.abc import Iterable

from solver import Problem
from solver.for_app import replay
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.common.what_if_effect import DriverTime
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.hours import driving_in


def driving_matters(days: Iterable[Problem]) -> bool:
    return any(day.travel.traffic or any(v.limits_driving or v.breaks for v in day.fleet) for day in days)


def driver_time(result: Result) -> DriverTime:
    driving = driving_in(trip for shift in result.plan.shifts for trip in replay(result.problem, shift))
    rests = (rest for position in range(len(result.plan.trucks)) for rest in breaks_on(result, position))
    return DriverTime(float(driving), sum((rest.minutes_of_rest for rest in rests), 0.0))


def time_against(old: DriverTime, new: DriverTime, other: str, units: Units) -> str:
    """As in "Driving takes 9 h 10 min in all, against 8 h 05 min in the baseline." Empty if alike."""
    driving, was_driving, breaks, were_breaks = map(
        units.duration, (new.driving, old.driving, new.breaks, old.breaks)
    )
    if breaks != were_breaks:
        return (
            f"Driving takes {driving} in all and breaks {breaks}, "
            f"against {was_driving} and {were_breaks} in {other}."
        )
    return (
        f"Driving takes {driving} in all, against {was_driving} in {other}." if driving != was_driving else ""
    )

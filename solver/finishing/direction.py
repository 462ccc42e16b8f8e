"""Where a trip costs the same both ways round, drive it the way that serves its customers sooner.

The goods are then aboard for less of the day, and less is left undone if something goes wrong.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean

from solver.editing.insertion import with_load
from solver.editing.timing import legal_shift
from solver.model import Problem
from solver.plan import Plan, Trip
from solver.trips import Shift, StopsAndLoad, boxes_by_stop, trips_of

_WORTH_A_NEW_LOAD = 10.0  # minutes, for the average stop
_MOST_TRIPS, _WORK = 12, 2_000  # each takes some 10 ms, after the search's time is up
_ROUNDING = 1e-6


def with_sooner_directions(problem: Problem, plan: Plan, known: Iterable[Trip]) -> Plan:
    """A `known` trip may be loaded already, so it stays as it is."""
    if problem.unitless or problem.travel.traffic:
        return plan
    planned, shifts = {trip.customers for trip in known}, list(plan.shifts)
    gains = [
        (gain, truck, turn)
        for truck, shift in enumerate(shifts)
        for turn, trip in enumerate(shift)
        if (gain := _likely_gain(trip)) >= _WORTH_A_NEW_LOAD
        and planned.isdisjoint(t.customers for t in shift)
    ]
    for _, truck, turn in sorted(gains, reverse=True)[:_MOST_TRIPS]:
        shifts[truck] = _reversed(problem, shifts[truck], turn) or shifts[truck]
    return replace(plan, trucks=trips_of(shifts))


def _mean_start(trip: Trip) -> float:
    return fmean(stop.start for stop in trip.stops)


def _likely_gain(trip: Trip) -> float:
    return _mean_start(trip) - (trip.leaves + trip.returns - fmean(stop.departure for stop in trip.stops))


def _reversed(problem: Problem, shift: Shift, turn: int) -> Shift | None:
    trips: list[StopsAndLoad] = [(trip.customers, trip) for trip in shift]
    trips[turn] = shift[turn].customers[::-1], shift[turn]
    other = legal_shift(problem, problem.vehicles_by_name[shift[0].vehicle], trips, shift[0].number)
    if other is None or _mean_start(other[turn]) > _mean_start(shift[turn]) - _WORTH_A_NEW_LOAD:
        return None
    figures = (
        (getattr(old, name), getattr(new, name))
        for old, new in zip(shift, other, strict=True)
        for name in ("leaves", "returns", "distance")
    )
    if any(abs(new - old) > _ROUNDING for old, new in figures):
        return None
    return with_load(problem, other, turn, dict(reversed(boxes_by_stop(shift[turn]).items())), _WORK)

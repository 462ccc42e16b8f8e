"""The timeline of a shift that is already planned, for the views and the risks."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.evaluation.activities import Activity, Window
from solver.evaluation.resuming import after_record, as_one_shift, itinerary_from
from solver.evaluation.time_windows import hours_of
from solver.evaluation.timeline import TripTimeline, timeline
from solver.model import Problem
from solver.model.events import Position
from solver.plan import Stop, Trip, breaks_of
from solver.under_way import last_record

_ROUNDING = 1e-6


class Rest(NamedTuple):
    start: float
    minutes: float
    stops_before: int  # in its trip


def replay(problem: Problem, shift: Sequence[Trip], slower: float = 0.0) -> list[TripTimeline]:
    """No trip, rest or promised slot begins sooner than planned. See `timeline` for `slower`."""
    if (turn := last_record(shift)) is None:
        return _as_planned(problem, shift, slower)
    trips: list[TripTimeline] = []
    for trip in shift[:turn]:
        trips += _from_record(problem, [trip], 0.0, goes_again=True)
    trips += _from_record(problem, shift[turn:], slower, goes_again=False)
    return as_one_shift(problem.vehicles_by_name[shift[0].vehicle], trips)


def _from_record(
    problem: Problem, trips: Sequence[Trip], slower: float, goes_again: bool
) -> list[TripTimeline]:
    """Only the first may have one."""
    first, *later = trips
    if (so_far := first.so_far) is None:
        return _as_planned(problem, trips, slower, goes_again=goes_again)
    if so_far.is_over:
        return [
            after_record(problem, first, so_far, None),
            *(_as_planned(problem, later, slower) if later else ()),
        ]
    breaks = tuple(each for each in first.breaks if each.start >= so_far.clock - _ROUNDING)
    stops, break_start = first.stops[so_far.stops_done :], next((each.start for each in breaks), None)
    to_come = replace(first, stops=stops, leaves=so_far.clock, breaks=breaks, break_start=break_start)
    rest, *others = _as_planned(problem, [to_come, *later], slower, so_far.position, goes_again)
    return [after_record(problem, first, so_far, rest), *others]


def _as_planned(
    problem: Problem,
    shift: Sequence[Trip],
    slower: float,
    position: Position | None = None,
    goes_again: bool = False,
) -> list[TripTimeline]:
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    itinerary = itinerary_from(problem, vehicle, position, [trip.customers for trip in shift], goes_again)
    free = iter(itinerary.activities)
    planned: list[Activity] = []
    rests: defaultdict[int, list[tuple[float, Window]]] = defaultdict(list)
    for trip, following in zip(shift, (*shift[1:], None), strict=True):
        for rest in rests_of(problem, trip):
            rests[len(planned) + rest.stops_before].append((rest.minutes, (rest.start, rest.start)))
        planned += [_in_its_slot(next(free), stop) for stop in trip.stops]
        last = next(free)
        if following:
            last = last._replace(windows=((following.leaves - last.minutes, math.inf),))
        planned.append(last)
    itinerary = itinerary._replace(activities=tuple(planned)).leaving_at(shift[0].leaves)
    return timeline(itinerary.with_rests(rests), slower)


def _in_its_slot(visit: Activity, stop: Stop) -> Activity:
    if stop.slot is None:
        return visit
    begins = stop.slot[0]
    if stop.late:  # its slot is after its windows
        return visit._replace(windows=((begins, math.inf),))
    return visit._replace(windows=tuple((max(a, begins), b) for a, b in visit.windows if b >= begins))


def rests_of(problem: Problem, trip: Trip) -> list[Rest]:
    """As the plan states them."""
    return [
        Rest(each.start, each.minutes, sum(stop.start <= each.start + _ROUNDING for stop in trip.stops))
        for each in breaks_of(trip, problem.vehicles_by_name[trip.vehicle])
    ]


def latest_end(problem: Problem, shift: Sequence[Trip]) -> float:
    """By the truck's shift, the depot's hours and the firm's longest day. The law's is among `hours_in`."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    return min(hours_of(problem, vehicle).closes, shift[0].leaves + 60 * vehicle.max_hours)

"""The timeline of a shift that is already planned, for the views and the risks."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solver.evaluation.activities import Activity, Window, itinerary_of
from solver.evaluation.time_windows import hours_of
from solver.evaluation.timeline import TripTimeline, timeline
from solver.model import Problem
from solver.plan import Stop, Trip, breaks_of

_ROUNDING = 1e-6


class Rest(NamedTuple):
    start: float
    minutes: float
    stops_before: int  # in its trip


def replay(problem: Problem, shift: Sequence[Trip], slower: float = 0.0) -> list[TripTimeline]:
    """No trip, rest or promised slot begins sooner than planned. See `timeline` for `slower`."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    itinerary = itinerary_of(problem, vehicle, [trip.customers for trip in shift])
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

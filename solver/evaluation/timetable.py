"""Let the walker choose when a truck leaves and where it rests, and time the shift that way."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise
from types import SimpleNamespace
from typing import cast

from solver.evaluation.activities import Activity, ActivityKind, Itinerary, TruckTerms, Window
from solver.evaluation.legs import arrival_after, departure_before
from solver.evaluation.time_windows import HORIZON, TOLERANCE
from solver.evaluation.timeline import TimedActivity, TripTimeline, timeline
from solver.evaluation.walker.departure import choose_departure
from solver.evaluation.walker.state import Roads, Walk, add_task, begin, divide_window, plain_walk
from solver.evaluation.walker.walking import BOTHER_NEAR_A_LIMIT, walk_range
from solver.evaluation.walker.ways import NO_REST, between

_MARGIN = 20.0  # minutes before a limit, where that costs nothing
_MOST_WAYS = 20  # with more, the rests stay where they are due


def timetable(itinerary: Itinerary) -> list[TripTimeline]:
    """A shift that cannot keep every limit keeps what it can, so that the checker can say what it breaks."""
    chosen = next(filter(None, map(_with_times, _ever_easier(itinerary))), None)
    if chosen:
        itinerary = itinerary.leaving_at(chosen[0]).with_rests(chosen[1])
    trips = timeline(itinerary)
    firsts = [after for each, after in pairwise(itinerary.activities) if each.kind is ActivityKind.RELOAD]
    return [trips[0], *map(partial(_waiting_at_the_depot, itinerary), firsts, trips[1:])]


def can_be_timed(itinerary: Itinerary) -> bool:
    return _with_times(itinerary) is not None


def _ever_easier(itinerary: Itinerary) -> Iterator[Itinerary]:
    """With time to spare; as it is; as long as it takes; ending late; late anywhere; with overlong stops."""
    hours, is_paid = itinerary.truck.hours, itinerary.truck.rates.per_minute > 0
    if not is_paid and (itinerary.traffic.has_traffic or hours.most_driving < HORIZON):
        yield _with_time_to_spare(itinerary)
    yield itinerary
    yield itinerary._replace(is_of_small_day=True)  # it may have been planned in a small part of this day
    yield (itinerary := _without_limits(itinerary, "last_driving"))
    *tasks, end = itinerary.activities
    yield itinerary._replace(activities=(*tasks, _never_closing(end)))
    itinerary = itinerary._replace(activities=tuple(map(_never_closing, itinerary.activities)))
    yield (itinerary := itinerary.leaving_at(itinerary.start.earliest))
    yield _without_limits(itinerary, "most_at_work", "long_work", "longer_work")


def _with_time_to_spare(itinerary: Itinerary) -> Itinerary:
    """Before its windows close and its driver's hours run out. That is free where hours are not paid."""
    activities = []
    for activity in itinerary.activities:
        if activity.kind.is_stop and activity.windows:
            *earlier, (opens, closes) = activity.windows
            activity = activity._replace(
                windows=(*earlier, (opens, max(closes - _MARGIN, (opens + closes) / 2)))
            )
        activities.append(activity)
    return itinerary._replace(truck=_with_margin(itinerary.truck), activities=tuple(activities))


@lru_cache(maxsize=4096)
def _with_margin(truck: TruckTerms) -> TruckTerms:
    hours = deepcopy(truck.hours)
    hours.most_driving, hours.longest = hours.most_driving - _MARGIN, hours.longest - _MARGIN
    return replace(truck, hours=hours)


def _without_limits(itinerary: Itinerary, *of_the_law: str) -> Itinerary:
    """Those, and the ones on the day's length and its driving."""
    hours = deepcopy(itinerary.truck.hours)
    hours.longest = hours.most_driving = HORIZON
    for name in of_the_law:
        setattr(hours.law, name, HORIZON)
    return itinerary._replace(truck=replace(itinerary.truck, hours=hours))


def _never_closing(activity: Activity) -> Activity:
    *earlier, (opens, _) = activity.windows or ((0.0, 0.0),)
    return activity._replace(windows=(*earlier, (opens, HORIZON)))


def _tidy(time: float) -> float:
    """Or 09:00 could come out a hair earlier."""
    return round(time, 3) if abs(round(time, 3) - time) < 1e-10 else time


@lru_cache(maxsize=4096)
def _with_times(itinerary: Itinerary) -> tuple[float, dict[int, list[tuple[float, Window]]]] | None:
    """The departure, and the rests by leg."""
    walk, hours, windows = plain_walk(), itinerary.truck.hours, list[Window]()
    roads = cast(Roads, SimpleNamespace(**vars(itinerary.traffic), windows=windows))
    begin(walk, *itinerary.start, itinerary.truck.rates.per_minute > 0)
    for _, minutes, own, _, leg in itinerary.activities:
        work = (minutes, own[0][0], min(own[-1][1], HORIZON)) if own else None
        if not (work and add_task(walk, roads, leg.minutes, leg.areas, work)):
            return None
        if own[1:]:
            windows += own
            divide_window(walk, roads, len(windows) - len(own), len(own))
    choose_departure(walk, roads, hours, itinerary.is_of_small_day, False)
    if walk.best.duration == math.inf:
        return None
    if walk.best.rest_count:  # the same day or a shorter one, with its rests where a driver likes them
        walk.is_thorough, walk.most_rests, departure = True, walk.best.rest_count, walk.best.departure
        walk.shortest_rest = min(minutes for leg in _rests_of(walk).values() for minutes, _ in leg)
        law, behind = hours.law, hours.behind
        to_spare = min(law.most_at_wheel - behind.at_wheel, law.most_at_work - behind.at_work)
        for margin in (_MARGIN, 0.0):
            if walk.best.bother >= BOTHER_NEAR_A_LIMIT and margin <= to_spare:
                walk.margin = margin
                walk_range(walk, roads, hours, departure, departure, _MOST_WAYS)
    return _tidy(walk.best.departure), _rests_of(walk)


def _rests_of(walk: Walk) -> dict[int, list[tuple[float, Window]]]:
    rests, number = defaultdict[int, list[tuple[float, Window]]](list), walk.best.last_rest
    while number != NO_REST:
        rest = walk.rests[number]
        width = rest.late_departure - rest.early_departure
        share = (walk.best.departure - rest.early_departure) / width if width > 0 else 0.0
        start = _tidy(between(rest.early_start, rest.late_start, share))
        rests[rest.task].insert(0, (rest.minutes, (start, start)))
        number = rest.earlier
    return dict(rests)


def _waiting_at_the_depot(itinerary: Itinerary, first: Activity, trip: TripTimeline) -> TripTimeline:
    """Rather than at its first stop, while the depot is open and the driver's hours are no worse for it."""
    hours, traffic, leg = itinerary.truck.hours, itinerary.traffic, first.leg
    if not trip.stops or trip.rests or hours.law.counts_stops:
        return trip
    stop = trip.stops[0]
    leaves = min(departure_before(traffic, leg.areas, stop.start, leg.minutes), hours.depot_closes)
    arrival = min(arrival_after(traffic, leg.areas, leaves, leg.minutes), stop.start)
    drives_longer = arrival - leaves > stop.arrival - trip.leaves + TOLERANCE
    if not leaves > trip.leaves + TOLERANCE or (drives_longer and hours.most_driving < HORIZON):
        return trip
    reloading = trip.activities[0]._replace(start=leaves - hours.reload, end=leaves)
    way_there = (
        TimedActivity(ActivityKind.DRIVE, leaves, arrival, 0),
        TimedActivity(ActivityKind.WAIT, arrival, stop.start, 0),
    )
    activities = [reloading, *(each for each in way_there if each.end > each.start + TOLERANCE)]
    activities += [each for each in trip.activities if each.stops_before or each.kind.is_stop]
    return trip._replace(
        activities=activities, leaves=leaves, stops=(replace(stop, arrival=arrival), *trip.stops[1:])
    )

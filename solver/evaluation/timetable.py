"""Choose among the walker's ways when a truck leaves and where it rests, and time the shift that way."""

from __future__ import annotations

import math
from dataclasses import replace

from solver.evaluation.activities import ActivityKind, Itinerary
from solver.evaluation.time_windows import Hours, Span, fits_shift
from solver.evaluation.timeline import TripTimeline, timeline
from solver.evaluation.walker import (
    NO_BREAK,
    Walk,
    Ways,
    go_to,
    make_room,
    plain_walk,
    set_out,
    shortest_day,
    ways_of,
    whole_day,
)


def timetable(itinerary: Itinerary) -> list[TripTimeline]:
    """If no way keeps the windows, the truck leaves at once, so that the checker can say what is late."""
    hours, is_paid = itinerary.truck.hours, itinerary.truck.rates.per_minute > 0

    def merit(choice: tuple[Span, int]) -> tuple[bool, float, float, int]:
        """The cheapest day that is not too long; of equally cheap ones, that which ends first."""
        (duration, earliest, _), is_too_long = choice[0], not fits_shift(hours, choice[0])
        paid = duration if is_too_long or is_paid else 0.0
        return is_too_long, round(paid, 7), round(earliest + duration, 7), -choice[1]

    ways = ways_of(_walked(itinerary))
    choices = [(whole_day(hours, way), way.break_leg) for way in ways.each[: ways.count]]
    if best := min((choice for choice in choices if choice[0][0] < math.inf), key=merit, default=None):
        itinerary, break_leg = itinerary.leaving_at(best[0][1]), best[1]
    else:
        break_leg = _first_leg_for_break(itinerary)
    rest = hours.break_length, (hours.break_opens, hours.break_closes)
    first, *later = timeline(itinerary.with_rests({break_leg: [rest]}))
    return [first, *(_waiting_at_the_depot(hours, trip) for trip in later)]


def can_be_timed(itinerary: Itinerary) -> bool:
    return shortest_day(_walked(itinerary), itinerary.truck.hours) < math.inf


def _walked(itinerary: Itinerary) -> Walk:
    walk = plain_walk()
    make_room(walk, 1)
    set_out(walk, itinerary.start)
    for activity in itinerary.activities:
        make_room(walk, 2 * len(activity.windows) * ways_of(walk).count)
        go_to(walk, itinerary.roads, itinerary.truck, (activity.place, activity.minutes, activity.windows))
        if ways_of(walk).count > 1:
            _put_in_order(ways_of(walk))
    return walk


def _put_in_order(ways: Ways) -> None:
    """Drop the beaten ways. Of equal ones the walker keeps the first, so the earliest break goes first."""
    found = ways.each[: ways.count]
    ways.each[: ways.count] = sorted(found, key=lambda w: (w.is_beaten, w.break_leg == NO_BREAK, w.break_leg))
    ways.count = sum(not way.is_beaten for way in ways.each[: ways.count])


def _first_leg_for_break(itinerary: Itinerary) -> int:
    if not (hours := itinerary.truck.hours).break_length:
        return NO_BREAK
    ends = (end for trip in timeline(itinerary) for end in (*(s.arrival for s in trip.stops), trip.returns))
    return next((leg for leg, end in enumerate(ends) if end >= hours.break_opens), NO_BREAK)


def _waiting_at_the_depot(hours: Hours, trip: TripTimeline) -> TripTimeline:
    """Rather than at its first stop, for as long as the depot is open."""
    if not trip.stops or trip.rests:
        return trip
    first = trip.stops[0]
    if not (wait := min(first.start - first.arrival, hours.depot_closes - trip.leaves)) > 0:
        return trip
    activities = []
    for activity in trip.activities:
        if activity.stops_before or activity.kind.is_stop:
            activities.append(activity)
        elif activity.kind is not ActivityKind.WAIT:
            activities.append(activity._replace(start=activity.start + wait, end=activity.end + wait))
        elif wait < first.start - first.arrival:
            activities.append(activity._replace(start=activity.start + wait))
    stops = replace(first, arrival=first.arrival + wait), *trip.stops[1:]
    return trip._replace(activities=activities, leaves=trip.leaves + wait, stops=stops)

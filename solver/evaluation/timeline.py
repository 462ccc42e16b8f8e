"""Give each activity of a shift its times, and each trip the parts of its cost.

Nothing is chosen here: the truck leaves when its itinerary says, rests where it says, and begins each
activity as soon as a window allows. One that has missed all its windows begins at once.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from solver.evaluation.activities import Activity, ActivityKind, Itinerary, Leg
from solver.evaluation.costs import CostParts, cost_of, cost_parts
from solver.evaluation.legs import Traffic, arrival_after, free_minutes_between
from solver.evaluation.time_windows import TOLERANCE
from solver.plan import Stop

_SLACK = 10 * TOLERANCE  # as much as the checker allows


class TimedActivity(NamedTuple):
    kind: ActivityKind
    start: float
    end: float
    stops_before: int  # in its trip


class TripTimeline(NamedTuple):
    activities: Sequence[TimedActivity]  # in turn, from loading or reloading
    leaves: float
    stops: tuple[Stop, ...]
    returns: float
    distance: float
    cost: float
    cost_parts: CostParts

    @property
    def rests(self) -> list[TimedActivity]:
        return [activity for activity in self.activities if activity.kind is ActivityKind.REST]


def timeline(itinerary: Itinerary, slower: float = 0.0) -> list[TripTimeline]:
    """Of each trip. Driving and the work at stops take longer by the share `slower`."""
    truck, traffic, (leaves, _), activities, _ = itinerary
    trips: list[TripTimeline] = []
    trip = _TripSoFar(ActivityKind.LOAD, leaves, 0.0)
    rests: list[Activity] = []
    for activity in activities:
        if activity.kind is ActivityKind.REST:
            rests.append(activity)
            continue
        arrival = trip.drive(
            traffic, activity.leg._replace(minutes=activity.leg.minutes * (1 + slower)), rests
        )
        rests, start = [], _start_of(activity, trip.clock)
        if activity.kind.is_stop:
            trip.go_on(ActivityKind.WAIT, start)
            trip.work(activity.kind, start, start + activity.minutes * (1 + slower))
            trip.stops.append(
                Stop(customer=activity.customer, arrival=arrival, start=start, departure=trip.clock)
            )
            continue
        # A truck's fixed cost falls to its first trip, and the time between two trips to the later one.
        distance, paid = sum(trip.distances), trip.clock - (trips[-1].returns if trips else leaves)
        usage = truck.rates, float(not trips), distance, paid
        figures = trip.leaves, tuple(trip.stops), trip.clock, distance, cost_of(*usage), cost_parts(*usage)
        trips.append(TripTimeline(trip.activities, *figures))
        trip = _TripSoFar(activity.kind, start, activity.minutes)
    return trips


def _start_of(activity: Activity, ready: float) -> float:
    return next((max(ready, opens) for opens, closes in activity.windows if ready <= closes + _SLACK), ready)


class _TripSoFar:
    def __init__(self, loading: ActivityKind, start: float, minutes: float) -> None:
        self.leaves = self.clock = start + minutes
        self.activities = [TimedActivity(loading, start, self.leaves, 0)]
        self.stops: list[Stop] = []
        self.distances: list[float] = []

    def work(self, kind: ActivityKind, start: float, end: float) -> None:
        self.activities.append(TimedActivity(kind, start, end, len(self.stops)))
        self.clock = end

    def go_on(self, kind: ActivityKind, until: float) -> None:
        """Drive or wait. What is only rounding moves the clock, but is not listed."""
        if until > self.clock + _SLACK:
            self.work(kind, self.clock, until)
        self.clock = max(self.clock, until)

    def drive(self, traffic: Traffic, leg: Leg, rests: Sequence[Activity]) -> float:
        """Returns when the truck arrives, which is before any rest that it takes at the door."""
        self.distances.append(leg.distance)
        left, arrival = leg.minutes, arrival_after(traffic, leg.areas, self.clock, leg.minutes)
        for rest in rests:
            opens, closes = rest.windows[0]
            # At the end of the drive if that is in time: nobody stops on the road for nothing.
            start = max(min(arrival, closes), opens, self.clock)
            if start < arrival - _SLACK:
                left -= free_minutes_between(traffic, leg.areas, self.clock, start)
                self.go_on(ActivityKind.DRIVE, start)
                arrival = arrival_after(traffic, leg.areas, start + rest.minutes, left)
            else:
                self.go_on(ActivityKind.DRIVE, arrival)
                self.go_on(ActivityKind.WAIT, start)
            self.work(ActivityKind.REST, start, self.clock + rest.minutes)
        self.go_on(ActivityKind.DRIVE, arrival)
        return arrival

"""A shift as a starting state and a list of activities, before it has times."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache
from types import SimpleNamespace
from typing import NamedTuple, TypeVar, cast

from solver.common.travel import trip_legs
from solver.evaluation.costs import Rates, rates_of
from solver.evaluation.time_windows import Hours, hours_of
from solver.evaluation.walker import Start, ending, reloading, start_of
from solver.model import Customer, Problem, Site, Vehicle

Window = tuple[float, float]
_Record = TypeVar("_Record", Hours, Rates)

_DEPOT, _NOWHERE = 0, -1  # the other places are a shift's stops, from 1


class ActivityKind(Enum):
    LOAD = auto()  # before the shift begins, so it takes none of its time
    DRIVE = auto()
    WAIT = auto()
    DELIVER = auto()  # and then collect, at a stop that has both
    COLLECT = auto()
    REST = auto()
    RELOAD = auto()
    END = auto()

    @property
    def is_stop(self) -> bool:
        return self in (ActivityKind.DELIVER, ActivityKind.COLLECT)


class Activity(NamedTuple):
    """The drive to it and any wait are implied. A rest is taken on the way to the next activity."""

    kind: ActivityKind
    place: int
    minutes: float
    windows: Sequence[Window]  # in which it may begin
    customer: str = ""


class TripLegs(NamedTuple):
    """A trip's stops, with the legs to each of them and to its end."""

    customers: Sequence[Customer]
    distances: Sequence[float]
    minutes: Sequence[float]


class _Terms(NamedTuple):
    hours: Hours
    rates: Rates
    home: int
    end: int


class _Roads(NamedTuple):
    distances: dict[tuple[int, int], float]
    minutes: dict[tuple[int, int], float]


class Itinerary(NamedTuple):
    truck: _Terms
    roads: _Roads
    start: Start
    activities: Sequence[Activity]

    def leaving_at(self, time: float) -> Itinerary:
        return self._replace(start=self.start._replace(earliest=time, latest=time))

    def with_rests(self, rests: Mapping[int, Sequence[tuple[float, Window]]]) -> Itinerary:
        """By leg, counted from 0 through all trips: the minutes of each rest, and when it may begin."""
        activities = []
        for leg, activity in enumerate(self.activities):
            for minutes, window in rests.get(leg, ()):
                activities.append(Activity(ActivityKind.REST, activity.place, minutes, (window,)))
            activities.append(activity)
        return self._replace(activities=activities)


def itinerary_of(problem: Problem, vehicle: Vehicle, trips: Sequence[Sequence[str]]) -> Itinerary:
    """Of a truck that visits these customers, trip by trip. It has no rest yet."""
    depot, legs = problem.depot_of(vehicle), []
    for turn, names in enumerate(trips, 1):
        customers = [problem.customers_by_id[name] for name in names]
        end = depot if turn < len(trips) else problem.end_of(vehicle)
        legs.append(TripLegs(customers, *trip_legs(problem, depot, customers, end)))
    return itinerary_along(vehicle, depot, legs)


def itinerary_along(vehicle: Vehicle, depot: Site, trips: Sequence[TripLegs]) -> Itinerary:
    """The same for legs that are known."""
    truck = _terms_of(vehicle, depot)
    roads, start = _Roads({}, {}), start_of(truck)
    activities: list[Activity] = []
    here = start.place
    for turn, trip in enumerate(trips, 1):
        own = [_visit(customer, place) for place, customer in enumerate(trip.customers, len(activities) + 1)]
        if turn < len(trips):
            own.append(Activity(ActivityKind.RELOAD, *reloading(truck)))
        else:
            own.append(Activity(ActivityKind.END, *ending(truck)))
        for activity, distance, minutes in zip(own, trip.distances, trip.minutes, strict=True):
            roads.distances[here, activity.place], roads.minutes[here, activity.place] = distance, minutes
            here = activity.place
        activities += own
    return Itinerary(truck, roads, start, activities)


@lru_cache(maxsize=4096)
def _terms_of(vehicle: Vehicle, depot: Site) -> _Terms:
    hours, rates = _plain(hours_of(vehicle, depot)), _plain(rates_of(vehicle))
    return _Terms(hours, rates, _DEPOT, _DEPOT if vehicle.returns else _NOWHERE)


def _plain(record: _Record) -> _Record:
    """The same fields in an object that Python reads far sooner."""
    return cast(
        _Record, SimpleNamespace(**{name: getattr(record, name) for name in record.DTYPE.names or ()})
    )


def _visit(customer: Customer, place: int) -> Activity:
    kind = ActivityKind.COLLECT if all(item.collect for item in customer.items) else ActivityKind.DELIVER
    return Activity(kind, place, customer.service_minutes, customer.windows, customer.id)

"""A shift as a starting state and a list of activities, before it has times."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from solver.common.travel import trip_legs
from solver.evaluation.costs import Rates, rates_of
from solver.evaluation.legs import EVERYWHERE, Areas, TrafficTable, traffic_table
from solver.evaluation.time_windows import Hours, ending, hours_between, reloading
from solver.evaluation.walker.departure import SMALL_DAY
from solver.model import Customer, Problem, Site, Vehicle

Window = tuple[float, float]


class ActivityKind(Enum):
    LOAD = auto()  # before the shift begins, so it takes none of its time
    DRIVE = auto()
    WAIT = auto()
    DELIVER = auto()  # and then collect, at a stop that has both
    COLLECT = auto()
    REST = auto()
    RELOAD = auto()
    END = auto()
    DELAY = auto()  # these two occur only in the record of a day that is under way
    TRANSFER = auto()  # of a broken truck's load

    @property
    def is_stop(self) -> bool:
        return self in (ActivityKind.DELIVER, ActivityKind.COLLECT)


class Leg(NamedTuple):
    distance: float = 0.0
    minutes: float = 0.0  # of free road
    areas: Areas = (EVERYWHERE, EVERYWHERE)


class Activity(NamedTuple):
    """Any wait is implied. A rest is taken on the leg of the next activity."""

    kind: ActivityKind
    minutes: float
    windows: tuple[Window, ...]  # in which it may begin
    customer: str = ""
    leg: Leg = Leg()  # that leads to it


class Start(NamedTuple):
    """Between which times a truck may leave."""

    earliest: float
    latest: float


@dataclass(frozen=True, eq=False)
class TruckTerms:
    """What a truck's times and cost depend on."""

    hours: Hours
    rates: Rates


class Itinerary(NamedTuple):
    truck: TruckTerms
    traffic: TrafficTable
    start: Start
    activities: tuple[Activity, ...]
    is_of_small_day: bool

    def leaving_at(self, time: float) -> Itinerary:
        return self._replace(start=Start(time, time))

    def with_rests(self, rests: Mapping[int, Sequence[tuple[float, Window]]]) -> Itinerary:
        """By leg, counted from 0 through all trips: the minutes of each rest, and when it may begin."""
        activities = []
        for leg, activity in enumerate(self.activities):
            for minutes, window in rests.get(leg, ()):
                activities.append(Activity(ActivityKind.REST, minutes, (window,)))
            activities.append(activity)
        return self._replace(activities=tuple(activities))

    def with_minutes(self, minutes: Sequence[float]) -> Itinerary:
        """Its legs take so long, whenever they are driven."""
        legs = zip(self.activities, minutes, strict=True)
        activities = tuple(each._replace(leg=Leg(each.leg.distance, drive)) for each, drive in legs)
        return self._replace(traffic=traffic_table(()), activities=activities)


def itinerary_of(problem: Problem, vehicle: Vehicle, trips: Sequence[Sequence[str]]) -> Itinerary:
    """Of a truck that visits these customers, trip by trip. It has no rest yet."""
    depot, last_end = problem.depot_of(vehicle), problem.end_of(vehicle)
    truck, traffic = _terms_of(vehicle, depot, last_end), traffic_table(problem.travel.traffic)
    activities: list[Activity] = []
    for turn, names in enumerate(trips, 1):
        customers, is_last = [problem.customers_by_id[name] for name in names], turn == len(trips)
        minutes, opens, closes = ending(truck.hours) if is_last else reloading(truck.hours)
        *legs, last_leg = _legs(problem, traffic, depot, customers, last_end if is_last else depot)
        activities += [_visit(problem, customer, leg) for customer, leg in zip(customers, legs, strict=True)]
        kind = ActivityKind.END if is_last else ActivityKind.RELOAD
        activities.append(Activity(kind, minutes, ((opens, closes),), leg=last_leg))
    start = Start(truck.hours.opens, truck.hours.depot_closes)
    return Itinerary(truck, traffic, start, tuple(activities), len(problem.customers) <= SMALL_DAY)


def _legs(
    problem: Problem, traffic: TrafficTable, depot: Site, customers: Sequence[Site], end: Site | None
) -> list[Leg]:
    distances, minutes = trip_legs(problem, depot, customers, end)
    if not traffic.has_traffic:
        return list(map(Leg, distances, minutes))
    names = (problem.travel.areas_of(*ends) for ends in pairwise([depot, *customers, end or depot]))
    return list(map(Leg, distances, minutes, ((traffic.row_of(a), traffic.row_of(b)) for a, b in names)))


@lru_cache(maxsize=4096)
def _terms_of(vehicle: Vehicle, depot: Site, end: Site | None) -> TruckTerms:
    return TruckTerms(_plain(hours_between(vehicle, depot, end)), _plain(rates_of(vehicle)))


def _plain(value: Any) -> Any:
    """A record's fields in objects that Python reads far sooner."""
    if isinstance(value, np.ndarray):
        return list(map(_plain, value))
    if isinstance(value, np.void):
        return SimpleNamespace(**{name: _plain(value[name]) for name in value.dtype.names or ()})
    return value.item()


def kind_of_stop(customer: Customer) -> ActivityKind:
    return ActivityKind.COLLECT if all(item.collect for item in customer.items) else ActivityKind.DELIVER


def _visit(problem: Problem, customer: Customer, leg: Leg) -> Activity:
    windows = problem.windows_of(customer)
    return Activity(kind_of_stop(customer), customer.service_minutes, windows, customer.id, leg)

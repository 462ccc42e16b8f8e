"""Where one more stop could go in a truck's day, and what it would cost there, before anything is timed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.common.travel import travel_tables
from solver.model import Customer, Problem, Vehicle
from solver.trips import Shift

_ROUNDING = 1e-6


class Place(NamedTuple):
    turn: int  # the trip, from 0
    stops: tuple[str, ...]  # of that trip, with the new one
    is_new_trip: bool
    least_cost: float  # no timetable adds less
    likely_cost: float  # if the detour adds its own minutes, and no more


def places(problem: Problem, vehicle: Vehicle, shift: Shift, customer: Customer) -> Iterator[Place]:
    """All but those that are late even in the lightest traffic and with no break. The shift may be empty."""
    trips = [trip.customers for trip in shift]
    best_case = _BestCase(problem, vehicle, [customer.id, *(stop for stops in trips for stop in stops)])
    cost_now, busy_now = sum(trip.cost for trip in shift), best_case.day(trips).busy
    idle_now = max(shift[-1].returns - shift[0].leaves - busy_now, 0.0) if shift else 0.0
    per_minute = vehicle.cost_per_hour / 60
    for turn, stops, is_new in _sequences(vehicle, trips, customer.id):
        day = best_case.day([*trips[:turn], stops, *trips[turn + (not is_new) :]])
        if day.is_in_time:
            least = vehicle.fixed_cost + vehicle.cost_per_km * day.distance + per_minute * day.busy - cost_now
            yield Place(turn, stops, is_new, least - _ROUNDING, least + per_minute * idle_now)


def _sequences(
    vehicle: Vehicle, trips: Sequence[tuple[str, ...]], customer: str
) -> Iterator[tuple[int, tuple[str, ...], bool]]:
    for turn, stops in enumerate(trips):
        for place in range(1 if customer in stops else len(stops) + 1):
            yield turn, stops if customer in stops else (*stops[:place], customer, *stops[place:]), False
    if len(trips) < vehicle.max_trips:
        yield from ((turn, (customer,), True) for turn in range(len(trips) + 1))


class _Day(NamedTuple):
    distance: float
    busy: float  # minutes of driving and work
    is_in_time: bool


class _Visit(NamedTuple):
    row: int  # of the tables
    minutes: float
    opens: float
    closes: float


class _BestCase:
    """A truck that leaves at once, meets the day's lightest traffic everywhere, and takes no break."""

    def __init__(self, problem: Problem, vehicle: Vehicle, stops: Sequence[str]) -> None:
        depot, end = problem.depot_of(vehicle), problem.end_of(vehicle)
        customers = [problem.customers_by_id[stop] for stop in stops]
        distances, minutes = travel_tables(problem, [depot, end or depot, *customers])
        if end is None:
            distances[:, 1] = minutes[:, 1] = 0
        lightest = min([1.0, *(period.factor for period in problem.travel.traffic)])
        self._distances, self._minutes = distances.tolist(), (lightest * minutes).tolist()
        self._leaves = max(vehicle.shift_start, depot.window_start)
        self._reload = _Visit(0, vehicle.reload_minutes, 0.0, math.inf)
        self._end = _Visit(1, 0.0, 0.0, vehicle.shift_end)
        self._stops = {}
        for row, customer in enumerate(customers, 2):
            windows = problem.windows_of(customer)
            opens, closes = (windows[0][0], windows[-1][1]) if windows else (0.0, -math.inf)
            self._stops[customer.id] = _Visit(row, customer.service_minutes, opens, closes)

    def day(self, trips: Sequence[Sequence[str]]) -> _Day:
        visits = [visit for stops in trips for visit in (*map(self._stops.__getitem__, stops), self._reload)]
        here, clock, distance, busy, is_in_time = 0, self._leaves, 0.0, 0.0, True
        for row, minutes, opens, closes in (*visits[:-1], self._end) if visits else ():
            drive = self._minutes[here][row]
            is_in_time = is_in_time and clock + drive <= closes + _ROUNDING and drive < math.inf
            distance, busy = distance + self._distances[here][row], busy + drive + minutes
            here, clock = row, max(clock + drive, opens) + minutes
        return _Day(distance, busy, is_in_time)

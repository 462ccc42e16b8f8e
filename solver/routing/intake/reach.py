"""Whether a truck has the time for an order, whatever else it serves.

Exact timing is slow with traffic and breaks, so two estimates come first. A cautious one passes most orders.
A lower bound rules some out, and is the only proof that no route can serve an order: a trip that fails alone
may succeed by way of other stops, on quicker roads or after the rush.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.evaluation.activities import ActivityKind, Itinerary, itinerary_of
from solver.evaluation.legs import EVERYWHERE, arrival_after
from solver.evaluation.time_windows import HORIZON, TOLERANCE, hours_of
from solver.evaluation.timetable import can_be_timed, timetable
from solver.model import Customer, Problem, Vehicle
from solver.routing.intake.quickest_paths import Legs, QuickestPaths, RoadTrees

Easing = Callable[[Problem, Vehicle], tuple[Problem, Vehicle]]


class Limit(Enum):
    STOP_IN_WINDOW = auto()  # under `Rules.done_by`
    ROAD = auto()
    DRIVING = auto()
    WORK_WITHOUT_BREAK = auto()
    WINDOW = auto()
    END = auto()
    DAY = auto()
    LAST_DRIVING = auto()
    DEPARTURE = auto()


class TripTimes(NamedTuple):
    """Of a trip that serves one order, or lower bounds on them."""

    leaves: float
    start: float  # of unloading
    done: float
    driving: float  # these three are durations
    day: float
    until_last_drive: float  # from leaving
    has_breaks: bool = False


class Reach:
    """Of all the trucks that start and end at the same places, and keep the same hours."""

    def __init__(self, problem: Problem, vehicle: Vehicle, paths: QuickestPaths) -> None:
        self.problem, self.vehicle, self.paths = problem, vehicle, paths
        idle = itinerary_of(problem, vehicle, [])
        self.hours, self.traffic = idle.truck.hours, idle.traffic
        by_period = list(zip(*self.traffic.factors, strict=True))
        self._quickest_traffic = replace(self.traffic, factors=[list(map(min, by_period))])
        in_shift = [
            factor
            for (start, end), factors in zip(pairwise(self.traffic.period_edges), by_period, strict=True)
            if start <= max(self.hours.opens, self.hours.closes) and self.hours.opens < end
            for factor in factors
        ]
        self._least_factor, self._most_factor = min(in_shift), max(in_shift)
        self._least_share = min(1.0, *self._quickest_traffic.factors[0])  # of driving and stays together
        self._eased: dict[Easing, Reach] = {}
        self._routes: dict[tuple[str, float], tuple[str, ...]] = {}

    def eased(self, easing: Easing) -> Reach:
        if easing not in self._eased:
            self._eased[easing] = Reach(*easing(self.problem, self.vehicle), self.paths)
        return self._eased[easing]

    def may_go_directly(self, customer: Customer) -> bool:
        legs = self.paths.direct(customer)
        return not self.broken_by(customer, self._least_times(customer, legs, legs))

    def may_serve(self, customer: Customer) -> bool:
        """False only if no route can."""
        return self.may_go_directly(customer) or (
            self.paths.has_detours and not self.broken_by(customer, self.least_times(customer))
        )

    def can_drive(self, customer: Customer) -> bool:
        """Alone, or with just the stops of a quicker way."""
        return self._has_time_to_spare(customer) or bool(self._timed_route(customer))

    def via_stops(self, customer: Customer) -> tuple[str, ...]:
        """A route for an order to which the direct way fails."""
        return self._timed_route(customer) or self.paths.via_stops(customer, with_stays=True)

    def least_times(self, customer: Customer) -> TripTimes:
        """No route does better. Breaks are left out."""
        elapsed = self.paths.quickest(customer, with_stays=True)
        minds_driving = self.traffic.has_traffic or self.hours.most_driving < HORIZON
        driven = self.paths.quickest(customer, with_stays=False) if minds_driving else elapsed
        return self._least_times(customer, elapsed, driven)

    def times_alone(self, customer: Customer) -> TripTimes:
        """On the direct way, which must have roads. It keeps what limits it can.

        It is the shortest day or, if that ends too late, the one that ends first.
        """
        for rate in (1.0, 0.0):
            vehicle = replace(self.vehicle, cost_per_hour=rate)
            (trip,) = timetable(self._itinerary(vehicle, customer, [customer.id]))
            if trip.returns <= self.hours.closes + TOLERANCE:
                break
        drives = [activity for activity in trip.activities if activity.kind is ActivityKind.DRIVE]
        return TripTimes(
            trip.leaves,
            trip.stops[0].start,
            trip.returns,
            driving=sum(drive.end - drive.start for drive in drives),
            day=trip.returns - trip.leaves,
            until_last_drive=drives[-1].end - trip.leaves if drives else 0.0,
            has_breaks=bool(trip.rests or self.hours.break_count),
        )

    def broken_by(self, customer: Customer, times: TripTimes) -> list[Limit]:
        hours, windows = self.hours, self.problem.windows_of(customer)
        if not windows:
            return [Limit.STOP_IN_WINDOW]
        if not times.day < HORIZON:
            return [Limit.ROAD]
        limits = (
            (Limit.DRIVING, times.driving, hours.most_driving),
            (Limit.WORK_WITHOUT_BREAK, customer.service_minutes, hours.law.most_at_work),
            (Limit.WINDOW, times.start, windows[-1][1]),
            (Limit.END, times.done, hours.closes),
            (Limit.DAY, times.day, hours.longest),
            (Limit.LAST_DRIVING, times.until_last_drive, hours.law.last_driving),
            (Limit.DEPARTURE, times.leaves, hours.depot_closes),
        )
        return [limit for limit, figure, most in limits if figure > most + TOLERANCE]

    def _least_times(self, customer: Customer, elapsed: Legs, driven: Legs) -> TripTimes:
        """`elapsed` counts the stays at other stops on the way, which traffic does not slow."""
        leaves, service = self.hours.opens, customer.service_minutes
        start = self._earliest_arrival(leaves, elapsed[0], driven[0])
        for opens, closes in self.problem.windows_of(customer):
            if start <= closes + TOLERANCE:
                start = max(start, opens)
                break
        done = self._earliest_arrival(start + service, elapsed[1], driven[1])
        out = max(self._least_share * elapsed[0], self._least_factor * driven[0])
        day = out + service + max(self._least_share * elapsed[1], self._least_factor * driven[1])
        return TripTimes(
            leaves, start, done, self._least_factor * sum(driven), day, day if driven[1] else out
        )

    def _earliest_arrival(self, clock: float, elapsed: float, driven: float) -> float:
        arrival = clock + self._least_share * elapsed
        if self.traffic.has_traffic and arrival < HORIZON:
            return max(
                arrival, arrival_after(self._quickest_traffic, (EVERYWHERE, EVERYWHERE), clock, driven)
            )
        return arrival

    def _has_time_to_spare(self, customer: Customer) -> bool:
        """In the worst traffic, with more rest than the law asks, and with no break of the firm's due."""
        hours, law, service = self.hours, self.hours.law, customer.service_minutes
        out, back = (self._most_factor * minutes for minutes in self.paths.direct(customer))
        if out + back > hours.most_driving or service > law.most_at_work:
            return False
        if out + back > law.most_at_wheel or out + service + back > min(law.most_at_work, law.long_work):
            rests_on_the_way = out > law.most_at_wheel or out + service > law.most_at_work
            out += 2 * law.whole_rest if rests_on_the_way else 0.0
            back += 2 * law.whole_rest if back > law.most_at_wheel else law.whole_rest
        if (day := out + service + back) > min(hours.longest, law.last_driving):
            return False
        breaks = [(each.closes, each.opens + each.minutes) for each in hours.breaks[: hours.break_count]]
        for opens, closes in self.problem.windows_of(customer):
            leaves = max(hours.opens, opens - out)
            for due_after, due_until in sorted(breaks):
                leaves = max(leaves, due_until) if leaves + day > due_after else leaves
            if leaves <= min(closes - out, hours.closes - day, hours.depot_closes):
                return all(
                    leaves + day <= due_after or leaves >= due_until for due_after, due_until in breaks
                )
        return False

    def _timed_route(self, customer: Customer) -> tuple[str, ...]:
        """Empty if there is none. The customer may be one of the problem's with a later window."""
        if (key := (customer.id, customer.window_end)) not in self._routes:
            self._routes[key] = self._first_timed_route(customer)
        return self._routes[key]

    def _first_timed_route(self, customer: Customer) -> tuple[str, ...]:
        if self.may_go_directly(customer) and self._is_timed(customer, [customer.id]):
            return (customer.id,)
        if self.paths.has_detours and self.may_serve(customer):
            for with_stays in (True, False) if self.hours.most_driving < HORIZON else (True,):
                if (stops := self.paths.via_stops(customer, with_stays))[1:] and self._is_timed(
                    customer, stops
                ):
                    return stops
        return ()

    def _is_timed(self, customer: Customer, stops: Sequence[str]) -> bool:
        """One departure is far quicker to try than all, and the likeliest is mostly enough."""
        itinerary = self._itinerary(self.vehicle, customer, stops)
        first, (earliest, latest) = itinerary.activities[0], itinerary.start
        likeliest = max(earliest, first.windows[0][0] - first.leg.minutes) if first.windows else earliest
        return (likeliest <= latest and can_be_timed(itinerary.leaving_at(likeliest))) or can_be_timed(
            itinerary
        )

    def _itinerary(self, vehicle: Vehicle, customer: Customer, stops: Sequence[str]) -> Itinerary:
        problem, known = self.problem, self.problem.customers_by_id
        if known[customer.id] is not customer:
            customers = tuple(customer if stop == customer.id else known[stop] for stop in stops)
            problem = replace(problem, customers=customers, fleet=(vehicle,))
        return itinerary_of(problem, vehicle, [stops])


def reaches_of(problem: Problem) -> list[Reach]:
    """By vehicle. Those that are timed alike share one."""
    trees = RoadTrees(problem)
    paths: dict[object, QuickestPaths] = {}
    alike: dict[object, Reach] = {}
    reaches = []
    for vehicle in problem.fleet:
        places = problem.depot_of(vehicle), problem.end_of(vehicle)
        if (terms := (places, np.asarray(hours_of(problem, vehicle)).tobytes(), vehicle.max_km)) not in alike:
            alike[terms] = Reach(problem, vehicle, paths.setdefault(places, QuickestPaths(trees, *places)))
        reaches.append(alike[terms])
    return reaches

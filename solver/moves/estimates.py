"""Judge an order of stops a hundred times sooner than it can be timed.

The truck leaves as early as it may. Leaving later never arrives sooner, so what is late without any break is
ruled out. Breaks are then taken as they fall due, which tells what is likely to hold, and at about what cost.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence, Set
from enum import IntEnum
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from solver.checking.driving import equipment_violations
from solver.common import wording
from solver.common.travel import travel_tables
from solver.common.wording import Fault
from solver.editing.slot_windows import Span, within_slots
from solver.evaluation.activities import itinerary_of
from solver.evaluation.legs import Areas, arrival_after
from solver.evaluation.resuming import leg_from
from solver.evaluation.time_windows import Hours
from solver.model import Problem, Vehicle
from solver.model.events import Position
from solver.moves.wanted import Stops, WantedStop
from solver.under_way import ends_of

_ROUNDING = 1e-6
_FREE_KILOMETRE = 1e-5  # where driving costs nothing, the shorter way still wins
DEPOT, END, START = range(3)  # rows of the tables


class Verdict(IntEnum):
    LIKELY = 0
    DOUBTFUL = 1
    RULED_OUT = 2


class Estimate(NamedTuple):
    verdict: Verdict
    cost: float
    fault: str = ""
    missed: tuple[WantedStop, ...] = ()  # their slots


class _Task(NamedTuple):
    row: int
    minutes: float
    windows: Sequence[Span]
    slots: Sequence[Span] = ()  # within the windows
    stop: WantedStop | None = None


class Onward(NamedTuple):
    """Where a truck goes on from, once it has left. Its driver's hours so far are left to the timetable."""

    clock: float
    position: Position | None  # None at the depot
    trips_over: int
    latest_end: float
    late: frozenset[str]  # these are served after their windows in any case


class Estimator:
    """For one vehicle, and any trips to these customers."""

    def __init__(
        self, problem: Problem, vehicle: Vehicle, customers: Iterable[str], onward: Onward | None = None
    ) -> None:
        self._problem, self._vehicle, self._onward, names = problem, vehicle, onward, sorted(customers)
        depot, end, position = problem.depot_of(vehicle), problem.end_of(vehicle), onward and onward.position
        start = ends_of(problem, position)[0] if position else depot
        self._sites = [depot, end or depot, start, *(problem.customers_by_id[name] for name in names)]
        self.distances, minutes = travel_tables(problem, self._sites)
        if position:
            for row, site in enumerate(self._sites):
                self.distances[START, row], minutes[START, row], _ = leg_from(problem, position, site)
        if end is None:
            self.distances[:, END] = minutes[:, END] = 0
        self._distances, self._minutes = self.distances.tolist(), minutes.tolist()
        self.rows = {name: row for row, name in enumerate(names, START + 1)}
        terms = itinerary_of(problem, vehicle, [])
        self._traffic, self._hours = terms.traffic, terms.truck.hours
        self._has_rests = not onward and bool(self._hours.law.whole_rest or self._hours.break_count)
        self._leaves = (onward.clock, onward.clock) if onward else terms.start
        self._reload = _Task(DEPOT, self._hours.reload, [(0, self._hours.depot_closes - self._hours.reload)])
        self._end = _Task(END, 0.0, [(0, onward.latest_end if onward else self._hours.closes)])
        self._end_state = "done" if end is None else "back" if end is depot else f"at {end.label}"
        self._unequipped = next((each.message for each in equipment_violations(problem, vehicle, names)), "")
        self._task, self._areas = cache(self._task_of), cache(self._areas_of)

    def distance(self, trips: Sequence[Stops]) -> float:
        rows = [row for stops in trips for row in (DEPOT, *(self.rows[stop.customer] for stop in stops))]
        return float(sum(self._distances[here][there] for here, there in pairwise([START, *rows[1:], END])))

    def estimate(self, trips: Sequence[Stops], released: Set[str] = frozenset()) -> Estimate:
        """The slots of the `released` customers do not count."""
        if not trips:
            return Estimate(Verdict.LIKELY, 0.0)
        distance, vehicle = self.distance(trips), self._vehicle
        way = (vehicle.cost_per_km + _FREE_KILOMETRE) * distance + vehicle.fixed_cost
        if fault := self._over_limit(trips, distance):
            return Estimate(Verdict.RULED_OUT, way, fault)
        tasks = [task for stops in trips for task in (*map(self._task, stops), self._reload)]
        tasks[-1] = self._end
        likely = self._walked(tasks, released, self._has_rests)
        if likely.verdict is Verdict.RULED_OUT and self._has_rests:
            unrested = self._walked(tasks, released, False)
            is_proven = unrested.verdict is Verdict.RULED_OUT
            likely = unrested if is_proven else likely._replace(verdict=Verdict.DOUBTFUL, cost=unrested.cost)
        return Estimate(likely.verdict, way + likely.cost, likely.fault, likely.missed)

    def _over_limit(self, trips: Sequence[Stops], distance: float) -> str:
        problem, vehicle = self._problem, self._vehicle
        if distance == math.inf:
            return Fault.NO_ROAD()
        if (count := len(trips) + (self._onward.trips_over if self._onward else 0)) > vehicle.max_trips:
            return Fault.EXTRA_TRIP(turn=count, limit=vehicle.max_trips)
        if self._onward:  # it may be over the other limits already
            return self._unequipped
        if vehicle.max_stops and (count := sum(map(len, trips))) > vehicle.max_stops:
            return Fault.MANY_STOPS(count=count, limit=vehicle.max_stops)
        if distance > vehicle.max_km + _ROUNDING:
            driven, limit = wording.distance(problem, distance), wording.distance(problem, vehicle.max_km)
            return Fault.LONG_WAY(distance=driven, limit=limit)
        return self._unequipped

    def _task_of(self, stop: WantedStop) -> _Task:
        problem, customer = self._problem, self._problem.customers_by_id[stop.customer]
        is_bound = stop.slots and not stop.is_excused
        slots = problem.windows_of(within_slots(problem, customer, stop.slots)) if is_bound else ()
        row, minutes = self.rows[stop.customer], customer.service_minutes
        if self._onward and stop.customer in self._onward.late:
            return _Task(row, minutes, [(0, math.inf)], stop.slots, stop)
        return _Task(row, minutes, problem.windows_of(customer), slots, stop)

    def _areas_of(self, here: int, there: int) -> Areas:
        first, second = self._problem.travel.areas_of(self._sites[here], self._sites[there])
        return self._traffic.row_of(first), self._traffic.row_of(second)

    def _walked(self, tasks: Sequence[_Task], released: Set[str], with_rests: bool) -> Estimate:
        """Its cost is that of the hours alone."""
        hours, traffic, missed, (earliest, latest) = self._hours, self._traffic, [], self._leaves
        driver = _Driver(hours) if with_rests else None
        here, clock, driving, waited, later = START, earliest, 0.0, 0.0, latest - earliest
        for task in tasks:
            drive = self._minutes[here][task.row]
            if traffic.has_traffic:
                drive = arrival_after(traffic, self._areas(here, task.row), clock, drive) - clock
            ready = driver.rested(clock, drive, task) if driver else clock + drive
            promised = task.stop if task.slots and task.stop and task.stop.customer not in released else None
            window = _first_open(task.slots, ready) if promised else None
            if promised and not window:
                missed.append(promised)
            if not (window := window or _first_open(task.windows, ready)):
                return Estimate(Verdict.RULED_OUT, 0.0, self._lateness(task, ready), tuple(missed))
            start = max(ready, window[0])
            if driver and start > ready:
                driver.wait(ready, start, is_under_way=task is not tasks[0])
            waited, driving = waited + start - ready, driving + drive
            here, clock, later = task.row, start + task.minutes, min(later, waited + window[1] - start)
        duration = clock - earliest - max(min(waited, later), 0.0)  # it leaves later rather than wait
        fault = self._overtime(duration, driving)
        verdict = Verdict.RULED_OUT if missed else Verdict.DOUBTFUL if fault else Verdict.LIKELY
        return Estimate(verdict, self._vehicle.cost_per_hour / 60 * duration, fault, tuple(missed))

    def _lateness(self, task: _Task, ready: float) -> str:
        problem = self._problem
        if task is self._reload:
            return Fault.DEPOT_CLOSED()
        if task.stop is None:
            time, limit = wording.clock(problem, ready), wording.clock(problem, task.windows[0][1])
            return Fault.LATE_AT_END(state=self._end_state, time=time, limit=limit)
        customer = problem.customers_by_id[task.stop.customer]
        opens, closes = customer.windows[-1]
        fault, at = Fault.LATE_AT_STOP, ready
        if ready <= closes:
            fault, at = Fault.DONE_LATE, max(ready, opens) + task.minutes
        time, limit = wording.clock(problem, at), wording.clock(problem, closes)
        return fault(customer=customer.label, time=time, limit=limit)

    def _overtime(self, duration: float, driving: float) -> str:
        problem, hours = self._problem, self._hours
        if duration > hours.longest + _ROUNDING:
            return Fault.LONG_DAY(hours=duration / 60, limit=hours.longest / 60)
        if driving > hours.most_driving + _ROUNDING:
            time, limit = wording.duration(problem, driving), wording.duration(problem, hours.most_driving)
            return Fault.OVER_DRIVING(time=time, limit=limit)
        return ""


def _first_open(windows: Sequence[Span], time: float) -> Span | None:
    for window in windows:
        if time <= window[1] + _ROUNDING:
            return window
    return None


class _Driver:
    """Takes each break once it is due, and counts a long wait as one."""

    def __init__(self, hours: Hours) -> None:
        self._law, self._at_wheel, self._at_work, self._part_taken = hours.law, 0.0, 0.0, False
        own = hours.breaks[: hours.break_count]
        self._breaks = [each for each in own if hours.opens < each.opens + each.minutes]

    def rested(self, clock: float, drive: float, task: _Task) -> float:
        """When the task could begin."""
        law, ready = self._law, clock + drive
        while self._breaks and ready + task.minutes > self._breaks[0].closes:
            due = self._breaks.pop(0)
            ready = max(ready, due.opens) + due.minutes
            self._rest(due.minutes)
        self._at_wheel, self._at_work = self._at_wheel + drive, self._at_work + drive
        if (over := self._at_wheel - law.most_at_wheel) > 0:
            ready += law.second_part if self._part_taken else law.whole_rest
            self._at_wheel, self._at_work, self._part_taken = over, over, False
        if self._at_work + task.minutes > law.most_at_work:
            ready += law.second_part
            self._rest(law.second_part)
        self._at_work += task.minutes
        if law.counts_stops:
            self._rest(task.minutes)
        return ready

    def wait(self, start: float, end: float, *, is_under_way: bool) -> None:
        self._breaks = [each for each in self._breaks if max(start, each.opens) + each.minutes > end]
        if is_under_way:
            self._rest(end - start)

    def _rest(self, minutes: float) -> None:
        law = self._law
        if minutes >= (law.second_part if self._part_taken else law.whole_rest):
            self._at_wheel, self._at_work, self._part_taken = 0.0, 0.0, False
        elif 0 < law.first_part <= minutes:
            self._at_work, self._part_taken = 0.0, True

"""The shortest day for given stops, from every departure and every place for a break on a grid.

It shares no code with the solver's timing or with the checker. Legs are cut into pieces of `STEP` minutes of
free road, and a break may come before any piece or any work. Where all figures are multiples of `STEP` and
there is no traffic, that is exact. In traffic, a timetable between the grid's points may be better.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from solver import Break, Customer, Problem, Site, Vehicle

STEP = 15
_SLACK = 1e-7
_LEGAL_BREAKS = {"": (), "eu": (15, 30, 45), "us": (15, 30)}
_MOST_LEGAL_BREAKS = {"": 0, "eu": 3, "us": 2}


class _Drive(NamedTuple):
    areas: tuple[str, str]


class _Work(NamedTuple):
    minutes: float
    windows: Sequence[tuple[float, float]]  # in which it may begin


class _Driver(NamedTuple):
    clock: float
    owed: frozenset[Break]  # the firm's
    rested: float = 0.0
    has_first_part: bool = False
    off_wheel: float = 0.0
    # Of these four, less is never worse.
    at_wheel: float = 0.0
    at_work: float = 0.0
    driven: float = 0.0
    extra_breaks: int = 0  # that are not the firm's


class Day:
    """One truck's trips, on the problem's matrix. A kilometre takes a minute of free road."""

    def __init__(self, problem: Problem, vehicle: Vehicle, trips: Sequence[Sequence[Customer]]) -> None:
        self._problem, self._vehicle, self.distance = problem, vehicle, 0.0
        self._steps: list[_Drive | _Work] = []
        self._depot = depot = problem.depot_of(vehicle)
        for number, stops in enumerate(trips, 1):
            here: Site = depot
            for stop in stops:
                early = stop.service_minutes if problem.rules.done_by else 0.0
                self._go(here, stop, _Work(stop.service_minutes, [(a, b - early) for a, b in stop.windows]))
                here = stop
            if number < len(trips):
                reload = vehicle.reload_minutes
                self._go(here, depot, _Work(reload, [(0.0, depot.window_end - reload)]))
            else:
                end = problem.end_of(vehicle)
                closes = min(vehicle.shift_end, end.window_end if end else math.inf)
                self._go(here, end or here, _Work(0.0, [(0.0, closes)]))
        self._work = sum(step.minutes for step in self._steps if isinstance(step, _Work))
        self._soonest_end = cache(self._end_without_breaks)

    def _go(self, start: Site, end: Site, work: _Work) -> None:
        matrix = self._problem.travel.matrix
        assert matrix is not None
        cell = matrix.index[start.id], matrix.index[end.id]
        own = "" if matrix.areas is None else str(matrix.areas[cell])
        self.distance += float(matrix.distances[cell])
        self._steps += [_Drive((own or start.area, own or end.area))] * round(matrix.distances[cell] / STEP)
        self._steps.append(work)

    def minutes(self, below: float) -> float:
        """Of the shortest legal day, or of any if its hours are not paid. Infinite if none is `below`."""
        vehicle, best = self._vehicle, math.inf
        first, last = max(vehicle.shift_start, self._depot.window_start), self._depot.window_end
        departures = range(round(first), round(min(last, vehicle.shift_end)) + 1, STEP)
        longest = min(60 * vehicle.max_hours, 780 if vehicle.hours_rule == "eu" else math.inf)
        for departure in sorted(departures, key=lambda time: self._soonest_end(0, time) - time):
            limit = departure + min(longest + _SLACK, min(best, below) - _SLACK)
            best = min(best, self._end(departure, limit) - departure)
            if best < math.inf and not vehicle.cost_per_hour:
                break
        return best

    def _end(self, departure: float, limit: float) -> float:
        owed = frozenset(own for own in self._vehicle.all_breaks if departure < own.start + own.minutes)
        drivers = [_Driver(departure, owed)]
        for number, step in enumerate(self._steps):

            def may_end(driver: _Driver, number: int = number) -> bool:
                has_missed = any(driver.clock > own.end + _SLACK for own in driver.owed)
                return not has_missed and self._soonest_end(number, round(driver.clock, 9)) < limit

            found = drivers = _unbeaten(filter(may_end, drivers))
            while drivers:
                drivers = _unbeaten(filter(may_end, (r for each in drivers for r in self._rests(each, step))))
                found = found + drivers
            done = (self._done(driver, step, departure) for driver in _unbeaten(found))
            if not (drivers := [driver for driver in done if driver]):
                break
        return min((driver.clock for driver in drivers if self._has_rested_enough(driver)), default=math.inf)

    def _rests(self, driver: _Driver, step: _Drive | _Work) -> Iterator[_Driver]:
        """Each break that may come before this step. Only at a door may a truck wait for one."""
        law = self._vehicle.hours_rule
        if driver.extra_breaks < _MOST_LEGAL_BREAKS[law]:
            counted = driver._replace(extra_breaks=driver.extra_breaks + 1)
            yield from (self._rested(counted, minutes) for minutes in _LEGAL_BREAKS[law])
        for own in driver.owed:
            if (wait := max(own.start - driver.clock, 0.0)) <= _SLACK or isinstance(step, _Work):
                ready = self._off_wheel(driver._replace(owed=driver.owed - {own}), wait)
                for minutes in {own.minutes, *(each for each in _LEGAL_BREAKS[law] if each > own.minutes)}:
                    yield self._rested(ready, minutes)

    def _rested(self, driver: _Driver, minutes: float) -> _Driver:
        driver = self._off_wheel(driver, minutes)
        if self._vehicle.hours_rule != "eu" or minutes < 15:
            return driver
        is_whole = minutes >= (30 if driver.has_first_part else 45)
        return driver._replace(
            rested=min(driver.rested + minutes, 45),
            has_first_part=not is_whole,
            at_wheel=0.0 if is_whole else driver.at_wheel,
            at_work=0.0,
        )

    def _off_wheel(self, driver: _Driver, minutes: float) -> _Driver:
        if self._vehicle.hours_rule != "us":
            return driver._replace(clock=driver.clock + minutes)
        off_wheel = min(driver.off_wheel + minutes, 30)
        at_wheel = 0.0 if off_wheel >= 30 - _SLACK else driver.at_wheel
        return driver._replace(clock=driver.clock + minutes, off_wheel=off_wheel, at_wheel=at_wheel)

    def _done(self, driver: _Driver, step: _Drive | _Work, departure: float) -> _Driver | None:
        """None if that breaks a limit."""
        law, clock = self._vehicle.hours_rule, self._after(step, driver.clock)
        if isinstance(step, _Work):
            driver = self._off_wheel(driver, clock - driver.clock)
            driver = driver._replace(at_work=driver.at_work + step.minutes)
        elif law == "us" and clock > departure + 840 + _SLACK:
            return None
        else:
            minutes = clock - driver.clock
            driver = driver._replace(
                clock=clock,
                off_wheel=0.0,
                at_wheel=driver.at_wheel + minutes,
                at_work=driver.at_work + minutes,
                driven=driver.driven + minutes,
            )
        wheel, work, driving = {"eu": (270, 360, 540), "us": (480, math.inf, 660)}.get(law, (math.inf,) * 3)
        driving = min(driving, 60 * self._vehicle.max_driving_hours)
        is_legal = max(driver.at_wheel - wheel, driver.at_work - work, driver.driven - driving) <= _SLACK
        return driver if is_legal else None

    def _has_rested_enough(self, driver: _Driver) -> bool:
        work = driver.driven + self._work - _SLACK
        needed = 45 if work > 540 else 30 if work > 360 else 0
        return self._vehicle.hours_rule != "eu" or driver.rested >= needed

    def _end_without_breaks(self, number: int, clock: float) -> float:
        if number == len(self._steps) or clock == math.inf:
            return clock
        return self._soonest_end(number + 1, round(self._after(self._steps[number], clock), 9))

    def _after(self, step: _Drive | _Work, clock: float) -> float:
        if isinstance(step, _Work):
            starts = ((max(clock, opens), closes) for opens, closes in step.windows)
            return (
                next((start for start, closes in starts if start <= closes + _SLACK), math.inf) + step.minutes
            )
        periods, left = self._problem.travel.traffic, float(STEP)
        while True:
            now = {period.area: period.factor for period in periods if period.start <= clock < period.end}
            factor = sum(now.get(area, now.get("", 1.0)) for area in step.areas) / 2
            change = min((t for p in periods for t in (p.start, p.end) if t > clock), default=math.inf)
            if clock + left * factor <= change:
                return clock + left * factor
            clock, left = change, left - (change - clock) / factor


def _unbeaten(drivers: Iterable[_Driver]) -> list[_Driver]:
    """Only those at the same minute are compared, since an earlier truck may meet worse traffic."""
    groups: defaultdict[object, list[_Driver]] = defaultdict(list)
    for driver in sorted(drivers, key=lambda driver: driver[5:]):
        rivals = groups[round(driver.clock), *driver[1:5]]
        if not any(all(a <= b + _SLACK for a, b in zip(r[5:], driver[5:], strict=True)) for r in rivals):
            rivals.append(driver)
    return [driver for group in groups.values() for driver in group]

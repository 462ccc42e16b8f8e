"""Drive one trip again from its stated departure and breaks, trusting no other figure."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from solver.checking.times.driver_log import ROUNDING, LogEntry
from solver.checking.times.traffic import Leg
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.travel import trip_legs
from solver.common.wording import Fault
from solver.model import Customer, Problem
from solver.plan import PlannedBreak, Stop, Trip, breaks_of


class DrivenTrip:
    """The trip at this position of a shift: its `violations`, and the `log` of its driver."""

    def __init__(self, problem: Problem, shift: Sequence[Trip], position: int) -> None:
        self.violations: list[Violation] = []
        self.log: list[LogEntry] = []
        self._problem, self._vehicle = problem, problem.vehicles_by_name[shift[0].vehicle]
        self._trip, self._before = shift[position], shift[position - 1] if position else None
        self._depot = problem.depot_of(self._vehicle)
        self._end = problem.end_of(self._vehicle) if position == len(shift) - 1 else self._depot
        self._clock = self._trip.leaves
        self._figures: list[tuple[float, float]] = []  # each as stated, and as found
        self._drive_trip()

    def _drive_trip(self) -> None:
        problem, trip = self._problem, self._trip
        customers = [problem.customers_by_id[customer] for customer in trip.customers]
        distances, minutes = trip_legs(problem, self._depot, customers, self._end)
        if math.inf in distances:
            self._late(Fault.NO_ROAD)
            return
        sites = pairwise((self._depot, *customers, self._end or self._depot))
        legs = [Leg(problem.travel, *ends, free) for ends, free in zip(sites, minutes, strict=True)]
        self._leave()
        breaks = self._breaks()
        for leg, customer, stop in zip(legs, customers, trip.stops, strict=False):
            own = [
                b for b in breaks if self._clock - ROUNDING <= b.start <= stop.start - b.minutes + ROUNDING
            ]
            breaks = [each for each in breaks if each not in own]
            self._figures.append((stop.arrival, self._drive(leg, own)))
            self._serve(customer, stop)
        if any(each.start < self._clock - ROUNDING for each in breaks):
            self._late(Fault.BREAK_OVERLAPS)
        self._drive(legs[-1], breaks)
        self._finish()
        self._compare_totals(sum(distances))

    def _leave(self) -> None:
        vehicle, depot, before, leaves = self._vehicle, self._depot, self._before, self._trip.leaves
        if not leaves >= max(vehicle.shift_start, depot.window_start) - ROUNDING:
            self._late(Fault.BEFORE_SHIFT)
        elif before and leaves < before.returns + vehicle.reload_minutes - ROUNDING:
            self._late(Fault.BEFORE_RELOAD)
        elif self._end is not depot and leaves > depot.window_end + ROUNDING:
            self._late(Fault.DEPOT_CLOSED)
        if before:
            self.log.append(LogEntry("work", leaves - vehicle.reload_minutes, leaves))

    def _breaks(self) -> list[PlannedBreak]:
        """In the order of time."""
        breaks = sorted(breaks_of(self._trip, self._vehicle), key=lambda each: each.start)
        if breaks and self._trip.break_start is not None:
            self._figures.append((self._trip.break_start, breaks[0].start))
        self._figures += [(each.minutes, abs(each.minutes)) for each in breaks]  # none turns the clock back
        for first, second in pairwise(breaks):
            if second.start < first.start + first.minutes - ROUNDING:
                self._late(Fault.BREAKS_OVERLAP, times={"first": first.start, "second": second.start})
        return breaks

    def _drive(self, leg: Leg, breaks: Sequence[PlannedBreak]) -> float:
        """Returns the arrival, which is after the breaks on the road and before those at the door."""
        waiting = list(breaks)
        arrival = leg.arrival(self._clock)
        while waiting and waiting[0].start < arrival - ROUNDING:
            stops = max(waiting[0].start, self._clock)
            leg.drive(self._clock, stops)
            self._drive_until(stops)
            self._rest(waiting.pop(0))
            arrival = leg.arrival(self._clock)
        self._drive_until(arrival)
        for each in waiting:
            self._rest(each)
        return arrival

    def _drive_until(self, time: float) -> None:
        if time > self._clock + ROUNDING:
            self.log.append(LogEntry("drive", self._clock, time))
        self._clock = time

    def _rest(self, planned: PlannedBreak) -> None:
        start = max(self._clock, planned.start)
        self._clock = start + planned.minutes
        self.log.append(LogEntry("break", start, self._clock))

    def _serve(self, customer: Customer, stop: Stop) -> None:
        ready = max(self._clock, stop.slot[0]) if stop.slot else self._clock
        needed = customer.service_minutes if self._problem.rules.done_by else 0.0
        starts = ((max(ready, opens), closes) for opens, closes in customer.windows)
        start = next((time for time, closes in starts if time + needed <= closes + ROUNDING), None)
        if start is None:
            start, (opens, closes) = ready, customer.windows[-1]
            if ready > closes + ROUNDING or not needed:
                fault, time = Fault.LATE_AT_STOP, ready
            else:
                fault, time = Fault.DONE_LATE, max(ready, opens) + needed
            self._late(fault, times={"time": time, "limit": closes}, customer=customer.label)
        elif stop.slot and not start <= stop.slot[1] + ROUNDING:
            times = {"time": start, "limit": stop.slot[1]}
            self._late(Fault.OUTSIDE_SLOT, times=times, customer=customer.label)
        self._clock = start + customer.service_minutes
        self.log.append(LogEntry("work", start, self._clock))
        self._figures += [(stop.start, start), (stop.departure, self._clock)]

    def _finish(self) -> None:
        end, stated = self._end, self._trip.end
        deadline = min(self._vehicle.shift_end, end.window_end if end else math.inf)
        if self._clock > deadline + ROUNDING:
            state = "done" if end is None else "back" if end is self._depot else f"at {end.label}"
            self._late(Fault.LATE_AT_END, times={"time": self._clock, "limit": deadline}, state=state)
        if stated is None:
            is_right = end is None or end is self._depot
        else:
            is_right = end is not None and (stated.id, stated.x, stated.y) == (end.id, end.x, end.y)
        if not is_right:
            place = end.label if end else "its last stop"
            self.violations.append(broken("totals", Fault.WRONG_END, place=place))

    def _compare_totals(self, distance: float) -> None:
        vehicle, trip, before = self._vehicle, self._trip, self._before
        hours = (self._clock - (before.returns if before else trip.leaves)) / 60
        fixed = 0 if before else vehicle.fixed_cost
        cost = fixed + vehicle.cost_per_km * distance + vehicle.cost_per_hour * hours
        self._figures += [(trip.returns, self._clock), (trip.distance, distance), (trip.cost, cost)]
        if not all(math.isclose(stated, true, abs_tol=1e-3) for stated, true in self._figures):
            self.violations.append(broken("totals", Fault.WRONG_TOTALS))

    def _late(self, fault: Fault, times: dict[str, float] | None = None, **values: object) -> None:
        clocks = {name: wording.clock(self._problem, time) for name, time in (times or {}).items()}
        self.violations.append(broken("time", fault, **values, **clocks))

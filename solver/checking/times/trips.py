"""Drive one trip again from its stated departure and breaks, trusting no other figure."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from solver.checking.times.driver_log import ROUNDING, LogEntry
from solver.checking.times.traffic import Leg
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.detours import distance_of, minutes_of, way_from, way_to
from solver.common.travel import trip_legs
from solver.common.wording import Fault
from solver.model import Customer, Problem
from solver.plan import PlannedBreak, SoFar, Stop, Trip, breaks_of
from solver.under_way import ends_of

_LOGGED_AS: dict[str, Literal["drive", "break"]] = {"drive": "drive", "break": "break"}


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
        so_far, start = trip.so_far, self._depot
        stops = trip.stops[so_far.stops_done :] if so_far else trip.stops
        customers = [problem.customers_by_id[stop.customer] for stop in stops]
        distances, minutes = trip_legs(problem, start, customers, self._end)
        if so_far and not so_far.is_over and (first := next(iter(customers), self._end)):
            way, start = way_from(problem, so_far.position, first), ends_of(problem, so_far.position)[0]
            distances[0], minutes[0] = distance_of(way), minutes_of(way)
        if math.inf in distances and not (so_far and so_far.is_over):
            self._late(Fault.NO_ROAD)
            return
        sites = pairwise((start, *customers, self._end or self._depot))
        legs = [Leg(problem.travel, *ends, free) for ends, free in zip(sites, minutes, strict=True)]
        self._leave()
        breaks = self._breaks()
        if so_far:
            breaks = self._take_record(so_far, breaks)
            if so_far.is_over:
                self._clock = trip.returns
                self._compare_totals(so_far.distance)
                return
            distances.append(so_far.distance)
        for leg, customer, stop in zip(legs, customers, stops, strict=False):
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
        if (so_far := self._trip.so_far) and not so_far.fetch:
            pass  # it has left, or has been held up with its load
        elif before and before.so_far and before.so_far.is_back and leaves < before.so_far.clock - ROUNDING:
            self._late(Fault.LEAVES_IN_PAST, times={"time": before.so_far.clock})
        elif not leaves >= max(vehicle.shift_start, depot.window_start) - ROUNDING:
            self._late(Fault.BEFORE_SHIFT)
        elif before and leaves < before.returns + vehicle.reload_minutes - ROUNDING:
            self._late(Fault.BEFORE_RELOAD)
        elif self._end is not depot and leaves > depot.window_end + ROUNDING:
            self._late(Fault.DEPOT_CLOSED)
        if before:
            self.log.append(LogEntry("work", leaves - vehicle.reload_minutes, leaves))

    def _take_record(self, so_far: SoFar, breaks: Sequence[PlannedBreak]) -> list[PlannedBreak]:
        """Returns the breaks that are still to come."""
        spells = [each for each in so_far.log if each.kind != "wait" and each.end > each.start]
        self.log += [LogEntry(_LOGGED_AS.get(each.kind, "work"), each.start, each.end) for each in spells]
        self._clock = so_far.clock
        taken = [each for each in breaks if so_far.is_over or each.start < so_far.clock - ROUNDING]
        recorded = [spell for spell in spells if spell.kind == "break"]
        self._figures.append((len(taken), len(recorded)))
        for each, spell in zip(taken, recorded, strict=False):
            self._figures += [(each.start, spell.start), (each.start + each.minutes, spell.end)]
        if fetch := so_far.fetch:
            problem, way = self._problem, way_to(self._problem, self._depot, fetch.position)
            leg = Leg(problem.travel, self._depot, ends_of(problem, fetch.position)[0], minutes_of(way))
            if not leg.arrival(self._trip.leaves) - ROUNDING <= fetch.start <= fetch.end <= so_far.clock:
                self._late(Fault.FETCHES_TOO_SOON)
        return [each for each in breaks if each not in taken]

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
            if not (stop.late and self._trip.so_far):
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
        if (
            self._clock > deadline + ROUNDING and not self._trip.so_far
        ):  # on the road, it must come home anyway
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

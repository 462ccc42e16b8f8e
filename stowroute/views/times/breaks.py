"""Each planned break: where it is taken, and whether the law or the firm asks for it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from solver import Stop, Vehicle
from solver.for_app import (
    ActivityKind,
    LogEntry,
    TripTimeline,
    breaks_of,
    breaks_served,
    hours_in,
    replay,
    rests_of,
)
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.times.hours import ROUNDING, log_of, shift_of

_LENGTHS_IN_LAW = (0, 15, 30, 45)  # minutes


class DriversBreak(NamedTuple):
    """Plain text with users' names."""

    start: float
    minutes: float
    stops_before: int  # in its trip
    where: str  # as in "on the road to stop 2"
    on_the_road: bool
    by_law: float  # the minutes of it that the law requires
    by_firm: bool

    @property
    def end(self) -> float:
        return self.start + self.minutes

    def title(self, units: Units) -> str:
        return f"Break of {units.duration(self.minutes)} at {units.clock(self.start)}"

    def instruction(self, units: Units) -> str:
        if self.on_the_road:
            return f"Pull over {self.where}. Drive on at {units.clock(self.end)}."
        return f"Take it {self.where}."

    def purpose(self, units: Units) -> str:
        if not self.by_law:
            return "The firm’s break."
        if not self.by_firm:
            return "Required by law: do not shorten it."
        if self.by_law < self.minutes:
            return f"The firm’s break. The law requires {units.duration(self.by_law)} of it, in one piece."
        return "The firm’s break, and required by law: do not shorten it."

    def as_note(self, units: Units) -> str:
        whose = " and the ".join(
            name for name, asks in (("law", self.by_law), ("firm", self.by_firm)) if asks
        )
        details = f"{units.duration(self.minutes)} {self.where}, for the {whose}"
        return f"driver’s break at {units.clock(self.start)} ({details})"


def breaks_on(result: Result, position: int) -> list[DriversBreak]:
    """Of one trip, in turn."""
    problem, trip = result.problem, result.plan.trucks[position]
    if not (rests := rests_of(problem, trip)):
        return []
    vehicle, (shift, turn) = problem.vehicles_by_name[trip.vehicle], shift_of(result.plan, position)
    timelines = replay(problem, shift)
    earlier = sum(len(breaks_of(each, vehicle)) for each in shift[:turn])
    firms = breaks_served(vehicle.all_breaks, [rest for each in shift for rest in breaks_of(each, vehicle)])
    by_law = _required_by_law(vehicle, log_of(timelines), firms)
    found = []
    for number, (start, minutes, made) in enumerate(rests, earlier):
        before, after = _drives_around(timelines[turn], start, made)
        where = _where(result, position, made, before, after)
        required = min(by_law[number], minutes) if vehicle.hours_rule else 0.0
        by_firm = number in firms or not vehicle.hours_rule
        found.append(DriversBreak(start, minutes, made, where, before and after, required, by_firm))
    return found


def minutes_waited(stop: Stop, rests: Iterable[DriversBreak]) -> float:
    """At the door, less any break that is taken there."""
    rested = (rest.minutes for rest in rests if stop.arrival - ROUNDING <= rest.start < stop.start - ROUNDING)
    return stop.start - stop.arrival - sum(rested)


def _drives_around(timeline: TripTimeline, start: float, stops_made: int) -> tuple[bool, bool]:
    """Is any of its leg driven before a break, and any after it?"""
    on_leg = (each for each in timeline.activities if each.stops_before == stops_made)
    middles = [(each.start + each.end) / 2 for each in on_leg if each.kind is ActivityKind.DRIVE]
    return any(middle < start for middle in middles), any(middle > start for middle in middles)


def _where(result: Result, position: int, made: int, drives_before: bool, drives_after: bool) -> str:
    depot, *others = result.sites_of(position)
    if made == len(others) or (drives_after and not drives_before):
        return f"at stop {made}, before driving on" if made else "at the depot, before driving off"
    if made < len(result.plan.trucks[position].stops):
        goal, arrived = f"stop {made + 1}", "before unloading"
    else:
        goal = "the depot" if others[-1] == depot else style.shortened(others[-1].label, 40)
        arrived = "on arrival"
    return f"on the road to {goal}" if drives_after else f"at {goal}, {arrived}"


def _required_by_law(vehicle: Vehicle, log: Sequence[LogEntry], firms: Collection[int]) -> list[float]:
    """For each break of a shift. The firm's are cut in turn, as far as the day stays within the law.

    Each cut stays while the next is tried, so a driver who shortens them all so far is still within it.
    """
    places = [place for place, entry in enumerate(log) if entry.kind == "break"]
    required = [math.inf] * len(places)
    for number in sorted(firms) if vehicle.hours_rule else ():
        for minutes in (each for each in _LENGTHS_IN_LAW if each < log[places[number]].minutes - ROUNDING):
            shorter = _with_shorter_break(log, places[number], minutes)
            if all(used.spare >= -ROUNDING for used in hours_in(vehicle, shorter) if used.law):
                log, required[number] = shorter, minutes
                break
    return required


def _with_shorter_break(log: Sequence[LogEntry], place: int, minutes: float) -> list[LogEntry]:
    cut = log[place].minutes - minutes
    later = (entry._replace(start=entry.start - cut, end=entry.end - cut) for entry in log[place + 1 :])
    return [*log[:place], log[place]._replace(end=log[place].end - cut), *later]

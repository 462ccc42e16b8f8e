"""Each planned break: where it is taken, and whether the law, the firm or the traffic asks for it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver import Site, Stop, Travel
from solver.for_app import ActivityKind, TripTimeline, breaks_of, breaks_served, replay, rests_of
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.running.progress import is_stranded
from stowroute.views.times.ends import name_of_end
from stowroute.views.times.hours import ROUNDING, log_of, shift_of
from stowroute.views.times.required_breaks import required_by_law
from stowroute.views.times.traffic import stretches

_NOTICEABLE = 1.0  # minutes


class DriversBreak(NamedTuple):
    """Plain text with users' names."""

    start: float
    minutes: float
    stops_before: int  # in its trip
    where: str  # as in "on the road to stop 2"
    on_the_road: bool
    before_unloading: bool  # at the door of the next stop
    by_law: float  # the minutes of it that the law requires
    firms_minutes: float  # of the firm's break that it serves
    for_traffic: bool = False  # it lasts longer than both need, until the traffic has eased

    @property
    def end(self) -> float:
        return self.start + self.minutes

    @property
    def by_firm(self) -> bool:
        return self.firms_minutes > 0

    @property
    def needed(self) -> float:
        return max(self.by_law, self.firms_minutes)

    @property
    def is_longer_than_needed(self) -> bool:
        return self.minutes >= self.needed + _NOTICEABLE

    @property
    def noun(self) -> str:
        return "Wait" if self.for_traffic or not self.needed else "Break"

    @property
    def minutes_of_rest(self) -> float:
        """The others count as waiting."""
        return self.needed if self.noun == "Wait" else self.minutes

    def title(self, units: Units) -> str:
        return f"{self.noun} of {units.duration(self.minutes)} at {units.clock(self.start)}"

    def instruction(self, units: Units) -> str:
        if self.on_the_road:
            return f"Pull over {self.where}. Drive on at {units.clock(self.end)}."
        if self.noun == "Wait":
            return f"Stay {self.where}, until {units.clock(self.end)}."
        return f"Take it {self.where}."

    def purpose(self, units: Units) -> str:
        if self.is_longer_than_needed:
            return " ".join(self._parts(units))
        if not self.by_law:
            return "The firm’s break."
        if not self.by_firm:
            return "Required by law: do not shorten it."
        if self.by_law < self.minutes - ROUNDING:
            return f"The firm’s break. The law requires {units.duration(self.by_law)} of it, in one piece."
        return "The firm’s break, and required by law: do not shorten it."

    def _parts(self, units: Units) -> Iterator[str]:
        if self.for_traffic:
            yield "Wait for the traffic to ease: driving on sooner means more time at the wheel."
        if self.by_firm:
            yield f"The firm’s break is {units.duration(self.firms_minutes)} of it."
        if self.by_law:
            yield f"The law requires {units.duration(self.by_law)} of it, in one piece."
        if not self.for_traffic:
            yield "The times that follow allow for all of it."

    def as_note(self, units: Units) -> str:
        causes = {"law": self.by_law, "firm": self.by_firm, "traffic to ease": self.for_traffic}
        purpose = " and the ".join(name for name, applies in causes.items() if applies)
        details = f"{units.duration(self.minutes)} {self.where}" + (f", for the {purpose}" if purpose else "")
        return f"driver’s {self.noun.lower()} at {units.clock(self.start)} ({details})"


def breaks_on(result: Result, position: int) -> list[DriversBreak]:
    """Of one trip, in turn."""
    problem, trip = result.problem, result.plan.trucks[position]
    if not (rests := rests_of(problem, trip)):
        return []
    vehicle, (shift, turn) = problem.vehicles_by_name[trip.vehicle], shift_of(result.plan, position)
    timelines, sites = replay(problem, shift), result.sites_of(position)
    earlier = sum(len(breaks_of(each, vehicle)) for each in shift[:turn])
    firms = breaks_served(vehicle.all_breaks, [rest for each in shift for rest in breaks_of(each, vehicle)])
    by_law = required_by_law(vehicle, log_of(timelines), firms)
    found = []
    for number, (start, minutes, made) in enumerate(rests, earlier):
        before, after = _drives_around(timelines[turn], start, made)
        rest = DriversBreak(
            start,
            minutes,
            made,
            _where(result, position, made, bool(before), bool(after)),
            on_the_road=bool(before and after),
            before_unloading=made < len(trip.stops) and not after,
            by_law=min(by_law[number], minutes),
            firms_minutes=firms[number].minutes if number in firms else 0.0,
        )
        if after and rest.is_longer_than_needed:
            rest = rest._replace(for_traffic=_eases(problem.travel, sites[made : made + 2], rest, after[-1]))
        found.append(rest)
    return found


def _eases(travel: Travel, leg: Sequence[Site], rest: DriversBreak, arrival: float) -> bool:
    """Is the leg ever quicker after the break than in the part of it that is not needed?"""
    areas = travel.areas_of(*leg)
    waited = stretches(travel, rest.start + rest.needed, rest.end, areas)
    driven = stretches(travel, rest.end, arrival, areas)
    return max(each.factor for each in waited) > min(each.factor for each in driven)


def minutes_waited(stop: Stop, rests: Iterable[DriversBreak]) -> float:
    """At the door, less any break that is taken there."""
    rested = (rest.minutes for rest in rests if stop.arrival - ROUNDING <= rest.start < stop.start - ROUNDING)
    return stop.start - stop.arrival - sum(rested)


def _drives_around(timeline: TripTimeline, start: float, stops_made: int) -> tuple[list[float], list[float]]:
    """When each part of its leg ends: those that are driven before a break, and those after it."""
    on_leg = (each for each in timeline.activities if each.stops_before == stops_made)
    drives = [((each.start + each.end) / 2, each.end) for each in on_leg if each.kind is ActivityKind.DRIVE]
    return [end for middle, end in drives if middle < start], [
        end for middle, end in drives if middle > start
    ]


def _where(result: Result, position: int, made: int, drives_before: bool, drives_after: bool) -> str:
    depot, *others = result.sites_of(position)
    if made == len(others) or (drives_after and not drives_before):
        return f"at stop {made}, before driving on" if made else "at the depot, before driving off"
    if made < len(result.plan.trucks[position].stops):
        goal, arrived = f"stop {made + 1}", "before unloading"
    elif is_stranded(result.plan.trucks[position]):
        return "on the road"
    else:
        goal = "the depot" if others[-1] == depot else style.shortened(name_of_end(others[-1]), 40)
        arrived = "on arrival"
    return f"on the road to {goal}" if drives_after else f"at {goal}, {arrived}"

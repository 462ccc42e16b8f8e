"""The rest of a shift that has begun: where it starts, and with what hours behind it.

The rest is timed like a shift of its own, and then joined to the record of what is past.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import NamedTuple

from solver.common.detours import distance_of, minutes_of, way_from
from solver.evaluation.activities import (
    Activity,
    ActivityKind,
    Itinerary,
    Leg,
    Start,
    TruckTerms,
    itinerary_of,
    kind_of_stop,
)
from solver.evaluation.costs import cost_of, cost_parts, rates_of
from solver.evaluation.legs import Areas, traffic_table
from solver.evaluation.time_windows import HORIZON, TOLERANCE, Hours
from solver.evaluation.timeline import TimedActivity, TripTimeline
from solver.evaluation.timetable import can_be_timed, timetable
from solver.model import Problem, Site, Vehicle
from solver.model.events import Position
from solver.plan import SoFar, Trip
from solver.under_way import ends_of

_KINDS = {
    "drive": ActivityKind.DRIVE,
    "wait": ActivityKind.WAIT,
    "break": ActivityKind.REST,
    "delay": ActivityKind.DELAY,
    "transfer": ActivityKind.TRANSFER,
}
_NO_WORK = ActivityKind.WAIT, ActivityKind.REST, ActivityKind.LOAD


class Lenience(NamedTuple):
    """Which limits are given up. The law on breaks always holds."""

    overtime: bool = False  # the end of the firm's shift
    overdue_breaks: bool = False  # those of the firm whose time has passed; else they are taken at once
    whole_day: bool = False  # the most driving and the longest day, for a truck that only goes home


def itinerary_from(
    problem: Problem,
    vehicle: Vehicle,
    position: Position | None,
    trips: Sequence[Sequence[str]],
    goes_again: bool = False,
) -> Itinerary:
    """The first trip sets out from there, if not from the depot. With `goes_again` the last ends at it."""
    itinerary = itinerary_of(problem, vehicle, [*trips, ()] if goes_again else trips)
    first, *others = itinerary.activities[: -1 if goes_again else None]
    if position:
        end = problem.depot_of(vehicle) if trips[1:] or goes_again else problem.end_of(vehicle)
        site = problem.customers_by_id[first.customer] if first.kind.is_stop else end
        first = first._replace(leg=leg_from(problem, position, site) if site else Leg())
    return itinerary._replace(activities=(first, *others))


def leg_from(problem: Problem, position: Position, site: Site) -> Leg:
    way = way_from(problem, position, site)
    return Leg(distance_of(way), minutes_of(way), areas_between(problem, ends_of(problem, position)[0], site))


def areas_between(problem: Problem, start: Site, end: Site) -> Areas:
    first, second = map(traffic_table(problem.travel.traffic).row_of, problem.travel.areas_of(start, end))
    return first, second


def after_record(problem: Problem, trip: Trip, so_far: SoFar, rest: TripTimeline | None) -> TripTimeline:
    """The whole trip, with no cost yet. One that is over has no `rest`."""
    done = trip.stops[: so_far.stops_done]
    activities = [
        TimedActivity(ActivityKind.LOAD, trip.leaves, trip.leaves, 0),
        *_recorded(problem, trip, so_far),
    ]
    nothing = cost_parts(rates_of(problem.vehicles_by_name[trip.vehicle]), 0.0, 0.0, 0.0)
    if rest is None:
        return TripTimeline(activities, trip.leaves, done, trip.returns, so_far.distance, 0.0, nothing)
    activities += [each._replace(stops_before=each.stops_before + len(done)) for each in rest.activities[1:]]
    distance = so_far.distance + rest.distance
    return TripTimeline(activities, trip.leaves, done + rest.stops, rest.returns, distance, 0.0, nothing)


def _recorded(problem: Problem, trip: Trip, so_far: SoFar) -> Iterator[TimedActivity]:
    made = 0
    for spell in so_far.log:
        kind = _KINDS.get(spell.kind) or kind_of_stop(problem.customers_by_id[trip.stops[made].customer])
        yield TimedActivity(kind, spell.start, spell.end, made)
        made += kind.is_stop


def as_one_shift(vehicle: Vehicle, trips: Sequence[TripTimeline]) -> list[TripTimeline]:
    """Trips that were timed apart get their reloading, and their costs from the first departure on."""
    rates, joined = rates_of(vehicle), list[TripTimeline]()
    for trip in trips:
        paid = trip.returns - (joined[-1].returns if joined else trip.leaves)
        usage = rates, float(not joined), trip.distance, paid
        if joined and trip.activities[0].kind is ActivityKind.LOAD:
            reloading = TimedActivity(
                ActivityKind.RELOAD, trip.leaves - vehicle.reload_minutes, trip.leaves, 0
            )
            trip = trip._replace(activities=[reloading, *trip.activities[1:]])
        joined.append(trip._replace(cost=float(cost_of(*usage)), cost_parts=cost_parts(*usage)))
    return joined


def timetable_after(
    itinerary: Itinerary, past: Sequence[TimedActivity], clock: float, is_at_depot: bool, lenience: Lenience
) -> list[TripTimeline] | None:
    """The soonest end for `itinerary`, from `clock` on. `past` is the whole shift until then."""
    hours, rates = deepcopy(itinerary.truck.hours), deepcopy(itinerary.truck.rates)
    rates.per_minute = 0.0  # the driver is paid from the morning, whenever the rest begins
    began, law = past[0].start, hours.law
    closes = HORIZON if lenience.whole_day else began + min(law.longest_day, law.last_driving)
    if not lenience.overtime:
        closes = min(closes, hours.closes, began + hours.longest)
    if is_at_depot:
        past = [*past, TimedActivity(ActivityKind.RELOAD, clock - hours.reload, clock, 0)]
    _count_hours(hours, past, clock)
    _keep_breaks_to_come(hours, past, clock, lenience.overdue_breaks)
    hours.longest = law.last_driving = HORIZON
    if lenience.whole_day:
        hours.most_driving = HORIZON
    *tasks, end = itinerary.activities
    activities = (*tasks, end._replace(windows=((0.0, min(closes, HORIZON)),)))
    if is_at_depot:  # leaving after a break would pass for having had it
        latest = max(clock, hours.breaks[0].opens) if hours.break_count else HORIZON
        start = Start(clock, min(latest, hours.depot_closes))
    else:
        # The walker tries rests only after a first task, so one of no length stands for where it resumes.
        here = Activity(ActivityKind.DELIVER, 0.0, ((clock, clock),))
        start, activities = Start(clock, clock), (here, *activities)
    itinerary = itinerary._replace(truck=TruckTerms(hours, rates), start=start, activities=activities)
    if start.latest < clock or not can_be_timed(itinerary):
        return None
    first, *later = timetable(itinerary)
    return [first if is_at_depot else _without_first_stop(first), *later]


def _without_first_stop(trip: TripTimeline) -> TripTimeline:
    activities = [
        each._replace(stops_before=max(each.stops_before - 1, 0))
        for each in trip.activities
        if each.stops_before or not each.kind.is_stop
    ]
    return trip._replace(activities=activities, stops=trip.stops[1:])


def _count_hours(hours: Hours, past: Sequence[TimedActivity], clock: float) -> None:
    law, behind, stopped = hours.law, hours.behind, past[0].start
    for each in past:
        minutes = each.end - each.start
        if each.kind is ActivityKind.DRIVE and minutes > 0:
            if law.counts_stops and each.start - stopped >= law.whole_rest - TOLERANCE:
                behind.at_wheel = 0.0
            behind.at_wheel, hours.most_driving = behind.at_wheel + minutes, hours.most_driving - minutes
            stopped = each.end
        if each.kind not in _NO_WORK:
            behind.at_work += minutes
            law.long_work, law.longer_work = law.long_work - minutes, law.longer_work - minutes
        elif each.kind is ActivityKind.REST and 0 < law.first_part <= minutes + TOLERANCE:
            whole = law.second_part if behind.has_first_part else law.whole_rest
            behind.has_first_part, behind.at_work = minutes + TOLERANCE < whole, 0.0
            behind.rested += round(minutes, 6)
            behind.at_wheel = behind.at_wheel if behind.has_first_part else 0.0
    if law.counts_stops:
        behind.off_wheel = clock - stopped
        behind.at_wheel = behind.at_wheel if behind.off_wheel < law.whole_rest else 0.0
    # A delay may have taken the driver over a limit. The rest is then due at once.
    behind.at_wheel = min(behind.at_wheel, law.most_at_wheel)
    behind.at_work = min(behind.at_work, law.most_at_work)


def _keep_breaks_to_come(
    hours: Hours, past: Sequence[TimedActivity], clock: float, skip_overdue: bool
) -> None:
    taken, to_come, free = [each for each in past if each.kind is ActivityKind.REST], [], clock
    for own in hours.breaks[: hours.break_count]:
        suited = (r for r in taken if r.start >= own.opens - 1e-6 and r.end - r.start >= own.minutes - 1e-6)
        if rest := next(suited, None):
            taken.remove(rest)
        elif past[0].start < own.opens + own.minutes - 1e-6 and not (skip_overdue and own.closes < clock):
            own.opens, own.closes = max(own.opens, clock), max(own.closes, free)
            free = max(free, own.opens) + own.minutes
            to_come.append(own)
    hours.breaks, hours.break_count = to_come, len(to_come)  # type: ignore[assignment]  # plain objects

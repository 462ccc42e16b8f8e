"""Why a stop has left a truck that has not broken down, as far as the plans before and after show it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from solver import Event, Stop
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units, with_and
from stowroute.views.running.progress import collects_from, staying_aboard


def cause_of_leaving(
    before: Result, after: Result, events: Sequence[Event], position: int, stop: Stop, units: Units
) -> str:
    """`stop` is of that trip of `before`, and `events` are the new ones. Empty if the plans do not say."""
    number = before.plan.numbers[position]
    own = [event for event in events if event.number == number]
    if any(event.kind == "broken" for event in own):
        return ""
    truck, minutes = truck_names(before.plan)[number], sum(e.minutes for e in own if e.kind == "late")
    start = stop.start + _delay_at(before, position, stop, minutes, after.plan.now or 0.0)
    if start > stop.start and (missed := _missed(before, stop, start, units)):
        return f"{truck} would have come at about {units.clock(start)}, too late for {missed}."
    if stop.customer in collects_from(before, position) and (
        staying := _now_staying(before, after, position)
    ):
        or_time = " or time" if minutes else ""
        return (
            f"No room{or_time} was found for the collection on {truck}, "
            f"now that the goods for {with_and(staying)} ride home."
        )
    return f"After its delay, no time was found for this stop on {truck}." if minutes else ""


def _delay_at(before: Result, position: int, stop: Stop, minutes: float, now: float) -> float:
    """What is left of it there, since planned waits take some of it up."""
    plan, since = before.plan, now - minutes
    shift = plan.trucks[position - plan.trucks[position].turn + 1 : position + 1]
    reload = before.problem.vehicles_by_name[shift[0].vehicle].reload_minutes
    waits = [(each.arrival, each.start) for trip in shift for each in trip.stops if each.start <= stop.start]
    waits += [(one.returns + reload, other.leaves) for one, other in pairwise(shift)]
    return max(minutes - sum(max(end - max(begin, since), 0.0) for begin, end in waits), 0.0)


def _missed(before: Result, stop: Stop, start: float, units: Units) -> str:
    customer = before.problem.customers_by_id[stop.customer]
    if all(closes < start for _, closes in before.problem.windows_of(customer)):
        return f"their window, {units.windows(customer)}"
    return f"their slot, {units.window(*stop.slot)}" if stop.slot and stop.slot[1] < start else ""


def _now_staying(before: Result, after: Result, position: int) -> list[str]:
    """By name, those whose goods ride home on that trip, and did not before."""
    trip = before.plan.numbers[position], before.plan.trucks[position].turn
    names, known = distinct_labels(after.problem), staying_aboard(before, position)
    return [
        names[key]
        for n, (number, other) in enumerate(zip(after.plan.numbers, after.plan.trucks, strict=True))
        if (number, other.turn) == trip
        for key in staying_aboard(after, n)
        if key not in known
    ]

"""What planning on takes from the day's marks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from solver import Event, Plan
from solver.for_app import has_left
from stowroute.actions import marks as day_marks
from stowroute.common.result import Result
from stowroute.store import Workspace
from stowroute.store.publications import Mark

_NOTABLE_MINUTES = 15


def marked_events(workspace: Workspace, day: str, result: Result, at: float) -> tuple[list[Event], int]:
    """Those to plan on with, and how many must wait because their trip has not left by this plan."""
    plan = result.plan
    on_the_road = {
        (plan.numbers[position], customer)
        for position, trip in enumerate(plan.trucks)
        if trip.leaves < at or has_left(plan, position)
        for customer in trip.customers
    }
    events = day_marks.events(workspace, day, result, at)
    numbered = (replace(event, number=event.number or int(event.truck)) for event in events)
    taken = [event for event in numbered if (event.number, event.customer) in on_the_road]
    return taken, len(events) - len(taken)


class Delay(NamedTuple):
    truck: int  # its number
    customer: str
    at: float
    minutes: int


def likely_delays(plan: Plan, marks: Mapping[tuple[int, str], Mark]) -> list[Delay]:
    """By each truck's last mark, if that is news. Only the planner can say, since a mark may come late."""
    last: dict[int, Delay | None] = {}
    for position, (number, trip) in enumerate(zip(plan.numbers, plan.trucks, strict=True)):
        for stop in trip.stops:
            if (mark := marks.get((position, stop.customer))) and mark.at is not None:
                minutes = round(mark.at - stop.departure)
                is_news = mark.at > (plan.now or 0) and minutes >= _NOTABLE_MINUTES
                last[number] = Delay(number, stop.customer, mark.at, minutes) if is_news else None
    return [delay for delay in last.values() if delay]

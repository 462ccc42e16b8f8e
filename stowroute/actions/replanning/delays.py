"""Trucks that seem late by their marks. Only the planner can say, since a driver may mark long after."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from solver import Plan
from stowroute.store.publications import Mark

_NOTABLE_MINUTES = 15


class Delay(NamedTuple):
    truck: int  # its number
    customer: str
    at: float
    minutes: int


def likely_delays(plan: Plan, marks: Mapping[tuple[int, str], Mark]) -> list[Delay]:
    """By each truck's last marked stop, if that was marked since the plan was made."""
    last: dict[int, Delay | None] = {}
    for position, (number, trip) in enumerate(zip(plan.numbers, plan.trucks, strict=True)):
        for stop in trip.stops:
            if (mark := marks.get((position, stop.customer))) and mark.at is not None:
                minutes = round(mark.at - stop.departure)
                is_news = mark.at > (plan.now or 0) and minutes >= _NOTABLE_MINUTES
                last[number] = Delay(number, stop.customer, mark.at, minutes) if is_news else None
    return [delay for delay in last.values() if delay]

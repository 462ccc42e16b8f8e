"""What a planned shift would miss on a day that is slower than planned."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from solver import Customer, Problem
from solver.for_app import HoursUsed, Trip, latest_end, replay
from stowroute.views.times.hours import ROUNDING, hours_of, over_limits
from stowroute.views.times.windows import latest_start


class Lateness(NamedTuple):
    stops: list[tuple[Customer, float]]  # with the minutes by which each is late
    overtime: float  # past the end of the shift, the depot's hours or the firm's longest day
    waiting: list[Customer]  # each misses its window, and the truck waits for a later one
    hours: list[HoursUsed]  # the limits on the driver's hours that are exceeded


def lateness(problem: Problem, shift: Sequence[Trip], slower: float) -> Lateness:
    """If the truck leaves as planned, and then driving and unloading take longer by that share."""
    slow, late, waiting = replay(problem, shift, slower), [], []
    for trip, slow_trip in zip(shift, slow, strict=True):
        for planned, stop in zip(trip.stops, slow_trip.stops, strict=True):
            customer = problem.customers_by_id[stop.customer]
            overrun = customer.service_minutes * slower if problem.rules.done_by else 0.0
            minutes = stop.start + overrun - latest_start(problem, customer, stop.start)
            if (
                minutes := max(minutes, stop.start - planned.slot[1]) if planned.slot else minutes
            ) > ROUNDING:
                late.append((customer, minutes))
            elif stop.start > latest_start(problem, customer, planned.start) + ROUNDING:
                waiting.append(customer)
    overtime = max(0.0, slow[-1].returns - latest_end(problem, shift))
    return Lateness(late, overtime, waiting, list(over_limits(hours_of(problem, shift, slower))))

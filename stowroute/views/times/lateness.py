"""What a planned shift would miss on a day that is slower than planned."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from solver import Customer, Problem
from solver.for_app import HoursUsed, Trip, as_planned_until, latest_end, replay, stops_done_by
from stowroute.views.times.hours import ROUNDING, exceeded, hours_of, over_limits
from stowroute.views.times.windows import latest_start


class Lateness(NamedTuple):
    stops: list[tuple[Customer, float]]  # with the minutes by which each is late
    overtime: float  # past the end of the shift, the depot's hours or the firm's longest day
    waiting: list[Customer]  # each misses its window, and the truck waits for a later one
    hours: list[HoursUsed]  # the limits on the driver's hours that are exceeded


def lateness(problem: Problem, shift: Sequence[Trip], slower: float, now: float | None = None) -> Lateness:
    """If the truck leaves as planned, and then driving and unloading take longer by that share.

    On a day that is under way that is from `now` on, and without what is too late already.
    """
    if now is not None and (shift[0].leaves < now or shift[0].so_far):
        shift = as_planned_until(problem, tuple(shift), now)
    slow, late, waiting = replay(problem, shift, slower), [], []
    for trip, slow_trip in zip(shift, slow, strict=True):
        done = 0 if now is None else stops_done_by(trip, now)
        for planned, stop in list(zip(trip.stops, slow_trip.stops, strict=True))[done:]:
            if planned.late:
                continue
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
    known = set() if now is None else {used.what for used in exceeded(hours_of(problem, shift))}
    over = [used for used in over_limits(hours_of(problem, shift, slower)) if used.what not in known]
    return Lateness(late, overtime, waiting, over)

"""From one plan to the next, for the app and the command alike. Nothing is stored here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import solver
from solver import Event, Plan, Problem
from stowroute.common.errors import InputError, quoted
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.names import distinct_labels
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.reading.notation.clocks import DAY, parse_clock
from stowroute.store import Scenario

SECONDS = 3.0
_NIGHT_MARGIN = 6 * 60  # by which a night shift may overrun


def planned_on(
    before: Result,
    day: Problem,
    at: float,
    events: Sequence[Event],
    *,
    locked: Sequence[int] = (),
    seconds: float = SECONDS,
    seed: int = 0,
) -> Result:
    """`day` is the plan's own with any new orders. One that is cancelled before any truck leaves is gone."""
    cancelled = {event.customer for event in events if event.kind == "cancelled"}
    staying = tuple(customer for customer in day.customers if customer.id not in cancelled)
    if cancelled and staying and not has_begun(before.plan, at):
        day, events = replace(day, customers=staying), [e for e in events if e.customer not in cancelled]
    with refusals_as_input_errors():
        plan = solver.replan(
            day, before.plan, at=at, events=events, locked=locked, time_limit=seconds, seed=seed
        )
    return Result(day, plan, before.settings)


def require_no_contradiction(day: Problem, events: Sequence[Event]) -> None:
    """Among what a planner says at one time. A driver's mark may be overruled."""
    failed, delivered = ([e for e in events if e.kind == kind] for kind in ("failed", "delivered"))
    for one, other in product(failed, delivered):
        are_two_parts = one.truck and other.truck and one.truck != other.truck
        if one.customer == other.customer and not are_two_parts:
            name = distinct_labels(day).get(one.customer, one.customer)
            raise InputError(f"{name} cannot both have failed and be delivered. Say only one of the two.")


def has_begun(plan: Plan, at: float) -> bool:
    return plan.now is not None or any(trip.leaves < at for trip in plan.trucks)


def require_not_under_way(scenario: Scenario, result: Result, what: str) -> None:
    """For whatever plans from dawn. `what` begins a sentence."""
    if (now := result.plan.now) is not None:
        raise InputError(
            f"{scenario.name} holds what happened until {Units.of(result.problem).clock(now)}. {what} would "
            "plan the whole day anew. To change the rest of the day, use From now on Routes."
        )


def time_in(text: str, result: Result) -> float:
    """In the plan's minutes. On a night shift, midnight and the small hours are the next morning's."""
    text = text.strip()
    if result.problem.unitless and text.replace(".", "", 1).isdecimal():
        return float(text)
    # "10.30" could be half past ten, or 10.3 hours.
    minutes = parse_clock(text.replace(".", ":") if text.replace(".", "", 1).isdecimal() else text)
    if minutes is None:
        raise InputError(f"{quoted(text)} is not a time. Write it as 8:30 or 14:00.")
    trips = result.plan.trucks
    first, last = min((t.leaves for t in trips), default=0), max((t.returns for t in trips), default=0)
    # Midnight is also how one says "before the day", so only a day that reaches it takes it for its end.
    may_be_night = minutes > 0 or last > DAY or bool(result.plan.now)
    is_night = may_be_night and minutes < first and first > DAY / 2 and minutes + DAY <= last + _NIGHT_MARGIN
    return minutes + DAY if is_night else minutes

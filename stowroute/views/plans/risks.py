"""What could go wrong with a plan: what is left out, what is tight, and what a slow day would make late."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solver import Customer, Problem
from solver.for_app import Trip, latest_end, replay
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.plan_kinds import WITHOUT_ROUTES
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, percent
from stowroute.views import style
from stowroute.views.loads import axles
from stowroute.views.loads.fill import fills
from stowroute.views.loads.goods import VOLUME, WEIGHT

_LITTLE_SLACK = 15  # minutes
_SLOWER = (0.1, 0.2)
_MOST_NAMED = 4
_ROUNDING = 0.01


class Lateness(NamedTuple):
    stops: list[tuple[Customer, float]]  # with the minutes by which each is late
    overtime: float  # past the end of the shift, the depot's hours or the longest day
    waiting: list[Customer]  # each misses its window, and the truck waits for a later one


def risks(result: Result, units: Units) -> list[str]:
    """Plain text with users' names."""
    problem, plan = result.problem, result.plan
    if result.kind is WITHOUT_ROUTES:
        return []
    names = _names(problem)
    unserved = [names[entry.customer] for entry in plan.unserved]
    found = [
        _listed("order", "unserved", unserved),
        _listed("stop", "with little slack", list(_tight_stops(result, names, units))),
        _listed(plan.noun, "near the payload", list(_near_payload(result))),
        _listed(plan.noun, "nearly full by a guessed volume", list(_full_by_a_guess(result))),
        _listed("truck", "near an axle limit", list(_near_axle_limit(result))),
        _listed("truck", "near the end of the shift", list(_near_end_of_shift(result, units))),
        *_slower_days(result, names, units),
    ]
    return list(filter(None, found))


def lateness(problem: Problem, shift: Sequence[Trip], slower: float) -> Lateness:
    """If the truck leaves as planned, and then driving and unloading take longer by that share."""
    slow, late, waiting = replay(problem, shift, slower), [], []
    for trip, slow_trip in zip(shift, slow, strict=True):
        for planned, stop in zip(trip.stops, slow_trip.stops, strict=True):
            customer = problem.customers_by_id[stop.customer]
            due = planned.slot[1] if planned.slot else customer.window_end
            if stop.start > due + _ROUNDING:
                late.append((customer, stop.start - due))
            elif stop.start > _closes(customer, planned.start) + _ROUNDING:
                waiting.append(customer)
    return Lateness(late, max(0.0, slow[-1].returns - latest_end(problem, shift)), waiting)


def _closes(customer: Customer, start: float) -> float:
    return next((end for _, end in customer.windows if start <= end + _ROUNDING), customer.window_end)


def _names(problem: Problem) -> dict[str, str]:
    return {key: style.shortened(name, 40) for key, name in distinct_labels(problem).items()}


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _listed(noun: str, state: str, names: Sequence[str]) -> str:
    return f"{counted(len(names), noun)} {state}: {_some(names)}." if names else ""


def _tight_stops(result: Result, names: Mapping[str, str], units: Units) -> Iterator[str]:
    slacks = []
    for stop in (stop for trip in result.plan.trucks for stop in trip.stops):
        closes = (
            stop.slot[1] if stop.slot else _closes(result.problem.customers_by_id[stop.customer], stop.start)
        )
        slacks.append((max(0.0, closes - stop.start), names[stop.customer]))
    return (f"{name} ({units.duration(slack)})" for slack, name in sorted(slacks) if slack < _LITTLE_SLACK)


def _near_payload(result: Result) -> Iterator[str]:
    for position, trip in enumerate(result.plan.trucks):
        weight = fills(result.problem, [trip]).get(WEIGHT)
        if weight and (weight.share or 0) >= axles.NEAR_LIMIT:
            guessed = ", partly guessed" if weight.is_guessed else ""
            yield f"{result.plan.name_of(position)} ({weight.share_in_words()}{guessed})"


def _full_by_a_guess(result: Result) -> Iterator[str]:
    for position, trip in enumerate(result.plan.trucks):
        volume = fills(result.problem, [trip]).get(VOLUME) if trip.counted else None
        if volume and volume.is_guessed and (volume.share or 0) >= axles.NEAR_LIMIT:
            yield f"{result.plan.name_of(position)} ({volume.share_in_words()})"


def _near_axle_limit(result: Result) -> Iterator[str]:
    for position, trip in enumerate(result.plan.trucks):
        shares = (
            (leg.axle.load / leg.axle.limit, leg.axle.name) for leg in axles.worst_legs(result.problem, trip)
        )
        share, axle = max(shares, default=(0.0, ""))
        if share >= axles.NEAR_LIMIT:
            estimated = ", estimated" if trip.estimated else ""
            yield f"{result.plan.name_of(position)} ({axle}, {percent(share)}{estimated})"


def _shifts(result: Result) -> Iterator[tuple[str, Sequence[Trip]]]:
    return zip(truck_names(result.plan).values(), result.plan.shifts, strict=True)


def _near_end_of_shift(result: Result, units: Units) -> Iterator[str]:
    for name, shift in _shifts(result):
        if (slack := latest_end(result.problem, shift) - shift[-1].returns) < _LITTLE_SLACK:
            yield f"{name} ({units.duration(max(slack, 0))} to spare)"


def _slower_days(result: Result, names: Mapping[str, str], units: Units) -> Iterator[str]:
    def by(minutes: float) -> str:
        return units.duration(math.ceil(minutes - _ROUNDING))

    outcomes = []
    for slower in _SLOWER:
        days = [(name, lateness(result.problem, shift, slower)) for name, shift in _shifts(result)]
        late = sorted((stop for _, day in days for stop in day.stops), key=lambda stop: -stop[1])
        stops = [f"{names[customer.id]} by {by(minutes)}" for customer, minutes in late]
        trucks = [f"{name} by {by(day.overtime)}" for name, day in days if day.overtime > _ROUNDING]
        waiting = [names[customer.id] for _, day in days for customer in day.waiting]
        parts = (
            [f"{counted(len(waiting), 'stop')} wait for a later window ({_some(waiting)})"] if waiting else []
        )
        if stops:
            parts.append(f"{counted(len(stops), 'stop')} late ({_some(stops)})")
        if trucks:
            parts.append(f"{counted(len(trucks), 'truck')} finish late ({_some(trucks)})")
        outcomes.append(" and ".join(parts) or "nothing late")
    if len(set(outcomes)) == 1:
        yield f"A day {' or '.join(map(percent, _SLOWER))} slower would make {outcomes[0]}."
    else:
        for slower, outcome in zip(_SLOWER, outcomes, strict=True):
            yield f"A day {percent(slower)} slower would make {outcome}."

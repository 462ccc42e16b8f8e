"""What could go wrong with a plan: what is left out, what is tight, and what a slow day would make late."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from solver import Problem
from solver.for_app import HoursUsed, Trip, cargo_of, has_left, latest_end, stops_done
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.plan_kinds import WITHOUT_ROUTES
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, percent
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.loads import axles
from stowroute.views.loads.fill import fills
from stowroute.views.loads.goods import VOLUME, WEIGHT
from stowroute.views.running import progress
from stowroute.views.times.ends import ends_in_use, name_of_end, still_aboard
from stowroute.views.times.hours import (
    LITTLE_SLACK,
    ROUNDING,
    exceeded,
    excess_in_words,
    hours_of,
    near_limits,
    used_in_words,
)
from stowroute.views.times.lateness import Lateness, lateness
from stowroute.views.times.windows import latest_start

_SLOWER = (0.1, 0.2)
_MOST_NAMED = 4


def risks(result: Result, units: Units) -> list[str]:
    """Plain text with users' names."""
    problem, plan = result.problem, result.plan
    if result.kind is WITHOUT_ROUTES:
        return []
    names = _names(problem)
    closed = progress.closed_orders(plan)
    unserved = [names[entry.customer] for entry in plan.unserved if entry.customer not in closed]
    found = [
        _listed("order", "unserved", unserved),
        _listed("stop", "with little slack", list(_tight_stops(result, names, units))),
        _listed(plan.noun, "near the payload", list(_near_payload(result))),
        _listed(plan.noun, "nearly full by a guessed volume", list(_full_by_a_guess(result))),
        _listed("truck", "near an axle limit", list(_near_axle_limit(result))),
        _listed("truck", "near the end of the shift", list(_near_end_of_shift(result, units))),
        *_near_drivers_limits(result, units),
        _listed("truck", "with collected goods still aboard when the day ends", list(_goods_aboard(result))),
        *_slower_days(result, names, units),
    ]
    return list(filter(None, found))


def _names(problem: Problem) -> dict[str, str]:
    return {key: style.shortened(name, 40) for key, name in distinct_labels(problem).items()}


def _listed(noun: str, state: str, names: Sequence[str]) -> str:
    return f"{counted(len(names), noun)} {state}: {some(names, _MOST_NAMED)}." if names else ""


def _tight_stops(result: Result, names: Mapping[str, str], units: Units) -> Iterator[str]:
    slacks = []
    to_come = (s for n, t in enumerate(result.plan.trucks) for s in t.stops[stops_done(result.plan, n) :])
    for stop in (stop for stop in to_come if not stop.late):
        closes = latest_start(result.problem, result.problem.customers_by_id[stop.customer], stop.start)
        closes = min(closes, stop.slot[1]) if stop.slot else closes
        slacks.append((max(0.0, closes - stop.start), names[stop.customer]))
    return (f"{name} ({units.duration(slack)})" for slack, name in sorted(slacks) if slack < LITTLE_SLACK)


def _still_loading(result: Result) -> Iterator[tuple[int, Trip]]:
    """By position, the trips on which goods are still to come aboard."""
    for position, trip in enumerate(result.plan.trucks):
        if (
            not has_left(result.plan, position)
            or progress.trip_state(result.plan, position) == progress.AT_DEPOT
        ):
            yield position, trip
        elif to_come := trip.customers[stops_done(result.plan, position) :]:
            cargo = cargo_of(result.problem, trip)
            if any(item.collect for name in to_come for item in cargo[name]):
                yield position, trip


def _near_payload(result: Result) -> Iterator[str]:
    for position, trip in _still_loading(result):
        weight = fills(result.problem, [trip]).get(WEIGHT)
        if weight and (weight.share or 0) >= axles.NEAR_LIMIT:
            guessed = ", partly guessed" if weight.is_guessed else ""
            yield f"{result.plan.name_of(position)} ({weight.share_in_words()}{guessed})"


def _full_by_a_guess(result: Result) -> Iterator[str]:
    for position, trip in _still_loading(result):
        volume = fills(result.problem, [trip]).get(VOLUME) if trip.counted else None
        if volume and volume.is_guessed and (volume.share or 0) >= axles.NEAR_LIMIT:
            yield f"{result.plan.name_of(position)} ({volume.share_in_words()})"


def _near_axle_limit(result: Result) -> Iterator[str]:
    for position, trip in _still_loading(result):
        shares = (
            (leg.axle.load / leg.axle.limit, leg.axle.name) for leg in axles.worst_legs(result.problem, trip)
        )
        share, axle = max(shares, default=(0.0, ""))
        if share >= axles.NEAR_LIMIT:
            estimated = ", estimated" if trip.estimated else ""
            yield f"{result.plan.name_of(position)} ({axle}, {percent(share)}{estimated})"


def _shifts(result: Result) -> Iterator[tuple[str, Sequence[Trip]]]:
    """Those that are not over."""
    now = result.plan.now
    for name, shift in zip(truck_names(result.plan).values(), result.plan.shifts, strict=True):
        if now is None or (shift[-1].returns > now and not progress.is_stranded(shift[-1])):
            yield name, shift


def _near_end_of_shift(result: Result, units: Units) -> Iterator[str]:
    for name, shift in _shifts(result):
        slack = latest_end(result.problem, shift) - shift[-1].returns
        if -progress.NOTICED_OVERTIME <= slack < LITTLE_SLACK:
            yield f"{name} ({units.duration(max(slack, 0))} to spare)"


def _near_drivers_limits(result: Result, units: Units) -> Iterator[str]:
    """A limit at which a break is planned is no danger, as long as the break is taken."""
    hours = [(name, list(_hours_ahead(result, shift))) for name, shift in _shifts(result)]
    over = ((name, [u._replace(break_follows=False) for u in exceeded(own)]) for name, own in hours)
    yield _listed(
        "driver", "over a limit on hours", [_with_figures(n, used, units) for n, used in over if used]
    )
    for state, before_a_break in (
        ("near a limit on hours", False),
        ("with a break that cannot be put off", True),
    ):
        near = ((name, near_limits(own, before_a_break=before_a_break)) for name, own in hours)
        yield _listed("driver", state, [_with_figures(name, used, units) for name, used in near if used])


def _hours_ahead(result: Result, shift: Sequence[Trip]) -> Iterator[HoursUsed]:
    """A limit that was kept until a break no longer matters once all breaks are taken."""
    now = result.plan.now
    rests = now is None or any(rest.start >= now for trip in shift for rest in trip.breaks)
    for used in hours_of(result.problem, shift):
        if rests or not used.break_follows or used.spare < -ROUNDING:
            yield used


def _with_figures(name: str, hours: Sequence[HoursUsed], units: Units) -> str:
    said = "; ".join(used_in_words(used, units) for used in hours)
    return f"{name} (after {said})" if hours[0].break_follows else f"{name} ({said})"


def _goods_aboard(result: Result) -> Iterator[str]:
    for end, positions in ends_in_use(result).items():
        for position in positions:
            if not progress.is_over(result.plan, position) and (goods := still_aboard(result, position)):
                yield f"{result.plan.name_of(position)} at {style.shortened(name_of_end(end), 40)} ({goods})"


def _over_drivers_limits(days: Sequence[tuple[str, Lateness]], units: Units) -> Iterator[str]:
    for breach, is_law in (("break the law on hours", True), ("exceed the firm’s limit on driving", False)):
        firsts = (
            (name, next((used for used in day.hours if bool(used.law) == is_law), None)) for name, day in days
        )
        if drivers := [f"{name} with {used_in_words(used, units)}" for name, used in firsts if used]:
            yield f"{counted(len(drivers), 'driver')} {breach} ({some(drivers, _MOST_NAMED, '; ')})"


def _slower_days(result: Result, names: Mapping[str, str], units: Units) -> Iterator[str]:
    outcomes, now = [], result.plan.now
    if now is not None and not any(_shifts(result)):
        return
    since = "" if now is None else " from now on"
    for slower in _SLOWER:
        days = [(name, lateness(result.problem, shift, slower, now)) for name, shift in _shifts(result)]
        late = sorted((stop for _, day in days for stop in day.stops), key=lambda stop: -stop[1])
        stops = [f"{names[customer.id]} by {excess_in_words(minutes, units)}" for customer, minutes in late]
        trucks = [
            f"{name} by {excess_in_words(day.overtime, units)}"
            for name, day in days
            if day.overtime > ROUNDING
        ]
        waiting = [names[customer.id] for _, day in days for customer in day.waiting]
        parts = (
            [f"{counted(len(waiting), 'stop')} wait for a later window ({some(waiting, _MOST_NAMED)})"]
            if waiting
            else []
        )
        if stops:
            parts.append(f"{counted(len(stops), 'stop')} late ({some(stops, _MOST_NAMED)})")
        if trucks:
            parts.append(f"{counted(len(trucks), 'truck')} finish late ({some(trucks, _MOST_NAMED)})")
        parts += _over_drivers_limits(days, units)
        outcomes.append(" and ".join(parts) or "nothing late")
    if len(set(outcomes)) == 1:
        yield f"A day {' or '.join(map(percent, _SLOWER))} slower{since} would make {outcomes[0]}."
    else:
        for slower, outcome in zip(_SLOWER, outcomes, strict=True):
            yield f"A day {percent(slower)} slower{since} would make {outcome}."

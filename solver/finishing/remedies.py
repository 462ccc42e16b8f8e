"""For an order that the search left behind: what has been tried, and would get it served."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from solver.common import wording
from solver.common.travel import trip_legs
from solver.common.wording import Reason, with_remedy
from solver.editing.equal_trucks import one_of_each
from solver.editing.insertion import boxes_left, placements, spare_vehicles, with_load
from solver.model import Customer, Problem, Vehicle
from solver.plan import Plan
from solver.trips import Shift

_WORK = 3_000  # for each load
_MOST_TRUCKS, _MOST_LOADS = 12, 3  # for each remedy
_SECONDS = 0.3  # after which only a further truck is tried, which is quick
_LONGEST = 0.6
_OVERRUN = 1.0  # seconds after which not even the order in hand is tried on another truck that is out
_MOST_NAMED = 3

_Days = Sequence[tuple[Vehicle, Shift]]


class _Trucks(NamedTuple):
    """Those that could take more."""

    in_use: _Days  # the shortest day first
    free: Sequence[Vehicle]
    deadline: float  # on the monotonic clock


def with_remedies(problem: Problem, plan: Plan, is_timed: bool, locked: int = 0) -> Plan:
    """The first `locked` trips take nothing more."""
    unserved, started = list(plan.unserved), time.monotonic()
    in_use = [
        (problem.vehicles_by_name[shift[0].vehicle], shift)
        for shift in Plan(trucks=plan.trucks[locked:]).shifts
    ]
    in_use.sort(key=lambda day: day[1][-1].returns - day[1][0].leaves)
    trucks = _Trucks(
        in_use, spare_vehicles(problem, plan.shifts), started + _OVERRUN if is_timed else math.inf
    )
    for position, entry in enumerate(unserved):
        customer, spent = problem.customers_by_id[entry.customer], (time.monotonic() - started) * is_timed
        if entry.reason in (Reason.NO_TRUCK_LEFT(), Reason.OUT_OF_TIME()) and spent < _LONGEST:
            reason = _reason(problem, plan, trucks, customer, entry.reason, spent < _SECONDS)
            unserved[position] = replace(entry, reason=reason)
        elif entry.reason == Reason.NO_TRUCK_LEFT():
            unserved[position] = replace(entry, reason=_with_pin(customer, _no_room(trucks, customer)))
    return replace(plan, unserved=tuple(unserved))


def _reason(
    problem: Problem, plan: Plan, trucks: _Trucks, customer: Customer, reason: str, is_thorough: bool
) -> str:
    boxes = boxes_left(plan, customer)
    kinds = sorted(
        one_of_each(problem, problem.fleet), key=lambda kind: (kind.fixed_cost, kind.cost_per_km, kind.volume)
    )
    if too_far := _too_far(problem, customer):
        return too_far
    one_box = Counter(islice(boxes, 1))
    if reason == Reason.OUT_OF_TIME() and any(
        placements(problem, k, (), customer, one_box) for k in trucks.free
    ):
        return reason
    is_reached = any(placements(problem, kind, (), customer, one_box) for kind in kinds)
    days = [*trucks.in_use[: _MOST_TRUCKS if is_thorough else 0], *((kind, ()) for kind in trucks.free)]
    if _is_served(problem, customer, boxes, days, trucks.deadline):
        return Reason.OUT_OF_TIME()
    reason = _no_room(trucks, customer) if is_reached else Reason.NO_ROUTE()
    extra = next((kind for kind in kinds if _is_served(problem, customer, boxes, [(kind, ())])), None)
    remedies = (
        [f"one more truck ({'like ' if extra.is_named else ''}{extra.name})"]
        if extra and not (customer.truck and extra.is_named)
        else []
    )
    remedies += islice(_other_remedies(problem, days, customer, boxes, trucks.deadline), int(is_thorough))
    if not remedies and is_reached and customer.id in plan.split:
        return _with_pin(customer, Reason.MORE_THAN_A_TRUCK(reason=reason))
    return _with_pin(customer, with_remedy(reason, " or ".join(remedies)))


def _no_room(trucks: _Trucks, customer: Customer) -> str:
    """That no truck is left is said only if none stands idle."""
    if free := [kind.label for kind in trucks.free if kind.may_serve(customer)]:
        names = " or ".join(free) if len(free) <= _MOST_NAMED else "any other"
        return Reason.NOT_ON_FREE_TRUCKS(trucks=names)
    if not customer.truck:
        return Reason.NO_TRUCK_LEFT()
    is_in_use = any(kind.may_serve(customer) for kind, _ in trucks.in_use)
    return Reason.PIN_IS_FULL() if is_in_use else Reason.PIN_IS_TAKEN()


def _with_pin(customer: Customer, reason: str) -> str:
    return wording.joined([Reason.PINNED(pin=customer.truck), reason]) if customer.truck else reason


def _too_far(problem: Problem, customer: Customer) -> str:
    """Empty unless the direct way is over the limit of every truck that suits the order."""
    ways = []
    for kind in (kind for kind in problem.fleet if kind.is_equipped_for(customer)):
        way = sum(trip_legs(problem, problem.depot_of(kind), [customer], problem.end_of(kind))[0])
        if way <= kind.max_km or way == math.inf:
            return ""
        ways.append(
            (way - kind.max_km, wording.distance(problem, way), wording.distance(problem, kind.max_km))
        )
    return Reason.TOO_FAR(distance=min(ways)[1], limit=min(ways)[2]) if ways else ""


def _other_remedies(
    problem: Problem, days: _Days, customer: Customer, boxes: Counter[str], deadline: float
) -> Iterator[str]:
    for kind in problem.fleet:
        if not (own := [shift for other, shift in days if other is kind]):
            continue
        for remedy, changed in (
            ("one more trip", replace(kind, max_trips=kind.max_trips + 1)),
            ("a longer shift", replace(kind, shift_end=math.inf, max_hours=math.inf)),
            ("a higher limit on driving", replace(kind, max_driving_hours=math.inf)),
            ("a higher limit on stops", replace(kind, max_stops=None)),
            ("a higher limit on distance", replace(kind, max_km=math.inf)),
        ):
            if changed != kind:
                eased = replace(
                    problem, fleet=tuple(changed if each is kind else each for each in problem.fleet)
                )
                if _is_served(eased, customer, boxes, [(changed, shift) for shift in own], deadline):
                    yield f"{remedy} for {kind.name}"
    if (always_open := replace(customer, window_start=0.0, window_end=math.inf, closed=())) != customer:
        eased = replace(
            problem, customers=tuple(always_open if c is customer else c for c in problem.customers)
        )
        if _is_served(eased, always_open, boxes, days, deadline):
            yield "a wider window"


def _is_served(
    problem: Problem, customer: Customer, boxes: Counter[str], days: _Days, deadline: float = math.inf
) -> bool:
    tried = ((kind, shift) for kind, shift in days if not shift or time.monotonic() < deadline)
    found = [each for kind, shift in tried for each in placements(problem, kind, shift, customer, boxes)]
    found.sort(key=lambda placement: len(placement.cargo))
    return any(with_load(problem, each.shift, each.turn, each.cargo, _WORK) for each in found[:_MOST_LOADS])

"""Which goods still need a truck, and why those that get none stay behind."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from solver.common.messages import contains, substituted
from solver.common.wording import CROWDED_OUT, Reason, clock
from solver.evaluation.apart import may_take
from solver.evaluation.cold import with_items
from solver.model import Customer, Problem
from solver.model.events import BROKEN, CANCELLED
from solver.plan import Plan, Trip, Unserved, pieces_of
from solver.under_way import as_loaded, closed_orders, not_served, served_pieces

Pieces = Counter[tuple[str, str]]  # by customer and item

_OF_THE_SEARCH = (*CROWDED_OUT, Reason.OUT_OF_TIME, Reason.TIME_RAN_OUT)


def wanted_pieces(problem: Problem, earlier: Plan, closed: Iterable[str]) -> Pieces:
    """All that a truck should serve. What was left behind before the day began stays so."""
    left = {entry.customer for entry in earlier.unserved if not contains(entry.reason, [Reason.FROM_NOW])}
    others = {*closed, *(entry.customer for entry in earlier.by_carrier)}
    planned = pieces_of(earlier.trucks)
    return Counter(
        {
            (c.id, item.id): min(item.quantity, planned[c.id, item.id]) if c.id in left else item.quantity
            for c in problem.customers
            if c.id not in others
            for item in c.items
        }
    )


def pieces_taken(trips: Iterable[Trip]) -> Pieces:
    """Goods that ride home stay on the truck that has them. Only those of a broken one go out again."""
    taken: Pieces = Counter()
    for trip in trips:
        taken += pieces_of([trip]) | pieces_of(
            [] if trip.so_far and trip.so_far.is_broken else [as_loaded(trip)]
        )
    return taken


def by_customer(pieces: Pieces) -> dict[str, Counter[str]]:
    found: dict[str, Counter[str]] = {}
    for (customer, item), count in (+pieces).items():
        found.setdefault(customer, Counter())[item] = count
    return found


def part_of_day(problem: Problem, pieces: Pieces, trucks_out: Counter[str]) -> Problem:
    """Those goods, for the other trucks."""

    def part(customer: Customer, boxes: Counter[str]) -> Customer:
        if boxes.total() == customer.box_count:
            return customer
        items = [item.with_quantity(boxes[item.id]) for item in customer.items if boxes[item.id]]
        return replace(with_items(problem, customer, items), carrier_cost=None)

    orders = by_customer(pieces)
    return replace(
        problem,
        customers=tuple(part(c, orders[c.id]) for c in problem.customers if c.id in orders),
        fleet=tuple(
            replace(v, count=v.count and max(v.count - trucks_out[v.name], 0)) for v in problem.fleet
        ),
        even=False,
    )


def with_unserved(problem: Problem, plan: Plan, earlier: Plan, searched: Mapping[str, str]) -> Plan:
    """Lists what its trucks do not serve. `searched` has the reasons that a search gave."""
    visits = Counter(stop.customer for trip in plan.trucks for stop in trip.stops if not stop.failed)
    unserved = tuple(_unserved(problem, plan, earlier, searched, visits))
    partly = {entry.customer for entry in unserved if entry.partly}
    split = tuple(customer for customer, count in visits.items() if count > 1 or customer in partly)
    return replace(plan, unserved=unserved, split=split)


def _unserved(
    problem: Problem, plan: Plan, earlier: Plan, searched: Mapping[str, str], visits: Counter[str]
) -> Iterator[Unserved]:
    served, closed = served_pieces(plan.trucks), closed_orders(plan)
    known, aboard = {entry.customer: entry.reason for entry in earlier.unserved}, _aboard(problem, plan)
    by_carrier = {entry.customer for entry in plan.by_carrier}
    for c in problem.customers:
        if c.id in by_carrier or all(served[c.id, item.id] >= item.quantity for item in c.items):
            continue
        truck, is_broken = aboard.get(c.id, ("", False))
        if c.id in closed or (truck and not is_broken):
            reason: str = Reason.NO_HOURS_LEFT()
            if c.id in closed:
                reason = Reason.CANCELLED() if closed[c.id] == CANCELLED else Reason.FAILED()
        elif c.id in known and c.id not in searched:
            yield Unserved(customer=c.id, reason=known[c.id], partly=bool(visits[c.id]))
            continue
        else:
            reason = _from_now(problem, plan, c, searched.get(c.id, ""))
        if truck:
            reason = (Reason.STAYS_ON_BROKEN if is_broken else Reason.RIDES_HOME)(reason=reason, truck=truck)
        yield Unserved(customer=c.id, reason=reason, partly=bool(visits[c.id]))


def _aboard(problem: Problem, plan: Plan) -> dict[str, tuple[str, bool]]:
    """By customer, the truck that has deliveries which it will not make, and whether it has broken down."""
    found = {}
    for number, trip in zip(plan.numbers, plan.trucks, strict=True):
        is_broken = bool(trip.so_far and trip.so_far.is_broken and not trip.so_far.is_back)
        staying = not_served(trip)
        for name, item in pieces_of([as_loaded(trip)]) if staying else ():
            is_delivery = not problem.customers_by_id[name].items_by_id[item].collect
            if name in staying and is_delivery and (name not in found or not is_broken):
                found[name] = trip.label or f"{trip.noun} {number}", is_broken
    return found


def _from_now(problem: Problem, plan: Plan, customer: Customer, reason: str) -> str:
    """A search knows only the trucks at the depot, so its remedies and its blame on the fleet are void."""
    if plan.now is None:
        return reason or Reason.NO_TRUCK_LEFT()
    reason = substituted(reason, lambda m: m.values["reason"] if m.kind is Reason.WITH_REMEDY else None)
    if _needs_a_broken_truck(problem, plan, customer):
        reason = Reason.ONLY_BROKEN_TRUCKS()
    elif not reason or contains(reason, _OF_THE_SEARCH):
        only_collects = all(item.collect for item in customer.items)
        reason = Reason.NO_TRUCK_COLLECTS() if only_collects else Reason.NO_TRIP_LEFT()
    return Reason.FROM_NOW(time=clock(problem, plan.now), reason=reason)


def _needs_a_broken_truck(problem: Problem, plan: Plan, customer: Customer) -> bool:
    broken = Counter(event.vehicle for event in plan.events if event.kind == BROKEN)
    for item in customer.items:
        equipped = (
            kind for kind in problem.fleet if kind.count_today != 0 and kind.is_equipped_for(customer)
        )
        able = [kind for kind in equipped if may_take(problem, kind, customer, [item])]
        if able and all(broken[kind.name] >= (kind.count or math.inf) for kind in able):
            return True
    return False

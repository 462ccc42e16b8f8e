"""The rules about orders and trucks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.apart import goods_violations
from solver.checking.capacities import capacity_violations
from solver.checking.loads import load_violations
from solver.checking.plan_kinds import plan_kind
from solver.checking.under_way import aboard_violations, broken_at_depot, day_violations, record_violations
from solver.checking.units import unit_violations
from solver.checking.violation import Violation, broken
from solver.common.messages import contains
from solver.common.wording import Fault
from solver.model import Problem
from solver.picked import with_units
from solver.plan import Plan, Trip
from solver.under_way import as_loaded, served_pieces


def check(problem: Problem, plan: Plan) -> list[Violation]:
    """Every rule of `problem` that `plan` breaks; an empty list means that it can be loaded and driven."""
    violations, problem = list(unit_violations(problem, plan.units)), with_units(problem, plan.units)
    violations, first = [*violations, *_fleet(problem, plan), *_orders(problem, plan)], 0
    violations += day_violations(problem, plan)
    for shift in plan.shifts:
        for found in shift_violations(problem, shift):
            position = first + (found.truck or 0)
            violations.append(replace(found, truck=position, name=plan.name_of(position)))
        first += len(shift)
    return violations


def checked(problem: Problem, plan: Plan) -> Plan:
    """For a plan of the solver's own, in which a broken rule is our fault."""
    if violations := check(problem, plan):
        raise RuntimeError(f"The solver made a plan that breaks a rule, and withheld it. {violations[0]}")
    return plan


def shift_violations(problem: Problem, shift: Sequence[Trip]) -> list[Violation]:
    """Of one truck's trips. Each violation's `truck` is a position among them."""
    kind = plan_kind(problem)
    unknown = [replace(found, truck=n) for n, trip in enumerate(shift) for found in _unknown(problem, trip)]
    if unknown:
        return unknown
    journey, violations = list(kind.journey_violations(shift)), []
    for position, trip in enumerate(map(kind.as_driven, shift)):
        own = [found for found in journey if found.truck == position]
        if trip.so_far:
            found_here = [*own, *aboard_violations(problem, trip)]
        else:
            own += goods_violations(problem, trip)
            found_here = [*capacity_violations(problem, trip), *own, *load_violations(problem, trip)]
        violations += [replace(found, truck=position) for found in found_here]
    # Wrong times mostly follow from another fault, such as a break that was left out.
    return sorted(violations, key=lambda found: contains(found.message, [Fault.WRONG_TOTALS]))


def truck_violations(problem: Problem, truck: Trip) -> list[Violation]:
    """Of a truck that makes only this trip."""
    return [replace(found, truck=None) for found in shift_violations(problem, [truck])]


def _fleet(problem: Problem, plan: Plan) -> Iterator[Violation]:
    used = Counter(truck.vehicle for truck, *_ in plan.shifts)
    off_the_road = broken_at_depot(plan)
    for vehicle in problem.fleet:
        if used[vehicle.name] and not vehicle.available:
            yield broken("fleet", Fault.UNAVAILABLE, truck=vehicle.label)
        elif vehicle.count is not None:
            count, limit = used[vehicle.name], max(vehicle.count - off_the_road[vehicle.name], 0)
            if count > limit:
                yield broken("fleet", Fault.EXTRA_TRUCK, used=count, truck=vehicle.name, limit=limit)


def _orders(problem: Problem, plan: Plan) -> Iterator[Violation]:
    kind = plan_kind(problem)
    visits = Counter(customer for truck in plan.trucks for customer in kind.receivers(truck))
    visits -= Counter(stop.customer for truck in plan.trucks for stop in truck.stops if stop.failed)
    loaded = served_pieces(plan.trucks)
    unserved = {entry.customer: entry for entry in plan.unserved}
    by_carrier = {entry.customer: entry.cost for entry in plan.by_carrier}
    listings = Counter(entry.customer for entry in plan.by_carrier) + visits + Counter(unserved.keys())
    for stranger in sorted({*unserved, *by_carrier, *plan.split} - problem.customers_by_id.keys()):
        yield broken("orders", Fault.UNKNOWN_CUSTOMER, names="The plan names", customer=stranger)
    for customer in problem.customers:
        short = [item.quantity - loaded[customer.id, item.id] for item in customer.items]
        entry, name = unserved.get(customer.id), customer.id or "The cargo"
        if customer.id in by_carrier:
            if listings[customer.id] > 1:
                yield broken("orders", Fault.ALSO_BY_CARRIER, customer=name)
            elif by_carrier[customer.id] != kind.carrier_cost(customer):
                yield broken("totals", Fault.NO_CARRIER, customer=name)
        elif kind.belongs_together(customer) and visits[customer.id] > 1 and customer.id not in plan.split:
            yield broken("orders", Fault.NOT_MARKED_SPLIT, customer=name, spread=kind.spread)
        elif min(short) < 0:
            yield broken("orders", Fault.EXTRA_BOXES, customer=name)
        elif entry is None and any(short):
            # A unit counts as the cases on it, which is how they were ordered.
            cases = [(item, sum(line.quantity for line in item.contents)) for item in customer.items]
            lacking = sum(n * whole // item.quantity for n, (item, whole) in zip(short, cases, strict=True))
            ordered = sum(whole for _, whole in cases)
            yield broken("orders", Fault.LACKS_BOXES, customer=name, short=lacking, ordered=ordered)
        elif entry is not None and (not any(short) or entry.partly != bool(visits[customer.id])):
            yield broken("orders", Fault.WRONGLY_UNSERVED, customer=name)


def _unknown(problem: Problem, trip: Trip) -> Iterator[Violation]:
    """Faults that keep the other rules from being checked."""
    if trip.so_far is None:
        yield from _references(problem, trip)
        return
    # It may have lost all its stops, and a collection that it no longer makes is not in its load.
    yield from (each for each in _references(problem, trip) if not contains(each.message, [Fault.NO_STOPS]))
    excused = Fault.NO_STOPS, Fault.STOPS_IN_VAIN
    yield from (each for each in _references(problem, as_loaded(trip)) if not contains(each.message, excused))
    yield from record_violations(problem, trip)


def _references(problem: Problem, truck: Trip) -> Iterator[Violation]:
    kind = plan_kind(problem)
    if truck.vehicle not in problem.vehicles_by_name:
        yield broken("fleet", Fault.UNKNOWN_TRUCK, truck=truck.vehicle)
    if not kind.receivers(truck):
        yield broken("orders", kind.for_nobody)
    carried: dict[tuple[str, str, bool | None], None] = {}  # and whether it is collected, if the trip says so
    carried |= dict.fromkeys((box.customer, box.item, False) for box in truck.boxes)
    carried |= dict.fromkeys((box.customer, box.item, True) for box in truck.collected)
    carried |= dict.fromkeys((goods.customer, goods.item, None) for goods in truck.counted)
    carried |= dict.fromkeys((room.customer, room.item, room.collect) for room in truck.estimated)
    for goods in truck.counted:
        if goods.quantity < 1:
            yield broken("orders", Fault.NO_PIECES, item=goods.item, customer=goods.customer)
    receivers, visits = {customer for customer, *_ in carried}, Counter(kind.receivers(truck))
    for customer, count in visits.items():
        if customer not in problem.customers_by_id:
            yield broken("orders", Fault.UNKNOWN_CUSTOMER, names=kind.serves, customer=customer)
        elif count > 1:
            yield broken("orders", Fault.STOPS_TWICE, customer=customer)
        elif customer not in receivers:
            yield broken("orders", Fault.STOPS_IN_VAIN, customer=customer)
    for customer, item, is_collected in carried:
        order = problem.customers_by_id.get(customer)
        if customer not in visits:
            yield broken("orders", Fault.DOES_NOT_STOP, item=item, customer=customer)
        elif order is not None and item not in order.items_by_id:
            yield broken(
                "orders", Fault.NOT_ORDERED if customer else Fault.UNKNOWN_ITEM, item=item, customer=customer
            )
        elif order is not None and is_collected not in (None, order.items_by_id[item].collect):
            fault = Fault.NOT_DELIVERED if is_collected else Fault.NOT_COLLECTED
            yield broken("orders", fault, item=item, customer=customer)

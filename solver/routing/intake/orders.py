"""Turn customers into orders for the search, and set aside with a reason what no truck can deliver."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from solver.common.messages import contains
from solver.common.wording import Reason, with_remedy
from solver.evaluation.apart import may_take
from solver.model import Customer, Problem
from solver.packing.box_obstacles import box_obstacle, goods_obstacle
from solver.packing.cargo.cargo_space import takes_one
from solver.packing.cargo.orders import Order
from solver.packing.packer import with_quantities
from solver.packing.splitting import SentOn, Splitter
from solver.plan import Trip
from solver.routing.draft.day import MAX_ORDERS
from solver.routing.intake import reasons
from solver.routing.intake.reach import Reach, reaches_of
from solver.routing.intake.time_reasons import time_obstacle
from solver.trips import boxes_by_stop

MAX_CUSTOMERS = MAX_ORDERS - 2
_MOST_TIMED = 200  # with more customers, an order is timed only if its size ties it to some of the trucks
_MOST_PARTS = 1000  # of all split orders together; the distance tables grow with their square


def take_orders(
    problem: Problem,
    splitter: Splitter,
    loaded: Iterable[Trip],
    expired: Callable[[], bool],
    divided: Mapping[str, SentOn] | None = None,
) -> tuple[list[Order], dict[str, str]]:
    """The orders, and by customer why boxes are in none.

    `loaded` are valid trucks of an earlier plan. The orders of the customers in `divided` are split by
    temperature, whether or not they must be.
    """
    fleet, carried = problem.fleet, _carried(problem, loaded)
    roomiest_first = sorted(range(len(fleet)), key=lambda v: -fleet[v].volume)
    spare_parts = min(_MOST_PARTS, MAX_CUSTOMERS - len(problem.customers))
    orders: list[Order] = []
    refused: dict[str, str] = {}
    reaches = reaches_of(problem)
    for customer in problem.customers:
        suited = roomiest_first
        if customer.truck or customer.needs:
            suited = [v for v in suited if fleet[v].is_equipped_for(customer)]
        roundabout = {reach for reach in {reaches[v] for v in suited} if not reach.may_go_directly(customer)}
        late = {reach for reach in roundabout if not reach.may_serve(customer)}
        punctual = [v for v in suited if reaches[v] not in late]
        usable = [v for v in punctual if fleet[v].count != 0]
        reason = _obstacle(problem, customer, reaches, punctual) or (
            Reason.OUT_OF_TIME() if expired() else ""
        )
        if reason and customer.truck and not contains(reason, [Reason.OUT_OF_TIME]):
            reason = reasons.with_pin(problem, customer, reason)
        if reason:
            refused[customer.id] = reason
            continue
        sent, most = (divided or {}).get(customer.id), 1 + spare_parts
        divide = partial(_parts, customer, splitter, carried[customer.id], sent, most)
        parts = _drivable(divide(usable), divide, usable, reaches, splitter)
        if far := next((reaches[v] for v in usable if reaches[v] in roundabout), None):
            parts = [replace(part, via_stops=far.via_stops(customer)) for part in parts]
        orders += parts
        if left := customer.box_count - sum(part.box_count for part in parts):
            reason = with_remedy(Reason.NO_TRUCK_FOR(boxes=f"{left:,} of its boxes"), "more trucks")
            reason = Reason.TOO_MANY_PARTS(count=left) if len(parts) > spare_parts else reason
            refused[customer.id] = Reason.OUT_OF_TIME() if expired() else reason
        spare_parts = max(0, spare_parts - max(0, len(parts) - 1))
    return orders, refused


def _carried(problem: Problem, trucks: Iterable[Trip]) -> defaultdict[str, list[Counter[str]]]:
    """By customer, what each truck delivers, as far as the fleet still has such trucks."""
    carried: defaultdict[str, list[Counter[str]]] = defaultdict(list)
    used: Counter[str] = Counter()
    for truck in trucks:
        used[truck.vehicle] += truck.turn == 1
        count = problem.vehicles_by_name[truck.vehicle].count
        if count is None or used[truck.vehicle] <= count:
            for receiver, counts in boxes_by_stop(truck).items():
                carried[receiver].append(counts)
    return carried


def _obstacle(problem: Problem, customer: Customer, reaches: Sequence[Reach], punctual: Sequence[int]) -> str:
    """Why some box of the order can go on no truck; empty if each can."""
    fleet = problem.fleet
    for item in customer.items:
        suited = (fleet[v] for v in punctual if may_take(problem, fleet[v], customer, [item]))
        if not any(vehicle.count != 0 and takes_one(vehicle, item, problem.rules) for vehicle in suited):
            if reason := goods_obstacle(problem, customer, item, fleet):
                return reason
            able = [v for v, vehicle in enumerate(fleet) if takes_one(vehicle, item, problem.rules)]
            if not able:
                return box_obstacle(problem, item)
            if not (able := [v for v in able if fleet[v].may_serve(customer)]):
                return Reason.PIN_CANNOT_TAKE(item=item.id)
            equipped = [
                v
                for v in able
                if fleet[v].is_equipped_for(customer) and may_take(problem, fleet[v], customer, [item])
            ]
            if not equipped:
                return reasons.unequipped(problem, customer, item, [fleet[v] for v in able])
            if in_time := [fleet[v] for v in equipped if v in punctual and reaches[v].can_drive(customer)]:
                return reasons.none_available(in_time)
            return time_obstacle(customer, (reaches[v] for v in equipped))
    return ""


def _drivable(
    parts: list[Order],
    divide: Callable[[Sequence[int]], list[Order]],
    usable: Sequence[int],
    reaches: Sequence[Reach],
    splitter: Splitter,
) -> list[Order]:
    """If parts were sized for trucks that lack the time, divide the order again for those that have it."""
    if not parts or len(all_hours := {reaches[v] for v in usable}) == 1:
        return parts
    customer, is_large_day = parts[0].customer, len(reaches[0].problem.customers) > _MOST_TIMED
    if is_large_day and all({reaches[v] for v in part.vehicles} == all_hours for part in parts):
        return parts  # whichever has the time can carry them, and the search finds out which
    sound = [
        part
        for part in parts
        if any(reaches[v].can_drive(customer) for v in (part.load[:1] if part.load else part.vehicles))
    ]
    if len(sound) == len(parts):
        return parts
    able = [v for v in usable if reaches[v].can_drive(customer)]
    if not all(
        splitter.order_of(customer, [item.with_quantity(1)], able).vehicles for item in customer.items
    ):
        return parts
    others = divide(able)
    if sum(part.box_count for part in others) <= sum(part.box_count for part in sound):
        return parts
    # Any truck may still take them by way of other stops.
    return [replace(splitter.order_of(customer, part.items, usable), load=part.load) for part in others]


def _parts(
    customer: Customer,
    splitter: Splitter,
    carried: Sequence[Counter[str]],
    sent: SentOn | None,
    most: int,
    vehicles: Sequence[int],
) -> list[Order]:
    """The whole order if it fits; else the earlier plan's division, unless a new one is better."""
    if sent is not None:
        return splitter.split_by_temperature(customer, vehicles, most, sent)
    if proven := splitter.with_load(splitter.order_of(customer, customer.items, vehicles)):
        return [proven]
    fresh = splitter.split(customer, vehicles, most)
    fresh_is_whole = sum(part.box_count for part in fresh) == customer.box_count
    ordered = Counter({item.id: item.quantity for item in customer.items})
    if sum(carried, Counter()) != ordered or len(carried) > (len(fresh) if fresh_is_whole else most):
        return fresh
    divisions = (
        with_quantities(customer.items, (counts[item.id] for item in customer.items)) for counts in carried
    )
    kept = [splitter.order_of(customer, items, vehicles) for items in divisions]
    return (
        [splitter.with_load(part) or part for part in kept] if all(part.vehicles for part in kept) else fresh
    )

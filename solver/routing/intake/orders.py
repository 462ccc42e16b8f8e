"""Turn customers into orders for the search, and set aside with a reason what no truck can deliver."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from solver.common.messages import contains
from solver.common.wording import Reason, with_remedy
from solver.evaluation.apart import may_take
from solver.evaluation.time_windows import hours_of
from solver.model import Customer, Problem
from solver.packing.box_obstacles import box_obstacle, goods_obstacle
from solver.packing.cargo.cargo_space import takes_one
from solver.packing.cargo.orders import Order
from solver.packing.packer import with_quantities
from solver.packing.splitting import SentOn, Splitter
from solver.plan import Trip
from solver.routing.draft.day import MAX_ORDERS
from solver.routing.intake import reasons
from solver.routing.intake.quickest_paths import QuickestPaths
from solver.trips import boxes_by_stop

MAX_CUSTOMERS = MAX_ORDERS - 2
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
    depots = {depot.id: QuickestPaths(problem, depot) for depot in problem.depots}
    reaches = [depots[problem.depot_of(vehicle).id] for vehicle in fleet]
    hours = [hours_of(problem, vehicle) for vehicle in fleet]
    timings = [(hours[v], problem.depot_of(vehicle).id, vehicle.returns) for v, vehicle in enumerate(fleet)]
    timed_like = [timings.index(timing) for timing in timings]  # the first truck that keeps the same hours
    for position, customer in enumerate(problem.customers):
        suited = roomiest_first
        if customer.truck or customer.needs:
            suited = [v for v in suited if fleet[v].is_equipped_for(customer)]
        ways = {v: reaches[v].direct(position) for v in {timed_like[v] for v in suited}}
        roundabout = {v for v in ways if not reasons.is_in_time(hours[v], customer, ways[v], fleet[v])}
        ways |= {v: reaches[v].quickest(position) for v in roundabout}
        late = {v for v in roundabout if not reasons.is_in_time(hours[v], customer, ways[v], fleet[v])}
        legs = {v: ways[timed_like[v]] for v in suited}
        punctual = [v for v in suited if timed_like[v] not in late]
        usable = [v for v in punctual if fleet[v].count != 0]
        reason = _obstacle(problem, customer, legs, punctual) or (Reason.OUT_OF_TIME() if expired() else "")
        if reason and customer.truck and not contains(reason, [Reason.OUT_OF_TIME]):
            reason = reasons.with_pin(problem, customer, reason)
        if reason:
            refused[customer.id] = reason
            continue
        if divided and customer.id in divided:
            parts = splitter.split_by_temperature(customer, usable, 1 + spare_parts, divided[customer.id])
        else:
            parts = _parts(customer, usable, splitter, carried[customer.id], 1 + spare_parts)
        if (far := next((v for v in usable if timed_like[v] in roundabout), None)) is not None:
            parts = [
                replace(part, via_stops=reaches[far].via_stops(position, fleet[far].returns))
                for part in parts
            ]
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


def _obstacle(
    problem: Problem, customer: Customer, legs: Mapping[int, tuple[float, float]], punctual: Sequence[int]
) -> str:
    """Why some box of the order can go on no truck; empty if each can. `legs` has the equipped trucks."""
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
            equipped = [v for v in able if v in legs and may_take(problem, fleet[v], customer, [item])]
            if not equipped:
                return reasons.unequipped(problem, customer, item, [fleet[v] for v in able])
            if in_time := [fleet[v] for v in equipped if v in punctual]:
                return reasons.none_available(in_time)
            return reasons.time_obstacle(problem, customer, [(legs[v], fleet[v]) for v in equipped])
    return ""


def _parts(
    customer: Customer,
    vehicles: Sequence[int],
    splitter: Splitter,
    carried: Sequence[Counter[str]],
    most: int,
) -> list[Order]:
    """The whole order if it fits; else the earlier plan's division, unless a new one is better."""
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

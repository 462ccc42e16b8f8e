"""Turn customers into orders for the search, and set aside with a reason what no truck can deliver."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence

from solver._travel import depot_minutes
from solver._trips import deliveries
from solver.model import Customer, Problem
from solver.packing.cargo import with_quantities
from solver.plan import Truck
from solver.routing import reasons
from solver.routing.day import MAX_ORDERS
from solver.routing.orders import Order, make_order
from solver.routing.splitting import Splitter

MAX_CUSTOMERS = MAX_ORDERS - 2
_MOST_PARTS = 1000  # of all split orders together; the distance tables grow with their square


def take_orders(
    problem: Problem, splitter: Splitter, loaded: Iterable[Truck], expired: Callable[[], bool]
) -> tuple[list[Order], dict[str, str]]:
    """The orders, and by customer why boxes are in none. `loaded` are valid trucks, whose splits are kept."""
    carried: defaultdict[str, list[Counter[str]]] = defaultdict(list)
    for truck in loaded:
        for receiver, counts in deliveries(truck).items():
            carried[receiver].append(counts)
    fleet = problem.fleet
    owned = sorted((v for v in range(len(fleet)) if fleet[v].count != 0), key=lambda v: -fleet[v].volume)
    spare_parts = min(_MOST_PARTS, MAX_CUSTOMERS - len(problem.customers))
    orders: list[Order] = []
    refused: dict[str, str] = {}
    for customer, legs in zip(problem.customers, depot_minutes(problem), strict=True):
        timely = [v for v in owned if reasons.is_in_time(problem, customer, legs, fleet[v])]
        if reason := _obstacle(problem, customer, legs, owned, timely) or (expired() and reasons.OUT_OF_TIME):
            refused[customer.id] = reason
            continue
        parts = _parts(problem, customer, timely, splitter, carried[customer.id], 1 + spare_parts)
        spare_parts = max(0, spare_parts - max(0, len(parts) - 1))
        orders += parts
        if left := customer.box_count - sum(part.box_count for part in parts):
            refused[customer.id] = reasons.OUT_OF_TIME if expired() else reasons.too_many_loads(left)
    return orders, refused


def _obstacle(
    problem: Problem,
    customer: Customer,
    legs: tuple[float, float],
    owned: Sequence[int],
    timely: Sequence[int],
) -> str:
    if not owned:
        return reasons.NO_TRUCKS
    vehicles, punctual = [problem.fleet[v] for v in owned], [problem.fleet[v] for v in timely]
    for item in customer.items:
        if not punctual or reasons.box_obstacle(problem, item, punctual):
            able = [vehicle for vehicle in vehicles if not reasons.box_obstacle(problem, item, [vehicle])]
            if not able:
                return reasons.box_obstacle(problem, item, vehicles)
            return reasons.time_obstacle(problem, customer, legs, able)
    return ""


def _parts(
    problem: Problem,
    customer: Customer,
    vehicles: Sequence[int],
    splitter: Splitter,
    carried: Sequence[Counter[str]],
    most: int,
) -> list[Order]:
    whole = make_order(problem, customer, customer.items, vehicles)
    ordered = Counter({item.id: item.quantity for item in customer.items})
    if proven := splitter.with_load(whole):
        return [proven]
    parts = []
    for counts in carried:
        items = with_quantities(customer.items, (counts[item.id] for item in customer.items))
        if counts <= ordered and (part := make_order(problem, customer, items, vehicles)).vehicles:
            parts.append(splitter.with_load(part) or part)
            ordered -= counts
    if ordered:  # the order has grown, and a new division may need fewer trucks than one more part
        return splitter.split(customer, customer.items, vehicles, most)
    return parts

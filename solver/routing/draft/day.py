"""A problem as arrays for the kernels.

Order 0 stands for the depot; the distances end with any further ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.common.arrays import Floats, Records
from solver.common.priorities import priority_weights
from solver.common.travel import travel_tables
from solver.compiled.jit import record_type
from solver.model import Priority, Problem
from solver.packing.cargo import minds_stop_order
from solver.packing.holds import hold_record
from solver.packing.orders import Order
from solver.packing.records import HOLD, LINE

DEPOT = 0
MAX_ORDERS = 8192
LONGEST_ESCORT = 11
HORIZON = 1e7  # minutes; stands for "no limit", since infinity minus infinity is not a number

_NEIGHBOURS = 80
_FREE_KILOMETRE = 1e-3  # where driving costs nothing, the shorter route should still win

ORDER = record_type(
    customer=np.int64,
    split=np.bool_,
    importance=np.float64,  # its share of the customer's boxes, times the weight of its priority
    priority=np.int64,
    first_window=np.int64,
    window_count=np.int64,
    escort=(np.int16, LONGEST_ESCORT + 1),  # a route with it, ended by 0, if it cannot be served alone
    first_line=np.int64,
    line_count=np.int64,
    weight=np.float64,
    volume=np.float64,
    bulk=np.float64,  # the room that it takes in practice; learned, see `room`
    service=np.float64,
    opens=np.float64,
    closes=np.float64,
    leaving_tag=np.uint64,
    arriving_tag=np.uint64,
)

VEHICLE = record_type(
    hold=HOLD,
    count=np.int64,
    volume=np.float64,
    room=np.float64,  # the bulk that loads half of the time; learned
    lessons=np.int64,
    fixed_cost=np.float64,
    per_km=np.float64,
    per_minute=np.float64,
    opens=np.float64,
    closes=np.float64,
    tag=np.uint64,
    home=np.int64,  # rows of the distances: its depot, and where its last trip ends
    end=np.int64,
    depot_closes=np.float64,
    max_trips=np.int64,
    reload=np.float64,
    longest=np.float64,
    break_length=np.float64,
    break_opens=np.float64,
    break_closes=np.float64,
)


class Day(NamedTuple):
    orders: Records
    vehicles: Records
    lines: Records
    distances: Floats
    minutes: Floats
    neighbours: NDArray[np.int32]  # for each order: itself, then others from near to far
    allowed: NDArray[np.bool_]  # by order and vehicle
    timed: bool  # does the clock limit or cost anything?
    reversible: bool  # is a route backwards as good as forwards, but for its load?
    windows: Floats  # those of all orders, a row each
    intricate: bool  # do reloading, breaks or several windows make timetables more than a span?
    one_base: bool  # do all routes begin and end at order 0?
    ranked: bool  # do priorities differ?
    winding: bool  # are some stops reached only by way of others?


def build_day(problem: Problem, orders: Sequence[Order]) -> Day:
    distances, minutes = travel_tables(
        problem, [problem.depot, *(order.customer for order in orders), *problem.other_depots]
    )
    fleet = problem.fleet
    if has_open_ends := not all(
        vehicle.returns for vehicle in fleet
    ):  # they end at a place that is no way off
        distances, minutes = np.pad(distances, (0, 1)), np.pad(minutes, (0, 1))
    has_breaks = any(vehicle.break_minutes for vehicle in fleet)
    intricate = has_breaks or any(v.max_trips > 1 for v in fleet) or any(o.customer.closed for o in orders)
    order_records, vehicles = _order_records(problem, orders), _vehicle_records(problem, len(orders))
    has_windows = bool(order_records["opens"].any() or (order_records["closes"] < HORIZON).any())
    timed = has_windows or bool(vehicles["per_minute"].any() or (vehicles["closes"] < HORIZON).any())
    timed = (
        timed
        or intricate
        or bool((vehicles["longest"] < HORIZON).any() or (vehicles["depot_closes"] < HORIZON).any())
    )
    symmetric = problem.travel.matrix is None or all(
        (table == table.T).all() for table in (distances, minutes)
    )
    reversible = symmetric and not (
        has_windows or has_breaks or has_open_ends or any(o.customer.closed for o in orders)
    )
    _tag(order_records, vehicles, minds_stop_order(problem.rules, routed=True), reversible)

    lines = np.concatenate([order.lines for order in orders], dtype=LINE)
    lines["id"] = np.arange(len(lines))
    allowed = np.zeros((len(orders) + 1, len(vehicles)), np.bool_)
    for number, order in enumerate(orders, 1):
        allowed[number, list(order.vehicles)] = True
    return Day(
        order_records,
        vehicles,
        lines,
        distances,
        minutes,
        _neighbours(distances[: len(order_records), : len(order_records)]),
        allowed,
        timed,
        reversible,
        windows=np.minimum(
            [window for order in orders for window in order.customer.windows], HORIZON, dtype=np.float64
        ),
        intricate=intricate,
        one_base=not (vehicles["home"].any() or vehicles["end"].any()),
        ranked=len({order.customer.priority for order in orders}) > 1,
        winding=bool(minutes.max() == np.inf or order_records["escort"].any()),
    )


def _order_records(problem: Problem, orders: Sequence[Order]) -> Records:
    everything = np.zeros(len(orders) + 1, ORDER)
    everything["closes"] = HORIZON  # the depot's hours are part of each vehicle's
    records = everything[1:]
    numbers = {customer.id: number for number, customer in enumerate(problem.customers, 1)}
    records["customer"] = [numbers[order.customer.id] for order in orders]
    records["importance"] = [order.box_count / order.customer.box_count for order in orders]
    records["split"] = records["importance"] < 1
    weights = priority_weights(problem, ((order.customer, order.box_count) for order in orders))
    records["importance"] *= [weights[order.customer.priority] for order in orders]
    records["priority"] = [list(Priority).index(order.customer.priority) for order in orders]
    records["window_count"] = [len(order.customer.windows) for order in orders]
    records["first_window"] = np.cumsum(records["window_count"]) - records["window_count"]
    parts = {order.customer.id: number for number, order in enumerate(orders, 1)}
    for number, order in enumerate(orders, 1):
        if 0 < len(order.escort) <= LONGEST_ESCORT and parts.keys() >= set(order.escort):
            stops = [number if stop == order.customer.id else parts[stop] for stop in order.escort]
            everything["escort"][number, : len(stops)] = stops
    records["line_count"] = [len(order.items) for order in orders]
    records["first_line"] = np.cumsum(records["line_count"]) - records["line_count"]
    records["weight"] = [sum(item.weight * item.quantity for item in order.items) for order in orders]
    records["volume"] = [float(sum(item.volume * item.quantity for item in order.items)) for order in orders]
    records["bulk"] = [_first_guess_of_bulk(problem, order) for order in orders]
    records["service"] = [order.customer.service_minutes for order in orders]
    records["opens"] = [order.customer.window_start for order in orders]
    records["closes"] = [min(order.customer.window_end, HORIZON) for order in orders]
    return everything


def _first_guess_of_bulk(problem: Problem, order: Order) -> float:
    """Its volume, and much of the space above each box that may carry nothing."""
    roof = min(problem.fleet[vehicle].height for vehicle in order.vehicles)
    bulk = 0.0
    for item in order.items:
        lost = 0 if item.stackable or not problem.rules.fragility else max(0, roof - item.height)
        bulk += item.quantity * item.length * item.width * (item.height + lost / 2)
    return bulk


def _vehicle_records(problem: Problem, order_count: int) -> Records:
    fleet, depots = problem.fleet, [problem.depot_of(vehicle) for vehicle in problem.fleet]
    records = np.zeros(len(fleet), VEHICLE)
    records["hold"] = [hold_record(vehicle, problem.rules) for vehicle in fleet]
    records["count"] = [order_count if v.count is None else min(v.count, order_count) for v in fleet]
    records["volume"] = [float(vehicle.volume) for vehicle in fleet]
    records["room"] = 0.65 * records["volume"]
    records["fixed_cost"] = [vehicle.fixed_cost for vehicle in fleet]
    records["per_km"] = [vehicle.cost_per_km or _FREE_KILOMETRE for vehicle in fleet]
    records["per_minute"] = [vehicle.cost_per_hour / 60 for vehicle in fleet]
    rows = {depot.id: order_count + n for n, depot in enumerate(problem.other_depots, 1)}
    nowhere = order_count + len(problem.depots)
    for record, vehicle, depot in zip(records, fleet, depots, strict=True):
        record["home"] = rows.get(depot.id, DEPOT)
        record["end"] = record["home"] if vehicle.returns else nowhere
        record["opens"], record["depot_closes"] = (
            max(vehicle.shift_start, depot.window_start),
            min(depot.window_end, HORIZON),
        )
        record["closes"] = min(vehicle.shift_end, record["depot_closes"] if vehicle.returns else HORIZON)
        record["max_trips"], record["reload"] = min(vehicle.max_trips, order_count), vehicle.reload_minutes
        record["longest"], record["break_length"] = (
            min(60 * vehicle.max_hours, HORIZON),
            vehicle.break_minutes,
        )
        record["break_opens"], record["break_closes"] = vehicle.break_start, min(vehicle.break_end, HORIZON)
    return records


def _tag(orders: Records, vehicles: Records, ordered: bool, reversible: bool) -> None:
    """A route's key is the sum over its legs of leaving tag times arriving tag, plus its vehicle's tag.

    The tags decide which routes share a key, and so a load: where no rule minds their order all that
    visit the same orders, and on a reversible day a route and its reverse.
    """
    random = np.random.default_rng(0)

    def tags(count: int) -> NDArray[np.uint64]:
        odd: NDArray[np.uint64] = 2 * random.integers(0, 2**63, count, np.uint64) + 1
        return odd

    vehicles["tag"], orders["arriving_tag"] = tags(len(vehicles)), tags(len(orders))
    orders["leaving_tag"] = 1 if not ordered else orders["arriving_tag"] if reversible else tags(len(orders))


def _neighbours(distances: Floats) -> NDArray[np.int32]:
    count = min(_NEIGHBOURS, len(distances) - 1)
    neighbours = np.zeros((len(distances), count), np.int32)
    for order in range(1, len(distances)):
        away = distances[order, 1:].copy()
        away[order - 1] = -1
        nearest = np.argpartition(away, count - 1)[:count]
        neighbours[order] = 1 + nearest[np.argsort(away[nearest], kind="stable")]
    return neighbours

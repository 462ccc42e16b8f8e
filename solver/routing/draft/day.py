"""A problem as arrays for the kernels.

Order 0 stands for the depot; the distances end with any further ones, and the places where trucks end.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.common.arrays import Flags, Floats, Ints
from solver.common.estimated_room import PALLET, with_blocks
from solver.common.priorities import priority_weights
from solver.common.similar_trucks import size_classes
from solver.compiled.records import Array, Int16, Record, Tables, array, as_array, new_array
from solver.evaluation.apart import Clashes, scopes_in
from solver.evaluation.capacity import amounts_of
from solver.evaluation.costs import NO_OVERTIME, Overtime, Rates, rates_of
from solver.evaluation.shift_limits import ShiftLimits, limits_of
from solver.evaluation.time_windows import HORIZON, Hours, hours_of
from solver.evaluation.walker.departure import SMALL_DAY
from solver.model import Priority, Problem
from solver.packing.cargo.cargo_space import cargo_space_of
from solver.packing.cargo.orders import Order
from solver.packing.packer import minds_stop_order, rules_in_force
from solver.packing.records import CargoSpace, Line
from solver.routing.draft.roads import road_tables
from solver.routing.draft.shares import capacity_shares, most_volume

DEPOT = 0
MAX_ORDERS = 8192
MOST_VIA_STOPS = 11
_NEIGHBOURS = 80
_FIRST_ROOM = 0.65  # of the volume, until the packer has answered
_PART_WITH_CARRIER = 1e-3  # of its importance: a split order goes to its carrier only after the search
# Where driving costs nothing, the shorter route should still win, but not over one that saves paid time.
_FREE_KILOMETRE, _FREE_KILOMETRE_BY_THE_HOUR = 1e-3, 1e-6


class OrderData(Record):
    customer: int
    split: bool
    importance: float  # its share of the customer's boxes, times the weight of its priority; 0 with a carrier
    priority: int
    first_window: int
    window_count: int
    via_stops: Array[Int16] = array(
        MOST_VIA_STOPS + 1
    )  # a route with it, ended by 0, if it cannot be served alone
    first_line: int
    line_count: int
    weight: float  # these two are delivered
    volume: float
    bulk: float  # the room that all its boxes take in practice; learned, see `room`
    service: float
    opens: float
    closes: float
    leaving_tag: np.uint64
    arriving_tag: np.uint64
    collected_weight: float
    collected_volume: float
    collected_share: float  # of its bulk
    has_boxes: bool  # with sizes
    share: float  # of a truck; it ranks the orders of a day on which no box is placed, and so none has bulk
    carrier_cost: float  # of leaving it out, if its importance is 0
    kind: int  # see `Day.clashes`
    fleet_share: float  # of the types of truck, those that may take it


class VehicleData(Record):
    space: CargoSpace
    count: int
    volume: float
    capacity_class: int  # see `Day.shares`
    capacity_count: int  # in that table, for every class
    room: float  # the bulk that loads half of the time; learned
    updates: int
    size_class: int  # those of one class learn their room together
    rates: Rates
    tag: np.uint64
    home: int  # rows of the distances: its depot, and where its last trip ends
    end: int
    max_trips: int
    limits: ShiftLimits
    scopes: int  # of the clashes that bind its trips
    hours: Hours


@dataclass(frozen=True, eq=False)
class Day(Tables):
    orders: Array[OrderData]
    vehicles: Array[VehicleData]
    lines: Array[Line]
    distances: Floats
    minutes: Floats  # of free road
    least_minutes: Floats  # in the lightest traffic
    neighbours: NDArray[np.int32]  # for each order: itself, then others from near to far
    allowed: NDArray[np.bool_]  # by order and vehicle
    timed: bool  # does the clock limit or cost anything?
    reversible: bool  # is a route backwards as good as forwards, but for its load?
    windows: Floats  # those of all orders, a row each
    has_trips: bool  # may a truck go out again?
    is_walked: bool  # are timetables more than a span, through reloading, rests, traffic or several windows?
    is_small: bool  # are its short shifts walked thoroughly, and no place passed over on an estimate?
    has_one_depot: bool  # do all routes begin and end at order 0?
    ranked: bool  # do priorities differ?
    has_missing_roads: bool  # are some stops reached only by way of others?
    collects: bool  # is a truck ever fuller than when it leaves?
    has_carriers: bool  # may some orders be left out at a price?
    distances_to: Floats  # transposed: the ways to one order lie side by side in memory
    has_shares: bool  # does more than the sum of weights and volumes decide what a truck holds?
    shares: Floats  # if so, by order: for each class of truck and each capacity, delivered and collected
    walks_legs: bool  # must a route's load be followed stop by stop?
    has_clashes: bool  # may some orders not travel together?
    clashes: NDArray[np.uint8]  # for each two kinds of order, the scopes in which they may not
    has_traffic: bool
    period_edges: Floats  # these three are a `Traffic`
    factors: Floats
    factor_ranges: Floats
    areas: Ints  # of each place, as a row of the factors
    has_leg_areas: bool
    leg_areas: NDArray[np.int32]  # if so, each leg's own, or -1


def build_day(problem: Problem, orders: Sequence[Order], overtime: Overtime = NO_OVERTIME) -> Day:
    places = [problem.depot, *(order.customer for order in orders), *problem.other_depots, *problem.ends]
    fleet, roads = problem.fleet, road_tables(problem, places)
    distances, minutes = roads["distances"], roads["minutes"]
    has_trips = any(vehicle.max_trips > 1 for vehicle in fleet)
    has_choices = (  # of when to leave, where to rest, or which window to take
        roads["has_traffic"]
        or any(vehicle.all_breaks or vehicle.hours_rule for vehicle in fleet)
        or any(order.customer.closed for order in orders)
    )
    is_walked = has_trips or has_choices or any(vehicle.limits_driving for vehicle in fleet)
    order_records, vehicles = (
        _order_records(problem, orders),
        _vehicle_records(problem, len(orders), overtime),
    )
    vehicles["capacity_class"], shares = capacity_shares(problem, orders)
    vehicles["capacity_count"] = shares.shape[2]
    has_shares = _is_beyond_volume(problem, shares, order_records, vehicles)
    if not problem.is_measured:
        _guess_rooms(problem, order_records, vehicles, shares)
    has_windows = bool(order_records["opens"].any() or (order_records["closes"] < HORIZON).any())
    has_limits = any(
        (vehicles["hours"][limit] < HORIZON).any() for limit in ("closes", "longest", "depot_closes")
    )
    is_paid = bool(overtime.per_square_minute or vehicles["rates"]["per_minute"].any())
    timed = has_windows or is_walked or has_limits or is_paid
    symmetric = problem.travel.matrix is None or all(
        (table == table.T).all() for table in (distances, minutes)
    )
    ends_elsewhere = (vehicles["home"] != vehicles["end"]).any()
    reversible = symmetric and not (has_windows or has_choices or ends_elsewhere or problem.collects)
    _tag(
        order_records,
        vehicles,
        minds_stop_order(rules_in_force(problem)) or problem.collects,
        reversible,
    )

    lines = as_array(np.concatenate([order.lines for order in orders], dtype=Line.DTYPE), Line)
    lines["id"] = np.arange(len(lines))
    allowed = np.zeros((len(orders) + 1, len(vehicles)), np.bool_)
    for number, order in enumerate(orders, 1):
        allowed[number, list(order.vehicles)] = True
    order_records["fleet_share"] = allowed.mean(axis=1)
    clashes = Clashes(order.items if problem.separates_goods else () for order in orders)
    order_records["kind"][1:], vehicles["scopes"] = clashes.kinds, list(map(scopes_in, fleet))
    return Day(
        orders=order_records,
        vehicles=vehicles,
        lines=lines,
        neighbours=_neighbours(distances[: len(order_records), : len(order_records)]),
        allowed=allowed,
        timed=bool(timed),
        reversible=bool(reversible),
        windows=np.minimum(
            [window for order in orders for window in _windows(problem, order)], HORIZON, dtype=np.float64
        ),
        has_trips=has_trips,
        is_walked=is_walked,
        is_small=len(problem.customers) <= SMALL_DAY,
        has_one_depot=not (vehicles["home"].any() or vehicles["end"].any()),
        ranked=len(set(order_records["priority"][1:].tolist())) > 1,
        has_missing_roads=bool(minutes.max() == np.inf or order_records["via_stops"].any()),
        collects=problem.collects,
        has_carriers=not order_records["importance"][1:].all(),
        distances_to=distances if symmetric else np.ascontiguousarray(distances.T),
        has_shares=has_shares,
        shares=shares.reshape(len(shares), -1) if has_shares else np.zeros((1, 1)),
        walks_legs=has_shares or problem.collects,
        has_clashes=bool(clashes),
        clashes=clashes.table,
        **roads,
    )


def _windows(problem: Problem, order: Order) -> Sequence[tuple[float, float]]:
    """An order that fits no window gets one that no truck can keep."""
    return problem.windows_of(order.customer) or [(0.0, -1.0)]


def clashes_among(day: Day, orders: Sequence[int] | Ints, vehicle: int) -> Flags:
    """For each two of the orders: may they not share a trip of this type of truck?"""
    kinds = day.orders["kind"][np.asarray(orders)]
    clash: Flags = day.clashes[np.ix_(kinds, kinds)] & day.vehicles["scopes"][vehicle] != 0
    return clash


def _is_beyond_volume(
    problem: Problem, shares: Floats, orders: Array[OrderData], vehicles: Array[VehicleData]
) -> bool:
    """Does a capacity count that the volumes do not stand for, or are only some trips packed?"""
    if problem.places_boxes and not problem.is_measured:
        return True
    volumes = np.stack([orders["volume"], orders["collected_volume"]], axis=1)[:, None]
    limits = dict(vehicles[["capacity_class", "volume"]].tolist()) if shares.size else {}
    return any((shares[:, kind] > volumes / most * (1 + 1e-12)).any() for kind, most in limits.items())


def _guess_rooms(
    problem: Problem, orders: Array[OrderData], vehicles: Array[VehicleData], shares: Floats
) -> None:
    """A truck that places no box has no room to learn. Its figure only says which trucks are the larger."""
    mean_shares = np.minimum(shares[1:], 1).sum(axis=3).mean(axis=0).max(axis=1)[vehicles["capacity_class"]]
    by_weight = (orders["weight"] + orders["collected_weight"])[1:].mean() / vehicles["space"]["payload"]
    order_counts = 1 / np.maximum(np.maximum(mean_shares, by_weight), 1 / len(orders))
    counts_only = [not (problem.places_boxes and vehicle.is_measured) for vehicle in problem.fleet]
    if not problem.places_boxes:
        orders["share"] = np.minimum(shares, 1).max(axis=(2, 3)).mean(axis=1)
    vehicles["room"][counts_only] = order_counts[counts_only] * (orders["bulk"][1:].mean() or 1.0)


def _order_records(problem: Problem, orders: Sequence[Order]) -> Array[OrderData]:
    everything = new_array(OrderData, len(orders) + 1)
    everything["closes"] = HORIZON  # the depot's hours are part of each vehicle's
    records = everything[1:]
    numbers = {customer.id: number for number, customer in enumerate(problem.customers, 1)}
    records["customer"] = [numbers[order.customer.id] for order in orders]
    records["importance"] = [order.box_count / order.customer.box_count for order in orders]
    records["split"] = records["importance"] < 1
    weights = priority_weights(problem, ((order.customer, order.box_count) for order in orders))
    records["importance"] *= [weights[order.customer.priority] for order in orders]
    records["priority"] = [list(Priority).index(order.customer.priority) for order in orders]
    for record, order in zip(records, orders, strict=True):
        if order.customer.carrier_cost is not None and record.split:
            record.importance, record.priority = (
                _PART_WITH_CARRIER * order.box_count / order.customer.box_count,
                -1,
            )
        elif order.customer.carrier_cost is not None:
            record.importance, record.priority, record.carrier_cost = 0.0, -1, order.customer.carrier_cost
    windows = [_windows(problem, order) for order in orders]
    records["window_count"] = list(map(len, windows))
    records["first_window"] = np.cumsum(records["window_count"]) - records["window_count"]
    parts = {order.customer.id: number for number, order in enumerate(orders, 1)}
    for number, order in enumerate(orders, 1):
        if 0 < len(order.via_stops) <= MOST_VIA_STOPS and parts.keys() >= set(order.via_stops):
            stops = [number if stop == order.customer.id else parts[stop] for stop in order.via_stops]
            everything["via_stops"][number, : len(stops)] = stops
    records["line_count"] = [len(order.lines) if problem.places_boxes else 0 for order in orders]
    records["first_line"] = np.cumsum(records["line_count"]) - records["line_count"]
    for figure in ("weight", "volume"):
        records[[figure, f"collected_{figure}"]] = [amounts_of(order.items, figure) for order in orders]
    bulks = np.array([_first_guess_of_bulk(problem, order) for order in orders])
    records["bulk"], records["collected_share"] = (
        bulks.sum(axis=1),
        bulks[:, 1] / np.maximum(bulks.sum(axis=1), 1),
    )
    records["has_boxes"] = [any(item.is_measured for item in order.items) for order in orders]
    records["service"] = [order.customer.service_minutes for order in orders]
    records["opens"] = [own[0][0] for own in windows]
    records["closes"] = [min(own[-1][1], HORIZON) for own in windows]
    return everything


def _first_guess_of_bulk(problem: Problem, order: Order) -> list[float]:
    """Delivered and collected: the volume, and much of the space above each box that may carry nothing."""
    bulk = [0.0, 0.0]
    for item in with_blocks(order.items) if problem.places_boxes else ():
        height = 0
        if item.pallets or (problem.rules.fragility and not item.stackable):
            height = min(filter(None, (problem.fleet[v].height for v in order.vehicles)), default=0)
        if item.is_measured:
            lost = max(0, height - item.height) * (problem.rules.fragility and not item.stackable)
            bulk[item.collect] += item.quantity * item.length * item.width * (item.height + lost / 2)
        else:
            bulk[item.collect] += item.quantity * (item.volume or math.prod(PALLET) * height * _FIRST_ROOM)
    return bulk


def _vehicle_records(problem: Problem, order_count: int, overtime: Overtime) -> Array[VehicleData]:
    fleet = problem.fleet
    records = new_array(VehicleData, len(fleet))
    records["space"] = [cargo_space_of(vehicle, problem.rules) for vehicle in fleet]
    records["count"] = [order_count if v.count is None else min(v.count, order_count) for v in fleet]
    records["volume"] = [most_volume(problem, vehicle) for vehicle in fleet]
    records["size_class"] = size_classes(fleet)
    records["room"] = [_FIRST_ROOM * vehicle.volume for vehicle in fleet]
    free_kilometre = _FREE_KILOMETRE_BY_THE_HOUR if all(v.cost_per_hour for v in fleet) else _FREE_KILOMETRE
    records["rates"] = [
        rates_of(replace(v, cost_per_km=v.cost_per_km or free_kilometre), overtime) for v in fleet
    ]
    records["limits"] = [limits_of(vehicle) for vehicle in fleet]
    records["hours"] = [hours_of(problem, vehicle) for vehicle in fleet]
    records["max_trips"] = [min(vehicle.max_trips, order_count) for vehicle in fleet]
    further = *problem.other_depots, *problem.ends, None  # a route with no end ends in the last row
    rows = {place: order_count + n for n, place in enumerate(further, 1)} | {problem.depot: DEPOT}
    records["home"] = [rows[problem.depot_of(vehicle)] for vehicle in fleet]
    records["end"] = [rows[problem.end_of(vehicle)] for vehicle in fleet]
    return records


def _tag(orders: Array[OrderData], vehicles: Array[VehicleData], ordered: bool, reversible: bool) -> None:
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

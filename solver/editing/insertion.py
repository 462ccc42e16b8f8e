"""Put one more order into a truck's day, and leave its other stops in their order."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from heapq import heappop, heappush
from itertools import accumulate, islice
from typing import NamedTuple

from solver.editing.equal_trucks import one_of_each
from solver.editing.places import Place, places
from solver.editing.slot_windows import slots_in_use
from solver.editing.timing import is_slow_to_time, legal_shift
from solver.editing.unloading import with_only
from solver.evaluation.apart import obstacle
from solver.evaluation.capacity import is_within_capacities
from solver.model import Customer, Problem, Vehicle
from solver.packing.one_truck import Cargo, around_deliveries, items_of, load_within
from solver.plan import Load, Plan, load_of, pieces_of
from solver.trips import Shift, StopsAndLoad, boxes_by_stop, with_boxes

_WORK_TO_RELOAD = 60_000
# Traffic and breaks make timing slow. With more places than this, only the most promising are timed.
_FEW_PLACES = 48
_MOST_COMPARED, _MOST_MISSES = 6, 4  # legal places that wait for a cheaper one; illegal ones in one truck


class Placement(NamedTuple):
    added_cost: float
    shift: Shift  # timed, but the trip with the order still has its old load
    turn: int  # that trip, from 0
    cargo: Cargo


def placements(
    problem: Problem, vehicle: Vehicle, shift: Shift, customer: Customer, boxes: Counter[str], most: int = 2
) -> list[Placement]:
    """The cheapest that are in time and that the truck may carry. The shift may be empty."""
    return [each for _, each in islice(cheapest_first(problem, [(vehicle, shift)], customer, boxes), most)]


def cheapest_first(
    problem: Problem,
    trucks: Sequence[tuple[Vehicle, Shift]],
    customer: Customer,
    boxes: Counter[str],
    limit: float = math.inf,
) -> Iterator[tuple[int, Placement]]:
    """The placements that add at most `limit`, each with its position in `trucks`.

    Places are timed as they are asked for, in the order of their likely cost. One is given out once none of
    those that are left could be cheaper.
    """
    found = [
        (truck, place)
        for truck, (vehicle, shift) in enumerate(trucks)
        for place in places(problem, vehicle, shift, customer)
        if place.least_cost <= limit
    ]
    is_slow = any(is_slow_to_time(problem, vehicle) for vehicle, _ in trucks)
    is_hurried = is_slow and len(found) > _FEW_PLACES
    turns = sorted(range(len(found)), key=lambda number: found[number][1].likely_cost)
    least_left = list(accumulate((found[number][1].least_cost for number in reversed(turns)), min))[::-1]
    timed: list[tuple[float, int, Placement]] = []
    misses: Counter[int] = Counter()
    for number, least in zip(turns, [*least_left[1:], math.inf], strict=False):
        truck, place = found[number]
        vehicle, shift = trucks[truck]
        is_given_up = is_hurried and misses[truck] >= _MOST_MISSES
        if not is_given_up and _may_carry(problem, vehicle, cargo := _cargo(shift, place, customer, boxes)):
            if (placement := _timed(problem, vehicle, shift, place, cargo)) is None:
                misses[truck] += 1
            elif placement.added_cost <= limit:
                heappush(timed, (placement.added_cost, number, placement))
        while timed and (timed[0][0] < least or (is_hurried and len(timed) >= _MOST_COMPARED)):
            _, cheapest, placement = heappop(timed)
            yield found[cheapest][0], placement


def _cargo(shift: Shift, place: Place, customer: Customer, boxes: Counter[str]) -> Cargo:
    aboard = {} if place.is_new_trip else boxes_by_stop(shift[place.turn])
    aboard[customer.id] = aboard.get(customer.id, Counter()) + boxes
    return {stop: aboard[stop] for stop in place.stops}


def _timed(problem: Problem, vehicle: Vehicle, shift: Shift, place: Place, cargo: Cargo) -> Placement | None:
    trips: list[StopsAndLoad] = [(trip.customers, trip) for trip in shift]
    if place.is_new_trip:
        trips.insert(place.turn, (place.stops, ()))
    else:
        trips[place.turn] = place.stops, shift[place.turn]
    longer = legal_shift(problem, vehicle, trips, shift[0].number if shift else 0)
    # A part of a split order must not be pushed into the slot of another.
    if longer is None or not slots_in_use(problem, shift) <= slots_in_use(problem, longer):
        return None
    added = sum(trip.cost for trip in longer) - sum(trip.cost for trip in shift)
    return Placement(added, longer, place.turn, cargo)


def _may_carry(problem: Problem, vehicle: Vehicle, cargo: Cargo) -> bool:
    if problem.separates_goods and obstacle(problem, vehicle, items_of(problem, cargo)):
        return False
    return is_within_capacity(problem, vehicle, cargo)


def is_within_capacity(problem: Problem, vehicle: Vehicle, cargo: Cargo) -> bool:
    stops = list(items_of(problem, cargo).values())
    if not vehicle.returns and any(item.collect for items in stops for item in items):
        return False
    return is_within_capacities(stops, vehicle, problem.rules, vehicle.payload)


def with_load(
    problem: Problem, shift: Shift, turn: int, cargo: Cargo, work: float, *, may_reload: bool = True
) -> Shift | None:
    """The shift with that trip loaded: as it is, or else with its deliveries as they are, or else anew."""
    vehicle, trip = problem.vehicles_by_name[shift[turn].vehicle], shift[turn]
    trip = with_boxes(problem, trip, (box for box in load_of(trip) if box.customer in cargo))
    if not _may_carry(problem, vehicle, cargo):
        return None
    if (as_loaded := with_only(problem, trip, cargo)) is not None:
        boxes: Load | None = load_of(as_loaded)
    else:
        boxes = around_deliveries(problem, trip, cargo, work)
        boxes = load_within(problem, vehicle, cargo, work) if may_reload and not boxes else boxes
    return None if boxes is None else (*shift[:turn], with_boxes(problem, trip, boxes), *shift[turn + 1 :])


def without_stops(problem: Problem, shifts: Iterable[Shift], customers: Set[str]) -> list[Shift] | None:
    """None if some truck's day would not hold without them: a stop may be a short cut, or a driver's rest."""
    kept = []
    for old in shifts:
        left = [(t, {c: boxes for c, boxes in boxes_by_stop(t).items() if c not in customers}) for t in old]
        if all(len(trip.stops) == len(cargo) for trip, cargo in left):
            kept.append(old)
        elif left := [(trip, cargo) for trip, cargo in left if cargo]:
            trips = [(list(cargo), trip) for trip, cargo in left]
            shift = legal_shift(problem, problem.vehicles_by_name[old[0].vehicle], trips, old[0].number)
            for turn, (_, cargo) in enumerate(left):
                shift = shift and with_load(problem, shift, turn, cargo, _WORK_TO_RELOAD)
            if not shift:
                return None
            kept.append(shift)
    return kept


def boxes_left(plan: Plan, customer: Customer) -> Counter[str]:
    left = Counter({item.id: item.quantity for item in customer.items})
    loaded = pieces_of(trip for trip in plan.trucks if customer.id in trip.customers or not trip.stops)
    return left - Counter({item: loaded[customer.id, item] for item in left})


def idle_vehicles(problem: Problem, shifts: Sequence[Shift]) -> list[Vehicle]:
    used = Counter(shift[0].vehicle for shift in shifts)
    return [kind for kind in problem.fleet if kind.count_today is None or used[kind.name] < kind.count_today]


def spare_vehicles(problem: Problem, shifts: Sequence[Shift]) -> list[Vehicle]:
    """Those that are idle, but of equal ones only the first."""
    return one_of_each(problem, idle_vehicles(problem, shifts))

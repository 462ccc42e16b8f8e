"""Put one more order into a truck's day, and leave its other stops in their order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from solver.checking.driving import driving_violations
from solver.editing.equal_trucks import one_of_each
from solver.editing.unloading import with_only
from solver.evaluation.apart import obstacle
from solver.evaluation.capacity import is_within_capacities
from solver.model import Customer, Problem, Vehicle
from solver.packing.one_truck import Cargo, around_deliveries, items_of, load_within
from solver.plan import Load, Plan, load_of, pieces_of
from solver.trips import Shift, StopsAndLoad, boxes_by_stop, build_shift, with_boxes

_WORK_TO_RELOAD = 60_000


class Placement(NamedTuple):
    added_cost: float
    shift: Shift  # timed, but the trip with the order still has its old load
    turn: int  # that trip, from 0
    cargo: Cargo


def placements(
    problem: Problem, vehicle: Vehicle, shift: Shift, customer: Customer, boxes: Counter[str]
) -> list[Placement]:
    """Those that are in time and that the truck may carry, cheapest first. The shift may be empty."""
    found = []
    for turn, stops, is_new in _sequences(vehicle, shift, customer.id):
        aboard = {} if is_new else boxes_by_stop(shift[turn])
        cargo = {
            stop: aboard.get(stop, Counter()) + boxes if stop == customer.id else aboard[stop]
            for stop in stops
        }
        if not _may_carry(problem, vehicle, cargo):
            continue
        trips: list[StopsAndLoad] = [(trip.customers, trip) for trip in shift]
        trips[turn : turn + (not is_new)] = [(stops, () if is_new else shift[turn])]
        timed = build_shift(problem, vehicle.name, trips, number=shift[0].number if shift else 0)
        if not any(driving_violations(problem, timed)):
            added = sum(trip.cost for trip in timed) - sum(trip.cost for trip in shift)
            found.append(Placement(added, timed, turn, cargo))
    return sorted(found, key=lambda placement: placement.added_cost)


def _sequences(vehicle: Vehicle, shift: Shift, customer: str) -> Iterator[tuple[int, tuple[str, ...], bool]]:
    for turn, stops in enumerate(trip.customers for trip in shift):
        for place in range(1 if customer in stops else len(stops) + 1):
            yield turn, stops if customer in stops else (*stops[:place], customer, *stops[place:]), False
    if len(shift) < vehicle.max_trips:
        yield from ((turn, (customer,), True) for turn in range(len(shift) + 1))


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
    """None if some truck's day would not hold without them."""
    kept = []
    for old in shifts:
        left = [(t, {c: boxes for c, boxes in boxes_by_stop(t).items() if c not in customers}) for t in old]
        if all(len(trip.stops) == len(cargo) for trip, cargo in left):
            kept.append(old)
        elif left := [(trip, cargo) for trip, cargo in left if cargo]:
            trips = [(list(cargo), trip) for trip, cargo in left]
            shift: Shift | None = build_shift(problem, old[0].vehicle, trips, number=old[0].number)
            for turn, (_, cargo) in enumerate(left):
                shift = shift and with_load(problem, shift, turn, cargo, _WORK_TO_RELOAD)
            if not shift or any(driving_violations(problem, shift)):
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

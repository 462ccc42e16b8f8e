"""The rules about what a truck holds, and about the room that is kept for goods without sizes."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from solver.checking.legs import when
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Item, Problem, Vehicle
from solver.plan import EstimatedRoom, Trip, pieces_of

_ROUNDING = 1e-6  # sums of floats must not make an exactly full truck overfull
_WALL_ROUNDING = 2  # mm: walls stand at whole millimetres
_SPACE = {  # each measure of the space, and those that stand in where goods do not state it
    "volume": ("volume", "pallets", "loading_metres"),
    "pallets": ("pallets", "loading_metres", "volume"),
    "loading_metres": ("loading_metres", "pallets", "volume"),
}

_Line = tuple[Item, int]  # and how many of its pieces
_Group = tuple[str, bool, str]  # goods that may share room: by stop, direction and temperature


def capacity_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    vehicle, stops = problem.vehicles_by_name[trip.vehicle], {c: n for n, c in enumerate(trip.customers)}
    lines = [
        (stops.get(customer, 0), (problem.customers_by_id[customer].items_by_id[item], count))
        for (customer, item), count in pieces_of([trip]).items()
    ]
    collects = any(item.collect for _, (item, _) in lines)
    legs = [
        [line for stop, line in lines if (stop < leg) == line[0].collect]
        for leg in range(len(trip.stops) + 1 if collects else 1)
    ]
    weights = [math.fsum(item.weight * count for item, count in aboard) for aboard in legs]
    if (weight := max(weights)) > vehicle.payload + _ROUNDING:
        carried, allowed = wording.weight(problem, weight), wording.weight(problem, vehicle.payload)
        yield broken("weight", Fault.PAYLOAD, load=carried, when=when(weights.index(weight)), limit=allowed)
    if collects and not (vehicle.returns and trip.stops):
        yield broken("fleet", Fault.DOES_NOT_RETURN, truck=vehicle.name)
    if trip.counted or _stated(vehicle):
        yield from _overfull(problem, vehicle, legs)
    if trip.compartments and vehicle.is_measured and not trip.all_boxes:
        yield from _overfull_compartments(problem, trip, legs)


def _stated(vehicle: Vehicle) -> dict[str, float]:
    limits = {
        "volume": vehicle.max_volume and vehicle.max_volume * 1e9,
        "pallets": vehicle.max_pallets,
        "loading_metres": vehicle.max_loading_metres,
        "units": vehicle.max_units,
    }
    return {name: limit for name, limit in limits.items() if limit}


def _limits(problem: Problem, vehicle: Vehicle) -> dict[str, float]:
    """For goods that are counted and not placed."""
    stated = _stated(vehicle)
    if not vehicle.is_measured:
        derived = {
            "pallets": stated.get("loading_metres", 0) / 0.4,
            "loading_metres": stated.get("pallets", 0) * 0.4,
        }
        return {name: limit for name, limit in derived.items() if limit} | stated
    width, places = vehicle.width_between_arches or vehicle.width, 0
    for depth in range(0, vehicle.length + 1, 800):  # rows of pallets that stand across, then those along
        places = max(
            places, depth // 800 * (width // 1200) + (vehicle.length - depth) // 1200 * (width // 800)
        )
    metres = vehicle.length * min(vehicle.width, 2400) / 2_400_000
    return {
        "volume": problem.rules.usable * vehicle.volume,
        "pallets": places,
        "loading_metres": metres,
    } | stated


def _amounts(item: Item, count: int) -> dict[str, float]:
    """Only those that are known."""
    amounts = {
        "volume": item.volume * count,
        "pallets": item.pallets * count / item.quantity,
        "loading_metres": item.loading_metres * count / item.quantity,
        "units": count,
    }
    return {name: amount for name, amount in amounts.items() if amount}


def _overfull(problem: Problem, vehicle: Vehicle, legs: Sequence[Sequence[_Line]]) -> Iterator[Violation]:
    """The capacity that is most exceeded, on its worst leg."""
    stated, limits, worst = _stated(vehicle), _limits(problem, vehicle), (0.0, False, 0, "")
    for leg, aboard in enumerate(legs):
        taken: defaultdict[str, list[float]] = defaultdict(list)
        known: set[str] = set()
        for item, count in aboard:
            own = stated if vehicle.places(item) else limits
            shares = {
                name: amount / own[name] if own[name] else math.inf
                for name, amount in _amounts(item, count).items()
                if name in own
            }
            known |= shares.keys()
            for name in limits:
                sources = (name,) if vehicle.places(item) else _SPACE.get(name, (name,))
                taken[name].append(next((shares[source] for source in sources if source in shares), 0.0))
        worst = max([worst, *((math.fsum(each), name in known, -leg, name) for name, each in taken.items())])
    share, _, leg, name = worst
    if share > 1 + _ROUNDING:
        limit = wording.capacity(name, limits[name])
        yield broken("capacity", Fault.CAPACITY, share=min(share, 9.99), limit=limit, when=when(-leg))


def _overfull_compartments(
    problem: Problem, trip: Trip, legs: Sequence[Sequence[_Line]]
) -> Iterator[Violation]:
    """Goods without places have their compartments' share of the truck. Collections may be in any."""
    vehicle = problem.vehicles_by_name[trip.vehicle]
    limits, lengths = _limits(problem, vehicle), Counter[str]()
    for part in trip.compartments:
        lengths[part.temperature] += part.end - part.start

    def length_for(lines: Iterable[_Line]) -> float:
        taken = []
        for line in lines:
            amounts = {name: amount for name, amount in _amounts(*line).items() if name in limits}
            names = amounts.keys() - {"units"} or amounts.keys()  # pieces count only if nothing else does
            taken.append(max((amounts[n] / limits[n] if limits[n] else math.inf for n in names), default=0))
        return math.fsum(taken) * vehicle.length

    spaces = [([own], 0, [line for line in legs[0] if line[0].temperature == own]) for own in lengths]
    for names, leg, lines in spaces + [(list(lengths), leg, list(aboard)) for leg, aboard in enumerate(legs)]:
        needed, room = length_for(lines), sum(lengths[name] for name in names)
        if needed > room + _WALL_ROUNDING * len(trip.compartments):
            share, space = min(needed / max(room, 1), 9.99), wording.compartments(names)
            yield broken("capacity", Fault.FULL_COMPARTMENT, share=share, space=space, when=when(leg))
            return


def room_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    """Measured boxes have their places, and beside them the other goods have enough of the floor."""
    vehicle = problem.vehicles_by_name[trip.vehicle]

    def item_of(customer: str, item: str) -> Item:
        return problem.customers_by_id[customer].items_by_id[item]

    def group_of(customer: str, item: Item) -> _Group:
        has_own_space = vehicle.compartments and not item.collect
        return customer, item.collect, item.temperature if has_own_space else ""

    for customer, item in dict.fromkeys((box.customer, box.item) for box in trip.all_boxes):
        if not vehicle.places(item_of(customer, item)):
            yield broken("geometry", Fault.PLACED_BY_GUESS, item=item, customer=customer)
    goods: defaultdict[_Group, list[_Line]] = defaultdict(list)
    for each in trip.counted:
        line = item_of(each.customer, each.item)
        if vehicle.places(line):
            yield broken("geometry", Fault.NOT_PLACED, item=each.item, customer=each.customer)
        goods[group_of(each.customer, line)].append((line, each.quantity))
    kept: defaultdict[_Group, list[EstimatedRoom]] = defaultdict(list)
    for room in trip.estimated:
        kept[group_of(room.customer, item_of(room.customer, room.item))].append(room)
    for stop in goods.keys() | kept.keys() if trip.all_boxes or kept else ():
        if not _is_enough(problem, vehicle, goods[stop], kept[stop]):
            yield broken("geometry", Fault.LACKS_ROOM, customer=stop[0])


def _is_enough(
    problem: Problem, vehicle: Vehicle, goods: Sequence[_Line], rooms: Sequence[EstimatedRoom]
) -> bool:
    if not vehicle.is_measured or any(room.z or room.height != vehicle.height for room in rooms):
        return False
    usable = (
        min(1.0, vehicle.max_volume * 1e9 / vehicle.volume) if vehicle.max_volume else problem.rules.usable
    )
    area = weight = 0.0
    for item, count in goods:
        places = (item.pallets or item.loading_metres / 0.4) * count / item.quantity
        volume = count * (item.volume or item.weight / 250 * 1e9 or 0.03e9)
        area += places * 1200 * 800 or volume / (usable * vehicle.height)
        weight += item.weight * count
    is_weighed = math.isclose(sum(room.weight for room in rooms), weight, abs_tol=_ROUNDING)
    return bool(goods) and is_weighed and sum(r.length * r.width for r in rooms) >= area * (1 - _ROUNDING)

"""Why a box goes on no truck, in a planner's words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from solver.checking.weights import by_lever
from solver.common import wording
from solver.common.messages import Message, contains
from solver.common.wording import Reason
from solver.evaluation.apart import TRIP, clash_in_words, may_take
from solver.evaluation.capacity import fullest_capacity, is_within_share, measures_of
from solver.evaluation.compartments import lacks_compartment
from solver.model import Customer, Item, Problem, Vehicle
from solver.packing.cargo.cargo_space import payload_of, takes_one
from solver.packing.cargo.turns import least_depth, passes_opening, turns, turns_inside
from solver.picked import UnitItem
from solver.plan import Box

_PLACES = 100  # along the truck


def box_obstacle(problem: Problem, item: Item) -> str:
    """Why no type of truck can take even one box of `item`."""
    reason = _obstacle(problem, item)
    if not isinstance(item, UnitItem):
        return reason
    if item.kind.walls and contains(reason, [Reason.TOO_TALL, Reason.DOOR]):
        return Reason.ABOUT_CAGE(reason=reason, kind=item.kind.name, size=wording.size(problem, item.height))
    goods = item.goods[0].id + (" and more" if item.goods[1:] else "")
    return Reason.ABOUT_UNIT(reason=reason, kind=item.kind.name, goods=goods)


def without_repeats(obstacles: Iterable[tuple[Item, str]]) -> list[str]:
    """The reasons of these items. Units of one kind that fail in one way share that of the first."""
    alike: dict[object, list[tuple[Item, str]]] = {}
    for item, reason in obstacles:
        key = (item.kind, _kinds_in(reason)) if isinstance(item, UnitItem) else reason
        alike.setdefault(key, []).append((item, reason))
    reasons: list[str] = []
    for (first, reason), *others in alike.values():
        if any(other != reason for _, other in others):
            units = wording.pieces([(first, 1 + len(others))])
            reasons.append(Reason.LIKE_UNITS(reason=reason, units=units))
        else:
            reasons.append(reason)
    return list(dict.fromkeys(reasons))


def _kinds_in(text: object) -> tuple[object, ...]:
    """What a reason says, but for its names and figures."""
    return (text.kind, *map(_kinds_in, text.values.values())) if isinstance(text, Message) else ()


def _obstacle(problem: Problem, item: Item) -> str:
    vehicles = [replace(vehicle, compartments=()) for vehicle in problem.fleet]
    for divided, whole in zip(problem.fleet, vehicles, strict=True):
        if divided.compartments and takes_one(whole, item, problem.rules):
            return Reason.FITS_NO_COMPARTMENT(item=item.id, truck=divided.name, needed=_space_for(item))
    if roomy := [vehicle for vehicle in vehicles if not vehicle.places(item) or least_depth(item, vehicle)]:
        if item.collect and not (roomy := [vehicle for vehicle in roomy if vehicle.returns]):
            return Reason.NO_TRUCK_RETURNS(item=item.id)
        if strong := [vehicle for vehicle in roomy if item.weight <= vehicle.payload]:
            return _capacity_obstacle(problem, item, strong)
        weight, payload = (wording.weight(problem, kg) for kg in (item.weight, max(v.payload for v in roomy)))
        return _with_advice(item, Reason.TOO_HEAVY(item=item.id, weight=weight, limit=payload))
    for vehicle in sorted(vehicles, key=lambda vehicle: -math.prod(vehicle.opening or (math.inf,))):
        if inside := turns_inside(item, vehicle):
            if not passes_opening(item, vehicle):
                return Reason.DOOR(item=item.id, truck=vehicle.name, **door_sizes(problem, item, vehicle))
            needed, limit = min(width for _, width, _ in inside), vehicle.width_between_arches or 0
            size, between = wording.size(problem, needed), wording.size(problem, limit)
            return Reason.ARCHES(item=item.id, size=size, truck=vehicle.name, limit=between)
    lengths, widths, heights = zip(*turns(item), strict=True)
    for reason, needed, limit in (
        (Reason.TOO_LONG, max(lengths), max(vehicle.length for vehicle in vehicles)),
        (Reason.TOO_TALL, min(heights), max(vehicle.height for vehicle in vehicles)),
        (Reason.TOO_WIDE, min(widths), max(vehicle.width for vehicle in vehicles)),
    ):
        if needed > limit:
            return reason(
                item=item.id, size=wording.size(problem, needed), limit=wording.size(problem, limit)
            )
    return Reason.TOO_LARGE(item=item.id, sizes=wording.sizes(problem, item.length, item.width, item.height))


def _space_for(item: Item) -> str:
    return "compartment" if item.collect else wording.compartments([item.temperature])


def goods_obstacle(
    problem: Problem, customer: Customer, item: Item, vehicles: Sequence[Vehicle], called: str = "truck"
) -> str:
    """Empty unless it is a unit with goods that clash, or these trucks lack the compartment that it needs."""
    if clash := clash_in_words(problem, {customer.id: [item]}, TRIP):
        return clash
    if any(may_take(problem, vehicle, customer, [item]) for vehicle in vehicles):
        return ""
    if not any(lacks_compartment(vehicle, item) for vehicle in vehicles):
        return ""
    return Reason.NO_SPACE_AT(item=item.id, temperature=item.temperature.value, trucks=called)


def _with_advice(item: Item, reason: str) -> str:
    """A line with no sizes and no count is often a whole order."""
    return reason if item.is_measured or item.quantity > 1 else Reason.IN_ONE_PIECE(reason=reason)


def _capacity_obstacle(problem: Problem, item: Item, vehicles: Sequence[Vehicle]) -> str:
    piece = item.with_quantity(1)
    fullest = [(fullest_capacity([[piece]], vehicle, problem.rules), vehicle) for vehicle in vehicles]
    if holding := [vehicle for (*_, share), vehicle in fullest if is_within_share(share)]:
        if placing := [vehicle for vehicle in holding if vehicle.places(item)]:
            return _axle_obstacle(problem, item, placing)
        most = max(payload_of(vehicle, problem.rules) for vehicle in holding)
        weight, allowed = wording.weight(problem, item.weight), wording.weight(problem, most)
        return _with_advice(item, Reason.TOO_HEAVY(item=item.id, weight=weight, limit=allowed))
    name, limit, _ = min((capacity for capacity, _ in fullest), key=lambda capacity: capacity[2])
    amount = wording.capacity(name, getattr(measures_of(piece), name))
    return _with_advice(
        item, Reason.TOO_BULKY(item=item.id, amount=amount, limit=wording.capacity(name, limit))
    )


def door_sizes(problem: Problem, item: Item, vehicle: Vehicle) -> dict[str, str]:
    """The width and height of the box in the turn that comes nearest to passing, and those of the opening."""
    wide, high = vehicle.opening or (vehicle.width, vehicle.height)
    _, width, height = min(turns(item), key=lambda size: (max(size[1] - wide, size[2] - high), size[1]))
    return {"size": wording.sizes(problem, width, height), "limit": wording.sizes(problem, wide, high)}


def _axle_obstacle(problem: Problem, item: Item, vehicles: Sequence[Vehicle]) -> str:
    """The fullest axle with the box alone, in its best place on the best truck."""
    fullest = []
    for vehicle in vehicles:
        depth = least_depth(item, vehicle)
        for step in range(_PLACES + 1):
            x = (vehicle.length - depth) * step // _PLACES
            box = Box(customer="", item=item.id, x=x, y=0, z=0, length=depth, width=1, height=1)
            axles = by_lever(vehicle.axles, [(item.weight, box)]) if vehicle.axles else ()
            fullest.append(max((axle.load - axle.limit, axle, vehicle.name) for axle in axles))
    _, axle, name = min(fullest)
    weight, load, limit = (wording.weight(problem, kg) for kg in (item.weight, axle.load, axle.limit))
    return Reason.TOO_HEAVY_FOR_AXLE(
        item=item.id, weight=weight, truck=name, axle=axle.name, load=load, limit=limit
    )

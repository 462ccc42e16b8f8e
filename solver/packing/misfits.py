"""Why a box goes on no truck, in a planner's words."""

from __future__ import annotations

from collections.abc import Sequence

from solver.checking.weights import by_lever
from solver.common import wording
from solver.common.wording import Reason
from solver.model import Item, Problem, Vehicle
from solver.packing.cargo.cargo_space import least_depth
from solver.packing.cargo.lines import turns
from solver.plan import Box

_PLACES = 100  # along the truck


def box_obstacle(problem: Problem, item: Item) -> str:
    """Why no type of truck can take even one box of `item`."""
    vehicles = problem.fleet
    if roomy := [vehicle for vehicle in vehicles if least_depth(item, vehicle)]:
        if strong := [vehicle for vehicle in roomy if item.weight <= vehicle.payload]:
            return _axle_obstacle(problem, item, strong)
        weight, payload = (wording.weight(problem, kg) for kg in (item.weight, max(v.payload for v in roomy)))
        return Reason.TOO_HEAVY(item=item.id, weight=weight, limit=payload)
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
    sizes = [wording.size(problem, size) for size in (item.length, item.width, item.height)]
    return Reason.TOO_LARGE(item=item.id, sizes=wording.joined(sizes, " × "))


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

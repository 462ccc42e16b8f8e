"""Why a box goes on no truck, in a planner's words."""

from __future__ import annotations

from collections.abc import Sequence

from solver.checking.weights import by_lever
from solver.common import wording
from solver.model import Item, Problem, Vehicle
from solver.packing.holds import least_depth
from solver.packing.lines import turns
from solver.plan import Box

_PLACES = 100  # along the truck


def box_obstacle(problem: Problem, item: Item) -> str:
    """Why no type of truck can take even one box of `item`."""
    vehicles = problem.fleet
    if roomy := [vehicle for vehicle in vehicles if least_depth(item, vehicle)]:
        if strong := [vehicle for vehicle in roomy if item.weight <= vehicle.payload]:
            return _axle_obstacle(problem, item, strong)
        weight, payload = (wording.weight(problem, kg) for kg in (item.weight, max(v.payload for v in roomy)))
        return f"{item.id} is too heavy: it weighs {weight}, and trucks that it fits carry {payload}."
    lengths, widths, heights = zip(*turns(item), strict=True)
    for adjective, superlative, needed, limit in (
        ("long", "longest", max(lengths), max(vehicle.length for vehicle in vehicles)),
        ("tall", "tallest", min(heights), max(vehicle.height for vehicle in vehicles)),
        ("wide", "widest", min(widths), max(vehicle.width for vehicle in vehicles)),
    ):
        if needed > limit:
            needs, takes = wording.size(problem, needed), wording.size(problem, limit)
            return (
                f"{item.id} is too {adjective}: it needs {needs}, and the {superlative} truck takes {takes}."
            )
    sizes = " × ".join(wording.size(problem, size) for size in (item.length, item.width, item.height))
    return f"{item.id} is too large: at {sizes} it fits no truck, whichever way it may be turned."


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
    return (
        f"{item.id} is too heavy for the axles: it weighs {weight}, and even in its best place on {name} "
        f"the load on the {axle.name} is {load}; the limit is {limit}."
    )

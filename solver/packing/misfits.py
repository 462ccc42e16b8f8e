"""Why a box goes on no truck, in a planner's words."""

from __future__ import annotations

from solver import _wording as wording
from solver.model import Item, Problem
from solver.packing.cargo import fits_inside, turns


def box_obstacle(problem: Problem, item: Item) -> str:
    """Why no type of truck can take even one box of `item`."""
    vehicles = problem.fleet
    if roomy := [vehicle for vehicle in vehicles if fits_inside(item, vehicle)]:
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

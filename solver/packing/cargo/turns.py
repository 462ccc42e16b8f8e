"""The ways in which a box may be turned, and whether one gets it into a truck. It loads no Numba."""

from __future__ import annotations

from itertools import permutations

from solver.model import Item, Rotation, Vehicle
from solver.picked import UnitItem

Size = tuple[int, int, int]


def turns(item: Item) -> list[Size]:
    """The distinct (length, width, height) in which the item may be placed."""
    sizes = [(item.length, item.width, item.height)]
    if item.rotation is Rotation.ANY:
        sizes += [(a, b, c) for a, b, c in permutations(sizes[0])]
    elif item.rotation is not Rotation.FIXED:
        sizes.append((item.width, item.length, item.height))
    if item.rotation is Rotation.SIDE:
        sizes += [(item.length, item.height, item.width), (item.height, item.length, item.width)]
    return list(dict.fromkeys(sizes))


def turns_inside(item: Item, vehicle: Vehicle) -> list[Size]:
    return [
        (a, b, c)
        for a, b, c in turns(item)
        if a <= vehicle.length and b <= vehicle.width and c <= vehicle.height
    ]


def passes_opening(item: Item, vehicle: Vehicle) -> bool:
    opening = vehicle.opening
    return not opening or any(
        width <= opening[0] and height <= opening[1] for _, width, height in turns(item)
    )


def least_depth(item: Item, vehicle: Vehicle) -> int:
    """The least length that a box takes up in the truck; 0 if it cannot get in and stand on the floor."""
    fitting = turns_inside(item, vehicle)
    if vehicle.compartments:
        fitting = [size for size in fitting if size[0] <= vehicle.longest_space_for(item)]
    for x, _, length, width, _ in vehicle.arches[:1]:
        is_cut_off = isinstance(item, UnitItem) and vehicle.doors == ("rear",) and not vehicle.compartments
        ahead = 0 if is_cut_off else x
        flat, between = max(ahead, vehicle.length - x - length), vehicle.width - 2 * width
        fitting = [size for size in fitting if size[0] <= flat or size[1] <= between]
    return min(fitting)[0] if fitting and passes_opening(item, vehicle) else 0

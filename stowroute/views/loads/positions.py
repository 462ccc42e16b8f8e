"""Where boxes stand, in words that need no tape measure."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver import Box, Item, PlacedCompartment, Problem, Vehicle
from solver.for_app import Trip, UnitItem, first_in_line, with_room_as_boxes
from stowroute.common.units import Units, with_and
from stowroute.views.loads.goods import name_of_box
from stowroute.views.loads.steps import Block, boxes_by_leg, legs_aboard, stop_positions
from stowroute.views.loads.truck_body import front_of
from stowroute.views.units.cold import compartment_name, compartment_of, compartments_in_use

_TOUCHING = 30  # mm


def positions_in_words(
    loading: Sequence[Block], vehicle: Vehicle, units: Units, trip: Trip | None = None
) -> list[str]:
    """For each step, what its boxes stand on and against. Left is as seen from the door.

    With the `trip`, each step names its compartment, and nothing stands against what is behind a wall.
    """
    corners = [
        (s.x, s.x + s.length, s.y, s.y + s.width, s.z, s.z + s.height) for s in (b.space for b in loading)
    ]
    table, rounded = np.array(corners).T, units.size._replace(decimals=0)
    touching, found = 0 if units.unitless else _TOUCHING, []
    for step, (front, back, left, right, bottom, top) in enumerate(corners):
        fronts, backs, lefts, rights, bottoms, tops = table[:, :step]
        abreast, in_line = (fronts < back) & (backs > front), (lefts < right) & (rights > left)
        level = (bottoms < top) & (tops > bottom)
        on = _steps("On", abreast & in_line & (tops == bottom)) or _above_the_floor(bottom, vehicle, units)
        part = _compartment(trip, loading[step].space) if trip else None
        start = part.start if part else 0
        behind = _steps("behind", in_line & level & (abs(front - backs) <= touching) & (fronts >= start))
        if start and front - start <= touching:
            behind = "at the dividing wall ahead"
        beside = _steps("right of", abreast & level & (abs(left - rights) <= touching))
        beside = beside or _steps("left of", abreast & level & (abs(lefts - right) <= touching))
        wall = "left" if left <= touching else "right" if vehicle.width - right <= touching else ""
        parts = (
            on if bottom else "On the floor",
            behind if behind and front > touching else _from_the_front(front, touching, vehicle, units),
            f"at the {wall} wall" if wall else beside or f"{rounded(left)} from the left",
        )
        found.append(", ".join(parts) + (f", in the {compartment_name(trip, part)}" if trip and part else ""))
    return found


def _from_the_front(x: int, touching: int, vehicle: Vehicle, units: Units) -> str:
    front, rounded = front_of(vehicle), units.size._replace(decimals=0)
    return f"at the {front} wall" if x <= touching else f"{rounded(x)} from the {front}"


def _compartment(trip: Trip, box: Box) -> PlacedCompartment | None:
    """None where no wall divides the cargo space."""
    return compartment_of(trip, box) if compartments_in_use(trip)[1:] else None


def _above_the_floor(bottom: int, vehicle: Vehicle, units: Units) -> str:
    return (
        "On the wheel arch"
        if bottom == vehicle.arch_height
        else f"{units.size._replace(decimals=0)(bottom)} up"
    )


def collected_place(problem: Problem, trip: Trip, block: Block, vehicle: Vehicle, units: Units) -> str:
    """Measured from the walls, since the driver has no steps to go by."""
    space, rounded, visit = block.space, units.size._replace(decimals=0), stop_positions(trip)
    under = [
        f"On the {name_of_box(problem, box)} from stop {visit[box.customer] + 1}"
        for box in trip.collected
        if box.z + box.height == space.z and share_floor(box, space)
    ]
    right = vehicle.width - space.y - space.width
    side, gap = ("left", space.y) if space.y < right else ("right", right)
    return ", ".join(
        (
            [_above_the_floor(space.z, vehicle, units), *under][-1] if space.z else "On the floor",
            _from_the_front(space.x, _TOUCHING, vehicle, units),
            f"at the {side} wall" if gap <= _TOUCHING else f"{rounded(gap)} from the {side} wall",
        )
    )


def size_in_words(item: Item, turned: Box | Item, units: Units) -> str:
    """Round goods are told by their diameter, whichever way they are turned."""
    if not item.diameter:
        return units.sizes(turned.length, turned.width, turned.height)
    return "Ø " + units.sizes(item.diameter, item.length if item.lies else item.height)


def sides_in_words(item: Item, box: Box, units: Units) -> list[str]:
    """Whole numbers for a loader, but a unit is as high as its label says."""
    rounded = units.size._replace(decimals=0)
    height = units.size if isinstance(item, UnitItem) else rounded
    return [rounded.number(box.length), rounded.number(box.width), height.number(box.height)]


def share_floor(one: Box, other: Box) -> bool:
    return -one.length < one.x - other.x < other.length and -one.width < one.y - other.y < other.width


def free_after(trip: Trip, space: Box) -> int:
    """The number of the last stop whose deliveries stand in this place or above it; 0 if none do.

    It is one more than the last stop's if some of those stay aboard.
    """
    boxes = zip(with_room_as_boxes(trip).boxes, legs_aboard(trip), strict=False)
    return max((legs.stop for box, legs in boxes if share_floor(box, space)), default=0)


def door_in_words(trip: Trip, boxes: Sequence[Box], vehicle: Vehicle) -> str:
    """For one stop's boxes. Empty unless a side opens, or the truck has compartments, each with its door."""
    parts = dict.fromkeys(filter(None, (_compartment(trip, box) for box in boxes)))
    inside = f"; in the {with_and([compartment_name(trip, part) for part in parts])}" if parts else ""
    if vehicle.doors == ("rear",):
        return inside + (", by its own door" if any(part.end < vehicle.length for part in parts) else "")
    owner = boxes[0].customer
    aboard = boxes_by_leg(trip)[stop_positions(trip)[owner]]
    staying = [
        box for box in aboard if box.customer != owner and (not parts or _compartment(trip, box) in parts)
    ]
    free = [[door for door in vehicle.doors if not first_in_line(box, staying, door)] for box in boxes]
    shared = [door for door in vehicle.doors if all(door in doors for doors in free)]
    names = " or ".join(shared) or " and ".join(dict.fromkeys(doors[0] for doors in free if doors))
    return inside + (names and f"; reach it from the {names}")


def _steps(relation: str, chosen: NDArray[np.bool_]) -> str:
    """The last two, which the loader has freshest in mind."""
    numbers = [str(position + 1) for position in np.flatnonzero(chosen)[-2:]]
    return f"{relation} {'steps' if numbers[1:] else 'step'} {' and '.join(numbers)}" if numbers else ""


def zone(boxes: Sequence[Box], vehicle: Vehicle) -> str:
    """Where the driver looks for them, as in "rear, left, on the floor"."""
    along = {int(3 * (box.x + box.length / 2) / vehicle.length) for box in boxes}
    across = {int(3 * (box.y + box.width / 2) / vehicle.width) for box in boxes}
    levels = {box.z > 0 for box in boxes}
    raised = "on the wheel arch" if all(_is_on_an_arch(box, vehicle) for box in boxes) else "on other boxes"
    thirds = ("front", "middle", "rear")
    return ", ".join(
        (
            " to ".join(dict.fromkeys(thirds[third] for third in (max(along), min(along)))),
            "both sides"
            if {0, 2} <= across
            else "left"
            if 0 in across
            else "right"
            if 2 in across
            else "centre",
            "floor and above" if len(levels) > 1 else raised if True in levels else "on the floor",
        )
    )


def _is_on_an_arch(box: Box, vehicle: Vehicle) -> bool:
    return any(
        box.z == height and -box.length < box.x - x < length and -box.width < box.y - y < width
        for x, y, length, width, height in vehicle.arches
    )

"""How much of a truck's floor is taken. Pallets and cages fill it long before they fill the volume."""

from __future__ import annotations

from collections.abc import Iterable

from solver import Box, Problem, Rotation
from solver.for_app import Trip, fullest_layer, item_of, with_room_as_boxes
from stowroute.common.units import Measure, Units
from stowroute.views.loads.steps import boxes_by_leg

FLOOR = "floor"


def area_unit(units: Units) -> Measure:
    if units.unitless:
        return units.size
    return Measure("ft²", 304.8**2, 0) if units.imperial else Measure("m²", 1e6, 1)


def area_taken(boxes: Iterable[Box]) -> int:
    return sum(box.length * box.width for box in boxes if box.z == 0)


def floor_of(problem: Problem, trip: Trip) -> tuple[int, int]:
    """The area that could be taken and, where the floor can be told in places, the area of one."""
    vehicle, trip = problem.vehicles_by_name[trip.vehicle], with_room_as_boxes(trip)
    standing = [box for box in trip.all_boxes if box.z == 0]
    footprints = {(max(box.length, box.width), min(box.length, box.width)) for box in standing}
    may_turn = all(item_of(problem, box).rotation is not Rotation.FIXED for box in standing)
    if vehicle.arches or vehicle.compartments[1:] or len(footprints) != 1 or not may_turn:
        arches = sum(length * width for _, _, length, width, _ in vehicle.arches)
        return vehicle.length * vehicle.width - arches, 0
    one, other = footprints.pop()
    most_taken = max(map(area_taken, boxes_by_leg(trip)))
    places = len(fullest_layer(vehicle.length, vehicle.width, one, other))
    return max(places * one * other, most_taken), one * other

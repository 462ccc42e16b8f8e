"""How much of a truck's floor is taken. Pallets and cages fill it long before they fill the volume."""

from __future__ import annotations

from collections.abc import Iterable

from solver import Box, Vehicle
from solver.for_app import Trip, with_room_as_boxes
from stowroute.common.units import Measure, Units

FLOOR = "floor"


def area_unit(units: Units) -> Measure:
    if units.unitless:
        return units.size
    return Measure("ft²", 304.8**2, 0) if units.imperial else Measure("m²", 1e6, 1)


def area_taken(boxes: Iterable[Box]) -> int:
    return sum(box.length * box.width for box in boxes if box.z == 0)


def floor_of(vehicle: Vehicle, trip: Trip) -> tuple[int, int]:
    """The area that could be taken and, if all on the floor has one footprint, the area of one place."""
    trip = with_room_as_boxes(trip)
    footprints = {(box.length, box.width) for box in trip.all_boxes if box.z == 0}
    if vehicle.arches or len({(max(sides), min(sides)) for sides in footprints}) != 1:
        arches = sum(length * width for _, _, length, width, _ in vehicle.arches)
        return vehicle.length * vehicle.width - arches, 0
    one, other = footprints.pop()
    most_taken = max(area_taken(trip.aboard(made)) for made in range(len(trip.stops) + 1))
    places = max(
        _in_rows(vehicle.length, vehicle.width, one, other),
        _in_rows(vehicle.width, vehicle.length, one, other),
    )
    return max(places * one * other, most_taken), one * other


def _in_rows(length: int, width: int, one: int, other: int) -> int:
    """The best mix of rows that are turned one way or the other."""
    return max(
        rows * (width // other) + (length - rows * one) // other * (width // one)
        for rows in range(length // one + 1)
    )

"""In a fleet of many types, most differ by little. What is found out about one then guides the others."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from solver.model import CAPACITIES, Vehicle

_FEW_TYPES = 8  # up to here, each stands for itself
_SIZE_TOLERANCE, _PAYLOAD_TOLERANCE = 0.06, 0.15


def size_classes(fleet: Sequence[Vehicle]) -> list[int]:
    """For each vehicle, the position of the first that is nearly the same to load."""
    if len(fleet) <= _FEW_TYPES:
        return list(range(len(fleet)))
    firsts: list[int] = []
    classes = []
    for position, vehicle in enumerate(fleet):
        classes.append(next((first for first in firsts if _are_similar(fleet[first], vehicle)), position))
        if classes[-1] == position:
            firsts.append(position)
    return classes


def one_per_class(vehicles: Iterable[int], classes: Sequence[int]) -> list[int]:
    """The first of each, in the same order."""
    firsts: dict[int, int] = {}
    for vehicle in vehicles:
        firsts.setdefault(classes[vehicle], vehicle)
    return list(firsts.values())


def _are_similar(one: Vehicle, other: Vehicle) -> bool:
    sizes = (one.length, other.length), (one.width, other.width), (one.height, other.height)
    return (
        all(math.isclose(*pair, rel_tol=_SIZE_TOLERANCE) for pair in sizes)
        and math.isclose(one.payload, other.payload, rel_tol=_PAYLOAD_TOLERANCE)
        and _fittings(one) == _fittings(other)
    )


def _fittings(vehicle: Vehicle) -> tuple[object, ...]:
    capacities = tuple(getattr(vehicle, name) for name in CAPACITIES)
    body = vehicle.doors, bool(vehicle.arches), bool(vehicle.axles), vehicle.compartments, vehicle.container
    return capacities, body, vehicle.has, vehicle.depot

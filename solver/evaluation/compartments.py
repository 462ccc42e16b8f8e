"""How much of a truck's length goods of some temperatures can have between them."""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from solver.model import Item, Temperature, Vehicle


class CompartmentGroup(NamedTuple):
    """The compartments of these temperatures, with the walls that move as far out as they go."""

    temperatures: tuple[Temperature, ...]
    share: float  # of the truck's length
    is_all: bool  # only then must it hold the collections too, since they may ride anywhere

    def must_hold(self, item: Item) -> bool:
        return self.is_all or (not item.collect and item.temperature in self.temperatures)


def lacks_compartment(vehicle: Vehicle, item: Item) -> bool:
    """Has it compartments, but none for this delivery?"""
    own = {part.temperature for part in vehicle.compartments}
    return bool(own) and not item.collect and item.temperature not in own


@lru_cache(maxsize=256)
def compartment_groups(vehicle: Vehicle) -> tuple[CompartmentGroup, ...]:
    """If no group is overfull, the walls can be set to suit all goods. The smaller groups come first."""
    parts = vehicle.compartments if vehicle.is_measured else ()
    temperatures = tuple(dict.fromkeys(part.temperature for part in parts))
    movable, lengths = vehicle.length - sum(part.length or 0 for part in parts), {}
    for group in (each for n in range(len(temperatures)) for each in combinations(temperatures, n + 1)):
        own = [part.length or 0 for part in parts if part.temperature in group]
        lengths[group] = sum(own) + (0 if all(own) else movable)
    return tuple(
        CompartmentGroup(group, length / vehicle.length, group == temperatures)
        for group, length in lengths.items()
        if not any(set(group) < set(larger) and same == length for larger, same in lengths.items())
    )

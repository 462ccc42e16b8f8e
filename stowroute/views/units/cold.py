"""The marks of cold goods, and the words for compartments and their walls."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

from solver import Box, Item, PlacedCompartment, Temperature, Vehicle
from solver.for_app import Trip
from stowroute.common.units import Units, with_and

SNOWFLAKES = {Temperature.CHILLED: 1, Temperature.FROZEN: 3}  # on goods in any drawing
SNOWFLAKES_KEY = "One snowflake: chilled. Three: frozen."


class Wall(NamedTuple):
    x: int  # from the cab wall
    ahead: PlacedCompartment
    behind: PlacedCompartment
    is_fixed: bool


def cold_mark(item: Item) -> str:
    """In capitals, which need no colour to stand out. Empty for ambient goods."""
    return "" if item.temperature is Temperature.AMBIENT else item.temperature.upper()


def cold_marks(items: Iterable[Item]) -> str:
    """As in "CHILLED and FROZEN"; empty if all are ambient."""
    return with_and(sorted(set(map(cold_mark, items)) - {""}))


def compartments_in_use(trip: Trip) -> list[PlacedCompartment]:
    """Without those whose walls are pushed together."""
    return [part for part in trip.compartments if part.end > part.start]


def compartment_of(trip: Trip, box: Box) -> PlacedCompartment | None:
    return next((part for part in trip.compartments if part.start <= box.x < part.end), None)


def compartment_name(trip: Trip, part: PlacedCompartment) -> str:
    """As in "chilled compartment". Those of one temperature are numbered from the cab."""
    alike = [other for other in compartments_in_use(trip) if other.temperature == part.temperature]
    return f"{part.temperature} compartment" + (f" {alike.index(part) + 1}" if alike[1:] else "")


def walls_of(trip: Trip, vehicle: Vehicle) -> list[Wall]:
    """Those that stand between two compartments, from the cab to the rear."""
    lengths = [part.length or 0 for part in vehicle.compartments]
    fixed = {
        *accumulate(takewhile(bool, lengths)),
        *(vehicle.length - length for length in accumulate(takewhile(bool, reversed(lengths)))),
    }
    return [
        Wall(ahead.end, ahead, behind, ahead.end in fixed)
        for ahead, behind in pairwise(compartments_in_use(trip))
    ]


def wall_in_words(wall: Wall, vehicle: Vehicle, units: Units) -> str:
    between = f"wall between {wall.ahead.temperature} and {wall.behind.temperature}"
    place = f"{units.size(wall.x)} from the {'front' if vehicle.container else 'cab'} wall"
    return f"The {between} is fixed, {place}." if wall.is_fixed else f"Set the {between} at {place}."


def walls_in_words(trip: Trip, vehicle: Vehicle, units: Units) -> str:
    """Where to set each wall. Empty for a truck that has one space."""
    used = compartments_in_use(trip)
    if len(used) == 1 and vehicle.compartments[1:]:
        return f"The whole cargo space is {used[0].temperature} on this trip, so no wall is set."
    return " ".join(wall_in_words(wall, vehicle, units) for wall in walls_of(trip, vehicle))

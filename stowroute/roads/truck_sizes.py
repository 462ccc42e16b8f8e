"""The sizes of truck for which a map's roads are prepared, and which of them a fleet needs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from solver import Vehicle


class TruckSize(NamedTuple):
    """Metres and tonnes, in the order in which truck.lua takes them."""

    height: float
    weight: float
    width: float
    length: float
    axle_load: float

    def __str__(self) -> str:
        return f"{self.height:g} m high and {self.weight:g} t"


# OSRM has room for eight. Plans hold a position in this list.
SIZES = (
    TruckSize(2.7, 3.5, 2.0, 7.0, 2.3),
    TruckSize(3.3, 3.5, 2.2, 7.0, 2.3),
    TruckSize(3.6, 7.5, 2.5, 8.5, 5.0),
    TruckSize(3.9, 12, 2.55, 10.5, 8.6),
    TruckSize(4.0, 18, 2.55, 11.0, 11.5),
    TruckSize(4.0, 26, 2.55, 12.0, 11.5),
    TruckSize(4.0, 40, 2.55, 16.5, 11.5),
    TruckSize(4.3, 44, 2.6, 22.0, 11.5),
)
_VAN_PAYLOAD, _VAN_LENGTH = 1600, 4800  # kg and mm
_VAN_FLOOR, _TRUCK_FLOOR = 0.8, 1.3  # m, with the roof
_CAB_LENGTH = 2.2  # m
_PAYLOAD_BY_LENGTH = ((_VAN_LENGTH, 1200), (6300, 2600), (8000, 9000), (10_000, 15_000), (math.inf, 24_000))


def outer_size(truck: Vehicle) -> tuple[float, float, float]:
    """Its height, gross weight and length. What the fleet does not give is estimated from the cargo space."""
    usual = next(payload for length, payload in _PAYLOAD_BY_LENGTH if truck.length <= length)
    payload = usual if truck.payload == math.inf else truck.payload
    is_van = payload <= _VAN_PAYLOAD and truck.length <= _VAN_LENGTH
    weight = truck.gross_weight or (
        3500 if is_van else min(3500 + 1.5 * payload, max(40_000, payload + 14_000))
    )
    floor = _VAN_FLOOR if weight <= 3500 else _TRUCK_FLOOR
    height = truck.outer_height / 1000 if truck.outer_height else truck.height / 1000 + floor
    return round(height, 2), weight / 1000, truck.length / 1000 + _CAB_LENGTH


def exceeds(truck: Vehicle, size: TruckSize) -> bool:
    height, weight, length = outer_size(truck)
    return height > size.height or weight > size.weight or length > size.length


def size_for(fleet: Iterable[Vehicle]) -> int:
    """The position of the smallest that no truck exceeds which may go out; else of the largest."""
    going = [truck for truck in fleet if truck.count_today != 0]
    enough = (n for n, size in enumerate(SIZES) if not any(exceeds(truck, size) for truck in going))
    return next(enough, len(SIZES) - 1)

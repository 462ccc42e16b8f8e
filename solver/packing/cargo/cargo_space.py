"""A type of truck as the packer sees it under given rules, and what it plainly cannot take."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from solver.compiled.records import new_record
from solver.evaluation.capacity import (
    WEIGHT_TOLERANCE,
    capacities_of,
    is_within_capacities,
    is_within_payload,
    states_capacities,
)
from solver.model import Axles, Item, Rules, Vehicle
from solver.packing.cargo.lines import TEMPERATURE_BITS
from solver.packing.cargo.turns import least_depth
from solver.packing.records import LEFT, NO_LIMIT, REAR, RIGHT, CargoSpace

_SIDE_SHARE = 0.7  # of the payload


class _Lever(NamedTuple):
    """As in `AxleLever`."""

    spare: float
    at_cab: float
    slope: float


def _levers(vehicle: Vehicle, rules: Rules) -> list[_Lever]:
    """Of the axles that cargo can overload."""
    every = _all_levers(vehicle.axles) if rules.axles and vehicle.axles and vehicle.is_measured else []
    return [lever for lever in every if lever.slope and lever.spare < math.inf]


def _all_levers(axles: Axles) -> list[_Lever]:
    front, rear, trailer = (
        getattr(axles, f"{axle}_axle_limit") - getattr(axles, f"{axle}_axle_empty") + WEIGHT_TOLERANCE
        for axle in ("front", "rear", "trailer")
    )
    if axles.trailer_wheelbase is None:
        behind, slope = axles.front_axle_to_body / axles.wheelbase, 1 / axles.wheelbase
        return [_Lever(front, 1 - behind, -slope), _Lever(rear, behind, slope)]
    behind, slope = -axles.kingpin_setback / axles.trailer_wheelbase, 1 / axles.trailer_wheelbase
    steered = axles.fifth_wheel_lead / axles.wheelbase
    return [
        _Lever(front, steered * (1 - behind), -steered * slope),
        _Lever(rear, (1 - steered) * (1 - behind), -(1 - steered) * slope),
        _Lever(trailer, behind, slope),
    ]


def _most_weight(levers: Sequence[_Lever], nearest: float, farthest: float) -> float:
    """What the axles take with its centre of gravity at the best place between two."""
    places = [nearest, farthest]
    for a, b in combinations(levers, 2):  # where both are full at once
        if turning := a.slope * b.spare - b.slope * a.spare:
            places.append(min(max((b.at_cab * a.spare - a.at_cab * b.spare) / turning, nearest), farthest))
    shares = ([(lever.at_cab + lever.slope * x) / lever.spare for lever in levers] for x in places)
    fullest = min(max([0.0, *each]) for each in shares)
    return 1 / fullest if fullest else math.inf


@lru_cache(maxsize=1024)
def payload_of(vehicle: Vehicle, rules: Rules, depth: int = 0) -> float:
    """As far as the axles take it, for a cargo that is at least `depth` long."""
    return min(vehicle.payload, _most_weight(_levers(vehicle, rules), depth / 2, vehicle.length - depth / 2))


@lru_cache(maxsize=256)
def cargo_space_of(vehicle: Vehicle, rules: Rules) -> CargoSpace:
    space, levers = new_record(CargoSpace), _levers(vehicle, rules)
    space.length, space.width, space.height = vehicle.length, vehicle.width, vehicle.height
    space.payload, space.axle_count = payload_of(vehicle, rules), len(levers)
    space.usable = min(1.0, capacities_of(vehicle, rules, False).volume / (vehicle.volume or math.inf))
    space.side_limit = _SIDE_SHARE * vehicle.payload + WEIGHT_TOLERANCE if rules.balance else math.inf
    space.centred = rules.balance and vehicle.container
    space.door_width, space.door_height = vehicle.opening or (NO_LIMIT, NO_LIMIT)
    space.doors = sum({"rear": REAR, "left": LEFT, "right": RIGHT}[door] for door in vehicle.doors)
    for x, _, length, width, height in vehicle.arches:
        space.arch_start, space.arch_end, space.arch_width, space.arch_height = x, x + length, width, height
    for position, lever in enumerate(levers):
        space.axles[position] = lever
    space.compartment_count = len(vehicle.compartments)
    for position, part in enumerate(vehicle.compartments):
        space.compartments[position] = TEMPERATURE_BITS[part.temperature], part.length or 0
    return space


def takes_one(vehicle: Vehicle, item: Item, rules: Rules) -> bool:
    depth = least_depth(item, vehicle) if vehicle.places(item) else 0
    if (vehicle.places(item) and not depth) or (item.collect and not vehicle.returns):
        return False
    most = payload_of(vehicle, rules, depth) if rules.axles and vehicle.axles else vehicle.payload
    if depth and not states_capacities(vehicle):
        return is_within_payload(item.weight, most)
    return is_within_capacities([[item.with_quantity(1)]], vehicle, rules, most)


def could_carry(vehicle: Vehicle, items: Sequence[Item], rules: Rules) -> bool:
    """For one stop, by sizes and capacities; only the packer can say more."""
    fits = all(least_depth(item, vehicle) for item in items if vehicle.places(item))
    fits = fits and (vehicle.returns or not any(item.collect for item in items))
    return fits and is_within_capacities([items], vehicle, rules, payload_of(vehicle, rules))

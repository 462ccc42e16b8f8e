"""How high and how heavy a unit may be for each of the trucks that could take it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from solver.evaluation.apart import may_take
from solver.loading import stays_together
from solver.model import CUBIC_METRE, Customer, Item, LoadUnit, Problem, Rotation, Vehicle
from solver.packing.cargo.turns import least_depth
from solver.units.articles import Space

_USUAL_FILL = 0.6  # of a truck, by goods on units


def own_space(problem: Problem, kind: LoadUnit) -> Space:
    return Space.of(kind)._replace(min_support=problem.rules.min_support)


def spaces_by_truck(
    problem: Problem, customer: Customer, kind: LoadUnit, goods: Sequence[Item]
) -> dict[str, Space]:
    """By name, for the trucks that are there today and may bring such a unit of these goods."""
    is_fixed = any(item.rotation is Rotation.FIXED for item in goods)
    empty = Item(
        id=kind.name,
        length=kind.length,
        width=kind.width,
        height=kind.max_height if kind.walls else kind.deck_height + 1,
        rotation=Rotation.FIXED if is_fixed else Rotation.UPRIGHT,
        collect=goods[0].collect,
        temperature=goods[0].temperature,
    )
    own, spaces = own_space(problem, kind), {}
    for vehicle in problem.fleet:
        if _suits(problem, vehicle, customer, empty) and (highest := _highest(vehicle, kind)) >= empty.height:
            height = int(min(own.height, highest - kind.deck_height))
            weight = min(own.weight, _heaviest(problem, vehicle, empty) - kind.tare)
            spaces[vehicle.name] = own._replace(height=height, weight=weight)
    return spaces


def for_one_visit(
    problem: Problem, customer: Customer, goods: Sequence[Item], spaces: Mapping[str, Space]
) -> Mapping[str, Space]:
    """Those trucks that could bring all the order's temperatures at once, if any could; else all."""
    if len({item.temperature for item in customer.items}) == 1 or not stays_together(problem, customer):
        return spaces
    whole = {
        name: space
        for name, space in spaces.items()
        if may_take(problem, vehicle := problem.vehicles_by_name[name], customer, customer.items)
        and customer.weight <= vehicle.payload
        and customer.volume <= _USUAL_FILL * (vehicle.volume or math.inf)
        and all(map(space.takes, goods))
    }
    return whole or spaces


def _suits(problem: Problem, vehicle: Vehicle, customer: Customer, unit: Item) -> bool:
    if vehicle.count_today == 0 or not vehicle.is_equipped_for(customer):
        return False
    if not may_take(problem, vehicle, customer, [unit]):
        return False
    if unit.collect and not vehicle.returns:
        return False
    return not vehicle.is_measured or 0 < least_depth(unit, vehicle) <= vehicle.longest_space_for(unit)


def _highest(vehicle: Vehicle, kind: LoadUnit) -> float:
    by_volume = (vehicle.max_volume or math.inf) * CUBIC_METRE / (kind.length * kind.width)
    return min(by_volume, vehicle.opening[1] if vehicle.opening else vehicle.height or math.inf)


def _heaviest(problem: Problem, vehicle: Vehicle, unit: Item) -> float:
    if not (problem.rules.axles and vehicle.axles and vehicle.is_measured):
        return vehicle.payload
    from solver.packing.cargo.cargo_space import payload_of  # loads Numba, but compiles nothing

    return payload_of(vehicle, problem.rules, least_depth(unit, vehicle))

"""What each order takes of each truck's capacities, as a table for the kernels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.common.arrays import Floats
from solver.evaluation.capacity import (
    Measures,
    capacities_of,
    capacity_count,
    shares_by_direction,
    states_capacities,
)
from solver.evaluation.compartments import compartment_groups
from solver.model import Problem, Vehicle
from solver.packing.cargo.orders import Order

_TOO_MUCH = 2.0  # stands for any share that rules a truck out, and keeps sums finite


def capacity_shares(problem: Problem, orders: Sequence[Order]) -> tuple[list[int], Floats]:
    """Each vehicle's class, and the shares by order (from 1), class, capacity and direction.

    A day of boxes and trucks with nothing but their sizes needs none.
    """
    fleet, rules = problem.fleet, problem.rules
    if problem.is_measured and not any(map(states_capacities, fleet)):
        return [0] * len(fleet), np.zeros((len(orders) + 1, 0, len(Measures._fields), 2))
    keys = [
        (
            v.is_measured,
            capacities_of(v, rules, False),
            capacities_of(v, rules, v.is_measured),
            compartment_groups(v),
        )
        for v in fleet
    ]
    examples = dict(zip(keys, fleet, strict=True))
    shares = np.zeros((len(orders) + 1, len(examples), max(map(capacity_count, fleet)), 2))
    for number, truck in enumerate(examples.values()):
        own = [shares_by_direction(order.items, truck, rules) for order in orders]
        shares[1:, number, : capacity_count(truck)] = own
    numbers = {key: number for number, key in enumerate(examples)}
    return [numbers[key] for key in keys], np.minimum(shares, _TOO_MUCH)


def most_volume(problem: Problem, vehicle: Vehicle) -> float:
    """That any mix of the day's goods could have in this truck."""
    placed = [True] if vehicle.is_measured and problem.places_boxes else []
    counted = [] if problem.is_measured else [False]
    return max(capacities_of(vehicle, problem.rules, each).volume for each in placed + counted)

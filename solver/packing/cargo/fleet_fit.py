"""Which types of a fleet may be able to take a box or an order. Each article is judged only once."""

from __future__ import annotations

from collections.abc import Sequence

from solver.evaluation.capacity import has_capacity, is_within_capacities, peak_of, states_capacities
from solver.model import Item, Problem
from solver.packing.cargo.cargo_space import payload_of, takes_one


class FleetFit:
    def __init__(self, problem: Problem) -> None:
        self._fleet, self._rules = problem.fleet, problem.rules
        self._limits = [(payload_of(vehicle, problem.rules), vehicle.volume) for vehicle in problem.fleet]
        self._is_plain = problem.is_measured and not any(map(states_capacities, problem.fleet))
        self._takers: dict[tuple[object, ...], frozenset[int]] = {}

    def takers(self, item: Item) -> frozenset[int]:
        """Of one box."""
        floor = item.pallets / item.quantity, item.loading_metres / item.quantity
        article = (
            type(item),
            item.length,
            item.width,
            item.height,
            item.rotation,
            item.weight,
            item.collect,
            item.temperature,
            item.floor_only and item.max_layers == 1,
            item.volume,
            floor,
        )
        if article not in self._takers:
            able = (n for n, vehicle in enumerate(self._fleet) if takes_one(vehicle, item, self._rules))
            self._takers[article] = frozenset(able)
        return self._takers[article]

    def carriers(self, items: Sequence[Item], vehicles: Sequence[int]) -> tuple[int, ...]:
        """For one stop, by sizes and capacities; only the packer can say more."""
        able = set(vehicles).intersection(*map(self.takers, items))
        if not self._is_plain:
            fleet, rules = self._fleet, self._rules
            return tuple(
                v
                for v in vehicles
                if v in able and is_within_capacities([items], fleet[v], rules, self._limits[v][0])
            )
        weight, volume, limits = peak_of([items], "weight"), peak_of([items], "volume"), self._limits
        return tuple(
            v for v in vehicles if v in able and has_capacity(weight, limits[v][0], volume, limits[v][1])
        )

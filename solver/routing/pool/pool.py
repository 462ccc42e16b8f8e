"""The shared memory as Python sees it: loaded routes in and out, and making room when it fills."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.common.arrays import Floats, Ints
from solver.compiled.records import Array, new_record
from solver.packing.records import Block
from solver.routing.draft.day import Day
from solver.routing.pool.memory import (
    MAX_ROUTES,
    MAX_STOPS,
    MAX_STORED_BLOCKS,
    SLOTS,
    Duals,
    RouteMemory,
    is_nearly_full,
    price_routes,
    refill_slots,
    route_number,
)

_KEPT_SHARE = 0.4


@dataclass(frozen=True)
class Route:
    vehicle: int
    stops: tuple[int, ...]
    key: int = 0  # of its load in the pool
    cost: float = 0.0  # those of one truck's routes are right only in their sum
    follows: bool = False  # it is the next trip of the truck that drives the route before it


def shifts_of(routes: Iterable[Route]) -> list[tuple[Route, ...]]:
    shifts: list[tuple[Route, ...]] = []
    for route in routes:
        shifts.append((*shifts.pop(), route) if route.follows else (route,))
    return shifts


@dataclass(frozen=True)
class Solution:
    """Loaded routes, and how many orders' worth of boxes they leave behind."""

    routes: tuple[Route, ...]
    shortfall: float
    carriers_cost: float = 0.0

    @classmethod
    def of(cls, day: Day, routes: Iterable[Route]) -> Solution:
        routes, is_left = tuple(routes), np.ones(len(day.orders), bool)
        is_left[[order for route in routes for order in route.stops]] = False
        return cls.leaving(day, routes, is_left)

    @classmethod
    def leaving(cls, day: Day, routes: tuple[Route, ...], is_left: NDArray[np.bool_]) -> Solution:
        return cls(
            routes, *(float(day.orders[name][is_left].sum()) for name in ("importance", "carrier_cost"))
        )

    @property
    def cost(self) -> float:
        return sum(route.cost for route in self.routes) + self.carriers_cost

    def beats(self, other: Solution) -> bool:
        if abs(self.shortfall - other.shortfall) > 1e-9:
            return self.shortfall < other.shortfall
        return self.cost < other.cost * (1 - 1e-9)


class Pool:
    """Routes are numbered from 1. Their numbers change in `make_room`; their keys never do."""

    def __init__(self) -> None:
        self.memory = new_record(RouteMemory)

    def __len__(self) -> int:
        return int(self.memory.route_count)

    def claim_memory(self) -> None:
        """While empty. The system otherwise hands out the pages one by one, as they are first written."""
        memory = self.memory
        for arena in (memory.failed_routes, memory.slots, memory.routes, memory.stops, memory.blocks):
            arena.view(np.uint8).fill(0)

    def halt(self) -> None:
        """End every kernel that works on this pool, now and from now on."""
        self.memory.halt[0] = 1

    @property
    def halted(self) -> bool:
        return bool(self.memory.halt[0])

    def number(self, key: int) -> int:
        return route_number(self.memory, np.uint64(key))

    def route(self, number: int) -> Route:
        route = self.memory.routes[number]
        stops = self.memory.stops[route.first_stop :][: route.stop_count]
        return Route(route.vehicle, tuple(stops.tolist()), int(route.key), route.cost)

    def blocks(self, key: int) -> Array[Block]:
        route = self.memory.routes[self.number(key)]
        return self.memory.blocks[route.first_block :][: route.block_count]

    def reduced_costs(self, duals: Duals) -> Floats:
        """By route number; infinite for the unused route 0."""
        costs = np.full(len(self) + 1, np.inf)
        price_routes(self.memory, *duals, costs)
        return costs

    def is_nearly_full(self) -> bool:
        return is_nearly_full(self.memory)

    def make_room(self, needed_keys: Iterable[int], duals: Duals | None) -> None:
        """Keep the needed routes, the most promising others, and the costliest failures. Not thread-safe."""
        memory = self.memory
        merit = -np.arange(len(self) + 1.0) if duals is None else self.reduced_costs(duals)
        merit[memory.routes["stop_count"][: len(merit)] == 1] = -np.inf
        merit[[self.number(key) for key in needed_keys]] = -np.inf
        ranked = 1 + np.argsort(merit[1:], kind="stable")
        routes = memory.routes[ranked]
        fits = np.arange(len(routes)) < _KEPT_SHARE * MAX_ROUTES
        fits &= np.cumsum(routes["stop_count"]) < _KEPT_SHARE * MAX_STOPS
        fits &= np.cumsum(routes["block_count"]) < _KEPT_SHARE * MAX_STORED_BLOCKS
        routes = routes[fits | np.isneginf(merit[ranked])]
        memory.stop_count = _compact(memory.stops, routes["first_stop"], routes["stop_count"])
        memory.block_count = _compact(memory.blocks, routes["first_block"], routes["block_count"])
        memory.routes[1 : len(routes) + 1], memory.route_count = routes, len(routes)

        slots = memory.slots
        failures = slots[(slots["route"] == 0) & (slots["effort"] > 0)]
        failures = failures[np.argsort(-failures["effort"], kind="stable")[: SLOTS // 5]]
        slots[:] = memory.homes[:] = 0
        refill_slots(memory, failures)


def _compact(arena: Array[Any], starts: Ints, counts: Ints) -> int:
    """Move these ranges to the front, and update `starts`. Returns their total length."""
    new_starts = np.cumsum(counts) - counts
    kept = arena[np.repeat(starts - new_starts, counts) + np.arange(counts.sum())]
    arena[: len(kept)], starts[:] = kept, new_starts
    return len(kept)

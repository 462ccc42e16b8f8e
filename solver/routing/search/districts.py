"""A large day's plan, lent out a district at a time: neighbouring trucks, and orders that wait there."""

from __future__ import annotations

import math
import threading
from collections import Counter
from itertools import count
from typing import NamedTuple

import numpy as np

from solver.common.arrays import Ints
from solver.routing.draft.day import Day
from solver.routing.pool.pool import Route, Solution, shifts_of
from solver.routing.search import parameters as params

NEW_ORDERS = 250  # in one that has no routes yet
_WAITING = -1
_SHORT_SHIFTS = 3  # that join a district from anywhere


def _likely_trucks(day: Day) -> float:
    orders, vehicles = day.orders[1:], day.vehicles
    volume, weight = (
        max(orders[name].sum(), orders[f"collected_{name}"].sum()) for name in ("volume", "weight")
    )
    by_volume = volume / (params.USUAL_FILL * vehicles["volume"].max())
    by_shares = 0.0
    if day.has_shares:
        by_shares = day.shares.sum(axis=0).reshape(-1, 2 * vehicles[0].capacity_count).max(axis=1).min()
    return float(max(by_volume, by_shares, weight / vehicles["space"]["payload"].max()))


def has_many_large_loads(day: Day) -> bool:
    trucks = _likely_trucks(day)
    return trucks >= params.SEVERAL_TRUCKS and bool(day.lines["quantity"].sum() >= params.MANY_BOXES * trucks)


def is_large(day: Day) -> bool:
    orders, trucks = day.orders[1:], _likely_trucks(day)
    is_divisible = len(orders) >= params.LEAST_ORDERS_IN_DAY and not orders["via_stops"].any()
    return bool(is_divisible and (trucks >= params.MANY_TRUCKS or len(orders) > params.MANY_ORDERS))


def part_of_fleet(day: Day, trucks: Ints, share: float, random: np.random.Generator) -> Ints:
    """Rounded up for each class of size, so that a fleet of single trucks is shared out too."""
    classes = day.vehicles["size_class"]
    part: Ints = np.minimum(np.ceil(trucks * share).astype(np.int64), trucks)
    for size_class in np.flatnonzero(np.bincount(classes) > 1):
        members = random.permutation(np.flatnonzero(classes == size_class))
        part[members] = np.diff(np.ceil(np.cumsum(trucks[members]) * min(share, 1.0)), prepend=0)
    return np.minimum(part, trucks)


class District(NamedTuple):
    shifts: list[int]
    routes: tuple[Route, ...]
    orders: Ints
    trucks: Ints  # of each type, that it may use
    is_new: bool  # its routes, if it has any, have not been loaded yet


class Districts:
    """For any thread. What is lent stays in the plan as it was, until it is given back."""

    def __init__(self, day: Day) -> None:
        self._day, self._lock, self._numbers = day, threading.Lock(), count()
        self._shifts: dict[int, tuple[Route, ...]] = {}
        self._shift_of = np.full(len(day.orders), _WAITING)
        self._is_lent, self._is_new = np.zeros(len(day.orders), bool), np.ones(len(day.orders), bool)
        self._is_lent[0], self._is_new[0] = True, False
        self._spare = day.vehicles["count"].copy()
        self.stops_to_grow: float | None = None  # for each truck of the first plan; 0 if it is not grown

    @property
    def new_orders(self) -> int:
        return int(self._is_new.sum())

    @property
    def has_routes(self) -> bool:
        return bool(self._shifts)

    def start_from(self, routes: list[Route]) -> None:
        self._add(tuple(routes))

    def lend(self, random: np.random.Generator, new_size: float = NEW_ORDERS) -> District | None:
        """New orders first, from the farthest inwards. None while all that can be lent is."""
        with self._lock:
            is_new = bool((self._is_new & ~self._is_lent).any())
            open_orders = np.flatnonzero(~self._is_lent & (self._is_new == is_new))
            if not len(open_orders):
                return None
            waiting = open_orders[self._shift_of[open_orders] == _WAITING]
            if is_new:
                centre = open_orders[self._day.distances[0, open_orders].argmax()]
            else:
                centre = random.choice(
                    waiting if len(waiting) and random.random() < params.WAITING_CENTRE_SHARE else open_orders
                )
            nearest = open_orders[np.argsort(self._day.distances[centre, open_orders], kind="stable")]
            return self._lent(
                *self._around(nearest, is_new, new_size, random), len(open_orders), is_new, random
            )

    def _around(
        self, nearest: Ints, is_new: bool, new_size: float, random: np.random.Generator
    ) -> tuple[list[int], list[int]]:
        """Its shifts and its waiting orders."""
        shifts: dict[int, None] = {}
        waiting: list[int] = []
        optional: dict[int, None] = {}  # left to carriers; these add little to the work
        size, wanted = (
            0,
            len(nearest) / math.ceil(len(nearest) / new_size) if is_new else params.DISTRICT_ORDERS,
        )
        strangers = random.choice(nearest, 2 * (not is_new))  # perhaps of a type that is wanted here
        for order in (
            *([] if is_new else self._with_trips_to_spare(random)),
            *strangers.tolist(),
            *nearest.tolist(),
        ):
            if (shift := int(self._shift_of[order])) == _WAITING:
                if self._day.has_carriers and not (is_new or self._day.orders["importance"][order]):
                    optional[order] = None
                elif order not in waiting and (is_new or len(waiting) < params.MOST_WAITING):
                    waiting.append(order)
                    size += 1
            elif shift not in shifts:
                shifts[shift] = None
                size += sum(len(route.stops) for route in self._shifts[shift])
            if len(optional) >= params.MOST_DISTRICT_ORDERS:
                break
            if size >= wanted and (
                is_new or len(shifts) >= params.LEAST_DISTRICT_TRUCKS or size >= params.MOST_DISTRICT_ORDERS
            ):
                break
        return list(shifts), [*waiting, *optional]

    def _with_trips_to_spare(self, random: np.random.Generator) -> list[int]:
        """An order each of a few short shifts. Trips meet at the depot, so one truck may take any of them."""
        if not self._day.has_trips:
            return []
        most_trips = self._day.vehicles["max_trips"]
        short = [
            shift
            for shift in self._shifts.values()
            if len(shift) < most_trips[shift[0].vehicle] and not self._is_lent[shift[0].stops[0]]
        ]
        short.sort(key=lambda shift: sum(route.cost for route in shift))
        orders = [shift[0].stops[0] for shift in short[: 2 * _SHORT_SHIFTS]]
        return list(map(int, random.permutation(orders)[:_SHORT_SHIFTS]))

    def _lent(
        self, shifts: list[int], waiting: list[int], among: int, is_new: bool, random: np.random.Generator
    ) -> District:
        routes = tuple(route for shift in shifts for route in self._shifts[shift])
        orders = np.array([*waiting, *(order for route in routes for order in route.stops)], np.int64)
        spare = part_of_fleet(
            self._day, self._spare, len(orders) / among if is_new else params.LENT_TRUCKS, random
        )
        self._spare -= spare
        self._is_lent[orders] = True
        return District(shifts, routes, orders, spare + self._trucks_of(routes), is_new)

    def give_back(self, district: District, routes: tuple[Route, ...]) -> Solution | None:
        """Returns the whole plan, once every route of it has been loaded."""
        with self._lock:
            for shift in district.shifts:
                del self._shifts[shift]
            self._shift_of[district.orders] = _WAITING
            self._is_lent[district.orders] = self._is_new[district.orders] = False
            self._spare += district.trucks
            self._add(routes)
            return None if self._is_new.any() else self.loaded()

    def loaded(self) -> Solution:
        routes = (route for shift in list(self._shifts.values()) for route in shift)
        is_left = self._is_new | (self._shift_of == _WAITING)
        return Solution.leaving(self._day, tuple(r for r in routes if not self._is_new[r.stops[0]]), is_left)

    def _add(self, routes: tuple[Route, ...]) -> None:
        self._spare -= self._trucks_of(routes)
        for shift in shifts_of(routes):
            self._shifts[number := next(self._numbers)] = shift
            self._shift_of[[order for route in shift for order in route.stops]] = number

    def _trucks_of(self, routes: tuple[Route, ...]) -> Ints:
        used = Counter(route.vehicle for route in routes if not route.follows)
        return np.array([used[vehicle] for vehicle in range(len(self._spare))], np.int64)

"""Column generation over the pool: the LP for duals, and set partitioning for a better plan."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

import numpy as np

from solver.columns.master import Column, Partitioning, Relaxation
from solver.common.arrays import Floats, Ints
from solver.routing.draft.day import Day
from solver.routing.pool.memory import Duals
from solver.routing.pool.pool import Pool, Route, Solution, shifts_of

_NEW_COLUMNS = 200  # per LP solve
_LP_SOLVES = 25
_PARTITION_COLUMNS = 2500
_PARTITION_NONZEROS = 30_000
_PARTITION_NODES = 300
_MOST_SHIFTS, _SHIFT_COLUMNS = 6000, 1000
_MOST_IMPORTANCE = 1e5  # more would upset the LP; a plan is judged exactly before it is kept

_Shift = tuple[Route, ...]


class ColumnGeneration:
    """For one thread at a time."""

    def __init__(self, day: Day, pool: Pool) -> None:
        self._day, self._pool = day, pool
        self._limits = day.vehicles["count"].tolist()
        self.duals: Duals | None = None
        self.takes_shifts = bool((day.vehicles["max_trips"] > 1).any())
        self._shifts: dict[tuple[int, ...], _Shift] = {}  # of several routes, by their keys

    def note(self, routes: Iterable[Route]) -> None:
        """Keep the shifts of a loaded plan as columns. Any thread may call this."""
        if len(self._shifts) > _MOST_SHIFTS:
            self._shifts = dict(list(self._shifts.items())[_MOST_SHIFTS // 2 :])
        for shift in shifts_of(routes):
            if shift[1:] and sum(route.cost for route in shift) < math.inf:
                self._shifts[tuple(route.key for route in shift)] = shift

    def _favourite_shifts(self, count: int) -> list[_Shift]:
        shifts = list(self._shifts.values())[::-1]
        if self.duals is not None:
            prizes, rents = (duals.tolist() for duals in self.duals)
            shifts.sort(
                key=lambda shift: (
                    sum(r.cost - sum(map(prizes.__getitem__, r.stops)) for r in shift)
                    - rents[shift[0].vehicle]
                )
            )
        return [shift for shift in shifts[:count] if all(self._pool.number(route.key) for route in shift)]

    def relax(self, best: Solution, deadline: float) -> None:
        """Bring `duals` up to date with the pool, as far as time allows."""
        lp = Relaxation(penalties_for(self._day, best), self._limits)
        entering = [self._pool.number(route.key) for route in best.routes]
        if self.takes_shifts:
            lp.add(
                [
                    column_of(*shift)
                    for shift in (*shifts_of(best.routes), *self._favourite_shifts(_SHIFT_COLUMNS))
                ]
            )
        if self.duals is not None:
            entering += self.favourites(3 * len(self._day.orders)).tolist()
        entered: set[int] = set()
        for _ in range(_LP_SOLVES):
            lp.add([column_of(self._pool.route(number)) for number in dict.fromkeys(entering)])
            entered.update(entering)
            if (duals := lp.duals(deadline - time.monotonic())) is None:
                return
            self.duals = np.concatenate([[0.0], duals[0]]), duals[1]
            costs = self._pool.reduced_costs(self.duals)
            cheapest = _smallest(costs, _NEW_COLUMNS + len(self._day.orders))
            entering = [n for n in cheapest[costs[cheapest] < -1e-6].tolist() if n not in entered]
            if not entering or self._pool.halted or time.monotonic() > deadline:
                return

    def favourites(self, count: int) -> Ints:
        """The numbers of the routes of least reduced cost, best first; the newest before any LP is solved."""
        if self.duals is None:
            return np.arange(len(self._pool), 0, -1)[:count]
        return _smallest(self._pool.reduced_costs(self.duals), count)

    def partition(self, best: Solution, deadline: float) -> Solution:
        """The best plan that SCIP finds among the favourite routes and those of `best`."""
        others = map(self._pool.route, self.favourites(8 * _PARTITION_COLUMNS).tolist())
        own = shifts_of(best.routes)
        shifts = [
            *own,
            *self._favourite_shifts(_SHIFT_COLUMNS),
            *((route,) for route in _cheapest_per_set(others)),
        ]
        columns = [column_of(*shift) for shift in shifts]
        problem = Partitioning(columns, penalties_for(self._day, best), self._limits, range(len(own)))
        chosen = problem.solve(deadline - time.monotonic(), _PARTITION_NODES)
        return Solution.of(self._day, (route for position in chosen for route in shifts[position]))


def penalties_for(day: Day, best: Solution) -> list[float]:
    """For leaving each order out: its carrier's price, or so high that serving it comes before any saving."""
    importance = day.orders["importance"][1:]
    scaled = np.minimum(importance / importance[importance > 0].min(initial=np.inf), _MOST_IMPORTANCE)
    penalties: list[float] = (scaled * (10 * best.cost + 1) + day.orders["carrier_cost"][1:]).tolist()
    return penalties


def column_of(*shift: Route) -> Column:
    rows = tuple(order - 1 for route in shift for order in route.stops)
    return Column(rows, shift[0].vehicle, sum(route.cost for route in shift))


def _smallest(costs: Floats, count: int) -> Ints:
    count = min(count, len(costs) - 1)
    numbers = np.argpartition(costs, count)[:count]
    return numbers[np.argsort(costs[numbers], kind="stable")]


def _cheapest_per_set(routes: Iterable[Route]) -> list[Route]:
    """Of routes in order of reduced cost, the first for each vehicle and set of orders, up to the limits."""
    kept: dict[tuple[int, frozenset[int]], Route] = {}
    nonzeros = 0
    for route in routes:
        if kept.setdefault((route.vehicle, frozenset(route.stops)), route) is route:
            nonzeros += len(route.stops)
            if len(kept) == _PARTITION_COLUMNS or nonzeros > _PARTITION_NONZEROS:
                break
    return list(kept.values())

"""Column generation as a method of its own (4.6): price, dive, and fall back on the integer master."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from solver.columns.branching import Generation, Node
from solver.columns.master import Column
from solver.common.arrays import Floats, Ints
from solver.compiled.records import new_record
from solver.evaluation.costs import Rates, cost_of
from solver.packing.extreme_points.points import ExtremePoints
from solver.routing.bounds.labels import MAX_LABELS
from solver.routing.bounds.paths import PathFinder, graph_of
from solver.routing.draft.day import DEPOT, Day
from solver.routing.methods import parameters as params
from solver.routing.methods.pricers import grow_routes, load_or_trim
from solver.routing.pool.columns import column_of
from solver.routing.pool.memory import Duals
from solver.routing.pool.pool import Route
from solver.routing.search.construct import clear_trial
from solver.routing.search.searcher import Searcher, SharedSearch
from solver.runtime.budget import SLICE_WORK

_WIDTHS = (4, 16, MAX_LABELS)


class _Diver(Searcher):
    """One dive is one iteration."""

    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence) -> None:
        super().__init__(shared, seed)
        self._space, self._random = new_record(ExtremePoints), np.random.default_rng(self._draw_seed())
        self._master: Generation | None = None
        self._routes_seen = 0

    def run(self) -> None:
        self._master, self._routes_seen = None, 0  # the pool may have dropped routes
        super().run()

    def _step(self, progress: float) -> None:
        shared = self._shared
        if self._master is None:
            limits = shared.day.vehicles["count"].tolist()
            self._master = Generation(self, _lone_costs(shared.day), limits, shared.budget, self._draw_seed())
        self._master.dive(params.DIVING_THRESHOLD)
        self._state.iterations += 1

    def _patience(self, order_count: int) -> int:
        return params.STALE_DIVES_PER_ORDER * order_count

    def _load_routes(self, duals: Duals, open_orders: Ints) -> None:
        raise NotImplementedError

    def is_over(self) -> bool:
        shared = self._shared
        return (
            shared.pool.halted or shared.pool.is_nearly_full() or shared.budget.progress(self.iterations) >= 1
        )

    def incumbent(self) -> list[Column]:
        return [column_of(route) for route in self._shared.best.routes]

    def complete(self, columns: Sequence[Column]) -> bool:
        before = self._shared.best
        self._adopt(Route(column.group, tuple(row + 1 for row in column.rows)) for column in columns)
        return self._shared.best is not before

    def price(self, node: Node, row_duals: Floats, group_duals: Floats) -> Iterator[Column]:
        order_duals, pool = np.append(0.0, row_duals), self._shared.pool
        order_duals[[row + 1 for column in node.fixed for row in column.rows]] = -np.inf
        clear_trial(self._shared.day, self._state)
        self._load_routes((order_duals, group_duals), 1 + np.flatnonzero(order_duals[1:] > -np.inf))
        first, self._routes_seen = self._routes_seen + 1, len(pool)
        return (column_of(pool.route(number)) for number in range(first, self._routes_seen + 1))


class HeuristicPricing(_Diver):
    def _load_routes(self, duals: Duals, open_orders: Ints) -> None:
        repeats = params.STARTS_PER_ORDER * len(self._shared.day.vehicles)
        starts = self._random.permutation(np.tile(open_orders, repeats))
        grow_routes(*self._kernel_args, self._space, duals, starts, SLICE_WORK)


class LabelPricing(_Diver):
    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence) -> None:
        super().__init__(shared, seed)
        self._finder = PathFinder(shared.pool.memory.halt)

    def _load_routes(self, duals: Duals, open_orders: Ints) -> None:
        day, pool = self._shared.day, self._shared.pool
        for vehicle in np.flatnonzero(day.vehicles["count"]).tolist():
            orders = self._neighbourhood(open_orders[day.allowed[open_orders, vehicle]])
            graph = graph_of(day, orders, vehicle, self._shared.problem.fleet[vehicle])
            room = day.vehicles["room"][vehicle] * self._random.uniform(*params.ROOM_RANGE)
            graph.nodes["volume"] = np.maximum(
                graph.nodes["volume"], np.minimum(day.orders["bulk"][orders] / room, 1)
            )
            prizes, known, enough = duals[0][orders], len(pool), self.work + SLICE_WORK
            prizes[0] = duals[1][vehicle]
            for width in _WIDTHS if len(orders) <= params.EXACT_ORDERS else _WIDTHS[:-1]:
                paths, is_exact = self._finder.find(graph, prizes, width, SLICE_WORK)
                uses: Counter[int] = Counter()  # the cheapest paths are much alike
                for path in paths:
                    if self.work < enough and sum(map(uses.__getitem__, path.stops)) <= params.USES * len(
                        path.stops
                    ):
                        uses.update(path.stops)
                        load_or_trim(
                            *self._kernel_args, self._space, duals, vehicle, orders[list(path.stops)]
                        )
                if is_exact or len(pool) >= known + params.ENOUGH_ROUTES or self.work >= enough:
                    break

    def _neighbourhood(self, orders: Ints) -> Ints:
        """The depot, and of too many orders those nearest to a random one."""
        if len(orders) > params.GRAPH_ORDERS:
            away = self._shared.day.distances[self._random.choice(orders), orders]
            orders = orders[np.argsort(away, kind="stable")[: params.GRAPH_ORDERS]]
        return np.append(DEPOT, orders)


def _lone_costs(day: Day) -> list[float]:
    """What each order would cost on the dearest truck of its own. Higher penalties make the duals erratic."""
    distances, minutes = (
        _there_and_back(table)[: len(day.orders) - 1] for table in (day.distances, day.minutes)
    )
    dearest = new_record(Rates)
    dearest.fixed, dearest.per_km, dearest.per_minute, *_ = np.max(day.vehicles["rates"].tolist(), axis=0)
    trips = zip(distances.tolist(), (minutes + day.orders["service"][1:]).tolist(), strict=True)
    return [cost_of(dearest, 1.0, *trip) + 1e-3 for trip in trips]


def _there_and_back(table: Floats) -> Floats:
    """Where no road leads straight there, more than any route can take."""
    direct: Floats = table[DEPOT, 1:] + table[1:, DEPOT]
    if np.isfinite(direct).all():
        return direct
    return np.minimum(direct, table.max(axis=1, where=np.isfinite(table), initial=1.0).sum())

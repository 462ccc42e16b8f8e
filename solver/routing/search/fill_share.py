"""Routes that the quick packers fail: plan as if trucks could be filled to a set share, then load by beam
search.

The share is found by halving, between what is loaded already and what has failed.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.compiled.records import Array
from solver.model import Item
from solver.packing.beam.search import Beam
from solver.packing.cargo.lines import line_records
from solver.packing.records import Block
from solver.routing.pool.pool import Pool, Route, Solution
from solver.routing.search import parameters as params
from solver.routing.search.anneal import anneal
from solver.routing.search.searcher import Searcher, SharedSearch

_WORK_PER_SECOND = 1e6


def suits_fill_share(shared: SharedSearch) -> bool:
    routes, orders = shared.best.routes, shared.translator.orders
    boxes = sum(orders[order].box_count for route in routes for order in route.stops)
    is_small = 0 < len(routes) <= params.MOST_BEAM_ROUTES
    is_plain = shared.problem.is_measured and not shared.day.collects
    return is_small and is_plain and boxes >= params.BOXES_FOR_THE_BEAM * len(routes)


class FillShareSearch(Searcher):
    """Searches a copy of the day in which boxes have volume but no shape."""

    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence, thread: int) -> None:
        orders, vehicles = shared.day.orders.copy(), shared.day.vehicles.copy()
        orders["first_line"], orders["line_count"], orders["bulk"] = 0, 1, 0
        speck = line_records([Item(id="", length=1, width=1, height=1)], shared.problem.rules)
        day = replace(shared.day, orders=orders, vehicles=vehicles, lines=speck)
        super().__init__(replace(shared, day=day, pool=Pool(), best=Solution.of(day, ()), history=[]), seed)
        self._real, self._thread, self._started = shared, thread, time.monotonic()
        self._beam = Beam(shared.problem.rules, shared.pool.memory.halt, variant=thread)

    def loaded_plans(self) -> Iterator[tuple[list[tuple[Route, Array[Block]]], tuple[Route, ...]]]:
        """New loads, each time with the plan that they complete, if they do."""
        real, high = self._real, params.FULLEST
        low = min(max(map(self._fill_of, real.best.routes)), high)
        while (
            high - low > params.FINEST_STEP
            and self._spent() < params.LARGE_BEAM_SHARE
            and not self._is_over()
        ):
            ideal = self._ideal(fill := (low + high) / 2)
            serves_more = ideal.shortfall < real.best.shortfall - 1e-9
            gain = 1.0 if serves_more else ideal.beats(real.best) * (1 - ideal.cost / real.best.cost)
            share = params.LARGE_BEAM_SHARE if gain > params.LARGE_GAIN else params.BEAM_SHARE
            if gain > params.LEAST_GAIN and self._spent() < share:
                loads, failed = self._load(ideal, share)
                yield loads, () if failed else ideal.routes
                if failed:
                    high = min(fill, self._fill_of(failed))
                    continue
            low = fill

    def _ideal(self, fill: float) -> Solution:
        day = self._shared.day
        day.vehicles["volume"] = fill * self._real.day.vehicles["volume"]
        self.begin(self._real.best.routes)
        for temperature in params.FILL_HEATS:
            anneal(
                *self._kernel_args,
                temperature,
                np.inf,
                params.FILL_ITERATIONS_PER_ORDER * len(day.orders),
                True,
            )
        return Solution.of(day, self._current_routes())

    def _load(self, ideal: Solution, share: float) -> tuple[list[tuple[Route, Array[Block]]], Route | None]:
        """The fullest first, until one fails."""
        real, loads = self._real, []
        wanted = sorted(
            (r for r in ideal.routes if not real.pool.number(r.key)), key=self._fill_of, reverse=True
        )
        for done, route in enumerate(wanted):
            if self._thread % 2 and real.day.reversible:
                route = replace(route, stops=route.stops[::-1])
            enough = self._spent() + (share - self._spent()) * min(
                1, params.FAIR_TIMES / (len(wanted) - done)
            )
            spans = real.day.orders[["first_line", "line_count"]][list(route.stops)].tolist()
            stops = [real.day.lines[first : first + count] for first, count in spans]

            def is_over(enough: float = enough, key: int = route.key) -> bool:
                return self._spent() > enough or self._is_over() or bool(real.pool.number(key))

            if (blocks := self._beam.load(real.problem.fleet[route.vehicle], stops, is_over)) is not None:
                loads.append((route, blocks))
            elif not real.pool.number(route.key):
                return loads, route
        return loads, None

    def _fill_of(self, route: Route) -> float:
        day = self._real.day
        return float(day.orders["volume"][list(route.stops)].sum() / day.vehicles["volume"][route.vehicle])

    def _spent(self) -> float:
        """As a share of the whole search."""
        budget = self._real.budget
        seconds = time.monotonic() - self._started if budget.is_timed else self._beam.work / _WORK_PER_SECOND
        return seconds / budget.planned_seconds

    def _is_over(self) -> bool:
        return self._real.pool.halted or time.monotonic() > self._real.budget.end

    def _report(self) -> None:
        """Its plans have no loads."""

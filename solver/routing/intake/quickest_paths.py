"""How soon a truck can be at a stop and back. A matrix may make a detour quicker than the direct road."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from solver.common.arrays import Floats, Ints
from solver.common.travel import depot_minutes, travel_tables
from solver.model import Problem, Site

_HOME = -1


class QuickestPaths:
    """From one depot. Customers are given by their positions."""

    def __init__(self, problem: Problem, depot: Site) -> None:
        self._problem, self._depot = problem, depot
        self._out, self._back = depot_minutes(problem, depot)

    def direct(self, customer: int) -> tuple[float, float]:
        return float(self._out[customer]), float(self._back[customer])

    def quickest(self, customer: int) -> tuple[float, float]:
        """No route does better, whatever other stops it serves on the way."""
        if self._problem.travel.matrix is None:
            return self.direct(customer)
        (out, _), (back, _) = self._trees
        return float(out[customer]), float(back[customer])

    def via_stops(self, customer: int, returns: bool) -> tuple[str, ...]:
        """The stops of the quickest way there and back; empty if it passes one twice."""
        stops = [customer]
        while (before := int(self._trees[0][1][stops[0]])) != _HOME:
            stops.insert(0, before)
        while returns and (after := int(self._trees[1][1][stops[-1]])) != _HOME:
            stops.append(after)
        return (
            tuple(self._problem.customers[stop].id for stop in stops) if len(set(stops)) == len(stops) else ()
        )

    @cached_property
    def _trees(self) -> tuple[tuple[Floats, Ints], tuple[Floats, Ints]]:
        _, minutes = travel_tables(self._problem, self._problem.customers)
        stays = np.array([customer.service_minutes for customer in self._problem.customers])
        return _dijkstra(self._out, minutes, stays), _dijkstra(self._back, minutes.T, stays)


def _dijkstra(direct: Floats, minutes: Floats, stays: Floats) -> tuple[Floats, Ints]:
    """The least minutes to each stop, and the stop before it."""
    best, via, is_open = direct.copy(), np.full(len(direct), _HOME), np.ones(len(direct), np.bool_)
    for _ in direct:
        nearest = int(np.where(is_open, best, np.inf).argmin())
        is_open[nearest] = False
        onwards = best[nearest] + stays[nearest] + minutes[nearest]
        better = is_open & (onwards < best)
        best[better], via[better] = onwards[better], nearest
    return best, via

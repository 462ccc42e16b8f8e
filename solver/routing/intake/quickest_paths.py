"""The least minutes of free road to a stop, and on to a truck's end. A matrix may make a detour quicker."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from solver.common.arrays import Floats, Ints
from solver.common.travel import depot_minutes, travel_tables
from solver.model import Customer, Problem, Site

_NO_STOP = -1

Legs = tuple[float, float]  # from the depot to a stop, and from there to the end
_Tree = tuple[Floats, Ints]  # for each stop the least minutes, and its neighbour on that way


class RoadTrees:
    """The quickest ways between a depot or an end and all stops, each worked out when it is first needed."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.positions = {customer.id: position for position, customer in enumerate(problem.customers)}
        self._trees: dict[tuple[Site, bool, bool], _Tree] = {}

    def tree(self, site: Site, is_end: bool, with_stays: bool) -> _Tree:
        if (key := (site, is_end, with_stays)) not in self._trees:
            stays = np.array([c.service_minutes if with_stays else 0.0 for c in self.problem.customers])
            minutes = self._minutes_to if is_end else self._minutes
            self._trees[key] = _dijkstra(depot_minutes(self.problem, site)[is_end], minutes, stays)
        return self._trees[key]

    @cached_property
    def _minutes(self) -> Floats:
        return travel_tables(self.problem, self.problem.customers)[1]

    @cached_property
    def _minutes_to(self) -> Floats:
        return np.ascontiguousarray(self._minutes.T)


class QuickestPaths:
    """From one depot to one end, which is None for a truck that is done at its last stop."""

    def __init__(self, trees: RoadTrees, depot: Site, end: Site | None) -> None:
        self._trees, self._depot, self._end = trees, depot, end
        self.has_detours = trees.problem.travel.matrix is not None

    @cached_property
    def _direct(self) -> list[Legs]:
        out, back = depot_minutes(self._trees.problem, self._depot)
        if self._end is not self._depot:
            back = depot_minutes(self._trees.problem, self._end)[1] if self._end else np.zeros_like(out)
        return list(zip(out.tolist(), back.tolist(), strict=True))

    def direct(self, customer: Customer) -> Legs:
        return self._direct[self._trees.positions[customer.id]]

    def quickest(self, customer: Customer, with_stays: bool) -> Legs:
        """No route does better, whatever other stops it serves on the way. `with_stays` counts their time."""
        if not self.has_detours:
            return self.direct(customer)
        position = self._trees.positions[customer.id]
        out = self._trees.tree(self._depot, False, with_stays)[0][position]
        back = self._trees.tree(self._end, True, with_stays)[0][position] if self._end else 0.0
        return float(out), float(back)

    def via_stops(self, customer: Customer, with_stays: bool) -> tuple[str, ...]:
        """The stops of that way, the customer among them; empty if it passes one twice."""
        stops = [self._trees.positions[customer.id]]
        while (before := int(self._trees.tree(self._depot, False, with_stays)[1][stops[0]])) != _NO_STOP:
            stops.insert(0, before)
        while self._end and (
            (after := int(self._trees.tree(self._end, True, with_stays)[1][stops[-1]])) != _NO_STOP
        ):
            stops.append(after)
        customers = self._trees.problem.customers
        return tuple(customers[stop].id for stop in stops) if len(set(stops)) == len(stops) else ()


def _dijkstra(direct: Floats, minutes: Floats, stays: Floats) -> _Tree:
    best, via, is_open = direct.copy(), np.full(len(direct), _NO_STOP), np.ones(len(direct), np.bool_)
    for _ in direct:
        nearest = int(np.where(is_open, best, np.inf).argmin())
        is_open[nearest] = False
        onwards = best[nearest] + stays[nearest] + minutes[nearest]
        better = is_open & (onwards < best)
        best[better], via[better] = onwards[better], nearest
    return best, via

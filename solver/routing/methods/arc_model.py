"""The routing model of 3.4 on arcs, one set for each type of truck, with its cuts added lazily."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise, permutations
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_RESULT, quicksum

from solver.common.arrays import Floats
from solver.exact.scip import Expression, new_model
from solver.routing.bounds.labels import Graph
from solver.routing.draft.day import DEPOT, Day
from solver.routing.methods import parameters as params
from solver.routing.pool.pool import Route


class Scope(Enum):
    """Which routes a cut forbids."""

    SET = auto()  # all that visit its stops one after the other, in any order
    PATH = auto()  # all that do so in this order
    ROUTE = auto()  # this one


@dataclass(frozen=True)
class Cut:
    scope: Scope
    vehicle: int
    stops: tuple[int, ...]


Judge = Callable[[Route], Cut | float]  # for a route: why it is impossible, or what it costs beyond its arcs


class RouteModel(pyscipopt.Conshdlr):  # type: ignore[misc]
    """An order may be left out at its penalty. `graphs` are by type of truck, over all orders."""

    def __init__(self, day: Day, graphs: dict[int, Graph], penalties: Sequence[float], judge: Judge) -> None:
        self._graphs, self._judge, self._size = graphs, judge, len(day.orders)
        self.scip = scip = new_model()
        self._arcs = {
            (vehicle, start, end): scip.addVar(vtype="B", obj=float(graph.costs[start, end]))
            for vehicle, graph in graphs.items()
            for start, end in permutations(range(self._size), 2)
            if math.isfinite(graph.costs[start, end]) and self._could_share(vehicle, (start, end))
        }
        self._waiting = {
            order: scip.addVar(obj=1) for order in range(1, self._size)
        }  # by a route's first stop
        for order, penalty in enumerate(penalties, 1):
            entering = [self._sum(v, [(start, order) for start in range(self._size)]) for v in graphs]
            scip.addCons(quicksum(entering) + scip.addVar(vtype="B", obj=penalty) == 1)
            for vehicle, arrivals in zip(graphs, entering, strict=True):
                scip.addCons(arrivals == self._sum(vehicle, [(order, end) for end in range(self._size)]))
        for vehicle in graphs:
            departures = self._sum(vehicle, [(DEPOT, end) for end in range(self._size)])
            scip.addCons(departures <= int(day.vehicles["count"][vehicle]))
        scip.includeConshdlr(
            self,
            "routes",
            "",
            sepapriority=1,
            enfopriority=-1,
            chckpriority=-(10**7),
            sepafreq=2,
            needscons=False,
        )
        for unsound in (
            "misc/allowstrongdualreds",
            "misc/allowweakdualreds",
        ):  # they do not know the cuts to come
            scip.setParam(unsound, False)
        scip.setParam("misc/usesymmetry", 0)
        scip.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setHeuristics(pyscipopt.SCIP_PARAMSETTING.FAST)
        scip.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setParam("constraints/routes/sepafreq", 2)

    def forbid(self, cut: Cut) -> None:
        self.scip.addCons(self._constraint(cut))

    def routes(self, solution: Any) -> list[Route]:
        return self._follow(self._flows(solution))[0]

    def _sum(self, vehicle: int, arcs: Sequence[tuple[int, int]]) -> Expression:
        return quicksum(self._arcs.get((vehicle, *arc), 0) for arc in arcs)

    def _could_share(self, vehicle: int, orders: Sequence[int]) -> bool:
        nodes = self._graphs[vehicle].nodes[list(orders)]
        return bool(max(nodes["weight"].sum(), nodes["volume"].sum()) <= 1)

    def _constraint(self, cut: Cut) -> Any:
        stops = cut.stops
        if cut.scope is Scope.ROUTE:
            return self._sum(cut.vehicle, list(pairwise((DEPOT, *stops, DEPOT)))) <= len(stops)
        arcs = permutations(stops, 2) if cut.scope is Scope.SET else pairwise(stops)
        return self._sum(cut.vehicle, list(arcs)) <= len(stops) - 2

    def _flows(self, solution: Any) -> dict[tuple[int, int, int], float]:
        values = ((arc, self.scip.getSolVal(solution, variable)) for arc, variable in self._arcs.items())
        return {arc: value for arc, value in values if value > 1e-6}

    def _follow(self, flows: dict[tuple[int, int, int], float]) -> tuple[list[Route], list[int]]:
        """The routes of a whole solution, and the orders on cycles that miss the depot."""
        driven = [arc for arc, value in flows.items() if value > 0.5]
        following, routes = {start: end for _, start, end in driven if start}, []
        for vehicle, _, order in (arc for arc in driven if not arc[1]):
            stops = []
            while order in following:
                stops.append(order)
                order = following.pop(order)
            routes.append(Route(vehicle, tuple(stops)))
        return routes, list(following)

    def _capacity_cuts(self, flows: dict[tuple[int, int, int], float]) -> Iterator[Any]:
        """Grow a set from each order along the heaviest flows, until it needs more trucks than it has."""
        ties: Floats = np.zeros((self._size, self._size))
        for (_, start, end), value in flows.items():
            ties[[start, end], [end, start]] += value
        ties[:, DEPOT] = 0
        shares = np.min(
            [np.stack([g.nodes["weight"], g.nodes["volume"]], 1) for g in self._graphs.values()], axis=0
        )
        found = set()
        for first in range(1, self._size):
            members, pull, inside = [first], ties[first].copy(), 0.0
            while pull[nearest := int(pull.argmax())] > 0:
                members.append(nearest)
                inside += pull[nearest]
                pull += ties[nearest]
                pull[members] = 0
                most = len(members) - max(1, math.ceil(shares[members].sum(axis=0).max() - 1e-9))
                if inside > most + params.VIOLATION:
                    found.add((frozenset(members), most))
                    break
        for orders, most in found:
            yield (
                quicksum(self._sum(vehicle, list(permutations(orders, 2))) for vehicle in self._graphs)
                <= most
            )

    def _violations(self, solution: Any) -> Iterator[Any]:
        """The constraints that a whole solution breaks; the packer is asked only if nothing else is wrong."""
        flows = self._flows(solution)
        routes, astray = self._follow(flows)
        if astray or not all(self._could_share(route.vehicle, route.stops) for route in routes):
            yield from self._capacity_cuts(flows)
            overloaded = [route for route in routes if not self._could_share(route.vehicle, route.stops)]
            yield from (self._constraint(Cut(Scope.SET, route.vehicle, route.stops)) for route in overloaded)
            return
        for route in routes:
            verdict, waiting = self._judge(route), self._waiting[route.stops[0]]
            if isinstance(verdict, Cut):
                yield self._constraint(verdict)
            elif self.scip.isFeasGT(verdict, self.scip.getSolVal(solution, waiting) + 1e-4):
                driven = self._sum(route.vehicle, list(pairwise((DEPOT, *route.stops, DEPOT))))
                yield waiting >= verdict * (driven - len(route.stops))

    def _add_all(self, constraints: Iterator[Any], otherwise: int) -> dict[str, int]:
        added = [self.scip.addCons(constraint) for constraint in list(constraints)]
        return {"result": SCIP_RESULT.CONSADDED if added else otherwise}

    def conssepalp(self, *_: Any) -> dict[str, int]:
        return self._add_all(self._capacity_cuts(self._flows(None)), SCIP_RESULT.DIDNOTFIND)

    def consenfolp(self, *_: Any) -> dict[str, int]:
        return self._add_all(self._violations(None), SCIP_RESULT.FEASIBLE)

    def consenfops(self, *_: Any) -> dict[str, int]:
        return {"result": SCIP_RESULT.SOLVELP}

    def conscheck(self, _: Any, solution: Any, *__: Any) -> dict[str, int]:
        is_legal = next(self._violations(solution), None) is None
        return {"result": SCIP_RESULT.FEASIBLE if is_legal else SCIP_RESULT.INFEASIBLE}

    def conslock(self, _: Any, kind: int, positive: int, negative: int) -> None:
        for variable in (*self._arcs.values(), *self._waiting.values()):
            self.scip.addVarLocksType(variable, kind, positive + negative, positive + negative)

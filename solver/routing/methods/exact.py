"""The exact routing method: solve the model, cutting what the packer cannot load; then prove those cuts.

SCIP's bound counts only once every such cut is proven by the exact model of one truck.
"""

from __future__ import annotations

import math
import time
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver.checking.driving import driving_violations
from solver.compiled.records import Array
from solver.exact.one_truck import judge, pieces_of
from solver.exact.scip import optimize
from solver.model import Problem
from solver.packing.packer import Packer
from solver.packing.records import Block, Line
from solver.routing.bounds.labels import Graph
from solver.routing.bounds.paths import path_cost, whole_graphs
from solver.routing.draft.day import clashes_among
from solver.routing.methods import parameters as params
from solver.routing.methods.arc_model import Cut, RouteModel, Scope
from solver.routing.pool.columns import penalties_for
from solver.routing.pool.pool import Route
from solver.routing.search.anneal import anneal
from solver.routing.search.construct import clear_trial
from solver.routing.search.searcher import Searcher, SharedSearch
from solver.runtime.budget import SLICE_WORK
from solver.trips import build_truck


def require_small(problem: Problem) -> None:
    if (count := len(problem.customers)) > params.MOST_ORDERS:
        raise ValueError(
            f"The exact method takes at most {params.MOST_ORDERS} customers, not {count:,}. "
            "Use the default method."
        )


class ExactSearch(Searcher):
    def __init__(self, shared: SharedSearch, seed: np.random.SeedSequence) -> None:
        super().__init__(shared, seed)
        self._halt, self._orders, rules = (
            shared.pool.memory.halt,
            shared.translator.orders,
            shared.problem.rules,
        )
        # More stops never make these easier, whereas under support or the rules about weight they can.
        loose = replace(rules, support=False, bearing=False, stability=False, axles=False, balance=False)
        self._rules = {
            Scope.SET: replace(loose, lifo=False),
            Scope.PATH: loose,
            Scope.ROUTE: rules,
        }
        self._packers = {scope: Packer(rules, self._halt) for scope, rules in self._rules.items()}
        self._verdicts: dict[Route, Cut | float] = {}
        self._loadable: dict[Cut, bool] = {}
        self._proven: set[Cut] = set()
        self._doubted: set[Cut] = set()

    @cached_property
    def _graphs(self) -> dict[int, Graph]:
        items = [order.items for order in self._orders.values()]
        return whole_graphs(self._shared.problem, self._shared.day, items)

    def _patience(self, order_count: int) -> int:
        return 2**62

    def _step(self, progress: float) -> None:
        """Solve the model once. Another step follows only if a cut turned out to be wrong."""
        shared, day = self._shared, self._shared.day
        done = self.iterations
        self._fit_in_every_order()
        self._state.iterations, self.finished = done + 1, True
        if len(self._orders) > params.MOST_ORDERS:  # by splitting
            return
        clear_trial(day, self._state)
        for route in shared.best.routes:
            self._loadable[Cut(Scope.ROUTE, route.vehicle, route.stops)] = True
        model = RouteModel(day, self._graphs, penalties_for(day, shared.best), self._verdict)
        for cut in self._proven | self._doubted:
            model.forbid(cut)
        known = math.inf if shared.best.shortfall else shared.best.cost
        model.scip.setObjlimit(min(known * (1 + 1e-6) + 1e-6, model.scip.infinity()))
        deadline = time.monotonic() + params.MODEL_SHARE * (shared.budget.end - time.monotonic())
        bound = optimize(model.scip, deadline, self._halt)
        if model.scip.getNSols():
            self._adopt(model.routes(model.scip.getBestSol()))
        if self._prove_cuts() and bound < math.inf:
            shared.lower_bound = max(shared.lower_bound, bound)

    def _fit_in_every_order(self) -> None:
        """Where trucks are scarce the model may find no complete plan in time; annealing soon does."""
        shared, deadline = self._shared, self._shared.budget.deadline(params.ANNEALING_SHARE, math.inf)
        for _ in range(params.ANNEALING_SLICES):
            if shared.best.shortfall and time.monotonic() < deadline:
                anneal(*self._kernel_args, params.HEAT, SLICE_WORK, params.SLICE_ITERATIONS, False)
                self._report()

    def _verdict(self, route: Route) -> Cut | float:
        if route not in self._verdicts:
            self._verdicts[route] = self._new_verdict(route)
        return self._verdicts[route]

    def _new_verdict(self, route: Route) -> Cut | float:
        problem, whole = self._shared.problem, Cut(Scope.ROUTE, route.vehicle, route.stops)
        customers = [self._orders[order].customer.id for order in route.stops]
        truck = build_truck(problem, problem.fleet[route.vehicle].name, customers, ())
        if clash := self._clashing_run(route):
            self._proven.add(clash)
            return clash
        if len(set(customers)) < len(customers) or any(driving_violations(problem, [truck])):
            self._proven.add(whole)
            return whole
        if self._loads(whole):
            return max(0.0, truck.cost - path_cost(self._graphs[route.vehicle], route.stops))
        cut = self._widest_cut(whole)
        if cut not in self._proven:
            self._doubted.add(cut)
        return cut

    def _clashing_run(self, route: Route) -> Cut | None:
        """The shortest run of stops whose first and last may not share the trip."""
        firsts, lasts = np.nonzero(np.triu(clashes_among(self._shared.day, route.stops, route.vehicle), 1))
        runs = (route.stops[first : last + 1] for first, last in zip(firsts, lasts, strict=True))
        run = min(runs, key=len, default=())
        return _canonical(Cut(Scope.SET, route.vehicle, run)) if run else None

    def _widest_cut(self, route: Cut) -> Cut:
        """The shortest run of stops that the packer cannot load under looser rules, or the route itself."""
        for scope in (Scope.SET, Scope.PATH):
            cut = replace(route, scope=scope)
            if len(cut.stops) > 1 and not self._loads(cut):
                for part in (slice(1, None), slice(None, -1)):
                    while len(cut.stops) > 2 and not self._loads(replace(cut, stops=cut.stops[part])):
                        cut = replace(cut, stops=cut.stops[part])
                return _canonical(cut)
        return route

    def _loads(self, cut: Cut) -> bool:
        """Does the packer find a load that disproves the cut?"""
        if (cut := _canonical(cut)) not in self._loadable:
            vehicle = self._shared.problem.fleet[cut.vehicle]
            lines = [self._lines(order) for order in cut.stops]
            self._note(cut, self._packers[cut.scope].load(vehicle, lines, params.EFFORT))
        return self._loadable[cut]

    def _lines(self, order: int) -> Array[Line]:
        first, count = self._shared.day.orders[["first_line", "line_count"]][order].item()
        return self._shared.day.lines[first : first + count]

    def _note(self, cut: Cut, blocks: Array[Block] | None) -> None:
        self._loadable[cut] = blocks is not None
        if blocks is not None and cut.scope is Scope.ROUTE:
            clear_trial(self._shared.day, self._state)
            self.remember(Route(cut.vehicle, cut.stops), blocks)

    def _prove_cuts(self) -> bool:
        """Are all proven? One that is disproven is withdrawn, and the model must be solved again."""
        shared, limits = self._shared, (self._shared.budget.end, self._halt)
        for cut in sorted(self._doubted, key=lambda cut: (len(cut.stops), cut.vehicle, cut.stops)):
            cargo = {self._orders[order].customer.id: self._orders[order].items for order in cut.stops}
            problem = replace(shared.problem, rules=self._rules[cut.scope])
            verdict = judge(problem, shared.problem.fleet[cut.vehicle], pieces_of(cargo), limits)
            if verdict.blocks is not None:
                ids = np.concatenate([self._lines(order)["id"] for order in cut.stops])
                verdict.blocks["line"] = ids[verdict.blocks["line"]]
                self._note(cut, verdict.blocks)
                self._verdicts = {route: old for route, old in self._verdicts.items() if old != cut}
                self.finished = False
            elif verdict.least_length == math.inf:
                self._proven.add(cut)
            else:
                return False
            self._doubted.remove(cut)
        return self.finished


def _canonical(cut: Cut) -> Cut:
    return replace(cut, stops=tuple(sorted(cut.stops))) if cut.scope is Scope.SET else cut

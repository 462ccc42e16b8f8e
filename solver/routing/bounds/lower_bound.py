"""A lower bound on the cost of serving every order: the LP over all routes, with geometry left out.

Its pricing is exact, over routes that may return to a stop once they have left its neighbourhood (the
ng-routes of Baldacci, Mingozzi and Roberti). These include every real route, so the bound holds.
"""

from __future__ import annotations

import time

import numpy as np

from solver.columns.master import Column, Relaxation
from solver.common.arrays import Ints
from solver.model import Problem
from solver.routing.bounds.labels import MAX_LABELS, MAX_NODES
from solver.routing.bounds.paths import PathFinder, path_cost, whole_graphs
from solver.routing.draft.day import Day
from solver.routing.pool.columns import column_of, penalties_for
from solver.routing.pool.pool import Solution

_NEIGHBOURS = 6
_SLACK = 0.85  # weight or volume is left out too if it fills less than this share of what the other fills
_WIDTHS = (4, 32, MAX_LABELS)  # the narrow searches find most columns, and quickly
_NEW_COLUMNS = 60
_WORK_PER_SECOND = 6e5
_MOST_SECONDS = 5.0


def lower_bound(problem: Problem, day: Day, start: Solution, deadline: float, halt: Ints) -> float | None:
    """For a day whose orders are the problem's customers, in their order. None unless reached in time."""
    if len(day.orders) > MAX_NODES:
        return None
    deadline = min(deadline, time.monotonic() + _MOST_SECONDS)
    limits = day.vehicles["count"]
    graphs = whole_graphs(problem, day, [customer.items for customer in problem.customers], _NEIGHBOURS)
    for graph in graphs.values():
        slack, binding = sorted(("weight", "volume"), key=lambda resource: graph.nodes[str(resource)].sum())
        if graph.nodes[slack].sum() < _SLACK * graph.nodes[binding].sum():
            graph.nodes[slack] = 0  # far more labels dominate each other
    lp, finder = Relaxation(penalties_for(day, start), limits.tolist()), PathFinder(halt)
    lp.add([column_of(route) for route in start.routes])
    level = 0
    while (seconds := deadline - time.monotonic()) > 0 and not halt[0] and (duals := lp.duals(seconds)):
        prizes, columns, is_exact = np.maximum(duals[0], 0), [], True
        bound = float(prizes.sum())
        for number, graph in graphs.items():
            work = (deadline - time.monotonic()) * _WORK_PER_SECOND
            paths, exact = finder.find(graph, np.append(duals[1][number], prizes), _WIDTHS[level], work)
            # No route of this type gains more on the prizes than this, and there are only so many trucks.
            bound += limits[number] * min(0, duals[1][number] + (paths[0].reduced_cost if paths else -1e-6))
            is_exact &= exact
            columns += [
                Column(tuple(stop - 1 for stop in path.stops), number, path_cost(graph, path.stops))
                for path in paths[:_NEW_COLUMNS]
                if path.reduced_cost < -1e-5
            ]
        if not columns and is_exact:
            return float(bound)
        if not columns and (level := level + 1) == len(_WIDTHS):
            break
        lp.add(columns)
    return None

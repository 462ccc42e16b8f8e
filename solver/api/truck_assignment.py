"""Give each route a truck so that all together break the fewest rules: a small integer program."""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from pyscipopt import quicksum

from solver.exact.scip import Expression, new_model, optimize
from solver.model import Problem

_SECONDS = 2.0
# These only break ties, so they are shared among all routes and stay below any fault.
_LATER_TRIP, _NO_TRUCK, _DEAREST = 0.1, 0.2, 0.05


class Option(NamedTuple):
    route: int
    vehicle: str  # empty for a truck that the fleet does not have
    is_later_trip: bool = False


class Price(NamedTuple):
    faults: float
    cost: float


def assigned(problem: Problem, prices: Mapping[Option, Price]) -> list[Option]:
    """One option for each route. Of equally good ones, first trips are preferred, and then cheap trucks."""
    costs = {option: price.cost if math.isfinite(price.cost) else 0.0 for option, price in prices.items()}
    model, dearest, routes = new_model(), max(costs.values()) or 1.0, len({each.route for each in prices})
    chosen: dict[Option, Expression] = {}
    of_route, on_truck = defaultdict(list), defaultdict(list)
    for option, price in prices.items():
        tie = _NO_TRUCK if not option.vehicle else _LATER_TRIP if option.is_later_trip else 0.0
        tie += _DEAREST * costs[option] / dearest
        chosen[option] = model.addVar(vtype="B", obj=routes * price.faults + tie)
        of_route[option.route].append(chosen[option])
        on_truck[option.vehicle, option.is_later_trip].append(chosen[option])
    for options in of_route.values():
        model.addCons(quicksum(options) == 1)
    for vehicle in problem.fleet:
        first, later = on_truck[vehicle.name, False], on_truck[vehicle.name, True]
        if first and vehicle.count_today is not None:
            model.addCons(quicksum(first) <= vehicle.count_today)
        if later:
            model.addCons(quicksum(later) <= (vehicle.max_trips - 1) * quicksum(first))
    optimize(model, time.monotonic() + _SECONDS, np.zeros(1, np.int64))
    return [option for option, used in chosen.items() if model.getNSols() and model.getVal(used) > 0.5]

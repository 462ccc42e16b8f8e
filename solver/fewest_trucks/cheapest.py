"""The cheapest trucks for a cargo: from the fewest, try ever cheaper fleets that could hold it."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from solver.fewest_trucks.plan_loads import load
from solver.loading import LoadingProblem
from solver.plan import Plan
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher

_FEWEST_SHARE, _FIRST_SHARE, _TRIAL_SHARE = 0.8, 0.3, 0.08  # of the time
_MOST_MIXES = 5000  # around each centre
_MOST_TRIALS = 12
_MOST_TYPES = 30  # for which mixes are listed; their number grows with its fourth power

_Mix = tuple[int, ...]  # how many trucks of each type


def load_on_fewest(
    problem: LoadingProblem,
    method: str,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    watcher: Watcher,
) -> Plan:
    if len({vehicle.fixed_cost for vehicle in problem.fleet if vehicle.count != 0}) < 2:
        return load(problem, method, budget, seeds, watcher)
    fewest = load(problem, method, _part(budget, _FEWEST_SHARE), seeds, watcher)
    return _cheapened(problem, fewest, method, budget, seeds, watcher)


def load_cheaply(
    problem: LoadingProblem,
    method: str,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    watcher: Watcher,
) -> Plan:
    first = Watcher(
        watcher.should_stop, lambda version, plan: watcher.report(version, lambda: _unproven(plan()))
    )
    fewest = _unproven(load(problem, method, _part(budget, _FIRST_SHARE), seeds, first))
    return _cheapened(problem, fewest, method, budget, seeds, watcher)


def _part(budget: Budget, share: float) -> Budget:
    seconds = share * budget.seconds if budget.iterations is None else budget.seconds
    return Budget(max(0.01, min(seconds, budget.end - time.monotonic())), budget.iterations)


def _cheapened(
    problem: LoadingProblem,
    best: Plan,
    method: str,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    watcher: Watcher,
) -> Plan:
    """The same boxes on cheaper trucks. Unless the problem asks for the cheapest, on no more of them."""
    cargo, failures = _boxes(best), Counter[_Mix]()
    watch = Watcher(watcher.should_stop, lambda *_: watcher.report(best, lambda: best))
    while budget.progress(0) < 1 and not watcher.should_stop() and (mixes := _cheaper_mixes(problem, best)):
        if failures.total() >= _MOST_TRIALS and (budget.iterations is not None or not problem.cheapest):
            break
        # The roomiest first, and none again before all have had a turn. What fails rules out its parts.
        mix = min(
            mixes[:200], key=lambda mix: sum(n for other, n in failures.items() if _is_within(mix, other))
        )
        if failures[mix] >= (_MOST_TRIALS if problem.cheapest else 1):
            break
        fleet = tuple(
            replace(vehicle, count=count) for vehicle, count in zip(problem.fleet, mix, strict=True)
        )
        allowed = _part(budget, _TRIAL_SHARE * 2 ** failures[mix])
        found = load(replace(problem, fleet=fleet), method, allowed, seeds, watch, until_loaded=True)
        if _boxes(found) == cargo:
            best = replace(best, trucks=found.trucks, split=found.split)
        else:
            failures[mix] += 1
    return best


def _unproven(plan: Plan) -> Plan:
    """A bound on the number of trucks says nothing of their cost."""
    return replace(plan, lower_bound=None, history=())


def _boxes(plan: Plan) -> Counter[tuple[str, str]]:
    return Counter((box.customer, box.item) for truck in plan.trucks for box in truck.boxes)


def _is_within(mix: _Mix, other: _Mix) -> bool:
    return all(own <= count for own, count in zip(mix, other, strict=True))


def _cheaper_mixes(problem: LoadingProblem, plan: Plan) -> list[_Mix]:
    """Near the plan's own mix, or near a fleet of one type. The roomiest come first."""
    fleet = problem.fleet
    items = [
        (problem.customers_by_id[owner].items_by_id[name], n) for (owner, name), n in _boxes(plan).items()
    ]
    volume, weight = sum(item.volume * n for item, n in items), sum(item.weight * n for item, n in items)
    if not volume or len(fleet) > _MOST_TYPES:
        return []
    shares = np.array([(kind.volume / volume, min(kind.payload / (weight or 1e-9), 10)) for kind in fleet])
    own = np.array([sum(truck.vehicle == kind.name for truck in plan.trucks) for kind in fleet])
    pure = np.diag(np.rint((own @ shares).min() / shares.min(axis=1))).astype(int)
    radius = min(int((_MOST_MIXES ** (1 / len(fleet)) - 1) / 2), 8)
    steps = np.array(list(product(range(-radius, radius + 1), repeat=len(fleet))))
    single = np.eye(len(fleet), dtype=int)
    swaps = np.array([more * a - b for a in single for b in single for more in range(4)])
    mixes = np.concatenate([centre + np.concatenate([steps, swaps]) for centre in (own, *pure)])
    counts = [math.inf if kind.count is None else kind.count for kind in fleet]
    costs, room = mixes @ [kind.fixed_cost for kind in fleet], (mixes @ shares).min(axis=1)
    able = ((mixes >= 0) & (mixes <= counts)).all(axis=1) & (costs < plan.cost - 1e-9) & (room >= 1 - 1e-9)
    able &= problem.cheapest or mixes.sum(axis=1) <= len(plan.trucks)
    order = np.lexsort((costs[able], -np.minimum(room[able], (own @ shares).min())))
    return list(dict.fromkeys(map(tuple, mixes[able][order].tolist())))

"""A furniture day with the sizes of half its articles removed, and each trip then loaded with the true sizes.

Those articles keep their volume and weight. Each seed is another day, and 20 in a row try every half.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.measuring import Targets, side_by_side
from solver import Item, Problem
from solver.model import CUBIC_METRE
from solver.packing.one_truck import load_within
from solver.trips import boxes_by_stop

_LOADING_WORK = 400_000  # for each trip: about a second, as when a stop is moved by hand


class _Outcome(NamedTuple):
    unmeasured: Sequence[str]
    trips: int
    loaded: int
    extra_cost: float  # per cent


def without_sizes(problem: Problem, articles: Sequence[str]) -> Problem:
    def bare(item: Item) -> Item:
        return replace(item, length=0, width=0, height=0, piece_volume=item.volume / CUBIC_METRE)

    customers = (
        replace(c, items=tuple(bare(item) if item.id in articles else item for item in c.items))
        for c in problem.customers
    )
    return replace(problem, customers=tuple(customers))


def _measure(stops: int, seconds: float, seed: int) -> _Outcome:
    true = furniture_day(stops, seed)
    articles = sorted({item.id for customer in true.customers for item in customer.items})
    halves = list(combinations(articles, len(articles) // 2))
    unmeasured = halves[seed % len(halves)]
    known, guessed = (
        solver.solve(day, time_limit=seconds, threads=1) for day in (true, without_sizes(true, unmeasured))
    )
    assert not known.unserved and not guessed.unserved, (known.unserved, guessed.unserved)
    loads = (load_within(true, true.fleet[0], boxes_by_stop(trip), _LOADING_WORK) for trip in guessed.trucks)
    loaded = sum(load is not None for load in loads)
    return _Outcome(unmeasured, len(guessed.trucks), loaded, 100 * (guessed.cost / known.cost - 1))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=list(range(20, 40)))
    parser.add_argument("--time-limit", type=float, default=10)
    args, targets = parser.parse_args(), Targets()
    measure = partial(_measure, args.stops, args.time_limit)
    outcomes = list(side_by_side(measure, args.seeds, solver.core_count()))
    for seed, each in zip(args.seeds, outcomes, strict=True):
        figures = f"{each.loaded} of {each.trips} trips load, {each.extra_cost:+.1f} %"
        print(f"Seed {seed}, without {', '.join(each.unmeasured)}: {figures}")
    loaded = sum(each.loaded for each in outcomes) / sum(each.trips for each in outcomes)
    targets.at_least("Trips that load as planned, %", 100 * loaded, 90)
    targets.at_most("Cost above the plan with all sizes, %", fmean(each.extra_cost for each in outcomes), 8)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())

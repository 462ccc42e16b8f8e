"""Carriers beside PyVRP, even hours, slots through late orders, and a month of days on one page."""

from __future__ import annotations

import argparse
import math
import random
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean

import solver
from benchmarks.inputs.named_days import named_day
from benchmarks.inputs.swap_days import appliance_day
from benchmarks.measuring import Targets, side_by_side
from solver import Plan, Problem
from stowroute import batches, exports
from stowroute.common.result import Settings
from stowroute.reading import demos

_NAMED_DAYS = ("appliances", "groceries", "depots", "small")


def _prizes(seconds: float, seed: int, path: Path) -> float:
    import pyvrp
    import vrplib
    from pyvrp.stop import MaxRuntime

    from benchmarks.routing.real_fleets import problem_of

    problem, prizes = problem_of(path), vrplib.read_instance(path, compute_edge_weights=False)["prize"][1:]
    customers = (
        replace(c, carrier_cost=float(prize)) for c, prize in zip(problem.customers, prizes, strict=True)
    )
    ours = solver.solve(
        replace(problem, customers=tuple(customers)), time_limit=seconds, seed=seed, threads=1
    ).cost
    theirs = (
        pyvrp.solve(
            pyvrp.read(path, round_func="exact"), MaxRuntime(seconds), seed=seed, collect_stats=False
        ).cost()
        / 1000
    )
    print(f"{path.stem}: {ours:.1f}; PyVRP {theirs:.1f}", flush=True)
    return float(100 * (ours / theirs - 1))


def _even(targets: Targets, seconds: float, seed: int) -> None:
    for name, problem in [
        *((name, named_day(name)) for name in _NAMED_DAYS),
        ("100 appliances", appliance_day(seed)),
    ]:
        plain = solver.solve(problem, time_limit=seconds, seed=seed)
        even = solver.solve(replace(problem, even=True), time_limit=seconds, seed=seed)
        before, after = (max(plan.shift_minutes) / min(plan.shift_minutes) for plan in (plain, even))
        targets.at_most(f"{name}: longest over shortest shift, from {before:.2f}", after, 1.25)
        targets.at_most(f"{name}: more cost, %", 100 * (even.cost / plain.cost - 1), 5)


def silently_broken(before: Plan, after: Plan) -> set[str]:
    starts = {stop.customer: stop.start for trip in after.trucks for stop in trip.stops}
    slots = ((stop.customer, stop.slot) for trip in before.trucks for stop in trip.stops if stop.slot)
    broken = {name for name, (a, b) in slots if not a - 1e-6 <= starts.get(name, math.inf) <= b + 1e-6}
    return broken - {entry.customer for entry in after.broken_slots}


def _slots(targets: Targets, seconds: float, seed: int) -> None:
    """Late orders, one after the other. Every fifth is planned freely, and the others steadily."""
    problem, draw, silent = demos.load("appliances"), random.Random(seed), 0
    plan = solver.promise_slots(problem, solver.solve(problem, time_limit=seconds, seed=seed), 120)
    for number in range(50):
        near, like = draw.sample(problem.customers, 2)
        late = replace(
            like, id=f"late {number}", x=near.x + draw.gauss(0, 0.02), y=near.y, items=like.items[:1]
        )
        problem, before = replace(problem, customers=(*problem.customers, late)), plan
        plan = (
            solver.adapt(problem, plan, time_limit=1)
            if number % 5
            else solver.solve(problem, time_limit=1, start_from=plan)
        )
        silent += len(silently_broken(before, plan))
    print(f"Late orders unserved: {len(plan.unserved)}. Slots broken, and named: {len(plan.broken_slots)}.")
    targets.at_most("Slots broken without a word", silent, 0)


def with_own_routes(problem: Problem, count: int) -> Problem:
    """Like slices of a cake, and with no sequence."""
    around = sorted(problem.customers, key=lambda customer: math.atan2(customer.y, customer.x))
    customers = (replace(c, route=f"R{1 + n * count // len(around)}") for n, c in enumerate(around))
    return replace(problem, customers=tuple(customers))


def _days(targets: Targets, seconds: float, seed: int) -> None:
    days = [with_own_routes(appliance_day(seed + n), 8) for n in range(20)]
    days = [
        replace(d, customers=tuple(replace(c, date=f"2026-11-{n:02}") for c in d.customers))
        for n, d in enumerate(days, 1)
    ]
    solver.prepare()
    started = time.monotonic()
    request = batches.Request(
        kind=batches.DATES, problem=days[0], days=tuple(days), settings=Settings(time_limit=seconds)
    )
    exports.render_batch(batches.run(request), ".html")
    targets.at_most("20 days of 100 stops with their own routes, seconds", time.monotonic() - started, 180)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("prizes", "even", "slots", "days"))
    parser.add_argument("folder", type=Path, nargs="?", help="for prizes: .vrp files of PyVRP's PCVRPTW set")
    parser.add_argument("--seconds", type=float, help="by default 30 for prizes, and else 10")
    parser.add_argument("--seed", type=int, default=0)
    args, targets = parser.parse_args(), Targets()
    if args.part != "prizes":
        {"even": _even, "slots": _slots, "days": _days}[args.part](targets, args.seconds or 10, args.seed)
    elif args.folder:
        measure = partial(_prizes, args.seconds or 30, args.seed)
        gaps = side_by_side(measure, sorted(args.folder.glob("*.vrp")), solver.core_count())
        targets.at_most("Above PyVRP, %", fmean(gaps), 1)
    else:
        parser.error("prizes needs a folder")
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())

"""Furniture days of 200 to 5,000 stops at the default time limit, and the sheets for a large plan."""

from __future__ import annotations

import argparse
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.measuring import Targets, peak_megabytes
from benchmarks.routing.routes import timed_solve
from stowroute import exports
from stowroute.common.result import Result, Settings

_SHORT, _LONG = 10, 120
_MOST_GAP = {500: 1.5, 2000: 4}  # per cent above the long search
_PRINTED_TRUCKS = 142


class _Outcome(NamedTuple):
    cost: float
    unserved: int
    first_plan_seconds: float
    seconds: float
    megabytes: float


def _with_two_depots(day: solver.Problem) -> solver.Problem:
    """Shifts of eleven hours with three trips and a break."""
    south = replace(day.depot, id="South", y=day.depot.y - 0.15)
    truck = replace(
        day.fleet[0], max_trips=3, reload_minutes=30, shift_start=420, shift_end=1080, fixed_cost=100
    )
    truck = replace(truck, break_minutes=45, break_start=660, break_end=780)
    customers = tuple(replace(customer, service_minutes=15) for customer in day.customers)
    fleet = truck, replace(truck, name="southern", depot=south.id)
    return replace(day, other_depots=(south,), customers=customers, fleet=fleet)


def _solved(stops: int, seconds: float, seed: int, variant: str) -> _Outcome:
    day = furniture_day(stops, seed)
    day = {"depots": _with_two_depots(day), "old rules": replace(day, rules=solver.Rules())}.get(variant, day)
    run = timed_solve(day, Settings(time_limit=seconds))
    plan = run.result.plan
    outcome = _Outcome(plan.cost, len(plan.unserved), run.first_plan_seconds, run.seconds, peak_megabytes())
    print(
        f"{stops} stops {variant}, {seconds:g} s: cost {plan.cost:,.0f}, {len(plan.trucks)} trips, "
        f"complete at {outcome.first_plan_seconds:.1f} s, {outcome.megabytes:.0f} MB",
        flush=True,
    )
    return outcome


def _apart(stops: int, seconds: float, seed: int, variant: str = "") -> _Outcome:
    """In a process of its own, for its own peak of memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_solved, stops, seconds, seed, variant).result()


def _sheets(seed: int, targets: Targets) -> None:
    day = furniture_day(1200, seed)
    trucks, seconds = solver.solve(day, time_limit=5).trucks, []
    for count in (_PRINTED_TRUCKS, 2 * _PRINTED_TRUCKS):
        started = time.monotonic()
        exports.render(Result(day, solver.Plan(trucks=trucks[:count])), ".pdf")
        seconds.append(time.monotonic() - started)
    targets.at_most(f"Sheets for {_PRINTED_TRUCKS} trucks, s", seconds[0], 5)
    targets.at_most("For twice the trucks, times as long", seconds[1] / seconds[0], 2.2)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2, help="of the days; the search was tuned on 1")
    parser.add_argument("--quick", action="store_true", help=f"without the searches of {_LONG} s")
    args, targets = parser.parse_args(), Targets()
    depots = _apart(200, _SHORT, args.seed, "depots")
    targets.at_most("  First complete plan, s", depots.first_plan_seconds, 2)
    _apart(500, _SHORT, args.seed, "old rules")
    for stops in (500, 2000, 5000):
        short = _apart(stops, _SHORT, args.seed)
        targets.at_most("  Unserved", short.unserved, 0)
        targets.at_most("  Seconds", short.seconds, _SHORT + 0.5)
        targets.at_most("  Peak memory, MB", short.megabytes, 1000)
        if stops in _MOST_GAP and not args.quick:
            gap = 100 * (short.cost / _apart(stops, _LONG, args.seed).cost - 1)
            targets.at_most("  Above the long search, %", gap, _MOST_GAP[stops])
    _sheets(args.seed, targets)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())

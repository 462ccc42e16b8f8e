"""Time and memory on generated days of 100 and of 1,000 customers, ten boxes each."""

from __future__ import annotations

import argparse
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

from benchmarks.generated_day import generated_day
from benchmarks.measuring import Targets, peak_megabytes
from benchmarks.routes import timed_solve
from stowroute.common.result import Settings


def _measure(customers: int, time_limit: float) -> tuple[float, float, float]:
    run = timed_solve(generated_day(customers, 10 * customers), Settings(time_limit=time_limit))
    problem, plan = run.result.problem, run.result.plan
    fill = (
        sum(box.volume for truck in plan.trucks for box in truck.boxes)
        / problem.fleet[0].volume
        / len(plan.trucks)
    )
    print(f"{problem.name}: {len(plan.trucks)} trucks, {fill:.0%} full, {plan.distance:,.0f} km", flush=True)
    return run.first_plan_seconds, run.seconds, peak_megabytes()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=30)
    time_limit, targets = parser.parse_args().time_limit, Targets()
    for customers in (100, 1000):
        # A process each, so that each has its own peak of memory.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            first, total, megabytes = process.submit(_measure, customers, time_limit).result()
        targets.at_most("  First complete plan, s", first, 30)
        targets.at_most("  Whole solve, s", total, time_limit + 1)
        targets.at_most("  Peak memory, MB", megabytes, 2000)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
